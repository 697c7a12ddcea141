package kernel

import "math/bits"

const eachByte = 0x0101010101010101

func swap2(dst, src []byte) {
	const evenBytes = 0xFF * eachLane
	n := len(dst) / 8
	out, in := groups[[8]byte](dst, n), groups[[8]byte](src, n)
	for i := range n {
		w := le.Uint64(in[i][:])
		le.PutUint64(out[i][:], w>>8&evenBytes|w&evenBytes<<8)
	}
	for i := 8 * n; i+1 < len(dst); i += 2 {
		dst[i], dst[i+1] = src[i+1], src[i]
	}
}

func reverse4(dst, src []byte) {
	n := len(dst) / 8
	out, in := groups[[8]byte](dst, n), groups[[8]byte](src[len(dst)%8:], n)
	for i := range n {
		le.PutUint64(out[i][:], bits.RotateLeft64(le.Uint64(in[n-1-i][:]), 32))
	}
	copy(dst[8*n:], src)
}

func avoid0And255(dst, src []byte) {
	const lowBits = 0x7F * eachByte
	n := len(dst) / 8
	out, in := groups[[8]byte](dst, n), groups[[8]byte](src, n)
	for i := range n {
		// Only in those two does every bit equal its neighbour, and both need the lowest flipped.
		w := le.Uint64(in[i][:])
		mixed := ((w^w>>1)&lowBits + lowBits) >> 7
		le.PutUint64(out[i][:], w^(eachByte&^mixed))
	}
	for i := 8 * n; i < len(dst); i++ {
		dst[i] = min(max(src[i], 0x01), 0xFE)
	}
}

package kernel

import "encoding/binary"

var le = binary.LittleEndian

// evenBytes gathers bytes 0, 2, 4 and 6 of a word.
func evenBytes(w uint64) uint32 {
	w &= 0x00FF00FF00FF00FF
	w = (w | w>>8) & 0x0000FFFF0000FFFF
	return uint32(w | w>>16)
}

// spreadBytes undoes evenBytes.
func spreadBytes(v uint32) uint64 {
	w := (uint64(v) | uint64(v)<<16) & 0x0000FFFF0000FFFF
	return (w | w<<8) & 0x00FF00FF00FF00FF
}

func split2(a, b, src []byte) {
	for len(a) >= 4 && len(b) >= 4 && len(src) >= 8 {
		w := le.Uint64(src)
		le.PutUint32(a, evenBytes(w))
		le.PutUint32(b, evenBytes(w>>8))
		a, b, src = a[4:], b[4:], src[8:]
	}
	for i := range a {
		a[i], b[i] = src[2*i], src[2*i+1]
	}
}

func merge2(dst, a, b []byte) {
	for len(dst) >= 8 && len(a) >= 4 && len(b) >= 4 {
		le.PutUint64(dst, spreadBytes(le.Uint32(a))|spreadBytes(le.Uint32(b))<<8)
		dst, a, b = dst[8:], a[4:], b[4:]
	}
	for i := range len(dst) / 2 {
		dst[2*i], dst[2*i+1] = a[i], b[i]
	}
}

func split3(a, b, c, src []byte) {
	b, c = b[:len(a)], c[:len(a)]
	for i := range a {
		pixel := src[3*i : 3*i+3 : 3*i+3]
		a[i], b[i], c[i] = pixel[0], pixel[1], pixel[2]
	}
}

func split4(a, b, c, src []byte) {
	b, c = b[:len(a)], c[:len(a)]
	for i := range a {
		pixel := src[4*i : 4*i+3 : 4*i+3]
		a[i], b[i], c[i] = pixel[0], pixel[1], pixel[2]
	}
}

func merge3(dst, a, b, c []byte) {
	a = a[:len(dst)/3]
	b, c = b[:len(a)], c[:len(a)]
	for i := range a {
		pixel := dst[3*i : 3*i+3 : 3*i+3]
		pixel[0], pixel[1], pixel[2] = a[i], b[i], c[i]
	}
}

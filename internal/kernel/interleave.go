package kernel

// swapBits exchanges the bits under mask with those that are distance places higher.
func swapBits(w, mask uint64, distance uint) uint64 {
	differ := (w ^ w>>distance) & mask
	return w ^ differ ^ differ<<distance
}

// Swapping the middle bytes of each half, then the middle words, turns abababab into aaaabbbb.
const (
	middleBytes = 0x0000FF000000FF00
	middleWords = 0x00000000FFFF0000
)

func split2(a, b, src []byte) {
	n := len(a) / 4
	in, as, bs := groups[[8]byte](src, n), groups[[4]byte](a, n), groups[[4]byte](b, n)
	for i := range n {
		w := swapBits(swapBits(le.Uint64(in[i][:]), middleBytes, 8), middleWords, 16)
		le.PutUint32(as[i][:], uint32(w))
		le.PutUint32(bs[i][:], uint32(w>>32))
	}
	for i := 4 * n; i < len(a); i++ {
		a[i], b[i] = src[2*i], src[2*i+1]
	}
}

func merge2(dst, a, b []byte) {
	n := len(dst) / 8
	out, as, bs := groups[[8]byte](dst, n), groups[[4]byte](a, n), groups[[4]byte](b, n)
	for i := range n {
		w := uint64(le.Uint32(as[i][:])) | uint64(le.Uint32(bs[i][:]))<<32
		le.PutUint64(out[i][:], swapBits(swapBits(w, middleWords, 16), middleBytes, 8))
	}
	for i := 4 * n; i < len(dst)/2; i++ {
		dst[2*i], dst[2*i+1] = a[i], b[i]
	}
}

func split3(a, b, c, src []byte) {
	n := len(a)
	in := groups[[3]byte](src, n)
	b, c = b[:n], c[:n]
	for i := range n {
		a[i], b[i], c[i] = in[i][0], in[i][1], in[i][2]
	}
}

func split4(a, b, c, src []byte) {
	n := len(a)
	in := groups[[4]byte](src, n)
	b, c = b[:n], c[:n]
	for i := range n {
		a[i], b[i], c[i] = in[i][0], in[i][1], in[i][2]
	}
}

func merge3(dst, a, b, c []byte) {
	n := len(dst) / 3
	out := groups[[3]byte](dst, n)
	a, b, c = a[:n], b[:n], c[:n]
	for i := range n {
		out[i][0], out[i][1], out[i][2] = a[i], b[i], c[i]
	}
}

package kernel

// Table30 maps 8-bit R, G and B to an x2rgb10le word. The generator repeats the layout of its first fields.
type Table30 struct {
	words     [3][256]uint32  // each code in its place in the word
	bytes     [3][2][256]byte // the two bytes of the word that each colour touches, low first
	unclamped [3][1024]uint32 // words, indexed by level + headroom
}

// Set fills the table from 10-bit codes for red, green and blue.
func (t *Table30) Set(code func(colour int, level uint8) uint16) {
	for colour := range 3 {
		for level := range 256 {
			word := uint32(code(colour, uint8(level))&1023) << (20 - 10*colour)
			low := word >> (16 - 8*colour)
			t.words[colour][level] = word
			t.bytes[colour][0][level], t.bytes[colour][1][level] = byte(low), byte(low>>8)
		}
		for i, level := range &ycbcr.clamped {
			t.unclamped[colour][i] = t.words[colour][level]
		}
	}
}

func lookup8(dst, src []byte, table *[256]byte) {
	n := len(dst) / 4
	out, in := groups[[4]byte](dst, n), groups[[4]byte](src, n)
	for i := range n {
		p := &in[i]
		out[i] = [4]byte{table[p[0]], table[p[1]], table[p[2]], table[p[3]]}
	}
	for i := 4 * n; i < len(dst); i++ {
		dst[i] = table[src[i]]
	}
}

func (t *Table30) word(r, g, b byte) uint32 { return t.words[0][r] | t.words[1][g] | t.words[2][b] }

func lookup30(dst, r, g, b []byte, t *Table30) {
	n := len(dst) / 16
	out, rs, gs, bs := groups[[16]byte](dst, n), groups[[4]byte](r, n), groups[[4]byte](g, n), groups[[4]byte](b, n)
	for i := range n {
		p, r, g, b := &out[i], &rs[i], &gs[i], &bs[i]
		le.PutUint32(p[0:], t.word(r[0], g[0], b[0]))
		le.PutUint32(p[4:], t.word(r[1], g[1], b[1]))
		le.PutUint32(p[8:], t.word(r[2], g[2], b[2]))
		le.PutUint32(p[12:], t.word(r[3], g[3], b[3]))
	}
	for i := 4 * n; i < len(dst)/4; i++ {
		le.PutUint32(dst[4*i:], t.word(r[i], g[i], b[i]))
	}
}

// decodePair decodes six 10-bit codes at once. Each step folds in the bits one,
// two, four and eight places up; the masks keep them from crossing into the next code.
func decodePair(w uint64) uint64 {
	const each = (1 | 1<<10 | 1<<20) * (1 | 1<<32)
	w &= 0x3FF * each
	w ^= w >> 1 & (0x1FF * each)
	w ^= w >> 2 & (0x0FF * each)
	w ^= w >> 4 & (0x03F * each)
	return w ^ w>>8&(0x003*each)
}

func grayDecode(dst, src []byte) {
	n := len(dst) / 8
	out, in := groups[[8]byte](dst, n), groups[[8]byte](src, n)
	for i := range n {
		le.PutUint64(out[i][:], decodePair(le.Uint64(in[i][:])))
	}
	if len(dst)-8*n >= 4 {
		le.PutUint32(dst[8*n:], uint32(decodePair(uint64(le.Uint32(src[8*n:])))))
	}
}

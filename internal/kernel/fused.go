package kernel

// These kernels take interleaved pixels through a table in one pass.

// Table8 maps 8-bit R, G and B each to a byte. The generator repeats the layout of its first field.
type Table8 struct {
	Bytes     [3][256]byte
	unclamped [3][1024]byte // Bytes, indexed by level + headroom
	identity  bool
}

// Set fills the table.
func (t *Table8) Set(value func(colour int, level uint8) uint8) {
	t.identity = true
	for colour := range 3 {
		for level := range 256 {
			t.Bytes[colour][level] = value(colour, uint8(level))
			t.identity = t.identity && t.Bytes[colour][level] == uint8(level)
		}
		for i, level := range &ycbcr.clamped {
			t.unclamped[colour][i] = t.Bytes[colour][level]
		}
	}
}

func (t *Table8) bytesOfSum(sum uint64) (r, g, b byte) {
	return t.unclamped[0][red(sum)], t.unclamped[1][green(sum)], t.unclamped[2][blue(sum)]
}

func (t *Table30) wordOfSum(sum uint64) uint32 {
	return t.unclamped[0][red(sum)] | t.unclamped[1][green(sum)] | t.unclamped[2][blue(sum)]
}

// sumsOfPair converts two pixels that share their chroma.
func (t *ycbcrTables) sumsOfPair(cb, firstY, cr, secondY byte) (first, second uint64) {
	chroma := t.cb[cb] + t.cr[cr]
	return chroma + t.y[firstY], chroma + t.y[secondY]
}

func uyvyTo30(dst, src []byte, table *Table30) {
	n, t := len(dst)/8, ycbcr
	out, in := groups[[8]byte](dst, n), groups[[4]byte](src, n)
	for i := range n {
		first, second := t.sumsOfPair(in[i][0], in[i][1], in[i][2], in[i][3])
		le.PutUint64(out[i][:], uint64(table.wordOfSum(first))|uint64(table.wordOfSum(second))<<32)
	}
}

func uyvyTo24(dst, src []byte, table *Table8) {
	n, t := len(dst)/6, ycbcr
	out, in := groups[[6]byte](dst, n), groups[[4]byte](src, n)
	for i := range n {
		first, second := t.sumsOfPair(in[i][0], in[i][1], in[i][2], in[i][3])
		out[i][0], out[i][1], out[i][2] = table.bytesOfSum(first)
		out[i][3], out[i][4], out[i][5] = table.bytesOfSum(second)
	}
}

func uyvyToPlanes(r, g, b, src []byte, table *Table8) {
	n, t := len(r)/2, ycbcr
	rs, gs, bs, in := groups[[2]byte](r, n), groups[[2]byte](g, n), groups[[2]byte](b, n), groups[[4]byte](src, n)
	for i := range n {
		first, second := t.sumsOfPair(in[i][0], in[i][1], in[i][2], in[i][3])
		le.PutUint16(rs[i][:], twoOf(&table.unclamped[0], red(first), red(second)))
		le.PutUint16(gs[i][:], twoOf(&table.unclamped[1], green(first), green(second)))
		le.PutUint16(bs[i][:], twoOf(&table.unclamped[2], blue(first), blue(second)))
	}
}

func rgbTo30(dst, src []byte, table *Table30) {
	n, words := len(dst)/4, &table.words
	out, in := groups[[4]byte](dst, n), groups[[3]byte](src, n)
	for i := range n {
		le.PutUint32(out[i][:], words[0][in[i][0]]|words[1][in[i][1]]|words[2][in[i][2]])
	}
}

func crYCbTo30(dst, src []byte, table *Table30) {
	n, t := len(dst)/4, ycbcr
	out, in := groups[[4]byte](dst, n), groups[[3]byte](src, n)
	for i := range n {
		le.PutUint32(out[i][:], table.wordOfSum(t.cr[in[i][0]]+t.y[in[i][1]]+t.cb[in[i][2]]))
	}
}

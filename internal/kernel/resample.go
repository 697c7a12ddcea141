package kernel

import "github.com/microdisplay/microdisplay/scaler"

// Columns is a filter laid out for Resample.
type Columns struct {
	*scaler.Filter
	ratio scaler.Ratio // if the filter is the chip's

	// The first 32×blocks outputs are also laid out for vectors. A block is eight
	// quads of four outputs, and holds: the offset of each quad's first input (32
	// bytes); a shuffle that pairs each output's first two inputs (128 bytes); and the
	// weights of each pair of taps (128 bytes each). Vector n has quads n and n+4.
	blocks, pairs int
	packed        []byte
}

const blockOutputs = 32

// NewColumns lays a filter out.
func NewColumns(f *scaler.Filter) *Columns {
	c := &Columns{Filter: f, pairs: (f.Taps + 1) / 2}
	for blockOutputs*(c.blocks+1) <= len(f.Start) && c.packBlock() {
		c.blocks++
	}
	return c
}

// NewChipColumns lays out the filter of one of the chip's ratios.
func NewChipColumns(ratio scaler.Ratio, inputs int) *Columns {
	c := NewColumns(ratio.Filter(inputs))
	c.ratio = ratio
	return c
}

// packBlock adds the next block, unless a quad's inputs do not fit one 16-byte load for each pair of taps.
func (c *Columns) packBlock() bool {
	const offsets, shuffles, zeroByte = 32, 128, 0x80
	block := make([]byte, offsets+shuffles+128*c.pairs)
	for quad := range 8 {
		first := blockOutputs*c.blocks + 4*quad
		// Near the end of the row the load starts early, so as not to run past it.
		from := min(int(c.Start[first]), c.Inputs-2*c.pairs-14)
		if from < 0 || int(c.Start[first+3])-from > 14 {
			return false
		}
		le.PutUint32(block[4*quad:], uint32(from))
		for i := range 4 {
			place, input := quad%4*32+quad/4*16+4*i, byte(int(c.Start[first+i])-from)
			copy(block[offsets+place:], []byte{input, zeroByte, input + 1, zeroByte})
			for tap, weight := range c.Weights[(first+i)*c.Taps:][:c.Taps] {
				le.PutUint16(block[offsets+shuffles+tap/2*128+place+tap%2*2:], uint16(weight))
			}
		}
	}
	c.packed = append(c.packed, block...)
	return true
}

func resample(dst, src []byte, c *Columns) {
	done := 0
	switch c.ratio {
	case scaler.NineToEight:
		done = nineToEight(dst, src)
	case scaler.ElevenToTen:
		done = elevenToTen(dst, src)
	}
	resampleFrom(done, dst, src, c)
}

func resampleFrom(first int, dst, src []byte, c *Columns) {
	dst, taps, bias := dst[first:], c.Taps, c.Bias
	starts, weights := c.Start[first:][:len(dst)], c.Weights[first*taps:]
	for i, start := range starts {
		sum, in := bias, src[start:][:taps]
		for tap, weight := range weights[i*taps:][:taps] {
			sum += int32(weight) * int32(in[tap])
		}
		dst[i] = limit(sum)
	}
}

// quotients holds each sum that a group of n inputs can give, divided by n and rounded.
type quotients [11*255 + 1]byte

var ninths, elevenths = quotientsOf(9), quotientsOf(11)

func quotientsOf(n int) *quotients {
	q := new(quotients)
	for sum := range n*255 + 1 {
		q[sum] = byte((sum + n/2) / n)
	}
	return q
}

// nineToEight and elevenToTen scale the whole groups as scaler.Ratio.Apply does, and return
// how many outputs that gives. They are unrolled so that each weight is a constant.
func nineToEight(dst, src []byte) int {
	n := min(len(dst)/8, len(src)/9)
	out, in := groups[[8]byte](dst, n), groups[[9]byte](src, n)
	for i := range n {
		groupOfNine(&out[i], &in[i], ninths)
	}
	return 8 * n
}

func groupOfNine(out *[8]byte, in *[9]byte, q *quotients) {
	a, b := uint(in[0]), uint(in[1])
	out[0], a = q[8*a+b], uint(in[2])
	out[1], b = q[7*b+2*a], uint(in[3])
	out[2], a = q[6*a+3*b], uint(in[4])
	out[3], b = q[5*b+4*a], uint(in[5])
	out[4], a = q[4*a+5*b], uint(in[6])
	out[5], b = q[3*b+6*a], uint(in[7])
	out[6], a = q[2*a+7*b], uint(in[8])
	out[7] = q[b+8*a]
}

func elevenToTen(dst, src []byte) int {
	n := min(len(dst)/10, len(src)/11)
	out, in := groups[[10]byte](dst, n), groups[[11]byte](src, n)
	for i := range n {
		groupOfEleven(&out[i], &in[i], elevenths)
	}
	return 10 * n
}

func groupOfEleven(out *[10]byte, in *[11]byte, q *quotients) {
	a, b := uint(in[0]), uint(in[1])
	out[0], a = q[10*a+b], uint(in[2])
	out[1], b = q[9*b+2*a], uint(in[3])
	out[2], a = q[8*a+3*b], uint(in[4])
	out[3], b = q[7*b+4*a], uint(in[5])
	out[4], a = q[6*a+5*b], uint(in[6])
	out[5], b = q[5*b+6*a], uint(in[7])
	out[6], a = q[4*a+7*b], uint(in[8])
	out[7], b = q[3*b+8*a], uint(in[9])
	out[8], a = q[2*a+9*b], uint(in[10])
	out[9] = q[b+10*a]
}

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

// covered is output j of a group of n inputs, as scaler.Ratio.Apply has it. With
// constant arguments it compiles to a few instructions, hence the unrolled callers.
func covered(a, b byte, j, n uint32) byte {
	// Rounded up, the reciprocal divides exactly every sum that can occur.
	return byte((uint32(a)*(n-1-j) + uint32(b)*(j+1) + n/2) * (1<<16/n + 1) >> 16)
}

// nineToEight and elevenToTen scale the whole groups, and return how many outputs that gives.
func nineToEight(dst, src []byte) int {
	n := min(len(dst)/8, len(src)/9)
	out, in := groups[[8]byte](dst, n), groups[[9]byte](src, n)
	for i := range n {
		groupOfNine(&out[i], &in[i])
	}
	return 8 * n
}

func groupOfNine(out *[8]byte, in *[9]byte) {
	out[0] = covered(in[0], in[1], 0, 9)
	out[1] = covered(in[1], in[2], 1, 9)
	out[2] = covered(in[2], in[3], 2, 9)
	out[3] = covered(in[3], in[4], 3, 9)
	out[4] = covered(in[4], in[5], 4, 9)
	out[5] = covered(in[5], in[6], 5, 9)
	out[6] = covered(in[6], in[7], 6, 9)
	out[7] = covered(in[7], in[8], 7, 9)
}

func elevenToTen(dst, src []byte) int {
	n := min(len(dst)/10, len(src)/11)
	out, in := groups[[10]byte](dst, n), groups[[11]byte](src, n)
	for i := range n {
		groupOfEleven(&out[i], &in[i])
	}
	return 10 * n
}

func groupOfEleven(out *[10]byte, in *[11]byte) {
	out[0] = covered(in[0], in[1], 0, 11)
	out[1] = covered(in[1], in[2], 1, 11)
	out[2] = covered(in[2], in[3], 2, 11)
	out[3] = covered(in[3], in[4], 3, 11)
	out[4] = covered(in[4], in[5], 4, 11)
	out[5] = covered(in[5], in[6], 5, 11)
	out[6] = covered(in[6], in[7], 6, 11)
	out[7] = covered(in[7], in[8], 7, 11)
	out[8] = covered(in[8], in[9], 8, 11)
	out[9] = covered(in[9], in[10], 9, 11)
}

package kernel

import "github.com/microdisplay/microdisplay/scaler"

// NewChipColumns lays out one of the chip's ratios, whose weights are small whole numbers.
//
// A block is four runs of eight outputs, and holds: the offset of each run's first
// input (16 bytes); a shuffle that pairs each output's inputs (64 bytes); and their
// weights (64 bytes). Vector n has runs n and n+2.
func NewChipColumns(ratio scaler.Ratio, inputs int) *Columns {
	const offsets, shuffles = 16, 64
	c, n := &Columns{Filter: ratio.Filter(inputs), ratio: ratio}, int(ratio)
	for ; blockOutputs*(c.blocks+1) <= len(c.Start); c.blocks++ {
		block := make([]byte, offsets+2*shuffles)
		for run := range 4 {
			first := blockOutputs*c.blocks + 8*run
			from := min(int(c.Start[first]), inputs-16) // so as not to load past the end of the row
			le.PutUint32(block[4*run:], uint32(from))
			for i := range 8 {
				place, input, j := offsets+run%2*32+run/2*16+2*i, byte(int(c.Start[first+i])-from), (first+i)%(n-1)
				block[place], block[place+1] = input, input+1
				block[shuffles+place], block[shuffles+place+1] = byte(n-1-j), byte(j+1)
			}
		}
		c.packed = append(c.packed, block...)
	}
	return c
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

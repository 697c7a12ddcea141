// Package scaler resamples pictures: the SVGA050's fixed ratios, and the
// filters and geometry with which the host fits a source to a mode.
package scaler

// Ratio is the SVGA050's downscaler: each group of that many inputs gives one
// output fewer (OLiGHTEK SVGA050 datasheet V1.2, section 3.1.4). Zero is 1:1.
type Ratio int

// The chip's ratios.
const (
	ElevenToTen Ratio = 11
	NineToEight Ratio = 9
	SixToFive   Ratio = 6
)

// Outputs returns how many samples come of so many inputs.
func (r Ratio) Outputs(inputs int) int {
	if r == 0 {
		return inputs
	}
	return inputs - (inputs+int(r)-1)/int(r)
}

// Apply scales a row or column. The datasheet shows two taps; their weights are
// taken to be the area that each input covers.
func (r Ratio) Apply(in []uint8) []uint8 {
	if r == 0 {
		return append([]uint8(nil), in...)
	}
	n, m := int(r), int(r)-1
	out := make([]uint8, r.Outputs(len(in)))
	for i := range out {
		group, j := in[i/m*n:], i%m
		out[i] = uint8((int(group[j])*(m-j) + int(group[j+1])*(j+1) + n/2) / n)
	}
	return out
}

// Filter returns a Filter that gives exactly what Apply does. r must not be zero.
func (r Ratio) Filter(inputs int) *Filter {
	n, m := int(r), int(r)-1
	// Exact sums are whole n-ths. Half an n-th on top of the rounding term keeps
	// them clear of the weights' own error, which is at most 255/2^14.
	f := &Filter{Inputs: inputs, Taps: 2, Bias: int32((n/2*2 + 1) * One / (2 * n))}
	for i := range r.Outputs(inputs) {
		second := ((i%m+1)*One + n/2) / n
		f.Start = append(f.Start, int32(i/m*n+i%m))
		f.Weights = append(f.Weights, int16(One-second), int16(second))
	}
	return f
}

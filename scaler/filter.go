package scaler

import "math"

// One is a weight of 1 in a Filter: 13 fraction bits.
const One = 1 << 13

// Filter resamples along one axis. Output i is the sum of Taps inputs from
// Start[i] on, times Weights[i*Taps:], plus Bias, over One.
type Filter struct {
	Inputs  int
	Taps    int
	Start   []int32
	Weights []int16
	Bias    int32
}

// Apply runs the filter over a row or column.
func (f *Filter) Apply(in []uint8) []uint8 {
	out := make([]uint8, len(f.Start))
	for i, start := range f.Start {
		sum := int(f.Bias)
		for tap, weight := range f.Weights[i*f.Taps:][:f.Taps] {
			sum += int(weight) * int(in[int(start)+tap])
		}
		out[i] = uint8(min(max(sum/One, 0), 255))
	}
	return out
}

// Span says which stretch of the input a run of outputs covers. Input sample i
// spans i to i+1.
type Span struct{ From, Length float64 }

// Resample returns the filter that spreads a span of the inputs over the outputs.
//
// It is Catmull-Rom, widened when shrinking. Shrinking by a whole factor averages
// each block instead, so that an "@2x" export gives back the 1x design exactly.
func Resample(inputs, outputs int, s Span) *Filter {
	step := s.Length / float64(outputs)
	shape, radius := catmullRom, 2*max(step, 1)
	if step == math.Trunc(step) && s.From == math.Trunc(s.From) {
		shape, radius = func(float64) float64 { return 1 }, step/2
	}
	reach := int(math.Ceil(2 * radius))
	f := &Filter{Inputs: inputs, Taps: min(reach, inputs), Bias: One / 2}
	weights := make([]float64, f.Taps)
	for i := range outputs {
		// The conversion keeps CPUs with fused multiply-add from rounding differently.
		centre := s.From + float64((float64(i)+0.5)*step) - 0.5
		first := int(math.Floor(centre-radius)) + 1
		start := min(max(first, 0), inputs-f.Taps)
		clear(weights)
		for x := first; x < first+reach; x++ {
			weights[min(max(x, 0), inputs-1)-start] += shape(math.Abs(float64(x)-centre) / max(step, 1))
		}
		f.Start = append(f.Start, int32(start))
		f.Weights = appendFixed(f.Weights, weights)
	}
	return f
}

func catmullRom(x float64) float64 {
	square := float64(x * x)
	switch {
	case x < 1:
		return float64((float64(1.5*x)-2.5)*square) + 1
	case x < 2:
		return float64((2.5-float64(0.5*x))*square) - float64(4*x) + 2
	}
	return 0
}

// appendFixed rounds the running total rather than each weight, so that the
// weights add up to One exactly and a flat area stays flat.
func appendFixed(dst []int16, weights []float64) []int16 {
	var total, sofar float64
	for _, w := range weights {
		total += w
	}
	previous := 0
	for _, w := range weights {
		sofar += w
		rounded := int(math.Round(sofar / total * One))
		dst, previous = append(dst, int16(rounded-previous)), rounded
	}
	return dst
}

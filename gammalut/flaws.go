package gammalut

// Span is a run of input levels, both ends included.
type Span struct{ First, Last int }

// Merged returns the runs of two or more levels that give the same light: they
// share a code, or their codes lie where the response is flat.
func (c Curve) Merged(r Response) []Span {
	return c.spans(func(low, high uint16) bool { return r.Light(float64(low)) == r.Light(float64(high)) })
}

// Backward returns the runs of levels over which the code falls.
func (c Curve) Backward() []Span {
	return c.spans(func(low, high uint16) bool { return high < low })
}

func (c Curve) spans(joined func(low, high uint16) bool) (spans []Span) {
	for level := 1; level < len(c); level++ {
		if !joined(c[level-1], c[level]) {
			continue
		}
		if last := len(spans) - 1; last >= 0 && spans[last].Last == level-1 {
			spans[last].Last = level
		} else {
			spans = append(spans, Span{level - 1, level})
		}
	}
	return spans
}

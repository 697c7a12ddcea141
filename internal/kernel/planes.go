package kernel

// Planes is a row with one slice to a component.
type Planes [3][]byte

// NewPlanes returns a row of zeros.
func NewPlanes(width int) Planes {
	return Planes{make([]byte, width), make([]byte, width), make([]byte, width)}
}

// Cut returns the first samples of each plane.
func (p Planes) Cut(width int) Planes { return Planes{p[0][:width], p[1][:width], p[2][:width]} }

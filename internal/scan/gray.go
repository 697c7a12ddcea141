package scan

import (
	"math/bits"

	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/wire"
)

// LooksBinary reports whether a signal that should be Gray-coded is smooth only if
// read as plain binary. A picture of flat colours gives no evidence either way.
//
// Where a gradient crosses a multiple of 32, the right reading takes a small step
// and the wrong one leaps. One such place could be an edge in the design, so
// there must be several, and few that point the other way. Noise has some by
// chance, so a good part of all changes must be small steps, too.
func LooksBinary(s *wire.Signal) bool {
	const (
		sampledRows = 32
		step, leap  = 12, 48
	)
	pixels := &s.Pixels
	words := func(x, y int) [3]uint16 {
		if s.Bus == wire.RGB30 {
			return pixels.Codes(x, y)
		}
		p := pixels.Planes[0].Pix[y*pixels.Planes[0].Stride+3*x:]
		return [3]uint16{uint16(p[0]) << 2, uint16(p[1]) << 2, uint16(p[2]) << 2}
	}
	distance := func(a, b uint16) uint16 { return max(a, b) - min(a, b) }

	var forBinary, forGray, changes, steps int
	var places uint32
	for y := 0; y < pixels.Height; y += pixels.Height/sampledRows + 1 {
		for x := 1; x < pixels.Width; x++ {
			before := words(x-1, y)
			for colour, word := range words(x, y) {
				asBinary, asGray := distance(word, before[colour]), distance(gammalut.FromGray(word), gammalut.FromGray(before[colour]))
				if asBinary > 0 {
					changes++
				}
				if asBinary > 0 && asBinary <= step {
					steps++
				}
				if asBinary <= step && asGray >= leap {
					forBinary++
					places |= 1 << (max(word, before[colour]) / 32)
				} else if asGray <= step && asBinary >= leap {
					forGray++
				}
			}
		}
	}
	return bits.OnesCount32(places) >= 3 && forBinary > 4*forGray && steps > changes/4
}

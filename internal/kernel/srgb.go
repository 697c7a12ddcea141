package kernel

import (
	"math"

	"github.com/microdisplay/microdisplay/internal/srgb"
)

// white is the monitor's white in steps of linear light. The darkest sRGB codes are five steps apart.
const white = 1 << 14

// The sRGB curve is drawn as 32 straight segments, few enough to be looked up
// within a vector register. They are 64 steps long near black, where it bends
// most, then 256, then 1024, and stay within a quarter of a code of it.
const (
	segmentCount = 32
	segmentBits  = 11
)

// place returns a step's segment, above segmentBits bits that say how far along it the step is.
func place(step int) int { return 24*min(step, 512) + 6*min(step, 3072) + 2*step }

// segments holds where each segment starts and how far it rises, in 256ths of a code.
type segments struct{ start, rise [segmentCount]uint16 }

func fitSegments() (s segments) {
	from := 0
	for to := 1; to <= white; to++ {
		if place(to)%(1<<segmentBits) != 0 {
			continue
		}
		low, high := exactSRGB(from), exactSRGB(to)
		sag := exactSRGB((from+to)/2) - (low+high)/2
		segment := place(from) >> segmentBits
		// Half the sag evens out the error, and half a code makes truncation round.
		s.start[segment], s.rise[segment] = uint16(low+sag/2+128), uint16(high-low)
		from = to
	}
	s.start[segmentCount-1] = 255 << 8 // white itself
	return s
}

// exactSRGB is the curve of IEC 61966-2-1, in 256ths of a code.
func exactSRGB(step int) int {
	return int(math.Round(srgb.Encode(float64(step)/white) * (255 << 8)))
}

// encode returns the sRGB code of a step of light.
func (s *segments) encode(step int) byte {
	segment, along := place(step)>>segmentBits, place(step)%(1<<segmentBits)
	return byte((int(s.start[segment]) + int(s.rise[segment])*along>>segmentBits) >> 8)
}

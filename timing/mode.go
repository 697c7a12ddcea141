// Package timing describes video modes and the limits that chips put on them.
package timing

import (
	"github.com/microdisplay/microdisplay/frame"
)

// Axis is the timing of one direction: pixels along a line, or lines down a field.
type Axis struct {
	Active, Front, Sync, Back int
	Negative                  bool // the sync pulse is active low
}

// Blank returns the length outside the active part.
func (a Axis) Blank() int { return a.Front + a.Sync + a.Back }

// Total returns the whole length.
func (a Axis) Total() int { return a.Active + a.Blank() }

// Mode is a video timing.
type Mode struct {
	Name  string
	Clock int64 // pixels a second, blanking included
	H     Axis
	// V describes one field. An interlaced field lasts half a line longer than V.Total.
	V           Axis
	Interlaced  bool
	PixelAspect float64 // a pixel's width over its height; 0 means square
}

// Fields returns the number of fields in a frame.
func (m Mode) Fields() int {
	if m.Interlaced {
		return 2
	}
	return 1
}

// Width returns the active pixels in a line.
func (m Mode) Width() int { return m.H.Active }

// Height returns the active lines in a frame.
func (m Mode) Height() int { return m.V.Active * m.Fields() }

// TotalLines returns the lines in a frame, blanking included.
func (m Mode) TotalLines() int {
	if m.Interlaced {
		return 2*m.V.Total() + 1
	}
	return m.V.Total()
}

// LineRate returns the lines a second.
func (m Mode) LineRate() float64 { return float64(m.Clock) / float64(m.H.Total()) }

// FrameRate returns the exact frames a second; two fields make one frame.
func (m Mode) FrameRate() frame.Rate {
	return frame.NewRate(m.Clock, int64(m.H.Total())*int64(m.TotalLines()))
}

// FieldRate returns the vertical syncs a second.
func (m Mode) FieldRate() float64 { return m.FrameRate().Hz() * float64(m.Fields()) }

// Widened returns the mode with more active pixels a line, taken from the back
// porch so that the totals and rates stay as they are.
func (m Mode) Widened(active int) Mode {
	m.H.Back -= active - m.H.Active
	m.H.Active = active
	return m
}

// Doubled returns the mode with every pixel held for two clocks.
func (m Mode) Doubled() Mode {
	m.Clock *= 2
	m.H = Axis{2 * m.H.Active, 2 * m.H.Front, 2 * m.H.Sync, 2 * m.H.Back, m.H.Negative}
	return m
}

package wire

import (
	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/timing"
)

// Signal is one frame as it reaches a chip's pins.
type Signal struct {
	Bus Bus
	// Mode is the timing in pixels, as declared or, for a clocked stream, as
	// measured. Its active area is the size of Pixels.
	Mode timing.Mode
	// Pixels holds the active lines in the order they are sent: when
	// interlaced, the whole first (top) field and then the second.
	Pixels frame.Frame
	// Pin is the level of the stereo or field pin during each field. A
	// progressive frame uses the first.
	Pin [2]bool
	// PinByLine is set when the pin changes at every active line, as in
	// line-interleaved stereo. Pin then gives its level during the first.
	PinByLine bool
	// NoDE is set when the data-enable pin never rose. Pixels then holds
	// everything between the sync pulses, and Mode has no porches.
	NoDE bool
	// NoHS and NoVS are set when that sync pin never moved.
	NoHS, NoVS bool
}

// Reshape prepares s to carry a frame of the given bus and mode, reusing its memory.
func (s *Signal) Reshape(bus Bus, mode timing.Mode) {
	s.Bus, s.Mode = bus, mode
	s.PinByLine, s.NoDE, s.NoHS, s.NoVS = false, false, false, false
	s.Pixels.Reshape(bus.Format(), mode.Width(), mode.Height())
}

// Line returns the bytes of one active line of a field. A progressive frame is field 0.
func (s *Signal) Line(field, y int) []byte {
	return s.Pixels.Row(0, field*s.Mode.V.Active+y)
}

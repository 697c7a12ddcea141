package wire

import (
	"fmt"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/names"
	"github.com/microdisplay/microdisplay/timing"
)

// Encoding says how the pins are written down in a stream. Empty means Raw.
type Encoding string

// The encodings.
const (
	Raw     Encoding = "raw"     // active pixels only; for BT656, every byte on the bus
	Clocked Encoding = "clocked" // one little-endian Word for each clock, blanking included
	Hex     Encoding = "hex"     // the same words as text, for Verilog's $readmemh
)

// ParseEncoding returns the encoding with the given name.
func ParseEncoding(name string) (Encoding, error) {
	return names.Choose("stream encoding", Encoding(name), Raw, Clocked, Hex)
}

// The limits that bound the memory of one frame.
const (
	maxFrameBytes = 1 << 30 // a raw frame with its row padding
	maxFieldWords = 1 << 23 // a clocked field: over four times the largest standard mode
)

// Layout is all that a writer and a reader must agree on: streams have no header.
type Layout struct {
	Bus Bus
	// Mode is the timing on the wire, in pixels, with any padding columns.
	Mode     timing.Mode
	Encoding Encoding
	// Stride is the bytes from one row of a raw stream to the next. 0 means no padding.
	Stride int
	// Order is the channel order of a raw stream. Empty means the bus's own.
	Order Order
	// DDR makes a clocked stream carry a word on each edge of the clock.
	DDR bool
}

// Validate reports why no stream can have this layout.
func (l Layout) Validate() error {
	if err := spelledExactly(l.Bus, parseBus); err != nil {
		return err
	}
	if err := spelledExactly(l.Encoding, ParseEncoding); err != nil {
		return err
	}
	if err := spelledExactly(l.Order, ParseOrder); err != nil {
		return err
	}
	if err := l.validateMode(); err != nil {
		return err
	}
	if l.DDR && !l.clocked() {
		return fmt.Errorf("a raw stream has no clock, so DDR does not apply: use the %s or %s format", Clocked, Hex)
	}
	if l.Bus == BT656 || l.clocked() {
		return l.validateWithBlanking()
	}
	return l.validateRows()
}

// spelledExactly refuses a name that is unknown, or known only in another case.
func spelledExactly[T ~string](name T, parse func(string) (T, error)) error {
	known, err := parse(string(name))
	if err == nil && name != "" && name != known {
		return fmt.Errorf("%q must be spelled %q", name, known)
	}
	return err
}

// RawFrameSize returns the bytes in each frame of a raw stream of active pixels,
// or 0 for a stream that carries its own timing.
func (l Layout) RawFrameSize() int {
	if l.clocked() || l.Bus == BT656 {
		return 0
	}
	return l.stride() * l.Mode.Height()
}

func (l Layout) clocked() bool { return l.Encoding == Clocked || l.Encoding == Hex }

func (l Layout) validateMode() error {
	h, v := l.Mode.H, l.Mode.V
	for _, n := range []int{h.Active, h.Front, h.Sync, h.Back, v.Active, v.Front, v.Sync, v.Back} {
		if n < 0 || n > frame.MaxSide {
			return fmt.Errorf("mode %q has a length of %d: each part of a line or field must be 0 to %d", l.Mode.Name, n, frame.MaxSide)
		}
	}
	if l.Bus.sharesChroma() && h.Active%2 != 0 {
		return fmt.Errorf("the %s bus sends pixels in pairs, so a width of %d does not fit: use an even width", l.Bus, h.Active)
	}
	return frame.CheckSize(l.Mode.Width(), l.Mode.Height())
}

func (b Bus) sharesChroma() bool { return b == YUYV422 || b == UYVY422 || b == BT656 }

func (l Layout) validateWithBlanking() error {
	if l.Stride != 0 || l.Order != "" {
		kind := string(l.Encoding)
		if !l.clocked() {
			kind = string(l.Bus)
		}
		return fmt.Errorf("a %s stream has a fixed layout: leave out the row stride and the channel order", kind)
	}
	if l.Bus == BT656 {
		if _, err := newBT656Shape(l.Mode); err != nil {
			return err
		}
	}
	if l.clocked() {
		return l.validateClocks()
	}
	return nil
}

func (l Layout) validateClocks() error {
	m := l.Mode
	if words := l.frameWords() / m.Fields(); words > maxFieldWords {
		return fmt.Errorf("mode %q has %d clocks a field, over the limit of %d for a clocked stream: use the raw format", m.Name, words, maxFieldWords)
	}
	if l.DDR && l.inClocks().Total()%2 != 0 {
		return fmt.Errorf("mode %q has %d pixels a line, and DDR sends two on each clock: make the total even", m.Name, m.H.Total())
	}
	for _, axis := range []timing.Axis{m.H, m.V} {
		// A reader tells the polarity by which level is the shorter.
		if l.Bus != BT656 && (axis.Sync == 0 || 2*axis.Sync >= axis.Total()) {
			return fmt.Errorf("mode %q has a sync pulse of %d in %d: a clocked stream needs one of at least 1 and under half the total",
				m.Name, axis.Sync, axis.Total())
		}
	}
	return nil
}

func (l Layout) validateRows() error {
	if err := l.Order.fits(l.Bus); err != nil {
		return err
	}
	if l.Stride != 0 && l.Stride < l.rowBytes() {
		return fmt.Errorf("a stride of %d is less than the %d bytes in a row of %d pixels: give it in bytes, not pixels",
			l.Stride, l.rowBytes(), l.Mode.Width())
	}
	if most := maxFrameBytes / l.Mode.Height(); l.Stride > most {
		return fmt.Errorf("a stride of %d makes a frame larger than %d MiB: use at most %d", l.Stride, maxFrameBytes>>20, most)
	}
	return nil
}

// rowBytes returns the bytes of pixels in a raw row.
func (l Layout) rowBytes() int {
	if l.Order.padded() {
		return 4 * l.Mode.Width()
	}
	return l.Bus.Format().Size(l.Mode.Width(), 1)
}

// stride returns the bytes in a raw row, padding included.
func (l Layout) stride() int { return max(l.Stride, l.rowBytes()) }

package host

import (
	"bytes"

	"github.com/microdisplay/microdisplay/internal/kernel"
)

// planes is a row with one slice to a component.
type planes = kernel.Planes

// scratch is one worker's buffers, one to each stage so that none overwrites its own input.
type scratch struct {
	mixed, unpacked, fitted, rgb, ycbcr, placed, resampled, doubled, mapped planes
	chroma, grey, neutral, packed, line                                     []byte
	rows                                                                    [][]byte
}

// reserve makes room for rows of so many pixels.
func (w *scratch) reserve(width int) {
	width += width & 1
	if len(w.grey) >= width {
		return
	}
	for _, p := range []*planes{&w.unpacked, &w.fitted, &w.rgb, &w.ycbcr, &w.placed, &w.resampled, &w.doubled, &w.mapped} {
		*p = kernel.NewPlanes(width)
	}
	w.mixed = kernel.NewPlanes(4 * width)
	w.chroma, w.grey = make([]byte, width), make([]byte, width)
	w.packed, w.line = make([]byte, 4*width), make([]byte, 4*width)
	w.neutral = bytes.Repeat([]byte{128}, width)
}

// fill sets every byte to one value.
func fill(row []byte, value byte) {
	if len(row) == 0 {
		return
	}
	row[0] = value
	for done := 1; done < len(row); done *= 2 {
		copy(row[done:], row[:done])
	}
}

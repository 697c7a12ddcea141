package scan

import (
	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/wire"
)

// The groups of pins.
const (
	red = iota
	green
	blue
)

// decode reads a line of the picture into dst as the data mode says. A mono line
// is left as luma, in all three planes.
func (s *Scanner) decode(worker int, dst planes, field, line int) planes {
	d, w, k := &s.path, &s.workers[worker], s.kernels
	width := len(dst[0])
	if d.Pattern != nil {
		for x := range width {
			c := d.Pattern(x, line, s.picture.Size())
			dst[0][x], dst[1][x], dst[2][x] = byte(c[0]), byte(c[1]), byte(c[2])
		}
		return dst
	}

	y, start, pairs := s.picture.Min.Y+line, s.picture.Min.X, (width+1)/2
	if rgb := d.Input == chip.RGB || d.Input == chip.GrayCode; rgb && s.bus == wire.RGB24 && start >= 0 && y >= 0 {
		k.Split3(dst[0], dst[1], dst[2], s.lines.Line(worker, field, y)[3*start:])
		return dst
	}
	cb, cr := w.parts[0][:pairs], w.parts[1][:pairs]
	switch d.Input {
	case chip.YCbCr24:
		pins := s.pins(worker, field, y, start, width)
		k.ToRGB444(dst[0], dst[1], dst[2], pins[green], pins[blue], pins[red])
	case chip.YCbCr16:
		pins := s.pins(worker, field, y, start, 2*pairs)
		k.Split2(cb, cr, pins[blue])
		k.ToRGB422(dst[0], dst[1], dst[2], pins[green], cb, cr)
	case chip.YCbCr8:
		pins := s.pins(worker, field, y, 2*start, 4*pairs)
		chroma, luma := w.parts[2][:2*pairs], w.parts[2][2*pairs:4*pairs]
		k.Split2(chroma, luma, pins[green])
		k.Split2(cb, cr, chroma)
		k.ToRGB422(dst[0], dst[1], dst[2], luma, cb, cr)
	case chip.Mono:
		copy(dst[0], s.pins(worker, field, y, start, width)[green])
		return planes{dst[0], dst[0], dst[0]}
	default:
		for i, pins := range s.pins(worker, field, y, start, width) {
			copy(dst[i], pins)
		}
	}
	return dst
}

// pins returns what each group of pins carries over some clocks of a line. Pins
// that the bus does not drive are low, and so are all of them in the blanking.
func (s *Scanner) pins(worker, field, y, start, clocks int) planes {
	w := &s.workers[worker]
	if y < 0 {
		return planes{w.zeros, w.zeros, w.zeros}.Cut(clocks)
	}
	line := s.lines.Line(worker, field, y)
	var pins planes
	switch s.bus {
	case wire.RGB24, wire.YCbCr24:
		pins = w.pins.Cut(len(line) / 3)
		s.kernels.Split3(pins[red], pins[green], pins[blue], line)
	case wire.YUYV422:
		pins = planes{w.zeros, w.pins[green], w.pins[blue]}.Cut(len(line) / 2)
		s.kernels.Split2(pins[green], pins[blue], line)
	default:
		pins = planes{w.zeros, line, w.zeros}.Cut(len(line))
	}
	for i, active := range pins {
		if start >= 0 && start+clocks <= len(active) {
			pins[i] = active[start : start+clocks]
			continue
		}
		pins[i] = w.padded[i][:clocks]
		clear(pins[i])
		copy(pins[i][min(max(-start, 0), clocks):], active[min(max(start, 0), len(active)):])
	}
	return pins
}

package host

import (
	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/wire"
)

// shortcut writes a line from a row of an interleaved source, without taking it apart into planes.
type shortcut func(w *scratch, dst, src []byte)

// shortcutFor returns nil unless the source's rows fill the line as they are, in colours that need no conversion but the chips' own.
func (h *Host) shortcutFor(f *fitter) shortcut {
	width, format := h.Source.Width, f.shape.format
	if h.Luma || f.shape.width != width || f.place.To.Dx() != width || f.across[0] != nil || !f.colours.native && !f.colours.rgb {
		return nil
	}
	switch {
	case h.Drive == nil && h.Bus != wire.BT656 && format == h.Bus.Format():
		return copyRow
	case h.Drive != nil && h.Drive.DoubleColumns:
		return nil
	case format == frame.RGB24 && h.Bus == wire.RGB30:
		return func(_ *scratch, dst, src []byte) { h.kernels.RGBTo30(h.coder.pad(dst, width, 4), src, h.coder.words) }
	case format == frame.UYVY422 && f.keepPairs:
		return h.fromUYVY()
	case format == frame.YUYV422 && f.keepPairs:
		return h.afterSwapping(h.fromUYVY())
	}
	return nil
}

func copyRow(_ *scratch, dst, src []byte) { copy(dst, src) }

func (h *Host) fromUYVY() shortcut {
	k, c, width := h.kernels, h.coder, h.Source.Width
	switch {
	case h.Bus == wire.RGB30:
		return func(_ *scratch, dst, src []byte) { k.UYVYTo30(c.pad(dst, width, 4), src, c.words) }
	case c != nil:
		return func(_ *scratch, dst, src []byte) { k.UYVYTo24(c.pad(dst, width, 3), src, c.top8) }
	case h.Bus == wire.RGB24 || h.Bus == wire.FPGA24:
		return func(_ *scratch, dst, src []byte) { k.UYVYTo24(dst, src, h.levels) }
	case h.Bus == wire.YUYV422:
		return func(_ *scratch, dst, src []byte) { k.Swap2(dst, src) }
	case h.Bus == wire.UYVY422:
		return copyRow
	case h.Bus == wire.BT656:
		return func(_ *scratch, dst, src []byte) { k.Avoid0And255(dst, src) }
	}
	return nil
}

// afterSwapping makes a shortcut for UYVY, which may be nil, into one for YUYV.
func (h *Host) afterSwapping(fromUYVY shortcut) shortcut {
	if fromUYVY == nil {
		return nil
	}
	return func(w *scratch, dst, src []byte) {
		uyvy := w.packed[:len(src)]
		h.kernels.Swap2(uyvy, src)
		fromUYVY(w, dst, uyvy)
	}
}

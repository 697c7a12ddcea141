package chip

import (
	"image"

	"github.com/microdisplay/microdisplay/internal/number"
	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

// Locked reports whether the chip finds in a signal the syncs that it is set to look for.
func (d *Datapath) Locked(s *wire.Signal) bool {
	if embedded := s.Bus == wire.BT656; embedded || d.Sync == SyncEmbedded {
		return embedded && d.Sync == SyncEmbedded
	}
	return !s.NoHS && !s.NoVS && (!s.NoDE || d.Sync == SyncWithoutDE)
}

// Picture returns the part of a field that the chip takes for its picture, in
// pixels and lines from the first active one. It starts in the blanking if a blank
// count is too small.
func (d *Datapath) Picture(s *wire.Signal) image.Rectangle {
	width := s.Mode.Width() * s.Bus.ClocksPerPixel()
	if d.Input == YCbCr8 {
		width /= 2
	}
	start := d.Blank
	if d.Sync != SyncEmbedded {
		start = start.Sub(image.Pt(d.lead(s.Mode.H, d.NegativeH), d.lead(s.Mode.V, d.NegativeV)))
	}
	if d.Sync == SyncWithDE {
		start = image.Pt(max(start.X, 0), max(start.Y, 0))
	}
	return image.Rectangle{Min: start, Max: image.Pt(max(width, start.X), max(s.Mode.V.Active, start.Y))}
}

// lead returns how long the active part comes after the edge that counts start
// from. A chip set to the wrong polarity takes the pulse's other edge.
func (d *Datapath) lead(a timing.Axis, negative bool) int {
	if wrong := a.Negative != negative; wrong != d.BlankFromSyncStart {
		return a.Sync + a.Back
	}
	return a.Back
}

// Shown returns the size in array pixels of a picture, before the window cuts it.
func (d *Datapath) Shown(picture image.Rectangle) image.Point {
	size := image.Pt(d.ScaleH.Outputs(picture.Dx()), d.ScaleV.Outputs(picture.Dy()))
	if d.Scan != Progressive {
		size.Y *= 2
	}
	return image.Pt(size.X<<number.Flag(d.DoubleColumns), size.Y<<number.Flag(d.DoubleRows))
}

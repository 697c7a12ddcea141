// Package stereo splits packed stereo pictures, and says which eye each part of
// a stream belongs to. The left eye comes first, with the stereo pin high.
package stereo

import (
	"errors"
	"fmt"
	"io"

	"github.com/microdisplay/microdisplay/frame"
)

// Eye is one of a pair of displays.
type Eye int

// The eyes.
const (
	Left Eye = iota
	Right
)

// String returns "left" or "right".
func (e Eye) String() string {
	if e == Right {
		return "right"
	}
	return "left"
}

// Packing says how a source holds two eyes. Empty means that it holds one picture.
type Packing string

// The packings.
const (
	SideBySide   Packing = "sbs"
	TopAndBottom Packing = "tb"
	Frames       Packing = "frames" // left and right by turns
)

// Interleave says how two eyes share one wire. Empty means no stereo.
type Interleave string

// The ways to interleave.
const (
	ByFrame Interleave = "frame"
	ByField Interleave = "field"
	ByLine  Interleave = "line"
)

// EyeOf returns whose picture is on a line of the wire.
func (i Interleave) EyeOf(frameNumber, field, line int) Eye {
	switch i {
	case ByFrame:
		return Eye(frameNumber & 1)
	case ByField:
		return Eye(field)
	case ByLine:
		return Eye(line & 1)
	default:
		return Left
	}
}

// Split makes left and right show the two halves of src, without copying. Under
// a packing that has no halves both show the whole of it.
func (p Packing) Split(left, right, src *frame.Frame) error {
	left.Share(src)
	right.Share(src)
	if p != SideBySide && p != TopAndBottom {
		return nil
	}
	width, height := src.Width, src.Height
	if p == SideBySide {
		width /= 2
	} else {
		height /= 2
	}
	if 2*src.Format.Size(width, height) != src.Format.Size(src.Width, src.Height) || 2*width*height != src.Width*src.Height {
		return fmt.Errorf("a %dx%d %s picture does not split evenly as %s: crop it to a multiple of 4", src.Width, src.Height, src.Format, p)
	}
	left.Width, left.Height, right.Width, right.Height = width, height, width, height
	for i := range src.Format.Planes() {
		skip, rows := src.Format.PlaneSize(i, width, height)
		if p == TopAndBottom {
			skip = rows * src.Planes[i].Stride
		}
		right.Planes[i].Pix = right.Planes[i].Pix[skip:]
	}
	return nil
}

// Alternate joins two streams into one that is packed as Frames.
// It is an error for one to end before the other.
func Alternate(left, right frame.Reader) frame.Reader {
	return &alternator{eyes: [2]frame.Reader{left, right}}
}

type alternator struct {
	eyes [2]frame.Reader
	read int
}

func (a *alternator) Read(dst *frame.Frame) error {
	eye := Eye(a.read & 1)
	err := a.eyes[eye].Read(dst)
	if errors.Is(err, io.EOF) && (eye == Right || a.eyes[Right].Read(dst) == nil) {
		return fmt.Errorf("the %s eye's input ends after frame %d, before the other's", eye, a.read/2)
	}
	a.read++
	dst.Duration /= 2 // the pair lasts as long as each input's frame
	return err
}

package camera

import (
	"cmp"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"math"
	"slices"
	"strings"

	layout "github.com/pion/mediadevices/pkg/frame"
	"github.com/pion/mediadevices/pkg/prop"

	"github.com/microdisplay/microdisplay/frame"
)

// layouts are the formats that are taken, the best first.
var layouts = []layout.Format{
	layout.FormatYUYV, layout.FormatYUY2, layout.FormatUYVY, layout.FormatI420, layout.FormatNV12, layout.FormatNV21, layout.FormatMJPEG,
}

// bestMode prefers smooth motion, then a size near the largest panel's, then no compression.
func bestMode(modes []prop.Media) (prop.Media, bool) {
	const smooth, wantedRate, wantedPixels = 24, 30, 1280 * 1024
	modes = slices.DeleteFunc(modes, func(m prop.Media) bool {
		return !slices.Contains(layouts, m.FrameFormat) || frame.CheckSize(m.Width, m.Height) != nil
	})
	if len(modes) == 0 {
		return prop.Media{}, false
	}
	faults := func(m prop.Media) []float64 {
		rate := float64(cmp.Or(m.FrameRate, wantedRate))
		return []float64{
			max(smooth-rate, 0),
			math.Abs(float64(m.Width*m.Height - wantedPixels)),
			float64(slices.Index(layouts, m.FrameFormat)),
			math.Abs(rate - wantedRate),
		}
	}
	return slices.MinFunc(modes, func(a, b prop.Media) int { return slices.Compare(faults(a), faults(b)) }), true
}

// tagsOf gives a webcam's usual encoding, since the drivers do not pass on the real one.
func tagsOf(mode prop.Media) frame.Tags {
	if mode.FrameFormat == layout.FormatMJPEG {
		return frame.Tags{Range: frame.Full}
	}
	return frame.Tags{}
}

// isDamage reports whether one frame is at fault, and not the camera.
func isDamage(err error) bool {
	_, badJPEG := errors.AsType[jpeg.FormatError](err)
	return badJPEG || errors.Is(err, io.ErrUnexpectedEOF) || strings.HasPrefix(err.Error(), "frame length")
}

var planarFormats = map[image.YCbCrSubsampleRatio]frame.Format{
	image.YCbCrSubsampleRatio420: frame.YUV420P,
	image.YCbCrSubsampleRatio422: frame.YUV422P,
	image.YCbCrSubsampleRatio444: frame.YUV444P,
}

// copyImage keeps YCbCr as it is. The image's memory goes back to the driver.
func copyImage(dst *frame.Frame, img image.Image) {
	if p, ok := img.(*image.YCbCr); ok {
		view := frame.Frame{Format: planarFormats[p.SubsampleRatio], Width: p.Rect.Dx(), Height: p.Rect.Dy(), Planes: [3]frame.Plane{
			{Pix: p.Y, Stride: p.YStride}, {Pix: p.Cb, Stride: p.CStride}, {Pix: p.Cr, Stride: p.CStride},
		}}
		if view.Format != "" {
			// The drivers round chroma down at an odd size, where a Frame rounds up.
			if view.Validate() != nil {
				view.Width, view.Height = view.Width&^1, view.Height&^1
			}
			dst.CopyFrom(&view)
			return
		}
	}
	dst.CopyFrom(frame.FromImage(img))
}

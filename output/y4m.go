package output

import (
	"fmt"
	"io"
	"math"

	"github.com/microdisplay/microdisplay/colorspace"
	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/kernel"
)

const y4mFrameMark = "FRAME\n"

type y4mWriter struct {
	w       io.Writer
	rate    frame.Rate
	kernels *kernel.Set
	weights [3]colorspace.Weights

	width, height int
	rgb           [3][]byte // one row of each
	planes        []byte
	pending       []byte // what the next write sends: the frame, and before the first the header
}

// NewY4MWriter returns a writer of RGB24 frames, all of one size, as a YUV4MPEG2
// stream. Each frame is one call of w.Write.
//
// The stream is 4:4:4 and tagged as limited range. Its matrix is BT.601: the
// format has no tag for that, and this is the one that ffmpeg assumes.
func NewY4MWriter(w io.Writer, rate frame.Rate) frame.Writer {
	sets := kernel.Available()
	return &y4mWriter{w: w, rate: rate, kernels: sets[len(sets)-1], weights: colorspace.Encoder()}
}

func (y *y4mWriter) Write(f *frame.Frame) error {
	if err := f.Validate(); err != nil {
		return err
	}
	if f.Format != frame.RGB24 {
		return fmt.Errorf("a Y4M stream is made from %s frames, not %s", frame.RGB24, f.Format)
	}
	if y.planes == nil {
		if err := y.start(f.Width, f.Height); err != nil {
			return err
		}
	}
	if f.Width != y.width || f.Height != y.height {
		return fmt.Errorf("a Y4M stream cannot change size, from %dx%d to %dx%d", y.width, y.height, f.Width, f.Height)
	}
	for row := range f.Height {
		y.kernels.Split3(y.rgb[0], y.rgb[1], y.rgb[2], f.Row(0, row))
		for plane := range y.weights {
			w := &y.weights[plane]
			y.kernels.Mix(y.planes[(plane*f.Height+row)*f.Width:][:f.Width], y.rgb[:], w.Of[:], w.Bias)
		}
	}
	if _, err := y.w.Write(y.pending); err != nil {
		return err
	}
	y.pending = y.pending[len(y.pending)-len(y4mFrameMark)-len(y.planes):]
	return nil
}

func (y *y4mWriter) start(width, height int) error {
	rate := frame.NewRate(y.rate.Num, y.rate.Den)
	if rate.Num == 0 || max(rate.Num, rate.Den) > math.MaxInt32 {
		return fmt.Errorf("a Y4M stream needs a frame rate that is a ratio of positive 32-bit numbers, not %d/%d", y.rate.Num, y.rate.Den)
	}
	header := fmt.Sprintf("YUV4MPEG2 W%d H%d F%d:%d Ip A1:1 C444 XYSCSS=444 XCOLORRANGE=LIMITED\n%s",
		width, height, rate.Num, rate.Den, y4mFrameMark)
	y.width, y.height = width, height
	y.pending = make([]byte, len(header)+3*width*height)
	y.planes = y.pending[copy(y.pending, header):]
	for i := range y.rgb {
		y.rgb[i] = make([]byte, width)
	}
	return nil
}

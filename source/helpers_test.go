package source_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/source"
)

// reading is all that came of reading an input to its end.
type reading struct {
	info    source.Info
	frames  []*frame.Frame
	notices string
	err     error
}

func read(tb testing.TB, name string, opts source.Options) (r reading) {
	tb.Helper()
	opts.Notify = func(message string) { r.notices += message + "\n" }
	src, err := source.Open(tb.Context(), name, opts)
	if err != nil {
		r.err = err
		return r
	}
	defer func() { require.NoError(tb, src.Close()) }()
	r.info = src.Info()
	for reused := new(frame.Frame); ; {
		if err := src.Read(reused); errors.Is(err, io.EOF) {
			return r
		} else if err != nil {
			r.err = err
			return r
		}
		require.NoError(tb, reused.Validate())
		kept := new(frame.Frame)
		kept.CopyFrom(reused)
		r.frames = append(r.frames, kept)
	}
}

// pipe reads data as standard input.
func pipe[T string | []byte](tb testing.TB, data T, opts source.Options) reading {
	tb.Helper()
	opts.Stdin = bytes.NewReader([]byte(data))
	return read(tb, "-", opts)
}

// file reads data as a file whose name says nothing of its kind.
func file[T string | []byte](tb testing.TB, data T, opts source.Options) reading {
	tb.Helper()
	return read(tb, testkit.File(tb, "input", data), opts)
}

// want requires a clean end after a number of frames, and returns the first.
func (r reading) want(tb testing.TB, frames int) *frame.Frame {
	tb.Helper()
	require.NoError(tb, r.err)
	require.Equal(tb, frames, len(r.frames), "frames")
	return r.frames[0]
}

// raw returns the frames end to end.
func (r reading) raw() (all []byte) {
	for _, f := range r.frames {
		all = append(all, f.Bytes()...)
	}
	return all
}

func noise(n int) []byte { return testkit.Noise(frame.Gray, n, 1, 7).Bytes() }

// ffmpeg runs a command line whose arguments hold no spaces, and then any others.
func ffmpeg(tb testing.TB, stdin []byte, line string, more ...string) []byte {
	tb.Helper()
	return testkit.FFmpeg(tb, stdin, append(strings.Fields(line), more...)...)
}

// magick is ffmpeg's counterpart for ImageMagick.
func magick(tb testing.TB, stdin []byte, line string) []byte {
	tb.Helper()
	return testkit.Run(tb, stdin, "convert", strings.Fields(line)...)
}

func encodePNG(tb testing.TB, img image.Image) []byte {
	tb.Helper()
	var out bytes.Buffer
	require.NoError(tb, png.Encode(&out, img))
	return out.Bytes()
}

// strip returns a picture one pixel high.
func strip(colours ...color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, len(colours), 1))
	for x, c := range colours {
		img.SetNRGBA(x, 0, c)
	}
	return img
}

// overBlack takes 16-bit big-endian RGBA with straight alpha to premultiplied 8-bit RGBA.
func overBlack(deep []byte) (pix []byte) {
	for ; len(deep) >= 8; deep = deep[8:] {
		sample := func(i int) float64 { return float64(int(deep[2*i])<<8|int(deep[2*i+1])) / 0xFFFF }
		for _, level := range []float64{sample(0), sample(1), sample(2), 1} {
			pix = append(pix, byte(math.Round(255*level*sample(3))))
		}
	}
	return pix
}

// shownByMagick decodes every frame of a picture with ImageMagick, after some operations.
func shownByMagick(tb testing.TB, picture []byte, operations string) []byte {
	tb.Helper()
	return overBlack(magick(tb, picture, "- "+operations+" -depth 16 -endian MSB rgba:-"))
}

// tolerance bounds the difference between two decoders' samples. The zero value asks for equality.
type tolerance struct {
	worst int
	mean  float64
}

func (limit tolerance) check(tb testing.TB, want, got []byte) {
	tb.Helper()
	require.Equal(tb, len(want), len(got), "bytes")
	worst, total := 0, 0
	for i := range want {
		difference := int(max(want[i], got[i]) - min(want[i], got[i]))
		worst, total = max(worst, difference), total+difference
	}
	if mean := float64(total) / float64(len(want)); worst > limit.worst || mean > limit.mean {
		tb.Errorf("samples differ by up to %d and by %.3f on average; allowed: %+v", worst, mean, limit)
	}
}

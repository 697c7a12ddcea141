package source_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source"
)

func TestRawAlphaIsOverBlack(t *testing.T) {
	r := pipe(t, []byte{71, 112, 76, 0, 200, 100, 50, 128}, source.Options{Format: frame.RGBA, Width: 2, Height: 1})
	assert.Equal(t, []byte{0, 0, 0, 0, 100, 50, 25, 128}, r.want(t, 1).Bytes())
}

func TestRawLosesNoByteToDetection(t *testing.T) {
	// Each begins as some kind of file does.
	for _, start := range []string{"", "YUV4MPE", "\x89PNG", "\xff\xd8\xff", "BM", "P5\n", "G\x40", "II*\x00", "\x00\x00\x01\xba"} {
		data := append([]byte(start), noise(600-len(start))...)
		r := read(t, "-", source.Options{Stdin: iotest.OneByteReader(bytes.NewReader(data)), Format: frame.Gray, Width: 3, Height: 2})
		r.want(t, 100)
		assert.Equal(t, data, r.raw(), "%q", start)
	}
}

func TestRawPipeCutShort(t *testing.T) {
	r := pipe(t, noise(18), source.Options{Format: frame.RGB24, Width: 2, Height: 2})
	assert.Len(t, r.frames, 1)
	assert.EqualError(t, r.err, "standard input: frame 2 is cut short: 6 of its 12 bytes are missing")
}

func TestRawFileOfTheWrongLengthGetsSuggestions(t *testing.T) {
	data := make([]byte, 800*600*2)
	assert.ErrorContains(t, file(t, data, source.Options{Format: frame.YUV420P, Width: 800, Height: 600}).err, "would fit 800x600 uyvy422")
	assert.ErrorContains(t, file(t, data, source.Options{Format: frame.UYVY422, Width: 640, Height: 480}).err, "800x600 uyvy422")
	assert.Regexp(t, "--input-format and --input-size.*800x600 uyvy422", file(t, data, source.Options{}).err)
}

func TestRawWithGStreamersPadding(t *testing.T) {
	for width, chromaStride := range map[int]int{804: 404, 1284: 644} {
		const height = 6
		want := noise(2 * width * height * 3 / 2)
		var padded []byte
		for rest := want; len(rest) > 0; {
			padded, rest = append(padded, rest[:width*height]...), rest[width*height:]
			for range height { // half of them Cb, half Cr
				padded = append(append(padded, rest[:width/2]...), make([]byte, chromaStride-width/2)...)
				rest = rest[width/2:]
			}
		}
		opts := source.Options{Format: frame.YUV420P, Width: width, Height: height}
		assert.ErrorContains(t, file(t, padded, opts).err, "yuv420p with a stride of")
		opts.Stride = width
		r := file(t, padded, opts)
		r.want(t, 2)
		assert.Equal(t, want, r.raw())
	}
}

func TestRawRefusals(t *testing.T) {
	for message, opts := range map[string]source.Options{
		"give both --input-format and --input-size": {Format: frame.Gray},
		"yuv420p":                      {Format: "yuv420", Width: 2, Height: 2},
		"a stride of 5 does not suit":  {Format: frame.RGB24, Width: 2, Height: 2, Stride: 5},
		"a stride of -1 does not suit": {Format: frame.RGB24, Width: 2, Height: 2, Stride: -1},
		"2x0 has no pixels":            {Format: frame.Gray, Width: 2},
	} {
		assert.ErrorContains(t, pipe(t, noise(64), opts).err, message)
	}
	assert.EqualError(t, pipe(t, "", source.Options{}).err, "standard input: it is empty")
}

func TestASilentPipeCanBeInterrupted(t *testing.T) {
	silent, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = w.Write([]byte("YUV4")) // returns once Open is waiting for more
		cancel()
	}()
	_, err := source.Open(ctx, "-", source.Options{Stdin: silent})
	assert.ErrorIs(t, err, context.Canceled)

	silent, stalled := io.Pipe()
	defer stalled.Close()
	src, err := source.Open(t.Context(), "-", source.Options{Stdin: io.MultiReader(bytes.NewBufferString(y4m("W4 H4")), silent)})
	require.NoError(t, err)
	go func() {
		_, _ = stalled.Write([]byte("FRAME\n"))
		assert.NoError(t, src.Close())
	}()
	assert.ErrorIs(t, src.Read(new(frame.Frame)), os.ErrClosed)
}

package source_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source"
)

func y4m(fields string, frames ...[]byte) string {
	stream := "YUV4MPEG2 " + fields + "\n"
	for _, f := range frames {
		stream += "FRAME\n" + string(f)
	}
	return stream
}

func TestY4MOfOddSize(t *testing.T) {
	const size = 19*19 + 2*10*10
	data := noise(2 * size)
	r := file(t, y4m("W19 H19 F25:1 C420jpeg", data[:size], data[size:]), source.Options{})
	first := r.want(t, 2)
	assert.Len(t, first.Planes[1].Pix, 10*10)
	assert.Equal(t, data, r.raw())
	assert.Equal(t, 2, r.info.Frames)
	assert.Equal(t, 40*time.Millisecond, first.Duration)
}

func TestY4MTagsAndFrameParameters(t *testing.T) {
	header := "YUV4MPEG2 W2 H2 F30000:1001 Ip A10:11 XYSCSS=420JPEG XCOLORRANGE=FULL XNOTE=" + strings.Repeat("x", 200) + "\n"
	r := pipe(t, header+"FRAME Ip XTIME=1\nabcdef"+"FRAME Xa\nghijkl", source.Options{})
	f := r.want(t, 2)
	assert.Equal(t, frame.YUV420P, f.Format, "there is no C tag")
	assert.Equal(t, frame.Tags{Range: frame.Full, PixelAspect: 10.0 / 11}, f.Tags)
	assert.Equal(t, frame.NewRate(30000, 1001), r.info.Rate)
	assert.Equal(t, "abcdefghijkl", string(r.raw()))

	f = pipe(t, header+"FRAME\nabcdef", source.Options{Matrix: frame.BT709, Range: frame.Limited}).want(t, 1)
	assert.Equal(t, frame.Tags{Matrix: frame.BT709, Range: frame.Limited, PixelAspect: 10.0 / 11}, f.Tags, "options override tags")
}

func TestY4MLayouts(t *testing.T) {
	// One row of four pixels, stored and as delivered.
	for name, c := range map[string]struct {
		format       frame.Format
		stored, want string
	}{
		"420":      {frame.YUV420P, "YYYYbBrR", "YYYYbBrR"},
		"420jpeg":  {frame.YUV420P, "YYYYbBrR", "YYYYbBrR"},
		"420mpeg2": {frame.YUV420P, "YYYYbBrR", "YYYYbBrR"},
		"420paldv": {frame.YUV420P, "YYYYbBrR", "YYYYbBrR"},
		"411":      {frame.YUV422P, "YYYYbr", "YYYYbbrr"},
		"422":      {frame.YUV422P, "YYYYbBrR", "YYYYbBrR"},
		"444":      {frame.YUV444P, "YYYYabcdefgh", "YYYYabcdefgh"},
		"444alpha": {frame.YUV444P, "YYYYabcdefgh\xff\xff\xff\x00", "YYY\x10abc\x80efg\x80"},
		"mono":     {frame.Gray, "WXYZ", "WXYZ"},
	} {
		r := pipe(t, y4m("W4 H1 C"+name, []byte(c.stored), []byte(c.stored)), source.Options{})
		assert.Equal(t, c.format, r.want(t, 2).Format, name)
		assert.Equal(t, c.want+c.want, string(r.raw()), name)
	}
}

func TestY4MDeepSamplesAreRounded(t *testing.T) {
	for fields, c := range map[string]struct {
		codes []int
		want  []byte
	}{
		"Cmono10":                  {[]int{64, 65, 66, 940, 1023, 0xFFFF}, []byte{16, 16, 17, 235, 255, 255}},
		"Cmono12":                  {[]int{256, 263, 264, 3760, 4095}, []byte{16, 16, 17, 235, 255}},
		"Cmono16":                  {[]int{4096, 4223, 4224, 60160, 65535}, []byte{16, 16, 17, 235, 255}},
		"Cmono10 XCOLORRANGE=FULL": {[]int{0, 2, 3, 512, 1020, 1023}, []byte{0, 0, 1, 128, 254, 255}},
	} {
		var stored []byte
		for _, code := range c.codes {
			stored = append(stored, byte(code), byte(code>>8))
		}
		r := pipe(t, y4m(fmt.Sprintf("W%d H1 %s", len(c.codes), fields), stored), source.Options{})
		assert.Equal(t, c.want, r.want(t, 1).Bytes(), fields)
	}
}

func TestY4MAsFFmpegWritesIt(t *testing.T) {
	for deep, plain := range map[string]frame.Format{
		"yuv420p10le": frame.YUV420P, "yuv422p12le": frame.YUV422P, "yuv444p16le": frame.YUV444P, "yuv420p": frame.YUV420P,
	} {
		want := noise(2 * plain.Size(18, 7))
		stream := ffmpeg(t, want, fmt.Sprintf("-f rawvideo -s 18x7 -pix_fmt %s -i - -pix_fmt %s -strict -1 -f yuv4mpegpipe -", plain, deep))
		r := pipe(t, stream, source.Options{})
		assert.Equal(t, plain, r.want(t, 2).Format, deep)
		assert.Equal(t, want, r.raw(), deep)
	}
}

func TestY4MFieldOrder(t *testing.T) {
	for tag, want := range map[string]frame.FieldOrder{"Ip": frame.Progressive, "I?": frame.Progressive, "It": frame.TopFirst, "Ib": frame.BottomFirst} {
		assert.Equal(t, want, pipe(t, y4m("W1 H2 Cmono "+tag, []byte("ab")), source.Options{}).want(t, 1).FieldOrder, tag)
	}
	r := pipe(t, "YUV4MPEG2 W1 H2 Cmono Im\nFRAME Ibii\nabFRAME I1pp\nab", source.Options{})
	assert.Equal(t, frame.BottomFirst, r.want(t, 2).FieldOrder)
	assert.Equal(t, frame.Progressive, r.frames[1].FieldOrder)
}

func TestY4MCutShortKeepsWholeFrames(t *testing.T) {
	whole := y4m("W4 H4 Cmono", noise(16), noise(16))
	for missing, message := range map[int]string{8: "8 of its 16 bytes", 16: "16 of its 16 bytes", 19: "16 of its 16 bytes"} {
		r := pipe(t, whole[:len(whole)-missing], source.Options{})
		assert.Len(t, r.frames, 1)
		assert.EqualError(t, r.err, "standard input: frame 2 is cut short: "+message+" are missing")
		assert.ErrorIs(t, r.err, io.ErrUnexpectedEOF)
	}
}

func TestY4MRefusals(t *testing.T) {
	for stream, message := range map[string]string{
		"YUV4MPEG2 W4":                  "header is cut short",
		y4m("W4"):                       "lacks the W or H",
		y4m("W0 H4"):                    "has no pixels",
		y4m("W-4 H4"):                   `"W-4" needs a whole number`,
		y4m("W4 H4 F30"):                `"F30" needs a ratio`,
		y4m("W4 H4 A1000:1"):            "not a pixel shape",
		y4m("W4 H4 Ix"):                 "not one of Ip, It, Ib and Im",
		y4m("W4 H4 C410"):               `"C410" is not a layout`,
		y4m("W4 H4"):                    "no frames",
		y4m("W2 H2", []byte("abcdefg")): "frame 2 does not begin with FRAME",
	} {
		assert.ErrorContains(t, pipe(t, stream, source.Options{}).err, message)
	}
}

// endless repeats some bytes for ever.
type endless struct {
	bytes.Reader
	data []byte
}

func (e *endless) Read(p []byte) (int, error) {
	if e.Len() == 0 {
		e.Reset(e.data)
	}
	return e.Reader.Read(p)
}

func TestStreamsDoNotAllocate(t *testing.T) {
	y4mStream := func(layout string, size int) source.Options {
		return source.Options{Stdin: io.MultiReader(strings.NewReader(y4m("W16 H16 F60:1 "+layout)), &endless{data: append([]byte("FRAME\n"), noise(size)...)})}
	}
	for name, opts := range map[string]source.Options{
		"Y4M":        y4mStream("C420", 384),
		"deep Y4M":   y4mStream("C420p10", 768),
		"raw":        {Stdin: &endless{data: noise(999)}, Format: frame.RGBA, Width: 16, Height: 16},
		"padded raw": {Stdin: &endless{data: noise(999)}, Format: frame.YUV420P, Width: 18, Height: 16, Stride: 20},
	} {
		src, err := source.Open(t.Context(), "-", opts)
		require.NoError(t, err)
		var f frame.Frame
		assert.Zero(t, testing.AllocsPerRun(100, func() { err = src.Read(&f) }), name)
		assert.NoError(t, err)
		assert.NoError(t, src.Close())
	}
}

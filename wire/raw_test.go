package wire_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

func TestOrdersAreFFmpegsPixelFormats(t *testing.T) {
	for order, format := range map[wire.Order]string{wire.RGB: "rgb24", wire.BGR: "bgr24", wire.RGBX: "rgb0", wire.BGRX: "bgr0"} {
		l := wire.Layout{Bus: wire.RGB24, Mode: small.Widened(31), Order: order}
		signals := noise(l, 1)
		convert := func(in []byte, from, to string) []byte {
			return testkit.FFmpeg(t, in, "-f", "rawvideo", "-pix_fmt", from, "-s", "31x9", "-i", "-", "-f", "rawvideo", "-pix_fmt", to, "-")
		}
		assert.Equal(t, signals[0].Pixels.Bytes(), convert(write(t, l, signals...), format, "rgb24"), order)
		requireSame(t, signals, read(t, l, convert(signals[0].Pixels.Bytes(), "rgb24", format)))
	}
}

func TestBGROnThirtyBitsSwapsTheOuterFields(t *testing.T) {
	l := wire.Layout{Bus: wire.RGB30, Mode: timing.Mode{H: timing.Axis{Active: 5}, V: timing.Axis{Active: 1}}, Order: wire.BGR}
	s := noise(l, 1)[0]
	copy(s.Pixels.Bytes(), bytes.Repeat([]byte{0x01, 0x08, 0xF0, 0xFF}, 5)) // R 1023, G 2, B 1, top bits set
	assert.Equal(t, bytes.Repeat([]byte{0xFF, 0x0B, 0x10, 0x00}, 5), write(t, l, s))
}

func TestRawRoundTripsAtEveryWidthWithZeroPadding(t *testing.T) {
	orders := map[wire.Bus][]wire.Order{
		wire.RGB24: {"", wire.BGR, wire.RGBX, wire.BGRX}, wire.RGB30: {"", wire.BGR}, wire.Gray: {""},
	}
	for bus, list := range orders {
		for _, order := range list {
			for width := 1; width < 20; width++ {
				l := wire.Layout{Bus: bus, Mode: small.Widened(width), Order: order}
				signals := noise(l, 2)
				tight := write(t, l, signals...)
				requireSame(t, signals, read(t, l, tight))

				var padded []byte
				rowBytes := len(tight) / 18
				for y := range 18 {
					padded = append(append(padded, tight[y*rowBytes:][:rowBytes]...), 0, 0, 0)
				}
				l.Stride = rowBytes + 3
				require.Equal(t, padded, write(t, l, signals...))
				requireSame(t, signals, readFrom(t, l, iotest.OneByteReader(bytes.NewReader(padded))))
			}
		}
	}
}

func TestRawFrameLargerThanOneRead(t *testing.T) {
	l := wire.Layout{Bus: wire.RGB30, Mode: standard(t, "sxga60").Widened(1292), Stride: 4 * 1296}
	signals := noise(l, 2)
	requireSame(t, signals, read(t, l, write(t, l, signals...)))
}

func TestRawPartialFrame(t *testing.T) {
	for _, stride := range []int{0, 100} {
		l := wire.Layout{Bus: wire.RGB24, Mode: small, Stride: stride}
		stream := write(t, l, noise(l, 2)...)
		got := read(t, l, stream[:len(stream)-17])
		assert.Len(t, got.signals, 1)
		require.ErrorIs(t, got.err, io.ErrUnexpectedEOF)
		assert.ErrorContains(t, got.err, "frame 2 with 17 bytes missing")
	}
}

// recorder keeps the slices that it is given, not copies of them.
type recorder struct{ writes [][]byte }

func (r *recorder) Write(p []byte) (int, error) {
	r.writes = append(r.writes, p)
	return len(p), nil
}

func TestTightRawIsNotCopied(t *testing.T) {
	l := wire.Layout{Bus: wire.RGB24, Mode: small}
	var out recorder
	w, err := wire.NewWriter(&out, l)
	require.NoError(t, err)
	s := noise(l, 1)[0]
	require.NoError(t, w.Write(s))
	assert.Same(t, &s.Pixels.Bytes()[0], &out.writes[0][0])
}

func TestWriterTakesPixelsWithTheirOwnStride(t *testing.T) {
	l := wire.Layout{Bus: wire.Gray, Mode: timing.Mode{H: timing.Axis{Active: 2}, V: timing.Axis{Active: 2}}}
	s := &wire.Signal{Bus: l.Bus, Mode: l.Mode, Pixels: frame.Frame{Format: frame.Gray, Width: 2, Height: 2}}
	s.Pixels.Planes[0] = frame.Plane{Pix: []byte{1, 2, 9, 3, 4}, Stride: 3}
	assert.Equal(t, []byte{1, 2, 3, 4}, write(t, l, s))
}

// everyEncoder returns a layout for each pair of writer and reader.
func everyEncoder(tb testing.TB) []wire.Layout {
	narrowNTSC := narrow(standard(tb, "ntsc"))
	return []wire.Layout{
		{Bus: wire.RGB24, Mode: small},
		{Bus: wire.RGB24, Mode: small, Order: wire.BGRX},
		{Bus: wire.RGB30, Mode: small, Encoding: wire.Clocked},
		{Bus: wire.UYVY422, Mode: narrowNTSC, Encoding: wire.Hex},
		{Bus: wire.BT656, Mode: narrowNTSC},
		{Bus: wire.BT656, Mode: narrowNTSC, Encoding: wire.Clocked},
	}
}

func TestOneWriteForEachFrame(t *testing.T) {
	for _, l := range everyEncoder(t) {
		var out recorder
		w, err := wire.NewWriter(&out, l)
		require.NoError(t, err)
		for _, s := range noise(l, 3) {
			require.NoError(t, w.Write(s))
		}
		assert.Len(t, out.writes, 3)
		assert.ErrorContains(t, w.Write(noise(wire.Layout{Bus: wire.Gray, Mode: small}, 1)[0]), "does not fit")
		assert.ErrorContains(t, w.Write(nil), "nil")
	}
}

func TestNoAllocationForAFrame(t *testing.T) {
	for _, l := range everyEncoder(t) {
		signals := noise(l, 2)
		w, err := wire.NewWriter(io.Discard, l)
		require.NoError(t, err)
		r, err := wire.NewReader(&endless{data: write(t, l, signals...)}, l, nil)
		require.NoError(t, err)
		var s wire.Signal
		pass := func() {
			for range 10 {
				err = errors.Join(err, r.Read(&s), w.Write(&s))
			}
		}
		assert.Zero(t, testing.AllocsPerRun(1, pass), "%s %s", l.Bus, l.Encoding)
		require.NoError(t, err)
	}
}

func TestEmptyStreamAndFailingStream(t *testing.T) {
	broken := errors.New("the cable fell out")
	for _, l := range everyEncoder(t) {
		assert.Equal(t, reading{}, read(t, l, nil))

		signals := noise(l, 2)
		got := readFrom(t, l, io.MultiReader(bytes.NewReader(write(t, l, signals...)), iotest.ErrReader(broken)))
		require.ErrorIs(t, got.err, broken, "%s %s", l.Bus, l.Encoding)
		assert.Len(t, got.signals, 2)
	}
}

func TestValidate(t *testing.T) {
	noSync, odd, huge, negative := small, small, small, small
	noSync.V.Sync = 0
	odd.H.Back++
	huge.H.Active, huge.V.Active = 8000, 8000
	negative.H.Back = -4
	for want, l := range map[string]wire.Layout{
		`did you mean "rgb24"`:     {Bus: "rgb23", Mode: small},
		`unknown bus ""`:           {Mode: small},
		`must be spelled "hex"`:    {Bus: wire.Gray, Mode: small, Encoding: "HEX"},
		`did you mean "bgrx"`:      {Bus: wire.RGB24, Mode: small, Order: "bgrxx"},
		"has no pixels":            {Bus: wire.Gray},
		"a length of -4":           {Bus: wire.Gray, Mode: negative},
		"use an even width":        {Bus: wire.YUYV422, Mode: small.Widened(29)},
		"less than the 112 bytes":  {Bus: wire.RGB24, Mode: small, Order: wire.BGRX, Stride: 84},
		"a stride of -1":           {Bus: wire.Gray, Mode: small, Stride: -1},
		"larger than 1024 MiB":     {Bus: wire.Gray, Mode: small, Stride: 1 << 30},
		"no spare byte":            {Bus: wire.RGB30, Mode: small, Order: wire.BGRX},
		"no R, G and B":            {Bus: wire.Gray, Mode: small, Order: wire.BGR},
		"hex stream has a fixed":   {Bus: wire.Gray, Mode: small, Encoding: wire.Hex, Stride: 64},
		"bt656 stream has a fixed": {Bus: wire.BT656, Mode: standard(t, "pal"), Stride: 2048},
		"has 600 of 625":           {Bus: wire.BT656, Mode: standard(t, "170m-2")},
		"DDR does not apply":       {Bus: wire.RGB24, Mode: small, DDR: true},
		"make the total even":      {Bus: wire.RGB24, Mode: odd, Encoding: wire.Clocked, DDR: true},
		"a sync pulse of 0":        {Bus: wire.RGB24, Mode: noSync, Encoding: wire.Clocked},
		"use the raw format":       {Bus: wire.RGB24, Mode: huge, Encoding: wire.Clocked},
	} {
		_, writeErr := wire.NewWriter(io.Discard, l)
		_, readErr := wire.NewReader(bytes.NewReader(nil), l, nil)
		assert.ErrorContains(t, writeErr, want)
		assert.Equal(t, fmt.Sprint(writeErr), fmt.Sprint(readErr))
	}
}

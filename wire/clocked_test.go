package wire_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

func drawLayout(t *rapid.T) wire.Layout {
	number := func(name string, least, most int) int { return rapid.IntRange(least, most).Draw(t, name) }
	flag := func(name string) bool { return rapid.Bool().Draw(t, name) }
	l := wire.Layout{
		Bus:      rapid.SampledFrom(syncedBuses).Draw(t, "bus"),
		Encoding: rapid.SampledFrom([]wire.Encoding{wire.Clocked, wire.Hex}).Draw(t, "encoding"),
		Mode: timing.Mode{
			Name: "drawn", Clock: 1000, Interlaced: flag("interlaced"),
			H: timing.Axis{Active: 2 * number("width", 8, 30), Front: number("front", 0, 4), Sync: number("sync", 1, 4), Back: number("back", 0, 4), Negative: flag("-hs")},
			V: timing.Axis{Active: number("height", 5, 12), Front: number("front", 1, 3), Sync: number("sync", 1, 3), Back: number("back", 0, 3), Negative: flag("-vs")},
		},
	}
	l.DDR = l.Mode.H.Total()%2 == 0 && flag("ddr")
	return l
}

func TestClockedRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := drawLayout(t)
		signals := noise(l, rapid.IntRange(1, 5).Draw(t, "frames"))
		for _, s := range signals {
			s.PinByLine = rapid.Bool().Draw(t, "pin by line")
		}
		var in io.Reader = bytes.NewReader(write(t, l, signals...))
		if rapid.Bool().Draw(t, "short reads") {
			in = iotest.OneByteReader(in)
		}
		got := readFrom(t, l, in)
		requireSame(t, signals, got)
		assert.Empty(t, got.notices)
	})
}

func TestClockedIsMeasuredWhateverTheLayoutSays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, other := drawLayout(t), drawLayout(t)
		signals := noise(l, rapid.IntRange(1, 3).Draw(t, "frames"))
		stream := write(t, l, signals...)
		// One progressive frame would pass for half of an interlaced one of its height.
		other.Mode.Interlaced = other.Mode.Interlaced && other.Mode.V.Active != l.Mode.V.Active
		l.Mode, l.DDR = other.Mode, false
		requireSame(t, signals, read(t, l, stream))
	})
}

func TestClockedStartsAndEndsAnywhere(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := drawLayout(t)
		l.Encoding = wire.Clocked
		signals := noise(l, 4)
		stream := write(t, l, signals...)
		size, line := len(stream)/4, len(stream)/4/l.Mode.TotalLines()
		start := rapid.IntRange((l.Mode.V.Sync+1)*line, size-2*line).Draw(t, "start") &^ 7
		end := 3*size + rapid.IntRange(0, size/3).Draw(t, "end")
		got := read(t, l, stream[start:end])
		requireSame(t, signals[1:3], got)
		lostPicture := slices.ContainsFunc(toWords(stream[start:size]), func(w wire.Word) bool { return w&wire.PinDE != 0 })
		assert.Equal(t, lostPicture, strings.Contains(strings.Join(got.notices, ""), "before frame 1"))
	})
}

func TestClockedStandardModes(t *testing.T) {
	for name, bus := range map[string]wire.Bus{"vga60": wire.RGB24, "svga60": wire.RGB30, "ntsc": wire.UYVY422, "pal": wire.YUYV422, "170m-2": wire.Gray} {
		l := wire.Layout{Bus: bus, Mode: standard(t, name), Encoding: wire.Clocked}
		signals := noise(l, 2)
		requireSame(t, signals, read(t, l, write(t, l, signals...)))
	}
}

// changes returns the words at which a pin takes the given level.
func changes(words []wire.Word, pin wire.Word, high bool) []int {
	var at []int
	for i := 1; i < len(words); i++ {
		if words[i]&pin != words[i-1]&pin && words[i]&pin != 0 == high {
			at = append(at, i)
		}
	}
	return at
}

// CTA-861's 480i has fields of 262.5 lines, with 18 and 18.5 lines from VS to the picture's first line.
func TestClockedInterlaceHasTheHalfLine(t *testing.T) {
	l := wire.Layout{Bus: wire.Gray, Mode: standard(t, "ntsc"), Encoding: wire.Clocked}
	words := toWords(write(t, l, noise(l, 1)...))
	require.Len(t, words, 858*525)
	const first, second = 19, 19 + 858*525/2
	assert.Equal(t, []int{first, second}, changes(words, wire.PinVS, false))
	assert.Equal(t, []int{first + 3*858, second + 3*858}, changes(words, wire.PinVS, true))
	assert.Equal(t, []int{first, first + 858}, changes(words, wire.PinHS, false)[:2])
	lines := changes(words, wire.PinDE, true)
	require.Len(t, lines, 480)
	assert.Equal(t, first+18*858+62+57, lines[0])
	assert.Equal(t, second+18*858+429+62+57, lines[240])
}

func TestClockedPinMap(t *testing.T) {
	for bus, want := range map[wire.Bus][]wire.Word{
		wire.RGB24:   {0x010203, 0x040506},
		wire.YCbCr24: {0x010203, 0x040506},
		wire.FPGA24:  {0x010203, 0x040506},
		wire.YUYV422: {0x0102, 0x0304},
		wire.UYVY422: {0x0100, 0x0200, 0x0300, 0x0400},
		wire.Gray:    {0x0100, 0x0200},
		wire.RGB30:   {0x04030201, 0x08070605},
	} {
		l := wire.Layout{Bus: bus, Mode: small, Encoding: wire.Clocked}
		s := noise(l, 1)[0]
		copy(s.Pixels.Bytes(), []byte{1, 2, 3, 4, 5, 6, 7, 8})
		words := toWords(write(t, l, s))
		first := changes(words, wire.PinDE, true)[0]
		for i, data := range want {
			assert.Equal(t, 0xC_0000_0000|data, words[first+i], bus) // DE and the stereo pin
		}
	}
}

func TestPinByLineIsSteadyFromTheFrontPorchOn(t *testing.T) {
	s := noise(clockedRGB, 1)[0]
	s.PinByLine = true
	words := toWords(write(t, clockedRGB, s))
	assert.Equal(t, []int{6 * 40, 8 * 40, 10 * 40, 12 * 40}, changes(words, wire.PinStereo, false))
	assert.Equal(t, []int{7 * 40, 9 * 40, 11 * 40, 13 * 40}, changes(words, wire.PinStereo, true))
}

func TestDDR(t *testing.T) {
	sdr := wire.Layout{Bus: wire.RGB24, Mode: small, Encoding: wire.Clocked}
	ddr := sdr
	ddr.DDR = true
	signals := noise(ddr, 2)
	stream := write(t, ddr, signals...)
	assert.Equal(t, write(t, sdr, signals...), without(wire.PinClock, stream))
	words := toWords(stream)
	assert.Len(t, changes(words, wire.PinClock, true), len(words)/2)
	for _, start := range changes(words, wire.PinDE, true) {
		assert.Zero(t, words[start]&wire.PinClock, "a line starts on a falling edge")
	}

	for i := range words {
		words[i] ^= wire.PinClock
	}
	for want, got := range map[string]reading{
		"DDR swap bit":    read(t, ddr, fromWords(words)),
		"but DDR is off":  read(t, sdr, stream),
		"does not change": read(t, ddr, without(wire.PinClock, stream)),
	} {
		requireSame(t, signals, got)
		require.Len(t, got.notices, 1)
		assert.Contains(t, got.notices[0], want)
	}
}

func TestClockedCutShort(t *testing.T) {
	interlaced := small
	interlaced.Interlaced = true
	for _, mode := range []timing.Mode{small, interlaced} {
		l := wire.Layout{Bus: wire.RGB24, Mode: mode, Encoding: wire.Clocked}
		stream := write(t, l, noise(l, 2)...)
		size := len(stream) / 2
		for frame := range 2 {
			for missing := 3 * 320; missing < size-7*320; missing += 53 {
				got := read(t, l, stream[:(frame+1)*size-missing])
				require.Len(t, got.signals, frame)
				require.ErrorIs(t, got.err, io.ErrUnexpectedEOF)
				require.ErrorContains(t, got.err, fmt.Sprintf("frame %d with %d bytes missing", frame+1, missing))
			}
		}
	}
}

// The fixtures hold one frame of 4×2 RGB pixels, whose bytes count from 1.
func TestVersion1Fixtures(t *testing.T) {
	mode := timing.Mode{
		H: timing.Axis{Active: 4, Front: 1, Sync: 2, Back: 1, Negative: true},
		V: timing.Axis{Active: 2, Front: 1, Sync: 1, Back: 1},
	}
	want := noise(wire.Layout{Bus: wire.RGB24, Mode: mode}, 1)
	for i := range want[0].Pixels.Bytes() {
		want[0].Pixels.Bytes()[i] = byte(i + 1)
	}
	want[0].Pin[0] = true
	for _, encoding := range []wire.Encoding{wire.Clocked, wire.Hex} {
		fixture, err := os.ReadFile("testdata/v1." + string(encoding))
		require.NoError(t, err)
		l := wire.Layout{Bus: wire.RGB24, Mode: mode, Encoding: encoding}
		requireSame(t, want, read(t, l, fixture))
		assert.Equal(t, fixture, write(t, l, want...))
	}
}

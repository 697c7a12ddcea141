package wire_test

import (
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

// counters is the usual FPGA timing generator: both counters start at the
// picture's top left, and VS changes there and not with HS. The G pins hold 16y + x.
func counters(m timing.Mode, lines int) []wire.Word {
	inPulse := func(a timing.Axis, count int) bool {
		return (count >= a.Active+a.Front && count < a.Active+a.Front+a.Sync) != a.Negative
	}
	var words []wire.Word
	for line := range lines {
		y := line % m.V.Total()
		for x := range m.H.Total() {
			var w wire.Word
			if inPulse(m.H, x) {
				w |= wire.PinHS
			}
			if inPulse(m.V, y) {
				w |= wire.PinVS
			}
			if x < m.H.Active && y < m.V.Active {
				w |= wire.PinDE | wire.Word(byte(16*y+x))<<8
			}
			words = append(words, w)
		}
	}
	return words
}

func countersSignals(m timing.Mode, count int) []*wire.Signal {
	s := new(wire.Signal)
	s.Reshape(wire.Gray, m)
	for y := range m.Height() {
		for x := range m.Width() {
			s.Line(0, y)[x] = byte(16*y + x)
		}
	}
	return slices.Repeat([]*wire.Signal{s}, count)
}

var gray = wire.Layout{Bus: wire.Gray, Mode: small, Encoding: wire.Clocked}

func TestCountersAfterAReset(t *testing.T) {
	for polarity := range 4 {
		mode := small
		mode.H.Negative, mode.V.Negative = polarity&1 != 0, polarity&2 != 0
		for _, reset := range []int{0, 3, 100, 5000} {
			words := slices.Concat(make([]wire.Word, reset), counters(mode, 4*16))
			got := read(t, gray, fromWords(words))
			requireSame(t, countersSignals(mode, 3), got) // the first picture comes before any VS
		}
	}
}

func TestCountersThatStartInThePulse(t *testing.T) {
	for _, negative := range []bool{false, true} {
		mode := small
		mode.V.Negative = negative
		for frames := 1; frames < 4; frames++ {
			words := counters(mode, 11+frames*16)[11*40:]
			requireSame(t, countersSignals(mode, frames), read(t, gray, fromWords(words)))
		}
		words := counters(mode, 11+3*16)[11*40+55:]
		requireSame(t, countersSignals(mode, 3), read(t, gray, fromWords(words)))
	}
}

func TestOnePictureWithNoPulseBeforeIt(t *testing.T) {
	assert.ErrorContains(t, read(t, gray, fromWords(counters(small, 16))).err, "it must run from a pulse of VS")
}

func TestModeAndPolarityMayChange(t *testing.T) {
	other := gray
	other.Mode.H.Active, other.Mode.V.Active, other.Mode.H.Negative = 50, 20, true
	first, second := noise(gray, 2), noise(other, 2)
	requireSame(t, slices.Concat(first, second), read(t, gray, slices.Concat(write(t, gray, first...), write(t, other, second...))))

	other.Mode.V.Negative = true
	got := read(t, gray, slices.Concat(write(t, gray, first...), write(t, other, noise(other, 3)...)))
	require.NoError(t, got.err)
	assert.Equal(t, other.Mode, got.signals[len(got.signals)-1].Mode)
}

func TestStereoPinIsLatchedWhereVSFalls(t *testing.T) {
	for _, negative := range []bool{false, true} {
		l := gray
		l.Mode.V.Negative = negative
		words := toWords(without(wire.PinStereo, write(t, l, noise(l, 3)...)))
		words[changes(words, wire.PinVS, false)[1]] |= wire.PinStereo
		got := read(t, l, fromWords(words))
		require.Len(t, got.signals, 3)
		for i, s := range got.signals {
			assert.Equal(t, i == 1, s.Pin[0])
		}
	}
}

func TestWithoutDEThePorchesArePicture(t *testing.T) {
	for _, l := range []wire.Layout{gray, {Bus: wire.UYVY422, Mode: standard(t, "pal"), Encoding: wire.Clocked}} {
		signals := noise(l, 2)
		got := read(t, l, without(wire.PinDE, write(t, l, signals...)))
		require.NoError(t, got.err)
		require.Len(t, got.signals, 2)
		h, v, size := l.Mode.H, l.Mode.V, l.Bus.ClocksPerPixel()
		for i, s := range got.signals {
			assert.True(t, s.NoDE)
			assert.Equal(t, timing.Axis{Active: h.Total() - h.Sync, Sync: h.Sync, Negative: h.Negative}, s.Mode.H)
			assert.Equal(t, timing.Axis{Active: v.Total() - v.Sync, Sync: v.Sync, Negative: v.Negative}, s.Mode.V)
			for y := range l.Mode.Height() {
				field, y := y/v.Active, y%v.Active
				require.Equal(t, signals[i].Line(field, y), s.Line(field, v.Back+y)[size*h.Back:][:size*h.Active])
			}
		}
	}
}

func TestDeadSyncPins(t *testing.T) {
	signals := noise(gray, 3)
	stream := write(t, gray, signals...)
	for _, dead := range []wire.Word{wire.PinHS, wire.PinVS, wire.PinHS | wire.PinVS, wire.PinHS | wire.PinVS | wire.PinDE, wire.PinHS | wire.PinDE} {
		got := read(t, gray, without(dead, stream))
		require.NoError(t, got.err)
		require.Len(t, got.signals, 3)
		for i, s := range got.signals {
			assert.Equal(t, [3]bool{dead&wire.PinHS != 0, dead&wire.PinVS != 0, dead&wire.PinDE != 0}, [3]bool{s.NoHS, s.NoVS, s.NoDE})
			assert.Equal(t, [2]int{40, 16}, [2]int{s.Mode.H.Total(), s.Mode.V.Total()})
			if !s.NoDE {
				assert.Empty(t, differingRows(signals[i], s))
			}
		}
	}
}

func TestVSThatDies(t *testing.T) {
	stream := write(t, gray, noise(gray, 2)...)
	got := read(t, gray, slices.Concat(stream, without(wire.PinVS, stream), stream[:24]))
	require.NoError(t, got.err)
	var noVS []bool
	for _, s := range got.signals {
		noVS = append(noVS, s.NoVS)
	}
	assert.Equal(t, []bool{false, false, true, true}, noVS)
}

func TestUnevenLinesAreReported(t *testing.T) {
	words := toWords(write(t, gray, noise(gray, 2)...))
	short := changes(words, wire.PinDE, true)[1]
	got := read(t, gray, fromWords(slices.Delete(words, short, short+1)))
	require.Len(t, got.signals, 2)
	assert.Equal(t, small, got.signals[0].Mode)
	require.Len(t, got.notices, 2)
	assert.Contains(t, got.notices[0], "DE is high for 27 clocks on line 2")
	assert.Contains(t, got.notices[1], "lasts 39 clocks and others 40")
}

func TestDataOnTheWrongPinsIsReported(t *testing.T) {
	rgb := gray
	rgb.Bus = wire.RGB24
	got := read(t, gray, write(t, rgb, noise(rgb, 1)...))
	require.Len(t, got.notices, 1)
	assert.Contains(t, got.notices[0], "the gray bus has only 0xff00")
}

func TestOtherFilesAreRefused(t *testing.T) {
	pixels := noise(gray, 1)[0].Pixels.Bytes()
	assert.ErrorContains(t, read(t, gray, pixels).err, "word 0 is")
	bt656 := wire.Layout{Bus: wire.BT656, Mode: standard(t, "pal"), Encoding: wire.Clocked}
	assert.ErrorContains(t, read(t, bt656, pixels).err, "version 1")

	chatter := &endless{data: fromWords([]wire.Word{0, wire.PinHS})}
	assert.ErrorContains(t, readFrom(t, gray, chatter).err, "the control pins change over")
}

func TestMemoryDoesNotGrowOnAStreamThatNeverSyncs(t *testing.T) {
	l := wire.Layout{Bus: wire.Gray, Mode: standard(t, "vga60"), Encoding: wire.Clocked}
	r, err := wire.NewReader(&endless{data: make([]byte, 1<<16)}, l, nil)
	require.NoError(t, err)
	var s wire.Signal
	require.NoError(t, r.Read(&s))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range 100 {
		require.NoError(t, r.Read(&s))
	}
	runtime.ReadMemStats(&after)
	assert.True(t, s.NoVS)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
}

// endless repeats its data for ever.
type endless struct {
	data []byte
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.data[e.at:])
	e.at = (e.at + n) % len(e.data)
	return n, nil
}

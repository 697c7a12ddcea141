package wire_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"flag"
	"io"
	"log"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

// TestMain seeds the property tests. -rapid.seed=0 draws new cases.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

// syncedBuses are the buses that have sync pins.
var syncedBuses = []wire.Bus{wire.RGB24, wire.YCbCr24, wire.YUYV422, wire.UYVY422, wire.Gray, wire.RGB30, wire.FPGA24}

// small is a mode of 40 clocks by 16 lines.
var small = timing.Mode{
	Name: "small", Clock: 1000,
	H: timing.Axis{Active: 28, Front: 3, Sync: 4, Back: 5},
	V: timing.Axis{Active: 9, Front: 2, Sync: 2, Back: 3},
}

func standard(tb testing.TB, name string) timing.Mode {
	tb.Helper()
	mode, err := timing.Lookup(name)
	require.NoError(tb, err)
	return mode
}

// noise returns random signals that the layout can carry unchanged.
func noise(l wire.Layout, count int) []*wire.Signal {
	signals := make([]*wire.Signal, count)
	for i := range signals {
		s := new(wire.Signal)
		s.Reshape(l.Bus, l.Mode)
		pixels := s.Pixels.Bytes()
		copy(pixels, testkit.Noise(l.Bus.Format(), l.Mode.Width(), l.Mode.Height(), byte(i)).Bytes())
		for j := 3; l.Bus == wire.RGB30 && j < len(pixels); j += 4 {
			pixels[j] &= 0x3F
		}
		for j := 0; l.Bus == wire.BT656 && j < len(pixels); j++ {
			pixels[j] = min(max(pixels[j], 1), 254)
		}
		if l.Encoding == wire.Clocked || l.Encoding == wire.Hex {
			s.Pin = [2]bool{i%2 == 0, l.Mode.Interlaced && i%3 != 0}
		}
		signals[i] = s
	}
	return signals
}

func write(t require.TestingT, l wire.Layout, signals ...*wire.Signal) []byte {
	var stream bytes.Buffer
	w, err := wire.NewWriter(&stream, l)
	require.NoError(t, err)
	for _, s := range signals {
		require.NoError(t, w.Write(s))
	}
	return stream.Bytes()
}

// reading is all that came of reading a stream. err is nil after io.EOF.
type reading struct {
	signals []*wire.Signal
	notices []string
	err     error
}

func read(t require.TestingT, l wire.Layout, stream []byte) reading {
	return readFrom(t, l, bytes.NewReader(stream))
}

func readFrom(t require.TestingT, l wire.Layout, in io.Reader) reading {
	var got reading
	r, err := wire.NewReader(in, l, func(notice string) { got.notices = append(got.notices, notice) })
	require.NoError(t, err)
	for s := new(wire.Signal); ; {
		if err := r.Read(s); err != nil {
			if !errors.Is(err, io.EOF) {
				got.err = err
			}
			return got
		}
		kept := &wire.Signal{Bus: s.Bus, Mode: s.Mode, Pin: s.Pin, PinByLine: s.PinByLine, NoDE: s.NoDE, NoHS: s.NoHS, NoVS: s.NoVS}
		kept.Pixels.CopyFrom(&s.Pixels)
		got.signals = append(got.signals, kept)
	}
}

// requireSame checks that reading ended well and gave exactly these signals.
func requireSame(t require.TestingT, want []*wire.Signal, got reading) {
	require.NoError(t, got.err)
	require.Equal(t, len(want), len(got.signals), "frames; notices: %q", got.notices)
	for i, w := range want {
		g := got.signals[i]
		require.Equal(t, w.Mode, g.Mode, "frame %d", i)
		require.Equal(t, w.Pin, g.Pin, "frame %d", i)
		require.Equal(t, w.PinByLine, g.PinByLine, "frame %d", i)
		require.Equal(t, [3]bool{w.NoDE, w.NoHS, w.NoVS}, [3]bool{g.NoDE, g.NoHS, g.NoVS}, "frame %d", i)
		require.Empty(t, differingRows(w, g), "frame %d", i)
	}
}

func differingRows(a, b *wire.Signal) []int {
	var rows []int
	for y := range a.Pixels.Height {
		if !bytes.Equal(a.Pixels.Row(0, y), b.Pixels.Row(0, y)) {
			rows = append(rows, y)
		}
	}
	return rows
}

func toWords(stream []byte) []wire.Word {
	words := make([]wire.Word, len(stream)/8)
	for i := range words {
		words[i] = wire.Word(binary.LittleEndian.Uint64(stream[8*i:]))
	}
	return words
}

func fromWords(words []wire.Word) []byte {
	var stream []byte
	for _, w := range words {
		stream = binary.LittleEndian.AppendUint64(stream, uint64(w))
	}
	return stream
}

// without holds some pins of a clocked stream low.
func without(pins wire.Word, stream []byte) []byte {
	words := toWords(stream)
	for i := range words {
		words[i] &^= pins
	}
	return fromWords(words)
}

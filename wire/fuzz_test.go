package wire_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/wire"
)

// requireSound checks what must hold for any stream at all.
func requireSound(t *testing.T, l wire.Layout, stream []byte) reading {
	got := read(t, l, stream)
	if len(got.signals) == 0 && got.err == nil && l.Encoding != wire.Hex {
		require.Empty(t, stream, "a stream with no frame needs an error")
	}
	for _, s := range got.signals {
		require.NoError(t, s.Pixels.Validate())
		require.Equal(t, [2]int{s.Mode.Width(), s.Mode.Height()}, [2]int{s.Pixels.Width, s.Pixels.Height})
		h, v := s.Mode.H, s.Mode.V
		require.GreaterOrEqual(t, min(h.Front, h.Sync, h.Back, v.Front, v.Sync, v.Back), 0)
	}
	return got
}

// FuzzBT656 replaces a stretch of the first two of four frames. The last must come through.
func FuzzBT656(f *testing.F) {
	f.Add(false, uint16(7000), uint16(3), []byte{})
	f.Add(true, uint16(0), uint16(900), []byte{0xFF, 0, 0, 0x9D})
	f.Add(true, uint16(33000), uint16(0), slices.Concat([]byte{0xFF, 0, 0, 0xDA}, black(8), []byte{0xFF, 0, 0, 0xC7}, black(48)))
	signals, streams, layouts := map[bool][]*wire.Signal{}, map[bool][]byte{}, map[bool]wire.Layout{}
	for pal, name := range map[bool]string{false: "ntsc", true: "pal"} {
		layouts[pal] = wire.Layout{Bus: wire.BT656, Mode: narrow(standard(f, name))}
		signals[pal] = noise(layouts[pal], 4)
		streams[pal] = write(f, layouts[pal], signals[pal]...)
	}
	f.Fuzz(func(t *testing.T, pal bool, at, lost uint16, inserted []byte) {
		requireSound(t, layouts[pal], inserted)
		stream, start := streams[pal], int(at)%33600
		got := requireSound(t, layouts[pal], slices.Concat(stream[:start], inserted, stream[start+int(lost)%33600:]))
		if got.err != nil {
			require.ErrorContains(t, got.err, "choose the stream's own mode")
			return
		}
		require.Empty(t, differingRows(signals[pal][3], got.signals[len(got.signals)-1]))
	})
}

// FuzzClocked reads its input as it is, and as pairs of control pins and a count of words.
func FuzzClocked(f *testing.F) {
	line, picture := []byte{1, 2, 0, 9}, []byte{1, 2, 0, 1, 4, 7, 0, 1}
	field := slices.Concat([]byte{3, 2, 2, 9}, line, bytes.Repeat(picture, 3), line)
	f.Add(uint8(0), bytes.Repeat(field, 3))
	f.Add(uint8(3), bytes.Repeat(append(field, 1, 2, 0, 4), 4))
	f.Add(uint8(9), write(f, gray, noise(gray, 1)...)[:800])
	f.Fuzz(func(t *testing.T, choice uint8, data []byte) {
		l := wire.Layout{Bus: syncedBuses[int(choice/4)%len(syncedBuses)], Mode: small, Encoding: wire.Clocked, DDR: choice&1 != 0}
		l.Mode.Interlaced = choice&2 != 0
		requireSound(t, l, data)
		var words []wire.Word
		for i := 0; i+1 < len(data); i += 2 {
			for range data[i+1] {
				words = append(words, wire.Word(data[i]&31)<<32|wire.Word(len(words)))
			}
		}
		requireSound(t, l, fromWords(words))
	})
}

// FuzzHex puts text before three frames. Unless it is refused or swallows them, the last must come through.
func FuzzHex(f *testing.F) {
	for _, seed := range []string{"// note\n", "/* a */ @0 0_0 ", "0400zz00\n", "\xFF\xFE0\x00", "200000000\n0\n"} {
		f.Add(seed)
	}
	signals := noise(hexRGB, 3)
	frames := write(f, hexRGB, signals...)
	f.Fuzz(func(t *testing.T, text string) {
		requireSound(t, hexRGB, []byte(text))
		if got := requireSound(t, hexRGB, append([]byte(text+"\n"), frames...)); got.err == nil && len(got.signals) > 0 {
			last := got.signals[len(got.signals)-1]
			require.Equal(t, small, last.Mode)
			require.Empty(t, differingRows(signals[2], last))
		}
	})
}

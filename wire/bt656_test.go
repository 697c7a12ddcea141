package wire_test

import (
	"bytes"
	"io"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

// narrow keeps a mode's lines and shortens each to 32 pixels, which is 64 bytes of BT.656.
func narrow(mode timing.Mode) timing.Mode {
	mode.H = timing.Axis{Active: 24, Front: 2, Sync: 3, Back: 3, Negative: true}
	return mode
}

const narrowLine = 64

func black(bytesWanted int) []byte { return bytes.Repeat([]byte{0x80, 0x10}, bytesWanted/2) }

// codeRow is a row of the recommendation's table of lines, with the XY bytes of its table of protection bits.
type codeRow struct {
	first, last int
	eav, sav    byte
}

var (
	lines525 = []codeRow{{1, 3, 0xF1, 0xEC}, {4, 19, 0xB6, 0xAB}, {20, 263, 0x9D, 0x80}, {264, 265, 0xB6, 0xAB}, {266, 282, 0xF1, 0xEC}, {283, 525, 0xDA, 0xC7}}
	lines625 = []codeRow{{1, 22, 0xB6, 0xAB}, {23, 310, 0x9D, 0x80}, {311, 312, 0xB6, 0xAB}, {313, 335, 0xF1, 0xEC}, {336, 623, 0xDA, 0xC7}, {624, 625, 0xF1, 0xEC}}
)

func TestBT656IsTheRecommendationsStream(t *testing.T) {
	for name, c := range map[string]struct {
		table            []codeRow
		blanking, active int
		top              [2]int
	}{
		"ntsc":        {lines525, 268, 1440, [2]int{20, 283}},
		"pal":         {lines625, 280, 1440, [2]int{23, 336}},
		"ntsc-square": {lines525, 272, 1280, [2]int{20, 283}},
		"170m-1":      {lines525, 272, 1280, [2]int{20, 283}},
		"pal-square":  {lines625, 344, 1536, [2]int{23, 336}},
	} {
		l := wire.Layout{Bus: wire.BT656, Mode: standard(t, name)}
		signals := noise(l, 2)
		var want []byte
		for _, s := range signals {
			for _, row := range c.table {
				for line := row.first; line <= row.last; line++ {
					samples := black(c.active)
					for field, top := range c.top {
						if line >= top && line < top+l.Mode.V.Active {
							samples = s.Line(field, line-top)
						}
					}
					want = append(want, slices.Concat([]byte{0xFF, 0, 0, row.eav}, black(c.blanking), []byte{0xFF, 0, 0, row.sav}, samples)...)
				}
			}
		}
		require.True(t, bytes.Equal(want, write(t, l, signals...)), name)
		got := readFrom(t, l, iotest.HalfReader(bytes.NewReader(want)))
		requireSame(t, signals, got)
		assert.Empty(t, got.notices)
	}
}

func TestBT656LimitsEverySampleBesideEveryOther(t *testing.T) {
	l := wire.Layout{Bus: wire.BT656, Mode: standard(t, "ntsc").Widened(722)}
	s, want := noise(l, 1)[0], noise(l, 1)
	for i := range s.Pixels.Bytes() {
		sample := byte(i / 2 >> (i % 2 * 8))
		s.Pixels.Bytes()[i], want[0].Pixels.Bytes()[i] = sample, min(max(sample, 1), 254)
	}
	requireSame(t, want, read(t, l, write(t, l, s)))
}

// bothRasters runs a test on three narrow frames of 525 and of 625 lines.
func bothRasters(t *testing.T, test func(t *testing.T, l wire.Layout, signals []*wire.Signal, stream []byte)) {
	for _, name := range []string{"ntsc", "pal"} {
		t.Run(name, func(t *testing.T) {
			l := wire.Layout{Bus: wire.BT656, Mode: narrow(standard(t, name))}
			signals := noise(l, 3)
			test(t, l, signals, write(t, l, signals...))
		})
	}
}

func TestBT656CorrectsAnyOneBitOfACode(t *testing.T) {
	bothRasters(t, func(t *testing.T, l wire.Layout, signals []*wire.Signal, stream []byte) {
		for _, line := range []int{1, 10, 20, 23, 100, 264, 311, 400, 525} {
			for bit := range 64 {
				damaged := slices.Clone(stream[:len(stream)/3*2])
				damaged[(line-1)*narrowLine+bit/32*12+bit%32/8] ^= 1 << (bit % 8)
				got := read(t, l, damaged)
				requireSame(t, signals[:2], got)
				require.Len(t, got.notices, 1)
				assert.Contains(t, got.notices[0], "corrected a flipped bit")
			}
		}
	})
}

func TestBT656DoesNotGuessAtTwoFlippedBits(t *testing.T) {
	bothRasters(t, func(t *testing.T, l wire.Layout, signals []*wire.Signal, stream []byte) {
		stream[99*narrowLine+15] ^= 0x60 // F and V of an SAV
		got := read(t, l, stream)
		require.Len(t, got.signals, 3)
		rows := differingRows(signals[0], got.signals[0])
		require.Len(t, rows, 1)
		assert.Equal(t, black(48), got.signals[0].Pixels.Row(0, rows[0]))
		assert.Equal(t, []string{"frame 1: lost the BT.656 timing at byte 6336 and skipped 64 bytes; any picture lines in them are black"}, got.notices)
	})
}

func TestBT656CaptureStartsAndEndsAnywhere(t *testing.T) {
	bothRasters(t, func(t *testing.T, l wire.Layout, signals []*wire.Signal, stream []byte) {
		size := len(stream) / 3
		for start := 23 * narrowLine; start < size; start += 997 {
			got := read(t, l, stream[start:2*size+size/2+7])
			requireSame(t, signals[1:2], got)
			require.Len(t, got.notices, 2)
			assert.Contains(t, got.notices[0], "skipped the first")
			assert.Contains(t, got.notices[1], "skipped the last")
		}
		requireSame(t, signals, read(t, l, stream[5*narrowLine+9:])) // still in the first blanking
	})
}

func TestBT656LosesOnlyTheLinesThatWereHit(t *testing.T) {
	bothRasters(t, func(t *testing.T, l wire.Layout, signals []*wire.Signal, stream []byte) {
		size := len(stream) / 3
		for _, lost := range []int{1, 2, 37, 63, 65, 5*narrowLine + 11, 40*narrowLine + 3} {
			for at := size - 300; at < 2*size; at += 211 {
				got := read(t, l, slices.Concat(stream[:at], stream[at+lost:]))
				require.NoError(t, got.err)
				require.Len(t, got.signals, 3, "%d lost at %d", lost, at)
				require.NotEmpty(t, got.notices, "%d lost at %d", lost, at)
				spoiled := 0
				for i, s := range got.signals {
					for _, y := range differingRows(signals[i], s) {
						require.Equal(t, black(48), s.Pixels.Row(0, y), "%d lost at %d: frame %d row %d", lost, at, i, y)
						spoiled++
					}
				}
				require.LessOrEqual(t, spoiled, lost/narrowLine+3, "%d lost at %d", lost, at)
			}
		}
	})
}

func TestBT656ReportsWholeLinesAndFieldsThatAreMissing(t *testing.T) {
	bothRasters(t, func(t *testing.T, l wire.Layout, signals []*wire.Signal, stream []byte) {
		got := read(t, l, slices.Concat(stream[:100*narrowLine], stream[110*narrowLine:]))
		require.Len(t, got.signals, 3)
		assert.Regexp(t, `^frame 1: field 1 has (234|278) active lines, not (244|288)$`, got.notices[0])

		size := len(stream) / 3
		got = read(t, l, slices.Concat(stream[:(l.Mode.V.Total()+2)*narrowLine], stream[size:]))
		require.Len(t, got.signals, 3)
		assert.Equal(t, []string{"frame 1: field 2 is missing from the BT.656 stream, and is black"}, got.notices)
		assert.Empty(t, differingRows(signals[1], got.signals[1]))
	})
}

func TestBT656CutShort(t *testing.T) {
	bothRasters(t, func(t *testing.T, l wire.Layout, signals []*wire.Signal, stream []byte) {
		got := read(t, l, stream[:len(stream)-5000])
		assert.Len(t, got.signals, 2)
		require.ErrorIs(t, got.err, io.ErrUnexpectedEOF)
		assert.ErrorContains(t, got.err, "frame 3 with 5000 bytes missing")

		requireSame(t, signals, read(t, l, stream[:len(stream)-70])) // the picture is whole
		assert.ErrorContains(t, read(t, l, signals[0].Pixels.Bytes()).err, "found no BT.656 frame")
	})
}

func TestBT656NamesTheWrongMode(t *testing.T) {
	pal := wire.Layout{Bus: wire.BT656, Mode: standard(t, "pal")}
	stream := write(t, pal, noise(pal, 1)...)
	assert.ErrorContains(t, read(t, wire.Layout{Bus: wire.BT656, Mode: standard(t, "ntsc")}, stream).err, "1728 bytes long, but mode ntsc has 1716")
	assert.ErrorContains(t, read(t, wire.Layout{Bus: wire.BT656, Mode: pal.Mode.Widened(704)}, stream).err, "no SAV before their last 1408 bytes")
}

func TestNoticesAreLimited(t *testing.T) {
	bothRasters(t, func(t *testing.T, l wire.Layout, signals []*wire.Signal, stream []byte) {
		for i := 3; i < len(stream); i += narrowLine {
			stream[i] ^= 1
		}
		got := read(t, l, stream)
		requireSame(t, signals, got)
		require.Len(t, got.notices, 21)
		assert.Contains(t, got.notices[20], "not listed")
	})
}

func TestClockedBT656IsTheByteStreamOnTheGreenPins(t *testing.T) {
	raw := wire.Layout{Bus: wire.BT656, Mode: standard(t, "ntsc")}
	clocked := raw
	clocked.Encoding = wire.Clocked
	signals := noise(clocked, 2)
	stream := write(t, clocked, signals...)
	var green []byte
	var others wire.Word
	for _, w := range toWords(stream) {
		green = append(green, byte(w>>8))
		others |= w&^(0xFF00|wire.PinStereo) ^ (wire.PinHS | wire.PinVS)
	}
	assert.Zero(t, others, "the sync pins idle high and DE low")
	assert.True(t, bytes.Equal(write(t, raw, signals...), green))
	requireSame(t, signals, read(t, clocked, stream))
}

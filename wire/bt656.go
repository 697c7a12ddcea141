package wire

import (
	"fmt"
	"math/bits"

	"github.com/microdisplay/microdisplay/timing"
)

// A line of ITU-R BT.656 is EAV, horizontal blanking, SAV and the active
// samples. EAV and SAV are the timing codes FF 00 00 XY.
const (
	codeBytes = 4
	preamble  = 0xFF0000 << 8 // a timing code as a big-endian word, less its XY

	// The flags in XY. Bit 7 is always 1, and bits 3–0 protect the flags.
	flagF = 0x40 // the second field
	flagV = 0x20 // field blanking
	flagH = 0x10 // EAV, not SAV

	blackChroma, blackLuma = 0x80, 0x10
)

// timingCode returns the code for the given flags, as a big-endian word.
func timingCode(flags byte) uint32 {
	f, v, h := flags>>6&1, flags>>5&1, flags>>4&1
	protection := (v^h)<<3 | (f^h)<<2 | (f^v)<<1 | f ^ v ^ h
	return preamble | uint32(0x80|flags|protection)
}

// parseTimingCode returns the flags of the code at the start of b, and how
// many of its bits are wrong. Any two codes differ in at least four bits, so
// one wrong bit is corrected and two are detected.
func parseTimingCode(b []byte) (flags byte, wrongBits int, ok bool) {
	word := big.Uint32(b)
	if flags = byte(word) & (flagF | flagV | flagH); word == timingCode(flags) {
		return flags, 0, true
	}
	for flags = 0; flags < 0x80; flags += flagH {
		if bits.OnesCount32(word^timingCode(flags)) == 1 {
			return flags, 1, true
		}
	}
	return 0, 0, false
}

// lineSpan is a range of line numbers, counted from 1 as the recommendation does.
type lineSpan struct{ first, last int }

func (s lineSpan) has(line int) bool { return s.first <= line && line <= s.last }
func (s lineSpan) count() int        { return s.last - s.first + 1 }

// raster is one of the recommendation's two line structures.
type raster struct {
	lines      int
	firstField lineSpan    // F = 0
	active     [2]lineSpan // V = 0
	picture    int         // the lines that a mode uses, from the top of each active span
}

var rasters = []raster{
	{lines: 525, firstField: lineSpan{4, 265}, active: [2]lineSpan{{20, 263}, {283, 525}}, picture: 240},
	{lines: 625, firstField: lineSpan{1, 312}, active: [2]lineSpan{{23, 310}, {336, 623}}, picture: 288},
}

// flags returns F and V for a line.
func (r raster) flags(line int) byte {
	var flags byte
	if !r.firstField.has(line) {
		flags |= flagF
	}
	if !r.active[0].has(line) && !r.active[1].has(line) {
		flags |= flagV
	}
	return flags
}

// bt656Shape is a raster with a mode's line length.
type bt656Shape struct {
	raster
	lineBytes  int
	blankBytes int // from the start of EAV to the end of SAV
}

func newBT656Shape(m timing.Mode) (bt656Shape, error) {
	shape := bt656Shape{lineBytes: 2 * m.H.Total(), blankBytes: 2 * m.H.Blank()}
	if shape.blankBytes < 2*codeBytes {
		return shape, fmt.Errorf("mode %q has %d blank pixels a line, and BT.656's timing codes need %d: lengthen a porch",
			m.Name, m.H.Blank(), codeBytes)
	}
	for _, r := range rasters {
		if m.Interlaced && m.TotalLines() == r.lines && m.V.Active == r.picture {
			shape.raster = r
			return shape, nil
		}
	}
	return shape, fmt.Errorf("BT.656 carries 480 of 525 or 576 of 625 interlaced lines, and mode %q has %d of %d: use a mode such as ntsc or pal, or another bus",
		m.Name, m.Height(), m.TotalLines())
}

// fillBlack fills samples that start with Cb.
func fillBlack(samples []byte) {
	for i := 0; i+1 < len(samples); i += 2 {
		samples[i], samples[i+1] = blackChroma, blackLuma
	}
}

// bt656Encoder writes frames from line 1. Codes and blanking stay in its buffer.
type bt656Encoder struct {
	bt656Shape
	buffer []byte
}

func newBT656Encoder(shape bt656Shape) *bt656Encoder {
	e := &bt656Encoder{bt656Shape: shape, buffer: make([]byte, shape.lines*shape.lineBytes)}
	fillBlack(e.buffer)
	for number := 1; number <= e.lines; number++ {
		line := e.line(number)
		big.PutUint32(line, timingCode(e.flags(number)|flagH))
		big.PutUint32(line[e.blankBytes-codeBytes:], timingCode(e.flags(number)))
	}
	return e
}

func (e *bt656Encoder) line(number int) []byte {
	return e.buffer[(number-1)*e.lineBytes:][:e.lineBytes]
}

func (e *bt656Encoder) encode(s *Signal) []byte {
	rows := rowsOf(s)
	for field, active := range e.active {
		for y := range e.picture {
			limitSamples(e.line(active.first + y)[e.blankBytes:], rows.at(field*e.picture+y))
		}
	}
	return e.buffer
}

// limitSamples copies samples, keeping them within 01–FE: 00 and FF belong to the timing codes.
func limitSamples(dst, src []byte) {
	i := 0
	for ; i+16 <= len(src); i += 16 {
		d, s := (*[16]byte)(dst[i:i+16]), (*[16]byte)(src[i:i+16])
		little.PutUint64(d[0:], limitEight(little.Uint64(s[0:])))
		little.PutUint64(d[8:], limitEight(little.Uint64(s[8:])))
	}
	for ; i < len(src); i++ {
		dst[i] = min(max(src[i], 0x01), 0xFE)
	}
}

// limitEight flips the low bit of each byte whose bits are all alike.
func limitEight(samples uint64) uint64 {
	const ones, low7 = 0x0101010101010101, 0x7F7F7F7F7F7F7F7F
	changes := (samples ^ samples>>1) & low7 // 0 in the bytes that are 00 or FF
	mixed := (changes + low7) >> 7           // low bit set in all the others
	return samples ^ ones&^mixed
}

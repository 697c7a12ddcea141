package wire

import "github.com/microdisplay/microdisplay/timing"

// inClocks returns the horizontal timing in words.
func (l Layout) inClocks() timing.Axis {
	h, n := l.Mode.H, l.Bus.ClocksPerPixel()
	return timing.Axis{Active: n * h.Active, Front: n * h.Front, Sync: n * h.Sync, Back: n * h.Back, Negative: h.Negative}
}

// frameWords returns the length of a clocked frame.
func (l Layout) frameWords() int { return l.inClocks().Total() * l.Mode.TotalLines() }

// level returns pin if it is high.
func level(pin Word, high bool) Word {
	if high {
		return pin
	}
	return 0
}

// wordFrame is a frame of words whose control pins are kept from one frame to
// the next, so that a frame costs only its data pins.
type wordFrame struct {
	words  []byte
	fields [][]byte // the words for which each field sets the stereo pin
	stereo [2]bool
}

// newWordFrame lays out a frame. control gives the pins of word x of a line.
func newWordFrame(l Layout, control func(line, x int) Word) *wordFrame {
	h := l.inClocks()
	f := &wordFrame{words: make([]byte, l.frameWords()*wordBytes)}
	rest := f.words
	for line := range l.Mode.TotalLines() {
		for x := range h.Total() {
			// Each line's first active word is on a falling edge: SXGA060's default.
			clock := level(PinClock, l.DDR && (x+h.Blank())%2 == 1)
			little.PutUint64(rest, uint64(control(line, x)|clock))
			rest = rest[wordBytes:]
		}
	}
	split := l.frameWords() / l.Mode.Fields() * wordBytes
	f.fields = [][]byte{f.words[:split], f.words[split:]}
	return f
}

func (f *wordFrame) setStereo(levels [2]bool) {
	f.moveStereo(levels, 0, len(f.words))
	f.stereo = levels
}

// moveStereo gives the stereo pin new levels in a range of the frame's bytes.
func (f *wordFrame) moveStereo(levels [2]bool, from, to int) {
	for i, words := range f.fields {
		if levels[i] != f.stereo[i] && from < len(words) && to > 0 {
			flipStereo(words[max(from, 0):min(to, len(words))])
		}
		from, to = from-len(words), to-len(words)
	}
}

func flipStereo(words []byte) {
	const bit = byte(PinStereo >> 32) // of the word's fifth byte
	i := 0
	for ; i+32 <= len(words); i += 32 {
		w := (*[32]byte)(words[i : i+32])
		w[4] ^= bit
		w[12] ^= bit
		w[20] ^= bit
		w[28] ^= bit
	}
	for ; i < len(words); i += wordBytes {
		words[i+4] ^= bit
	}
}

// clockedEncoder writes a bus that has sync pins.
//
// A line is front porch, sync, back porch, picture; a field is sync, back
// porch, picture, front porch. So a stream shows the edges of its first sync
// pulses, the stereo pin settles before them, and the last picture is seen to end.
type clockedEncoder struct {
	*wordFrame
	h, v timing.Axis
	pins pinMap
	// byLine is set while the odd rows have the stereo pin inverted.
	byLine bool
}

func newClockedEncoder(l Layout) *clockedEncoder {
	e := &clockedEncoder{h: l.inClocks(), v: l.Mode.V, pins: l.Bus.pinMap()}
	lineWords, fieldWords := e.h.Total(), l.frameWords()/l.Mode.Fields()
	e.wordFrame = newWordFrame(l, func(line, x int) Word {
		sinceVS := line*lineWords + x - e.h.Front
		row := line - e.topLine(0)
		if l.Mode.Interlaced && sinceVS >= fieldWords {
			sinceVS, row = sinceVS-fieldWords, line-e.topLine(1)
		}
		hs := x >= e.h.Front && x < e.h.Front+e.h.Sync
		vs := sinceVS >= 0 && sinceVS < e.v.Sync*lineWords
		de := x >= e.h.Blank() && row >= 0 && row < e.v.Active
		return level(PinHS, hs != e.h.Negative) | level(PinVS, vs != e.v.Negative) | level(PinDE, de)
	})
	return e
}

// topLine returns the frame's line on which a field's picture starts. The half
// lines go to the first field's front porch and the second's back porch.
func (e *clockedEncoder) topLine(field int) int {
	return field*(e.v.Total()+1) + e.v.Sync + e.v.Back
}

func (e *clockedEncoder) encode(s *Signal) []byte {
	rows, lineBytes, done := rowsOf(s), e.h.Total()*wordBytes, 0
	for y := range s.Pixels.Height {
		line := e.topLine(y/e.v.Active) + y%e.v.Active
		words := e.words[line*lineBytes:][:lineBytes]
		// Line by line, the stereo pin costs no pass of its own through a frame that outgrows the cache.
		e.moveStereo(s.Pin, done, (line+1)*lineBytes)
		done = (line + 1) * lineBytes
		if s.PinByLine != e.byLine && y%e.v.Active%2 == 1 {
			flipStereo(words)
		}
		e.pins.drive(words[e.h.Blank()*wordBytes:], rows.at(y))
	}
	e.moveStereo(s.Pin, done, len(e.words))
	e.stereo, e.byLine = s.Pin, s.PinByLine
	return e.words
}

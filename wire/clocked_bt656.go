package wire

import "io"

// clockedBT656Encoder puts a BT.656 byte stream on the G pins, with the sync pins idle.
type clockedBT656Encoder struct {
	*wordFrame
	bytes *bt656Encoder
}

func newClockedBT656Encoder(l Layout, shape bt656Shape) *clockedBT656Encoder {
	idle := level(PinHS, l.Mode.H.Negative) | level(PinVS, l.Mode.V.Negative)
	e := &clockedBT656Encoder{wordFrame: newWordFrame(l, func(int, int) Word { return idle }), bytes: newBT656Encoder(shape)}
	// The stereo pin changes as each field's blanking begins.
	split := shape.active[0].last * shape.lineBytes * wordBytes
	e.fields = [][]byte{e.words[:split], e.words[split:]}
	drive8(e.words, e.bytes.buffer)
	return e
}

func (e *clockedBT656Encoder) encode(s *Signal) []byte {
	e.setStereo(s.Pin)
	e.bytes.encode(s)
	shape := e.bytes.bt656Shape
	for _, active := range shape.active {
		for number := active.first; number < active.first+shape.picture; number++ {
			start := (number-1)*shape.lineBytes + shape.blankBytes
			drive8(e.words[start*wordBytes:], e.bytes.line(number)[shape.blankBytes:])
		}
	}
	return e.words
}

// greenPins reads the G pins of a clocked stream as a stream of bytes, and
// remembers the stereo pin for longer than a bt656Scanner reads ahead.
type greenPins struct {
	source wordSource
	count  int
	stereo [1 << 13]bool // a ring, with the level at every stereoStep-th word
	err    error
}

const stereoStep = 64

func (g *greenPins) Read(p []byte) (int, error) {
	if g.err != nil || len(p) == 0 {
		return 0, g.err
	}
	words, err := g.source.next(len(p))
	if err != nil {
		return 0, err
	}
	n := 0
	for n*wordBytes < len(words) {
		rest := words[n*wordBytes:]
		first := wordAt(rest, 0)
		if first&reservedBits != 0 {
			g.err = reservedBitsError(first, g.count+n)
			break
		}
		run := runLength(rest)
		sample8(p[n:n+run], rest)
		g.remember(g.count+n, run, first&PinStereo != 0)
		n += run
	}
	g.count += n
	return n, g.err
}

func (g *greenPins) remember(start, count int, high bool) {
	for step := (start + stereoStep - 1) / stereoStep; step*stereoStep < start+count; step++ {
		g.stereo[step%len(g.stereo)] = high
	}
}

// stereoAt returns the stereo pin at or just before a recent word.
func (g *greenPins) stereoAt(word int) bool { return g.stereo[word/stereoStep%len(g.stereo)] }

func newClockedBT656Decoder(r io.Reader, l Layout, shape bt656Shape, n *notices) *bt656Decoder {
	pins := &greenPins{source: newWordSource(r, l.Encoding)}
	d := newBT656Decoder(pins, l, shape, n)
	d.pinAt = pins.stereoAt
	return d
}

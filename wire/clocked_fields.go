package wire

import "math"

// field is the part of a trace from one VS pulse to the next.
type field struct {
	span
	pulse    int  // the words of VS; 0 if VS is dead
	negative bool // VS is active low
	open     bool // the stream ended before the next pulse
}

// fieldFinder cuts a trace into fields. It takes VS's shorter level for the pulse.
type fieldFinder struct {
	trace
	nominal  int  // the words in a frame of the layout's mode
	previous int  // the words in the last field that had both its ends
	atEdge   bool // the trace starts on an edge of VS
	vsDead   bool
}

// edge returns the position of the i-th edge of VS, or else the end of the trace.
func (f *fieldFinder) edge(i int) int {
	if i < len(f.vsEdges) {
		return f.vsEdges[i]
	}
	return f.end
}

// next returns the next field, which stays in the trace until done is called.
func (f *fieldFinder) next() (field, bool) {
	for {
		if f.vsDead {
			f.fill(1, f.nominal)
		} else {
			f.fill(2, math.MaxInt)
		}
		var found field
		var ok bool
		switch {
		case f.start == f.end:
			return field{}, false
		case len(f.vsEdges) == 0:
			return f.withoutVS()
		case f.vsDead:
			f.vsDead = false
			continue
		case f.atEdge:
			found, ok = f.fromEdge()
		case f.start == 0:
			found, ok = f.fromInsidePulse()
		}
		if ok {
			return found, true
		}
		f.drop(f.edge(0))
		f.atEdge = true
	}
}

// done drops a field from the trace.
func (f *fieldFinder) done(found field) {
	f.atEdge = found.pulse > 0 && len(f.vsEdges) > 1
	if f.atEdge {
		f.previous = found.length
	}
	f.drop(found.end())
}

// withoutVS cuts a frame's worth of words, for want of a pulse to go by.
func (f *fieldFinder) withoutVS() (field, bool) {
	f.vsDead = true
	return field{span: span{f.start, f.nominal}}, f.end-f.start >= f.nominal
}

// fromEdge returns the field that starts with the trace, unless the trace starts where a pulse ends.
func (f *fieldFinder) fromEdge() (field, bool) {
	found := field{
		span:     span{f.start, f.edge(1) - f.start},
		pulse:    f.edge(0) - f.start,
		negative: f.pinsAt(f.start)&PinVS == 0,
	}
	if len(f.vsEdges) < 2 {
		// Either the stream has ended, or VS has died and the rest is no part of this field.
		switch {
		case f.previous > 0 && found.length >= 2*f.previous:
			found.length = f.previous
		case f.err == nil:
			found.length = min(found.length, f.nominal)
		default:
			found.open = true
		}
	}
	return found, 2*found.pulse < found.length
}

// fromInsidePulse returns the first field of a stream that starts with VS
// already active, as a simulation does whose counters start at the pulse.
func (f *fieldFinder) fromInsidePulse() (field, bool) {
	f.fill(4, math.MaxInt)
	found, ok := f.fromEdge()
	idle, nextPulse, nextIdle := f.edge(1)-f.edge(0), f.edge(2)-f.edge(1), f.edge(3)-f.edge(2)
	switch {
	case nextPulse >= idle:
		return found, false // what seemed idle was the pulse
	case len(f.vsEdges) >= 4 && max(idle-nextIdle, nextIdle-idle) > 1:
		return found, false // the edge was only the end of a reset
	case len(f.vsEdges) >= 3:
		found.span, found.pulse = span{f.edge(0) - nextPulse, nextPulse + idle}, nextPulse
		return found, true
	}
	return found, ok
}

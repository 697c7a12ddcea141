package wire

import (
	"sort"

	"github.com/microdisplay/microdisplay/timing"
)

// measurement is the timing of one field, as its pins show it. Lengths are in words.
type measurement struct {
	field
	h, v       timing.Axis
	line       int    // from one line to the next
	rows       []span // the picture's lines
	noDE, noHS bool
	halfLine   bool // the field lasts half a line over a whole number: it is interlaced
	midLine    bool // VS starts between two pulses of HS: the second field

	hs []span
}

// measure reads a field's timing from its runs. It goes by the lines in the
// middle, which no start or end of a simulation has disturbed. nominalLine
// stands in if neither HS nor DE shows the length of a line.
func (m *measurement) measure(f field, runs []run, nominalLine int) {
	*m = measurement{field: f, hs: m.hs[:0], rows: m.rows[:0]}
	m.h.Negative, m.v.Negative = mostlyHigh(runs, PinHS), f.negative
	m.hs = pulses(m.hs, runs, PinHS, !m.h.Negative)
	m.rows = pulses(m.rows, runs, PinDE, true)
	m.noHS, m.noDE = len(m.hs) < 2, len(m.rows) == 0

	switch {
	case !m.noHS:
		m.line, m.h.Sync = spacing(m.hs), middle(m.hs).length
		phase := (middle(m.hs).start - f.start) % m.line
		m.midLine = f.pulse > 0 && m.nearHalf(phase)
	case len(m.rows) > 1:
		m.line = spacing(m.rows)
	default:
		m.line = nominalLine
	}
	m.halfLine = f.pulse > 0 && !f.open && m.nearHalf(f.length%m.line)
	m.v.Sync = (f.pulse + m.line/2) / m.line

	lines := (f.length + m.line/4) / m.line
	if f.open {
		lines = (f.length + m.line - 1) / m.line
	}
	if m.noDE {
		m.betweenPulses(lines)
	} else {
		m.aroundPicture(lines)
	}
}

func (m *measurement) nearHalf(words int) bool { return 4*words > m.line && 4*words < 3*m.line }

// aroundPicture measures the porches from where DE is high.
func (m *measurement) aroundPicture(lines int) {
	row := middle(m.rows)
	m.h.Active = row.length
	if before := m.firstHSFrom(row.start+1) - 1; !m.noHS && before >= 0 {
		m.h.Back = max(0, row.start-m.hs[before].end())
	}
	m.h.Front = max(0, m.line-m.h.Total())

	m.v.Active = len(m.rows)
	m.v.Back = max(0, (m.rows[0].start-m.start)/m.line-m.v.Sync)
	m.v.Front = max(0, lines-m.v.Total())
}

// betweenPulses takes all that lies outside the sync pulses for the picture.
func (m *measurement) betweenPulses(lines int) {
	m.h.Active, m.v.Active = m.line-m.h.Sync, max(0, lines-m.v.Sync)
	// VS may change a little after HS and still belong to the same line.
	next := m.start + m.pulse
	first := m.firstHSFrom(next - m.line/4)
	for y := range m.v.Active {
		if !m.noHS && first+y < len(m.hs) {
			next = m.hs[first+y].end()
		}
		m.rows = append(m.rows, span{next, m.h.Active})
		next += m.line
	}
}

// firstHSFrom returns the index of the first pulse of HS that starts at or after a position.
func (m *measurement) firstHSFrom(position int) int {
	return sort.Search(len(m.hs), func(i int) bool { return m.hs[i].start >= position })
}

// pictureEnded reports whether a whole line went by after the picture's last.
func (m *measurement) pictureEnded() bool {
	return !m.noDE && m.end()-m.rows[len(m.rows)-1].end() >= m.line
}

// mode returns the timing in pixels, under the declared mode's name and clock.
func (m *measurement) mode(declared timing.Mode, clocksPerPixel int) timing.Mode {
	h := timing.Axis{
		Active:   (m.h.Active + clocksPerPixel - 1) / clocksPerPixel,
		Sync:     m.h.Sync / clocksPerPixel,
		Back:     m.h.Back / clocksPerPixel,
		Negative: m.h.Negative,
	}
	if !m.noDE {
		h.Front = max(0, m.h.Total()/clocksPerPixel-h.Total())
	}
	declared.H, declared.V = h, m.v
	return declared
}

func mostlyHigh(runs []run, pin Word) bool {
	lead := 0
	for _, r := range runs {
		if r.first&pin != 0 {
			lead += r.end - r.start
		} else {
			lead -= r.end - r.start
		}
	}
	return lead > 0
}

func middle(spans []span) span { return spans[(len(spans)-1)/2] }

// spacing returns the distance from the middle one of two or more spans to the next.
func spacing(spans []span) int { return spans[(len(spans)+1)/2].start - middle(spans).start }

package timing

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Limits is what a chip asks of its video input. A zero field sets no limit.
type Limits struct {
	MinClock, MaxClock         float64 // Hz at the clock pin
	MinLineRate, MaxLineRate   float64 // Hz
	MinFieldRate, MaxFieldRate float64 // Hz
	H, V                       AxisLimits
}

// AxisLimits bounds one direction: bus clocks along a line, or lines down a field.
type AxisLimits struct {
	// The picture's size, in pixels or lines whatever the bus. When interlaced,
	// each field must reach the least height and the whole frame keep to the most.
	MinActive, MaxActive int

	MinFront, MinSync, MinBack int
	MinSyncToActive            int // from the start of the sync pulse to DE: sync plus back porch
	MinBlank, MinTotal         int
	MinBlankPercent            float64 // of the total
}

// Violation is one limit that a mode breaks.
type Violation struct {
	Name  string  `json:"name"` // such as "clock" or "horizontal front porch"
	Value float64 `json:"value"`
	Limit float64 `json:"limit"`
	Unit  string  `json:"unit"`
	// Hard marks a clock, rate or size that the chip cannot take. Porches, pulses
	// and blanking only deserve a warning: OLiGHTEK lists VESA modes as supported
	// (Table 2-2) that fall short of its own least porches (Table 2-1).
	Hard bool `json:"hard"`
}

// String gives the violation as a clause: "clock 157.5 MHz is over the limit of 135 MHz".
func (v Violation) String() string {
	relation := "under the minimum"
	if v.Value > v.Limit {
		relation = "over the limit"
	}
	// Show as many decimals as it takes to tell the two apart.
	places := 3
	for places < 9 && decimal(v.Value, places) == decimal(v.Limit, places) {
		places++
	}
	return fmt.Sprintf("%s %s is %s of %s", v.Name, quantity(v.Value, places, v.Unit), relation, quantity(v.Limit, places, v.Unit))
}

// Check returns every limit that the mode breaks. clocksPerPixel is 2 on the
// 8-bit 4:2:2 buses and 1 on the others.
func (l Limits) Check(m Mode, clocksPerPixel int) []Violation {
	clocksPerPixel = max(clocksPerPixel, 1)
	var c checker
	c.hard("clock", "MHz", float64(m.Clock)*float64(clocksPerPixel)/1e6, l.MinClock/1e6, l.MaxClock/1e6)
	c.hard("line rate", "kHz", m.LineRate()/1e3, l.MinLineRate/1e3, l.MaxLineRate/1e3)
	c.hard("field rate", "Hz", m.FieldRate(), l.MinFieldRate, l.MaxFieldRate)
	c.hard("width", "pixels", float64(m.Width()), float64(l.H.MinActive), float64(l.H.MaxActive))
	fieldHeight := "height"
	if m.Interlaced {
		fieldHeight = "field height"
	}
	c.hard(fieldHeight, "lines", float64(m.V.Active), float64(l.V.MinActive), 0)
	c.hard("height", "lines", float64(m.Height()), 0, float64(l.V.MaxActive))
	c.blanking("horizontal", "clocks", m.H, clocksPerPixel, l.H)
	c.blanking("vertical", "lines", m.V, 1, l.V)
	return c
}

type checker []Violation

func (c *checker) hard(name, unit string, value, least, most float64) {
	switch {
	case value < least:
		*c = append(*c, Violation{name, value, least, unit, true})
	case most > 0 && value > most:
		*c = append(*c, Violation{name, value, most, unit, true})
	}
}

func (c *checker) blanking(direction, unit string, a Axis, scale int, l AxisLimits) {
	atLeast := func(name string, value, least int) {
		if value*scale < least {
			*c = append(*c, Violation{direction + " " + name, float64(value * scale), float64(least), unit, false})
		}
	}
	atLeast("front porch", a.Front, l.MinFront)
	atLeast("sync pulse", a.Sync, l.MinSync)
	atLeast("back porch", a.Back, l.MinBack)
	atLeast("time from sync to DE", a.Sync+a.Back, l.MinSyncToActive)
	atLeast("blanking", a.Blank(), l.MinBlank)
	atLeast("period", a.Total(), l.MinTotal)
	if percent := 100 * float64(a.Blank()) / float64(a.Total()); percent < l.MinBlankPercent {
		*c = append(*c, Violation{direction + " blanking share", percent, l.MinBlankPercent, "%", false})
	}
}

// decimal rounds to a number of places and leaves out trailing zeros.
func decimal(value float64, places int) string {
	scale := math.Pow10(places)
	return strconv.FormatFloat(math.Round(value*scale)/scale, 'f', -1, 64)
}

func quantity(value float64, places int, unit string) string {
	if value == 1 {
		unit = strings.TrimSuffix(unit, "s")
	}
	return decimal(value, places) + " " + unit
}

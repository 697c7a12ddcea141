package timing

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEachLimitIsNamed(t *testing.T) {
	// svga60: 40 MHz; 800 + 40 + 128 + 88 clocks; 600 + 1 + 4 + 23 lines.
	for _, c := range []struct {
		limits Limits
		want   string
		hard   bool
	}{
		{Limits{MinClock: 41e6}, "clock 40 MHz is under the minimum of 41 MHz", true},
		{Limits{MaxClock: 39_999_990}, "clock 40 MHz is over the limit of 39.99999 MHz", true},
		{Limits{MinLineRate: 38e3}, "line rate 37.879 kHz is under the minimum of 38 kHz", true},
		{Limits{MaxLineRate: 37e3}, "line rate 37.879 kHz is over the limit of 37 kHz", true},
		{Limits{MinFieldRate: 61}, "field rate 60.317 Hz is under the minimum of 61 Hz", true},
		{Limits{MaxFieldRate: 60}, "field rate 60.317 Hz is over the limit of 60 Hz", true},
		{Limits{H: AxisLimits{MinActive: 801}}, "width 800 pixels is under the minimum of 801 pixels", true},
		{Limits{H: AxisLimits{MaxActive: 799}}, "width 800 pixels is over the limit of 799 pixels", true},
		{Limits{V: AxisLimits{MinActive: 601}}, "height 600 lines is under the minimum of 601 lines", true},
		{Limits{V: AxisLimits{MaxActive: 599}}, "height 600 lines is over the limit of 599 lines", true},
		{Limits{H: AxisLimits{MinFront: 60}}, "horizontal front porch 40 clocks is under the minimum of 60 clocks", false},
		{Limits{V: AxisLimits{MinFront: 2}}, "vertical front porch 1 line is under the minimum of 2 lines", false},
		{Limits{V: AxisLimits{MinSync: 5}}, "vertical sync pulse 4 lines is under the minimum of 5 lines", false},
		{Limits{V: AxisLimits{MinBack: 24}}, "vertical back porch 23 lines is under the minimum of 24 lines", false},
		{Limits{V: AxisLimits{MinSyncToActive: 28}}, "vertical time from sync to DE 27 lines is under the minimum of 28 lines", false},
		{Limits{V: AxisLimits{MinBlank: 29}}, "vertical blanking 28 lines is under the minimum of 29 lines", false},
		{Limits{V: AxisLimits{MinTotal: 629}}, "vertical period 628 lines is under the minimum of 629 lines", false},
		{Limits{V: AxisLimits{MinBlankPercent: 5}}, "vertical blanking share 4.459 % is under the minimum of 5 %", false},
	} {
		broken := c.limits.Check(lookup(t, "svga60"), 1)
		require.Len(t, broken, 1, c.want)
		assert.Equal(t, c.want, broken[0].String())
		assert.Equal(t, c.hard, broken[0].Hard, c.want)
	}
}

func TestLimitsAreInclusive(t *testing.T) {
	exact := Limits{
		MinClock: 49.5e6, MaxClock: 49.5e6, MinLineRate: 46875, MaxLineRate: 46875, MinFieldRate: 75, MaxFieldRate: 75,
		H: AxisLimits{MinActive: 800, MaxActive: 800, MinFront: 16, MinSync: 80, MinBack: 160, MinSyncToActive: 240, MinBlank: 256, MinTotal: 1056},
		V: AxisLimits{MinActive: 600, MaxActive: 600, MinBlankPercent: 4},
	}
	assert.Empty(t, exact.Check(lookup(t, "svga75"), 1))
	assert.Empty(t, Limits{}.Check(lookup(t, "svga75"), 1))
}

func TestTwoClocksAPixelDoubleClockAndPorchesButNotWidth(t *testing.T) {
	limits := Limits{MaxClock: 20e6, H: AxisLimits{MaxActive: 804, MinFront: 30}}
	assert.Equal(t, []Violation{{"horizontal front porch", 19, 30, "clocks", false}}, limits.Check(lookup(t, "ntsc"), 1))
	assert.Equal(t, []Violation{{"clock", 27, 20, "MHz", true}}, limits.Check(lookup(t, "ntsc"), 2))
}

func TestInterlacedHeights(t *testing.T) {
	limits := Limits{V: AxisLimits{MinActive: 300, MaxActive: 500}}
	assert.Equal(t, []Violation{{"field height", 288, 300, "lines", true}, {"height", 576, 500, "lines", true}},
		limits.Check(lookup(t, "pal"), 1))
}

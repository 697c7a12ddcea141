package optics_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/optics"
	"github.com/microdisplay/microdisplay/panel"
)

func ExampleEmitter_Emit() {
	p, _ := panel.Lookup("emagin-sxga-color")
	level := p.Optics.Level(p.Optics.RatedDrive, optics.RoomTemperature)
	red := p.Optics.Emit([3]uint16{1023, 0, 0}, level)
	fmt.Printf("%.0f cd/m² white; red at %.2f\n", level.White, red.Chromaticity())
	// Output: 150 cd/m² white; red at {0.62 0.34}
}

func TestACurveMeetsItsPointsAndNeverOvershoots(t *testing.T) {
	points := []optics.Point{{X: 0, Y: 0}, {X: 10, Y: 0.01}, {X: 11, Y: 0.9}, {X: 50, Y: 1}}
	c, err := optics.NewCurve(points...)
	require.NoError(t, err)
	for _, p := range points {
		require.InDelta(t, p.Y, c.At(p.X), 1e-12)
	}
	for x := -5.0; x < 55; x += 0.125 {
		require.LessOrEqual(t, c.At(x), c.At(x+0.125))
	}

	for want, bad := range map[string][]optics.Point{
		"at least two": points[:1], "must rise": {points[1], points[1]}, "finite": {points[0], {X: 1, Y: math.NaN()}},
	} {
		_, err := optics.NewCurve(bad...)
		require.ErrorContains(t, err, want)
	}
}

// A panel with the monitor's own colours must come out as IEC 61966-2-1 encodes it.
func TestAnSRGBPanelIsShownUnchanged(t *testing.T) {
	linear, err := optics.NewCurve(optics.Point{}, optics.Point{X: 1000, Y: 1})
	require.NoError(t, err)
	m, err := optics.NewMonitor(optics.Emitter{
		MaxCode: 1023, Response: linear, Rated: 100, White: optics.Chromaticity{X: 0.3127, Y: 0.3290},
		Primaries: &[3]optics.Chromaticity{{X: 0.64, Y: 0.33}, {X: 0.30, Y: 0.60}, {X: 0.15, Y: 0.06}},
	}, optics.View{}, "")
	require.NoError(t, err)
	m.SetLevel(optics.Level{White: 100})

	const word = 1000<<20 | 500<<10 | 18
	light := frame.New(frame.RGB24, 1, 1)
	m.DrawRow(light, 0, []byte{word & 0xFF, word >> 8 & 0xFF, word >> 16 & 0xFF, word >> 24}, new(optics.Scratch))
	require.InDeltaSlice(t, []byte{255, 188, 36}, light.Bytes(), 1)
}

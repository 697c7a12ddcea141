package pipeline_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/pipeline"
	"github.com/microdisplay/microdisplay/scaler"
	"github.com/microdisplay/microdisplay/stereo"
)

// plain makes each DAC code twice the level on the SVGA050, and four times on the others.
func plain(name string) pipeline.Config {
	return pipeline.Config{Panel: name, Gamma: pipeline.GammaOff, Fit: scaler.Stretch, Taps: pipeline.Wire | pipeline.Array, BothEyes: true}
}

// levelAt returns the level behind the green code at the middle of a row.
func levelAt(array *frame.Frame, y int) int {
	code := int(array.Codes(array.Width/2, y)[1])
	if array.Width == 804 {
		return code / 2
	}
	return code / 4
}

func grey(level byte) *frame.Frame { return testkit.Flat(8, 8, level, level, level) }

func TestEachEyeRefreshesOnItsOwnFramesAndHoldsOtherwise(t *testing.T) {
	for _, name := range []string{"svga050-color", "sxga060-color", "emagin-sxga-color", "emagin-sxga120-green"} {
		c := plain(name)
		c.Stereo = stereo.Frames
		p, out := start(t, c), new(pipeline.Output)
		for n, want := range [][2]int{{10, 0}, {10, 20}, {30, 20}, {30, 40}} {
			require.NoError(t, p.Render(out, grey(byte(10*(n+1)))))
			require.Equal(t, want, [2]int{levelAt(&out.Array, 300), levelAt(&out.Right.Array, 300)}, "%s, frame %d", name, n)
			require.Equal(t, n%2 == 0, out.Wire.Pin[0], "the pin is high for the left eye")
		}
		require.Empty(t, p.Diagnostics())
	}
}

func TestPackedPicturesAreSplit(t *testing.T) {
	for packing, src := range map[stereo.Packing]*frame.Frame{
		stereo.SideBySide:   testkit.Paint(16, 8, func(x, _ int) [3]byte { return [3]byte{1: byte(50 + x/8*100)} }),
		stereo.TopAndBottom: testkit.Paint(8, 16, func(_, y int) [3]byte { return [3]byte{1: byte(50 + y/8*100)} }),
	} {
		c := plain("sxga060-color")
		c.Stereo = packing
		p, out := start(t, c), new(pipeline.Output)
		require.NoError(t, p.Render(out, src))
		require.NoError(t, p.Render(out, src))
		require.Equal(t, [2]int{50, 150}, [2]int{levelAt(&out.Array, 300), levelAt(&out.Right.Array, 300)})
		require.ErrorContains(t, p.Render(out, testkit.Flat(9, 9, 0, 0, 0)), "does not split evenly")
	}
}

func TestFieldStereoFillsBothRowsOfEachEye(t *testing.T) {
	for _, name := range []string{"svga050-color", "sxga060-color"} {
		c := plain(name)
		c.Mode, c.Bus, c.Stereo = "pal", "rgb24", stereo.Frames
		p, out := start(t, c), new(pipeline.Output)
		require.Equal(t, stereo.ByField, p.Interleave())
		require.NoError(t, p.RenderStereo(out, grey(50), grey(150)))
		for y := 300; y < 304; y++ {
			require.Equal(t, [2]int{50, 150}, [2]int{levelAt(&out.Array, y), levelAt(&out.Right.Array, y)})
		}
	}
}

func TestLineStereoGivesEachEyeAlternateRows(t *testing.T) {
	c := plain("emagin-sxga-color")
	c.Interleave = stereo.ByLine
	out := new(pipeline.Output)
	require.NoError(t, start(t, c).RenderStereo(out, grey(50), grey(150)))
	require.Equal(t, [4]int{50, 0, 0, 150}, [4]int{levelAt(&out.Array, 6), levelAt(&out.Array, 7), levelAt(&out.Right.Array, 6), levelAt(&out.Right.Array, 7)})
}

func TestOneFieldRefreshesOnlyItsRows(t *testing.T) {
	c := plain("sxga060-color")
	c.Mode, c.Bus = "ntsc-square", "rgb24"
	p, out := start(t, c), new(pipeline.Output)
	require.NoError(t, p.Render(out, grey(50)))
	require.NoError(t, p.RenderField(out, grey(150), 0))
	require.Equal(t, [2]int{150, 50}, [2]int{levelAt(&out.Array, 274), levelAt(&out.Array, 275)})
}

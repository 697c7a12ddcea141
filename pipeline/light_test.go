package pipeline_test

import (
	"image"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/optics"
	"github.com/microdisplay/microdisplay/panel"
	"github.com/microdisplay/microdisplay/pipeline"
	"github.com/microdisplay/microdisplay/scaler"
	"github.com/microdisplay/microdisplay/stereo"
)

// shine fills a panel with a colour, and returns its light and that light's linear sRGB on the monitor.
func shine(t *testing.T, c pipeline.Config, r, g, b byte) (optics.XYZ, [3]float64) {
	t.Helper()
	c.Fit = scaler.Stretch
	p, out := start(t, c), new(pipeline.Output)
	require.NoError(t, p.Render(out, testkit.Flat(2, 2, r, g, b)))
	return p.Probe(stereo.Left, image.Pt(400, 300)).Light, linearAt(&out.Light, 400, 300)
}

// linearAt decodes a pixel by IEC 61966-2-1.
func linearAt(light *frame.Frame, x, y int) (rgb [3]float64) {
	for i, value := range light.Row(0, y)[3*x:][:3] {
		if rgb[i] = float64(value) / 255 / 12.92; value > 10 {
			rgb[i] = math.Pow((float64(value)/255+0.055)/1.055, 2.4)
		}
	}
	return rgb
}

func xyzOf(rgb [3]float64) optics.XYZ {
	return optics.XYZ{
		X: 0.4124*rgb[0] + 0.3576*rgb[1] + 0.1805*rgb[2],
		Y: 0.2126*rgb[0] + 0.7152*rgb[1] + 0.0722*rgb[2],
		Z: 0.0193*rgb[0] + 0.1192*rgb[1] + 0.9505*rgb[2],
	}
}

func TestFullColoursHitTheDatasheetsChromaticities(t *testing.T) {
	white, red, green, blue := [3]byte{255, 255, 255}, [3]byte{255, 0, 0}, [3]byte{0, 255, 0}, [3]byte{0, 0, 255}
	type points = map[[3]byte][2]float64
	for name, want := range map[string]points{
		"svga050-color":        {white: {0.30, 0.35}, red: {0.61, 0.34}, green: {0.22, 0.51}, blue: {0.15, 0.18}},
		"sxga060-color-hb":     {white: {0.30, 0.35}, red: {0.61, 0.34}},
		"emagin-sxga-color":    {white: {0.30, 0.36}, red: {0.62, 0.34}, green: {0.26, 0.51}, blue: {0.141, 0.117}},
		"svga050-green":        {white: {0.30, 0.65}, red: {0.30, 0.65}},
		"sxga060-green":        {white: {0.30, 0.63}},
		"emagin-sxga-white":    {white: {0.32, 0.34}},
		"emagin-sxga-green":    {white: {0.23, 0.55}},
		"emagin-sxga120-green": {white: {0.37, 0.58}},
	} {
		for colour, xy := range want {
			light, shown := shine(t, pipeline.Config{Panel: name}, colour[0], colour[1], colour[2])
			got := light.Chromaticity()
			require.InDeltaSlice(t, xy[:], []float64{got.X, got.Y}, 0.002, "%s %v", name, colour)
			if inGamut := min(shown[0], shown[1], shown[2]) > 0.001; inGamut {
				got = xyzOf(shown).Chromaticity()
				require.InDeltaSlice(t, xy[:], []float64{got.X, got.Y}, 0.002, "%s %v on the monitor", name, colour)
			}
		}
	}
}

func TestRatedWhiteFillsTheMonitor(t *testing.T) {
	rated := []float64{70, 100, 500, 70, 100, 500, 150, 1000, 5000, 150, 900, 1500, 5000}
	for i, p := range panel.All() {
		light, shown := shine(t, pipeline.Config{Panel: p.Name}, 255, 255, 255)
		require.InEpsilon(t, rated[i], light.Y, 0.01, p.Name)
		require.InDelta(t, 1, max(shown[0], shown[1], shown[2]), 0.02, p.Name)

		light, shown = shine(t, pipeline.Config{Panel: p.Name}, 0, 0, 0)
		require.Zero(t, light.Y, p.Name)
		require.Zero(t, shown, p.Name)
	}
}

func TestARampFollowsTheGammaAsCloselyAsTheDACAllows(t *testing.T) {
	ramp := testkit.Paint(256, 1, func(x, _ int) [3]byte { return [3]byte{byte(x), byte(x), byte(x)} })
	for _, name := range onePanelOfEachChip {
		p := start(t, pipeline.Config{Panel: name, Gamma: 2.2})
		require.NoError(t, p.Render(new(pipeline.Output), ramp))
		e, array := p.Panel().Optics, p.Panel().Chip.Array
		for level := range 256 {
			code := float64(p.Probe(stereo.Left, image.Pt(array.X/2-128+level, array.Y/2-1)).Codes[1])
			want, top := math.Pow(float64(level)/255, 2.2), e.Light(float64(e.MaxCode))
			if e.MaxCode == 511 { // the SVGA050 is on the curve only at its 17 entries
				if want, top = math.Pow(float64(level)/256, 2.2), 1; level%16 != 0 {
					continue
				}
			}
			miss := func(code float64) float64 { return math.Abs(e.Light(code)/top - want) }
			require.LessOrEqual(t, miss(code), min(miss(code-1), miss(code+1))+1e-12, "%s, level %d", name, level)
		}
	}
}

func TestLuminancePicksTheRegistersAndShowsAsDimming(t *testing.T) {
	for _, name := range onePanelOfEachChip {
		rated, full := shine(t, pipeline.Config{Panel: name}, 255, 255, 255)
		for _, share := range []float64{0.25, 0.6, 1.7} {
			light, shown := shine(t, pipeline.Config{Panel: name, Luminance: share * rated.Y}, 255, 255, 255)
			require.InEpsilon(t, share*rated.Y, light.Y, 0.02, name)
			require.InDelta(t, min(share, 1), shown[1]/full[1], 0.02, name)
		}
	}
}

func TestRegistersAndTemperatureSetTheLuminance(t *testing.T) {
	const r5 = "emagin-sxga120-green"
	for _, c := range []struct {
		config pipeline.Config
		want   float64
	}{
		{pipeline.Config{Panel: r5, Set: set("DIMCTL", 40)}, 5000 * 0.4},
		{pipeline.Config{Panel: r5, Set: set("IDRF", 0x30)}, 5000.0 / 2},                  // 0.5 + 16/32, against 1.5 + 16/32
		{pipeline.Config{Panel: r5, Set: set("ROWRESET", 100)}, 5000 * 200.0 / 1066},      // lines lit, of a frame's
		{pipeline.Config{Panel: "svga050-color", Set: set("VCOM", 90)}, 70 * 460.0 / 213}, // off the graph, which has 213 at 80h
		{pipeline.Config{Panel: "svga050-color", Temperature: new(0.0)}, 70 * 25 / 62.5},
		{pipeline.Config{Panel: "emagin-sxga-color", Temperature: new(0.0)}, 150},
	} {
		light, _ := shine(t, c.config, 255, 255, 255)
		require.InEpsilon(t, c.want, light.Y, 0.02, "%s %v", c.config.Panel, c.config.Set)
	}
}

func TestAMonochromePixelIsTheMeanOfItsSubPixels(t *testing.T) {
	light, _ := shine(t, pipeline.Config{Panel: "emagin-sxga-white", KeepColour: true}, 0, 255, 0)
	require.InEpsilon(t, 900.0/3, light.Y, 1e-6)
}

func TestColoursOutsideSRGBKeepTheirHue(t *testing.T) {
	hue := func(c optics.Chromaticity) float64 { return math.Atan2(c.Y-0.3290, c.X-0.3127) }
	for _, colour := range [][3]byte{{0, 255, 0}, {0, 0, 255}, {0, 255, 255}, {0, 128, 200}, {255, 0, 0}} {
		light, shown := shine(t, pipeline.Config{Panel: "svga050-color"}, colour[0], colour[1], colour[2])
		require.InDelta(t, 0, math.Remainder(hue(light.Chromaticity())-hue(xyzOf(shown).Chromaticity()), 2*math.Pi), 0.03, colour)
	}
}

func TestAdaptingMakesWhiteNeutral(t *testing.T) {
	_, shown := shine(t, pipeline.Config{Panel: "emagin-sxga-color", View: optics.View{AdaptWhite: true}}, 255, 255, 255)
	require.InDeltaSlice(t, []float64{1, 1, 1}, shown[:], 0.01)
}

func TestABackdropAddsInLinearLight(t *testing.T) {
	c := pipeline.Config{Panel: "emagin-sxga-color"}
	_, alone := shine(t, c, 200, 100, 50)
	c.View = optics.View{Backdrop: testkit.Flat(30, 20, 255, 188, 0), Ambient: 450} // 188 is half of white
	_, together := shine(t, c, 200, 100, 50)
	require.InDeltaSlice(t, []float64{alone[0]/4 + 0.75, alone[1]/4 + 0.75*0.503, alone[2] / 4}, together[:], 0.008)
}

func TestZoomDrawsStripesWithTheirFillFactor(t *testing.T) {
	const zoom = 9
	c := pipeline.Config{Panel: "svga050-white", Fit: scaler.Stretch}
	_, whole := shine(t, c, 255, 255, 255)
	c.View.Zoom = zoom
	light, mean := &render(t, c, grey(255)).Light, 0.0
	require.Equal(t, 804*zoom, light.Width)
	for i := range zoom * zoom {
		mean += linearAt(light, 100*zoom+i%zoom, 100*zoom+i/zoom)[1] / zoom / zoom
	}
	require.InDelta(t, 0.70*whole[1], mean, 0.01)

	c.Panel, c.View.Zoom = "svga050-color", 3
	light = &render(t, c, grey(255)).Light
	for stripe := range 3 {
		rgb := linearAt(light, 300+stripe, 301)
		require.InDelta(t, max(rgb[0], rgb[1], rgb[2]), rgb[stripe], 0, "stripe %d shows its own colour", stripe)
	}
}

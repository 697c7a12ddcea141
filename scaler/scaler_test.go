package scaler_test

import (
	"bytes"
	"fmt"
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/scaler"
)

func ExampleRatio_Apply() {
	fmt.Printf("%d\n", scaler.SixToFive.Apply([]uint8{0, 60, 120, 180, 240, 0}))
	// Output: [10 80 150 220 40]
}

func TestTelevisionSizes(t *testing.T) {
	assert.Equal(t, 640, scaler.NineToEight.Outputs(720))
	assert.Equal(t, 640, scaler.ElevenToTen.Outputs(704))
	assert.Equal(t, 240, scaler.SixToFive.Outputs(288))
}

func TestFixedPointFilterIsExactForEveryPairOfInputs(t *testing.T) {
	for _, ratio := range []scaler.Ratio{scaler.ElevenToTen, scaler.NineToEight, scaler.SixToFive} {
		in := make([]uint8, ratio)
		filter := ratio.Filter(len(in))
		for pair := range 1 << 16 {
			for i := range in {
				in[i] = uint8(pair >> (i % 2 * 8))
			}
			if !bytes.Equal(ratio.Apply(in), filter.Apply(in)) {
				t.Fatalf("ratio %d differs on %v", ratio, in)
			}
		}
	}
}

func TestFlatStaysFlatAtAnyRatio(t *testing.T) {
	for _, inputs := range []int{1, 2, 3, 7, 100, 1920} {
		for _, outputs := range []int{1, 2, 5, 100, 1280} {
			filter := scaler.Resample(inputs, outputs, scaler.Span{Length: float64(inputs)})
			require.Equal(t, bytes.Repeat([]byte{201}, outputs), filter.Apply(bytes.Repeat([]byte{201}, inputs)))
		}
	}
}

func TestHalvingUndoesDoubling(t *testing.T) {
	filter := scaler.Resample(8, 4, scaler.Span{Length: 8})
	assert.Equal(t, []uint8{0, 255, 0, 7}, filter.Apply([]uint8{0, 0, 255, 255, 0, 0, 7, 7}))
}

func TestResamplingKeepsARampStraightAndInPlace(t *testing.T) {
	ramp := make([]uint8, 120)
	for x := range ramp {
		ramp[x] = uint8(2 * x)
	}
	out := scaler.Resample(120, 80, scaler.Span{Length: 120}).Apply(ramp)
	for x := 2; x < 78; x++ {
		assert.InDelta(t, 2*((float64(x)+0.5)*1.5-0.5), out[x], 0.6)
	}
}

func TestPlacement(t *testing.T) {
	sxga, pal := scaler.Raster{Width: 1280, Height: 1024}, scaler.Raster{Width: 720, Height: 576, PixelAspect: 16.0 / 15}
	hd, vga := scaler.Raster{Width: 1920, Height: 1080}, scaler.Raster{Width: 640, Height: 480}
	for name, c := range map[string]struct {
		fit          scaler.Fit
		source, mode scaler.Raster
		to           image.Rectangle
		shownWidth   float64
	}{
		"smaller is centred":   {scaler.Auto, vga, sxga, image.Rect(320, 272, 960, 752), 640},
		"larger is shrunk":     {scaler.Auto, hd, sxga, image.Rect(0, 152, 1280, 872), 1920},
		"none cuts":            {scaler.None, hd, sxga, image.Rect(0, 0, 1280, 1024), 1280},
		"cover cuts":           {scaler.Cover, hd, sxga, image.Rect(0, 0, 1280, 1024), 1350},
		"contain enlarges":     {scaler.Contain, vga, sxga, image.Rect(0, 32, 1280, 992), 640},
		"4:3 fills PAL":        {scaler.Contain, vga, pal, image.Rect(0, 0, 720, 576), 640},
		"16:9 on PAL":          {scaler.Auto, hd, pal, image.Rect(0, 72, 720, 504), 1920},
		"PAL on square pixels": {scaler.Auto, pal, sxga, image.Rect(256, 224, 1024, 800), 720},
	} {
		p := c.fit.Place(c.source, c.mode)
		assert.Equal(t, c.to, p.To, name)
		assert.InDelta(t, c.shownWidth, p.X.Length, 0, name)
	}
}

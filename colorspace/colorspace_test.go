package colorspace_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/microdisplay/microdisplay/colorspace"
	"github.com/microdisplay/microdisplay/frame"
)

func ExampleToRGB() {
	fmt.Println(colorspace.ToRGB(235, 128, 128))
	// Output: 255 255 255
}

func TestEveryInputFollowsTheDecimalEquations(t *testing.T) {
	// Results are multiples of 0.001, so the 1e-6 only settles ties that binary fractions blur.
	round := func(v float64) uint8 { return uint8(min(max(math.Floor(v+0.5+1e-6), 0), 255)) }
	for i := range 1 << 24 {
		y, u, v := 1.164*float64(i>>16-16), float64(i>>8&255-128), float64(i&255-128)
		r, g, b := colorspace.ToRGB(uint8(i>>16), uint8(i>>8), uint8(i))
		if r != round(y+1.596*v) || g != round(y-0.813*v-0.392*u) || b != round(y+2.017*u) {
			t.Fatalf("YCbCr %06X gives %d %d %d", i, r, g, b)
		}
	}
}

func apply(w [3]colorspace.Weights, in [3]uint8) []int {
	out := make([]int, 3)
	for i := range out {
		out[i] = int(w[i].Apply(in[0], in[1], in[2]))
	}
	return out
}

// The values are the well-known 100% colour bars of BT.601, BT.709 and JFIF.
func TestColourBars(t *testing.T) {
	assert.Equal(t, []int{81, 90, 240}, apply(colorspace.Encoder(), [3]uint8{255, 0, 0}))
	assert.Equal(t, []int{145, 54, 34}, apply(colorspace.Encoder(), [3]uint8{0, 255, 0}))
	assert.Equal(t, []int{41, 240, 110}, apply(colorspace.Encoder(), [3]uint8{0, 0, 255}))
	assert.InDeltaSlice(t, []int{255, 0, 0}, apply(colorspace.Decoder(frame.BT709, frame.Limited), [3]uint8{63, 102, 240}), 1)
	assert.InDeltaSlice(t, []int{0, 255, 0}, apply(colorspace.Decoder(frame.BT709, frame.Limited), [3]uint8{173, 42, 26}), 1)
	assert.InDeltaSlice(t, []int{255, 0, 0}, apply(colorspace.Decoder(frame.BT601, frame.Full), [3]uint8{76, 85, 255}), 1)
}

func TestGreysStayGrey(t *testing.T) {
	for i := range 256 {
		v := uint8(i)
		assert.Equal(t, v, colorspace.Luma().Apply(v, v, v))
		assert.Equal(t, []int{128, 128}, apply(colorspace.Encoder(), [3]uint8{v, v, v})[1:])
		assert.Equal(t, []int{i, i, i}, apply(colorspace.Decoder(frame.BT709, frame.Full), [3]uint8{v, 128, 128}))
	}
}

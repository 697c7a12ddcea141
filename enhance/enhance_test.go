package enhance_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/microdisplay/microdisplay/enhance"
)

func ExampleLevels_Apply() {
	levels := enhance.Levels{Contrast: 192, Brightness: 118}
	fmt.Println(levels.Apply(100), levels.Apply(200))
	// Output: 140 255
}

func TestEveryPairOfSettings(t *testing.T) {
	for pair := range 1 << 16 {
		contrast, brightness := uint8(pair>>8), uint8(pair)
		clamp := enhance.Levels{Contrast: contrast, Brightness: brightness}
		clamped := clamp.Table()
		wrapped := enhance.Levels{Contrast: contrast, Brightness: brightness, Overflow: enhance.Wrap}.Table()
		for in := range 256 {
			want := math.Floor(float64(in)*float64(contrast)/128) + float64(brightness) - 128
			if float64(clamped[in]) != min(max(want, 0), 255) || int(wrapped[in]) != (int(want)+256)%256 {
				t.Fatalf("contrast %d, brightness %d, input %d: %d clamped, %d wrapped", contrast, brightness, in, clamped[in], wrapped[in])
			}
		}
		if clamp.Overflows() != (clamped != wrapped) {
			t.Fatalf("contrast %d, brightness %d: Overflows is %v", contrast, brightness, clamp.Overflows())
		}
	}
}

func TestOffsetIsLimited(t *testing.T) {
	assert.EqualValues(t, 0, enhance.Offset(10, -11, 511))
	assert.EqualValues(t, 21, enhance.Offset(10, 11, 511))
	assert.EqualValues(t, 511, enhance.Offset(500, 12, 511))
}

package frame_test

import (
	"fmt"
	"image"
	"image/color"

	"github.com/microdisplay/microdisplay/frame"
)

func ExampleFromImage() {
	design := image.NewNRGBA(image.Rect(0, 0, 2, 1))
	design.SetNRGBA(0, 0, color.NRGBA{R: 255, G: 128, A: 255})
	design.SetNRGBA(1, 0, color.NRGBA{R: 71, G: 112, B: 76}) // transparent, and so off

	f := frame.FromImage(design)
	fmt.Printf("%s %d\n", f.Format, f.Row(0, 0))
	// Output: rgba [255 128 0 255 0 0 0 0]
}

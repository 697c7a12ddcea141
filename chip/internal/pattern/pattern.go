// Package pattern draws the test patterns that several chips have built in.
package pattern

import (
	"image"

	"github.com/microdisplay/microdisplay/chip"
)

// Checkerboard returns white and black tiles of a size. A zero side makes stripes.
func Checkerboard(width, height int, white uint16) chip.Pattern {
	return func(x, y int, _ image.Point) [3]uint16 {
		tile := 0
		if width > 0 {
			tile += x / width
		}
		if height > 0 {
			tile += y / height
		}
		level := white * uint16(1-tile&1)
		return [3]uint16{level, level, level}
	}
}

// Flat returns a pattern of one colour.
func Flat(r, g, b uint16) chip.Pattern {
	return func(int, int, image.Point) [3]uint16 { return [3]uint16{r, g, b} }
}

// Bars returns eight bars: black, blue, green, cyan, red, magenta, yellow and white.
func Bars(white uint16) chip.Pattern {
	return func(x, _ int, size image.Point) [3]uint16 {
		bar := uint16(8 * x / size.X)
		return [3]uint16{bar >> 2 & 1 * white, bar >> 1 & 1 * white, bar & 1 * white}
	}
}

// GreySteps returns 16 even steps from black on the left to white.
func GreySteps(white uint16) chip.Pattern {
	return func(x, _ int, size image.Point) [3]uint16 {
		level := uint16(16*x/size.X) * white / 15
		return [3]uint16{level, level, level}
	}
}

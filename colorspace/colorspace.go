// Package colorspace converts between YCbCr and RGB.
//
// ToRGB is the chips' own conversion and is exact. The Weights cover what the
// host needs besides: other matrices and ranges, and the way back to YCbCr.
package colorspace

import (
	"math"

	"github.com/microdisplay/microdisplay/frame"
)

// ToRGB converts limited-range BT.601 by the decimal equations of OLiGHTEK's
// SVGA050 datasheet V1.2, section 3.1.1, rounded half up.
func ToRGB(y, cb, cr uint8) (r, g, b uint8) {
	luma, u, v := 1164*(int(y)-16)+500, int(cb)-128, int(cr)-128
	// Division truncates rather than floors only below zero, which is clamped anyway.
	return clamp((luma + 1596*v) / 1000), clamp((luma - 813*v - 392*u) / 1000), clamp((luma + 2017*u) / 1000)
}

func clamp(v int) uint8 { return uint8(min(max(v, 0), 255)) }

// Weights makes one sample from three, in fixed point with 13 fraction bits.
type Weights struct {
	Of   [3]int16
	Bias int32 // includes the half that rounds
}

const one = 1 << 13

// Apply returns the weighted sum, limited to 0–255.
func (w Weights) Apply(a, b, c uint8) uint8 {
	return clamp((int(w.Of[0])*int(a) + int(w.Of[1])*int(b) + int(w.Of[2])*int(c) + int(w.Bias)) / one)
}

func fixed(v float64) int16 { return int16(math.Round(v * one)) }

// lumaShares returns how much red, green and blue count towards luma.
func lumaShares(m frame.Matrix) (kr, kg, kb float64) {
	if m == frame.BT709 {
		return 0.2126, 0.7152, 0.0722
	}
	return 0.299, 0.587, 0.114
}

// Decoder returns the weights that make R, G and B from Y, Cb and Cr.
func Decoder(m frame.Matrix, r frame.Range) [3]Weights {
	kr, kg, kb := lumaShares(m)
	luma, chroma, black := 255.0/219, 255.0/224, int32(16)
	if r == frame.Full {
		luma, chroma, black = 1, 1, 0
	}
	row := func(cb, cr float64) Weights {
		of := [3]int16{fixed(luma), fixed(cb * chroma), fixed(cr * chroma)}
		return Weights{of, one/2 - black*int32(of[0]) - 128*(int32(of[1])+int32(of[2]))}
	}
	return [3]Weights{row(0, 2*(1-kr)), row(-2*kb*(1-kb)/kg, -2*kr*(1-kr)/kg), row(2*(1-kb), 0)}
}

// Encoder returns the weights that make limited-range BT.601 Y, Cb and Cr from R, G and B.
func Encoder() [3]Weights {
	kr, _, kb := lumaShares(frame.BT601)
	const luma, chroma = 219.0 / 255, 224.0 / 255
	return [3]Weights{
		fromRGB(kr*luma, kb*luma, luma, 16),
		fromRGB(-kr/(2*(1-kb))*chroma, chroma/2, 0, 128),
		fromRGB(chroma/2, -kb/(2*(1-kr))*chroma, 0, 128),
	}
}

// Luma returns the weights that make full-range BT.601 luma from R, G and B.
func Luma() Weights {
	kr, _, kb := lumaShares(frame.BT601)
	return fromRGB(kr, kb, 1, 0)
}

// fromRGB gives green whatever makes the weights add up to sum, so that rounding never tints a grey.
func fromRGB(red, blue, sum float64, offset int32) Weights {
	r, b := fixed(red), fixed(blue)
	return Weights{[3]int16{r, fixed(sum) - r - b, b}, offset*one + one/2}
}

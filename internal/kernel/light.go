package kernel

import "math"

// LightOne is the monitor's white in a LightTable: 20 fraction bits.
const LightOne = 1 << 20

// LightSteps is the number of steps from black to white at which light is encoded.
const LightSteps = 1 << 14

// LightTable maps DAC codes to sRGB. The assembly relies on the order of its fields.
type LightTable struct {
	// Emit is what each sub-pixel gives at each code: linear R, G and B, which may
	// be negative or above LightOne, and luminance, which must be at least 1.
	// All lie within ±2^28.
	Emit [3][1024][4]int32
	// Encode maps linear light to sRGB. Entry LightSteps is white; rounding may reach it.
	Encode [LightSteps + 4]byte
}

// light adds up the sub-pixels and brings the colour into sRGB. White is added
// until no channel is negative, which keeps the hue; one factor then restores the
// luminance, or lowers it as far as the brightest channel needs.
//
// The float32 steps are single multiplications and divisions, which no CPU can
// fuse or round differently.
func light(dst, src []byte, t *LightTable) {
	const toSteps = float32(LightSteps) / LightOne
	for len(dst) >= 3 && len(src) >= 4 {
		word := le.Uint32(src)
		er, eg, eb := &t.Emit[0][word>>20&1023], &t.Emit[1][word>>10&1023], &t.Emit[2][word&1023]
		r, g, b, y := er[0]+eg[0]+eb[0], er[1]+eg[1]+eb[1], er[2]+eg[2]+eb[2], er[3]+eg[3]+eb[3]
		if uint32(r|g|b) < LightOne {
			// Inside sRGB the factor is exactly 1.
			const shift = LightOne / LightSteps
			dst[0], dst[1], dst[2] = t.Encode[uint32(r)/shift], t.Encode[uint32(g)/shift], t.Encode[uint32(b)/shift]
		} else {
			lack := min(r, g, b, 0)
			r, g, b = r-lack, g-lack, b-lack
			scale := float32(y) / float32(y-lack)
			if fits := LightOne / float32(max(r, g, b, 1)); fits < scale {
				scale = fits
			}
			scale *= toSteps
			dst[0], dst[1], dst[2] = t.Encode[int32(float32(r)*scale)], t.Encode[int32(float32(g)*scale)], t.Encode[int32(float32(b)*scale)]
		}
		dst, src = dst[3:], src[4:]
	}
}

// Set fills the table. share is the part of its full light, 0–1, that a sub-pixel
// gives at a code. primaries holds each sub-pixel's full light as linear R, G and B,
// where 1 is the monitor's white; values may be negative or above 1.
func (t *LightTable) Set(share func(colour int, code uint16) float64, primaries [3][3]float64) {
	for colour, p := range primaries {
		for code := range t.Emit[colour] {
			s := share(colour, uint16(code)) * LightOne
			t.Emit[colour][code] = [4]int32{int32(s * p[0]), int32(s * p[1]), int32(s * p[2]), max(1, int32(s*(0.2126*p[0]+0.7152*p[1]+0.0722*p[2])))}
		}
	}
	for i := range t.Encode {
		v := min((float64(i)+0.5)/LightSteps, 1)
		if v > 0.0031308 {
			v = 1.055*math.Pow(v, 1/2.4) - 0.055
		} else {
			v *= 12.92
		}
		t.Encode[i] = byte(255*v + 0.5)
	}
}

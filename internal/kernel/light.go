package kernel

// light adds up each pixel's sub-pixels and encodes the colour as sRGB.
func light(dst, src []byte, t *LightTable) {
	done := lightGreys(dst, src, t)
	lightColours(dst[3*done:], src[4*done:], t)
}

// lightGreys does the leading pixels whose three codes are equal, which on a
// monochrome panel is all of them, and returns their number.
func lightGreys(dst, src []byte, t *LightTable) int {
	const (
		eachPixel = 1 | 1<<32
		lowCodes  = (1<<20 - 1) * eachPixel
	)
	n := len(dst) / 12
	out, in, grey := groups[[12]byte](dst, n), groups[[16]byte](src, n), &t.grey
	for i := range n {
		first, second := le.Uint64(in[i][:8]), le.Uint64(in[i][8:])
		if ((first^first>>10)|(second^second>>10))&lowCodes != 0 {
			return 4 * i
		}
		// Each store's fourth byte is overwritten by the next.
		p := &out[i]
		*(*[4]byte)(p[0:]) = grey[first&1023]
		*(*[4]byte)(p[3:]) = grey[first>>32&1023]
		*(*[4]byte)(p[6:]) = grey[second&1023]
		*(*[3]byte)(p[9:]) = [3]byte(grey[second>>32&1023][:3])
	}
	return 4 * n
}

func lightColours(dst, src []byte, t *LightTable) {
	n := len(dst) / 3
	out, in := groups[[3]byte](dst, n), groups[[4]byte](src, n)
	// These bits are set in a colour lane that is negative, or white or more.
	outside := (1<<16 - uint64(t.white)) * (eachLane >> 16)
	for i := range n {
		word, p := le.Uint32(in[i][:]), &out[i]
		sum := t.emit[0][word>>20&1023] + t.emit[1][word>>10&1023] + t.emit[2][word&1023]
		if lanes := sum ^ laneBias*eachLane; lanes&outside == 0 {
			p[0], p[1], p[2] = t.encode[uint16(lanes)], t.encode[uint16(lanes>>16)], t.encode[uint16(lanes>>32)]
		} else {
			p[0], p[1], p[2] = t.intoGamut(sum)
		}
	}
}

// intoGamut encodes any sum of emit's entries. White is added until no channel is
// negative, which keeps the hue; one factor then restores the luminance, or lowers
// it as far as the brightest channel needs. Inside sRGB that factor is exactly 1.
//
// The float32 steps are single divisions, which every CPU rounds alike.
func (t *LightTable) intoGamut(sum uint64) (red, green, blue byte) {
	lane := func(n int) int32 { return int32(uint16(sum>>(16*n))) - laneBias }
	r, g, b, luminance := lane(0), lane(1), lane(2), max(lane(3), 1)
	lack := min(r, g, b, 0)
	r, g, b = r-lack, g-lack, b-lack
	keepsLuminance := float32(luminance) / float32(luminance-lack)
	fits := t.white / float32(max(r, g, b, int32(t.white)))
	factor := min(int32(keepsLuminance*(1<<15)), int32(fits*(1<<15)))
	return t.encode[r*factor>>15], t.encode[g*factor>>15], t.encode[b*factor>>15]
}

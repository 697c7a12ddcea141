package kernel

// lightWith returns a kernel that adds up each pixel's sub-pixels and encodes the
// colour as sRGB. It leaves to colours only what is neither black margin nor grey.
func lightWith(colours func(dst, src []byte, t *LightTable)) func(dst, src []byte, t *LightTable) {
	return func(dst, src []byte, t *LightTable) {
		dst, src = lightMargins(dst, src[:len(dst)/3*4], t)
		done := lightGreys(dst, src, t)
		colours(dst[3*done:], src[4*done:], t)
	}
}

// marginStep is how many pixels of a margin are taken at a time.
const marginStep = 32

// lightMargins does the stretches of code 0 at both ends of a row, and returns what lies between.
func lightMargins(dst, src []byte, t *LightTable) (restOfDst, restOfSrc []byte) {
	const in, out = 4 * marginStep, 3 * marginStep
	for len(src) >= in && *(*[in]byte)(src) == [in]byte{} {
		*(*[out]byte)(dst) = t.margin
		dst, src = dst[out:], src[in:]
	}
	for len(src) >= in && *(*[in]byte)(src[len(src)-in:]) == [in]byte{} {
		*(*[out]byte)(dst[len(dst)-out:]) = t.margin
		dst, src = dst[:len(dst)-out], src[:len(src)-in]
	}
	return dst, src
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

// lightColours first takes every colour to lie inside sRGB, and then mends those
// that do not. A branch for each pixel would be mispredicted all through a busy picture.
func lightColours(dst, src []byte, t *LightTable) {
	var strays strays
	out, in := groups[[3]byte](dst, len(dst)/3), groups[[4]byte](src, len(dst)/3)
	for len(out) > 0 {
		n := min(len(out), len(strays)-1)
		t.mend(out[:n], strays[:t.assumeInside(out[:n], in[:n], &strays)])
		out, in = out[n:], in[n:]
	}
}

// strays lists the pixels of a stretch that lie outside sRGB.
type strays [256]stray

type stray struct {
	sum uint64
	x   int
}

// assumeInside encodes a stretch of pixels as they are, and returns how many of them are strays.
func (t *LightTable) assumeInside(out [][3]byte, in [][4]byte, strays *strays) (count uint8) {
	// These bits are set in a colour's lane if it is negative, or white or more.
	outside := (1<<16 - uint64(int32(t.white))) * (eachLane >> 16)
	in = in[:len(out)]
	for x := range out {
		word := le.Uint32(in[x][:])
		sum := t.emit[0][word>>20&1023] + t.emit[1][word>>10&1023] + t.emit[2][word&1023]
		strays[count] = stray{sum, x}
		lanes := sum ^ laneBias*eachLane
		out[x][0], out[x][1], out[x][2] = t.encode[uint16(lanes)], t.encode[uint32(lanes)>>16], t.encode[uint16(lanes>>32)]
		count += oneIf(lanes&outside != 0)
	}
	return count
}

func oneIf(condition bool) uint8 {
	if condition {
		return 1
	}
	return 0
}

// mend is intoGamut, with a short way for the usual stray: too saturated, but not too bright.
func (t *LightTable) mend(out [][3]byte, strays []stray) {
	white := uint32(t.white)
	for _, s := range strays {
		r, g, b := uint32(uint16(s.sum)), uint32(s.sum)>>16, uint32(uint16(s.sum>>32))
		lowest, luminance := min(r, g, b, laneBias), max(int32(s.sum>>48)-laneBias, 1)
		factor := uint32(int32(float32(luminance) / float32(luminance+laneBias-int32(lowest)) * (1 << 15)))
		r, g, b = (r-lowest)*factor>>15, (g-lowest)*factor>>15, (b-lowest)*factor>>15
		if r|g|b < white {
			out[s.x][0], out[s.x][1], out[s.x][2] = t.encode[uint16(r)], t.encode[uint16(g)], t.encode[uint16(b)]
		} else {
			out[s.x][0], out[s.x][1], out[s.x][2] = t.intoGamut(s.sum)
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

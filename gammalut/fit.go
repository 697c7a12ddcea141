package gammalut

// fit returns the knots whose interpolation comes closest to half of a 10-bit curve.
//
// It starts on the curve and then nudges one knot at a time while the absolute
// error falls; a squared error would let one sharp bend drag its neighbours away.
// Knots 0 and 1 stay on the curve: a panel's table leaps from black to the DAC's
// threshold within its first levels, and following that leap would lift black and
// spoil the second segment for the sake of codes that give no light.
func fit(c Curve) (k Knots) {
	for n := range 16 {
		k[n] = c[16*n] / 2
	}
	lastRise := (int(c[255]) - int(c[240])) * 16 / 15
	k[16] = uint16(min(max((int(c[240])+lastRise+1)/2, 0), 512))

	best := fitError(k, c)
	for improved := true; improved; {
		improved = false
		for n := 2; n < len(k); n++ {
			for _, step := range []int{-1, 1} {
				code := int(k[n]) + step
				if code < 0 || code > 511+n/16 {
					continue
				}
				trial := k
				trial[n] = uint16(code)
				if e := fitError(trial, c); e < best {
					k, best, improved = trial, e, true
				}
			}
		}
	}
	return k
}

func fitError(k Knots, c Curve) (sum int) {
	for level := 16; level < len(c); level++ {
		miss := 2*int(k.Apply(uint8(level))) - int(c[level])
		sum += max(miss, -miss)
	}
	return sum
}

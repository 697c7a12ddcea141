package startup

import "fmt"

// Margin returns the leading one of two margins that add up to free, when the
// picture between them is shifted from the centre. Neither may exceed most.
func Margin(direction string, free, shift, most int) (int, error) {
	centre, lowest, highest := free/2, max(free-most, 0), min(free, most)
	if lowest > highest {
		return 0, fmt.Errorf("the picture is too small: its %s margins would add up to %d, and each can be at most %d", direction, free, most)
	}
	if shift < lowest-centre || shift > highest-centre {
		return 0, fmt.Errorf("a %s shift of %d is outside the %d to %d that this mode leaves room for", direction, shift, lowest-centre, highest-centre)
	}
	return centre + shift, nil
}

// CheckLuminance refuses a luminance that a chip's registers cannot reach.
func CheckLuminance(wanted, dimmest, brightest float64) error {
	// The slack admits the limits as they are printed.
	if wanted >= dimmest*0.99 && wanted <= brightest*1.01 {
		return nil
	}
	return fmt.Errorf("a luminance of %g cd/m² is outside the %.3g to %.0f that this panel reaches at this temperature", wanted, dimmest, brightest)
}

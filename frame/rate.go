package frame

import (
	"math/bits"
	"time"
)

// Rate is an exact number of frames a second, Num/Den. The zero value is unknown.
type Rate struct{ Num, Den int64 }

// NewRate returns num/den in its lowest terms.
func NewRate(num, den int64) Rate {
	if num <= 0 || den <= 0 {
		return Rate{}
	}
	a, b := num, den
	for b != 0 {
		a, b = b, a%b
	}
	return Rate{num / a, den / a}
}

// Hz returns the rate in frames a second, or 0 if it is unknown.
func (r Rate) Hz() float64 {
	if r.Den == 0 {
		return 0
	}
	return float64(r.Num) / float64(r.Den)
}

// Time returns when frame n starts, or 0 if the rate is unknown. It is worked
// out from n each time, so rounding never adds up to drift.
func (r Rate) Time(n int64) time.Duration {
	if r.Num <= 0 || r.Den <= 0 {
		return 0
	}
	hi, lo := bits.Mul64(uint64(n)*uint64(r.Den), uint64(time.Second))
	if hi >= uint64(r.Num) {
		return 1<<63 - 1
	}
	quotient, _ := bits.Div64(hi, lo, uint64(r.Num))
	return time.Duration(min(quotient, 1<<63-1))
}

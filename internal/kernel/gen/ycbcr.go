package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The decimal equations are evaluated exactly in 16-bit lanes. Divide them
// through by 4, take the whole multiples of 250 out of each coefficient, and fold
// the offsets of 16 and 128 into constants that keep the numerators positive:
//
//	R = Y + 2Cr − 326 + (41Y − 101Cr              + 25897) / 250
//	G = Y −  Cr +  36 + (41Y −  98Cb + 187Cr / 4  + 25029) / 250
//	B = Y + 2Cb − 277 + (41Y         +  17Cb / 4  +   175) / 250
//
// Every division floors. The numerators stay below 47,500, and x/250 equals
// x×33555 >> 23 for all x below 59,074.

// ycbcrConstants are those above, for kernels with the registers to hold them.
var ycbcrConstants = []int{41, 33555, -326, -101, 25897, 36, -98, 187, 25029, -277, 17, 175}

// chromaTerms are one channel's parts of the sum and of the numerator above.
type chromaTerms struct{ whole, numerator vector }

func (u unit) quarter(a vector) vector { return u.shiftRight(a, 2) }

func (u unit) chroma(channel int, cb, cr vector) chromaTerms {
	switch channel {
	case 0:
		return chromaTerms{u.plus(u.add(cr, cr), -326), u.plus(u.times(cr, -101), 25897)}
	case 1:
		whole := u.op(VPSUBW, cr, u.register(36))
		return chromaTerms{whole, u.plus(u.add(u.times(cb, -98), u.quarter(u.times(cr, 187))), 25029)}
	default:
		return chromaTerms{u.plus(u.add(cb, cb), -277), u.plus(u.quarter(u.times(cb, 17)), 175)}
	}
}

// sample returns one channel, not yet clamped. y41 is 41 × y.
func (u unit) sample(y, y41 vector, t chromaTerms) vector {
	quotient := u.shiftRight(u.op(VPMULHUW, u.words(33555), u.add(y41, t.numerator)), 7)
	return u.add(quotient, u.add(y, t.whole))
}

// pairs converts pixel pairs that share their chroma. In each lane of a channel,
// the 8 first pixels of the pairs come before the 8 second ones.
func (u unit) pairs(first, second, cb, cr vector, deliver func(channel int, bytes vector)) {
	first41, second41 := u.times(first, 41), u.times(second, 41)
	for channel := range 3 {
		t := u.chroma(channel, cb, cr)
		deliver(channel, u.op(VPACKUSWB, u.sample(second, second41, t), u.sample(first, first41, t)))
	}
}

// singles converts pixels that each have their own chroma, and leaves them in the order that pairs does.
func (u unit) singles(y, cb, cr vector, deliver func(channel int, bytes vector)) {
	y0, y1 := u.lowAndHigh(y)
	cb0, cb1 := u.lowAndHigh(cb)
	cr0, cr1 := u.lowAndHigh(cr)
	y0x41, y1x41 := u.times(y0, 41), u.times(y1, 41)
	for channel := range 3 {
		first := u.sample(y0, y0x41, u.chroma(channel, cb0, cr0))
		second := u.sample(y1, y1x41, u.chroma(channel, cb1, cr1))
		deliver(channel, u.pack(halves{first, second}))
	}
}

// pairedByte says where in its lane pairs leaves pixel i.
func pairedByte(i int) int { return i%2*8 + i%16/2 }

// lowAndHigh returns the even and the odd bytes of a vector, as words.
func (u unit) lowAndHigh(v vector) (low, high vector) { return u.and(v, 0xFF), u.shiftRight(v, 8) }

func rgbParams() [3]row { return [3]row{param("r", 1), param("g", 1), param("b", 1)} }

func toRGB422() {
	function("toRGB422AVX2", "r, g, b, y, cb, cr []byte")
	rgb, y, cb, cr := rgbParams(), param("y", 1), param("cb", 1), param("cr", 1)
	blocks(length("r", 0), 32, func(pixel reg.Register) {
		pair := GP64()
		MOVQ(pixel, pair)
		SHRQ(U8(1), pair)
		first, second := avx2.lowAndHigh(load(y.at(pixel)))
		avx2.pairs(first, second, ymm(VPMOVZXBW, cb.at(pair)), ymm(VPMOVZXBW, cr.at(pair)),
			func(channel int, bytes vector) {
				VMOVDQU(ymm(VPSHUFB, shuffle(pairedByte), bytes), rgb[channel].at(pixel))
			})
	})
}

func toRGB444() {
	function("toRGB444AVX2", "r, g, b, y, cb, cr []byte")
	rgb, y, cb, cr := rgbParams(), param("y", 1), param("cb", 1), param("cr", 1)
	blocks(length("r", 0), 32, func(pixel reg.Register) {
		avx2.singles(load(y.at(pixel)), load(cb.at(pixel)), load(cr.at(pixel)), func(channel int, bytes vector) {
			VMOVDQU(ymm(VPSHUFB, shuffle(pairedByte), bytes), rgb[channel].at(pixel))
		})
	})
}

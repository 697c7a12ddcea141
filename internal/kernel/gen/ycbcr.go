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

// converter emits that arithmetic for one size of vector.
type converter struct {
	fresh func() vector
	// value gives a vector of one 16-bit constant, in memory or in a register.
	value func(v int) Op
}

var convert256 = converter{YMM, func(v int) Op { return words(v) }}

// chromaTerms are one channel's parts of the sum and of the numerator above.
type chromaTerms struct{ whole, numerator vector }

func (c converter) op(op instruction, b, a Op) vector {
	return op3(c.fresh, op, b, a)
}
func (c converter) times(a vector, k int) vector { return c.op(VPMULLW, c.value(k), a) }
func (c converter) plus(a vector, k int) vector  { return c.op(VPADDW, c.value(k), a) }
func (c converter) add(a, b vector) vector       { return c.op(VPADDW, b, a) }
func (c converter) quarter(a vector) vector      { return c.op(VPSRLW, U8(2), a) }

func (c converter) chroma(channel int, cb, cr vector) chromaTerms {
	switch channel {
	case 0:
		return chromaTerms{c.plus(c.add(cr, cr), -326), c.plus(c.times(cr, -101), 25897)}
	case 1:
		whole := c.plus(c.times(cr, -1), 36)
		return chromaTerms{whole, c.plus(c.add(c.times(cb, -98), c.quarter(c.times(cr, 187))), 25029)}
	default:
		return chromaTerms{c.plus(c.add(cb, cb), -277), c.plus(c.quarter(c.times(cb, 17)), 175)}
	}
}

// sample returns one channel, not yet clamped. y41 is 41 × y.
func (c converter) sample(y, y41 vector, t chromaTerms) vector {
	quotient := c.op(VPSRLW, U8(7), c.op(VPMULHUW, c.value(33555), c.add(y41, t.numerator)))
	return c.add(quotient, c.add(y, t.whole))
}

// pairs converts pixel pairs that share their chroma. In each lane of a channel,
// the 8 first pixels of the pairs come before the 8 second ones.
func (c converter) pairs(first, second, cb, cr vector, emit func(channel int, bytes vector)) {
	first41, second41 := c.times(first, 41), c.times(second, 41)
	for channel := range 3 {
		t := c.chroma(channel, cb, cr)
		emit(channel, c.op(VPACKUSWB, c.sample(second, second41, t), c.sample(first, first41, t)))
	}
}

// pairedByte says where in its lane pairs leaves pixel i.
func pairedByte(i int) int { return i%2*8 + i%16/2 }

// lowAndHigh returns the even and the odd bytes of a vector, as words.
func lowAndHigh(v vector) (low, high vector) { return ymm(VPAND, words(0xFF), v), ymm(VPSRLW, U8(8), v) }

func rgbParams() [3]row { return [3]row{param("r", 1), param("g", 1), param("b", 1)} }

func toRGB422() {
	function("toRGB422AVX2", "r, g, b, y, cb, cr []byte")
	rgb, y, cb, cr := rgbParams(), param("y", 1), param("cb", 1), param("cr", 1)
	blocks(length("r", 0), 32, func(pixel reg.Register) {
		pair := GP64()
		MOVQ(pixel, pair)
		SHRQ(U8(1), pair)
		first, second := lowAndHigh(load(y.at(pixel)))
		convert256.pairs(first, second, op2(YMM, VPMOVZXBW, cb.at(pair)), op2(YMM, VPMOVZXBW, cr.at(pair)),
			func(channel int, bytes vector) {
				VMOVDQU(ymm(VPSHUFB, shuffle(pairedByte), bytes), rgb[channel].at(pixel))
			})
	})
}

func toRGB444() {
	function("toRGB444AVX2", "r, g, b, y, cb, cr []byte")
	rgb, y, cb, cr := rgbParams(), param("y", 1), param("cb", 1), param("cr", 1)
	c := convert256
	blocks(length("r", 0), 32, func(pixel reg.Register) {
		y0, y1 := lowAndHigh(load(y.at(pixel)))
		cb0, cb1 := lowAndHigh(load(cb.at(pixel)))
		cr0, cr1 := lowAndHigh(load(cr.at(pixel)))
		y0x41, y1x41 := c.times(y0, 41), c.times(y1, 41)
		for channel, plane := range rgb {
			first := c.sample(y0, y0x41, c.chroma(channel, cb0, cr0))
			second := c.sample(y1, y1x41, c.chroma(channel, cb1, cr1))
			VMOVDQU(ymm(VPSHUFB, shuffle(pairedByte), ymm(VPACKUSWB, second, first)), plane.at(pixel))
		}
	})
}

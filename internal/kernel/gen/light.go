package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// lighter is the arithmetic that both light kernels share. It follows the portable kernel step by step.
type lighter struct {
	unit
	white, halvings vector
}

func newLighter(u unit, table Mem) lighter {
	halvings := XMM()
	VMOVQ(table.Offset(lightHalvings), halvings)
	return lighter{u, u.op(VBROADCASTSS, table.Offset(lightWhite)), halvings}
}

// intoGamut turns linear R, G, B and luminance into steps of light from black to white.
func (l lighter) intoGamut(light [4]vector) (steps [3]vector) {
	lack := l.op(VPMINSW, l.atMost(light[0], 0), l.op(VPMINSW, light[1], light[2]))
	for i := range steps {
		steps[i] = l.subtract(light[i], lack)
	}
	luminance := l.atLeast(light[3], 1)
	brightest := l.op(VPMAXSW, steps[0], l.op(VPMAXSW, steps[1], steps[2]))
	factor := l.factor(luminance, l.subtract(luminance, lack), brightest)
	for i, v := range steps {
		steps[i] = l.op(VPSLLW, l.halvings, l.op(VPMULHUW, factor, l.add(v, v)))
	}
	return steps
}

// factor returns the lesser of luminance/whitened and white/brightest, with 15 fraction bits.
// A brightest of 0 gives infinity, which is never the lesser.
func (l lighter) factor(luminance, whitened, brightest vector) vector {
	var factors halves
	for i, unpack := range []instruction{VPUNPCKLWD, VPUNPCKHWD} {
		float := func(v vector) vector { return l.op(VCVTDQ2PS, l.op(unpack, l.words(0), v)) }
		keepsLuminance := l.op(VDIVPS, float(whitened), float(luminance))
		fits := l.op(VDIVPS, float(brightest), l.white)
		factors[i] = l.op(VCVTTPS2DQ, l.op(VMULPS, floats(1<<15), l.op(VMINPS, fits, keepsLuminance)))
	}
	return l.op(VPACKUSDW, factors[1], factors[0])
}

// place is kernel's function of that name.
func (l lighter) place(steps vector) vector {
	dark, dim := l.times(l.atMost(steps, 512), 24), l.times(l.atMost(steps, 3072), 6)
	return l.add(l.add(dark, dim), l.add(steps, steps))
}

const segmentBits = 11

func (l lighter) segment(place vector) vector { return l.shiftRight(place, segmentBits) }

// encode returns the sRGB code at a place, given its segment's start and rise.
func (l lighter) encode(place, start, rise vector) vector {
	along := l.shiftLeft(place, 16-segmentBits)
	return l.shiftRight(l.add(start, l.op(VPMULHUW, rise, along)), 8)
}

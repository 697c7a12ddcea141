package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout and scales of kernel.LightTable.
const (
	emitSize   = 1024 * 16
	encodeAt   = 3 * emitSize
	lightOne   = 1 << 20
	lightSteps = 1 << 14
)

func floats(v float32) Mem { return dwords(int(math.Float32bits(v))) }

// emitted returns the R, G, B and luminance of the pixel whose codes are at from.
func emitted(table reg.Register, from Mem) vector {
	var sum vector
	word := GP32()
	MOVL(from, word)
	for colour, rotation := range []uint8{16, 6, 28} {
		offset := GP64()
		RORXL(U8(rotation), word, offset.As32())
		ANDL(U32(1023*16), offset.As32())
		entry := Mem{Base: table, Index: offset, Scale: 1, Disp: colour * emitSize}
		if colour == 0 {
			sum = loadLow(entry)
		} else {
			VPADDD(entry, sum.AsX(), sum.AsX())
		}
	}
	return sum
}

// intoGamut is the portable light kernel's arithmetic on 8 pixels. It returns steps of light.
func intoGamut(c [4]vector) (steps [3]vector) {
	toFloat := func(v vector) vector { return op2(YMM, VCVTDQ2PS, v) }
	lack := ymm(VPMINSD, ymm(VPMINSD, dwords(0), c[0]), ymm(VPMINSD, c[1], c[2]))
	r, g, b := ymm(VPSUBD, lack, c[0]), ymm(VPSUBD, lack, c[1]), ymm(VPSUBD, lack, c[2])
	brightest := ymm(VPMAXSD, ymm(VPMAXSD, dwords(1), r), ymm(VPMAXSD, g, b))
	keepsLuminance := ymm(VDIVPS, toFloat(ymm(VPSUBD, lack, c[3])), toFloat(c[3]))
	fits := ymm(VDIVPS, toFloat(brightest), load(floats(lightOne)))
	scale := ymm(VMULPS, floats(float32(lightSteps)/lightOne), ymm(VMINPS, fits, keepsLuminance))
	for i, channel := range []vector{r, g, b} {
		steps[i] = op2(YMM, VCVTTPS2DQ, ymm(VMULPS, scale, toFloat(channel)))
	}
	return steps
}

// light computes a whole block before it encodes any, so that the scalar
// look-ups do not wait on the divisions.
func light() {
	function("lightAVX2", "dst, src []byte, t *LightTable")
	dst, src, table := param("dst", 3), param("src", 4), Load(Param("t"), GP64())
	steps := AllocLocal(32 * 3 * 4)
	blocks(length("src", 2), 32, func(pixel reg.Register) {
		from, to := src.pointer(pixel), dst.pointer(pixel)
		for group := range 4 {
			var pixels [4]vector
			for i := range pixels {
				pixels[i] = emitted(table, from.Offset(32*group+4*i))
				VINSERTI128(U8(1), emitted(table, from.Offset(32*group+4*i+16)).AsX(), pixels[i], pixels[i])
			}
			for channel, v := range intoGamut(transpose(pixels)) {
				VMOVDQU(v, steps.Offset(128*channel+32*group))
			}
		}
		for i := range 32 {
			for channel := range 3 {
				step := GP64()
				MOVL(steps.Offset(128*channel+4*i), step.As32())
				MOVB(loadByte(Mem{Base: table, Index: step, Scale: 1, Disp: encodeAt}).As8(), to.Offset(3*i+channel))
			}
		}
	})
}

package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// order says which pixel of a block sits in byte i of a vector.
type order func(i int) int

func natural(i int) int { return i }

// secondTable in an index of a two-table permute picks from the second.
const secondTable = 64

func uyvy512(wanted order) source {
	src, u := param("src", 2), avx512.holding(append(ycbcrConstants, 0xFF)...)
	// Each word gathers two bytes of one pair: both lumas, or Cb and Cr.
	pairBytes := func(first int) vector {
		return load512(constant(64, func(i int) int { return 4*(i/2) + first + i%2*2 }))
	}
	lumaBytes, chromaBytes := pairBytes(1), pairBytes(0)
	reorder := load512(constant(64, func(i int) int { return wanted(i)/16*16 + pairedByte(wanted(i)) }))

	return func(pixel reg.Register, deliver func(int, vector)) {
		fetchAhead(src.at(pixel), 128)
		gather := func(indices vector) (low, high vector) {
			v := load512(src.at(pixel))
			VPERMT2B(src.at(pixel).Offset(64), indices, v)
			return u.lowAndHigh(v)
		}
		first, second := gather(lumaBytes)
		cb, cr := gather(chromaBytes)
		u.pairs(first, second, cb, cr, func(colour int, levels vector) { deliver(colour, zmm(VPERMB, levels, reorder)) })
	}
}

// pickFrom3 returns a vector whose byte i is byte at(i) of three inputs laid end to end.
func pickFrom3(inputs [3]vector, at func(i int) int) vector {
	v := load512(constant(64, at))
	VPERMI2B(inputs[1], inputs[0], v)
	VPERMT2B(inputs[2], load512(constant(64, func(i int) int {
		if at(i) >= 128 {
			return secondTable + at(i) - 128
		}
		return i
	})), v)
	return v
}

// loadTriples512 loads 64 three-byte pixels, and returns a function that gives byte n of each.
func loadTriples512(from Mem, wanted order) func(n int) vector {
	inputs := [3]vector{load512(from), load512(from.Offset(64)), load512(from.Offset(128))}
	return func(n int) vector { return pickFrom3(inputs, func(i int) int { return 3*wanted(i) + n }) }
}

// storeTriples512 interleaves three planes, in which pixel p sits in byte place(p).
func storeTriples512(planes [3]vector, place func(pixel int) int, to Mem) {
	for first := 0; first < 192; first += 64 {
		VMOVDQU64(pickFrom3(planes, func(i int) int { return (first+i)%3*64 + place((first+i)/3) }), to.Offset(first))
	}
}

func rgb512(wanted order) source {
	src := param("src", 3)
	return func(pixel reg.Register, deliver func(int, vector)) {
		component := loadTriples512(src.at(pixel), wanted)
		for colour := range 3 {
			deliver(colour, component(colour))
		}
	}
}

func crYCb512(wanted order) source {
	src, u := param("src", 3), avx512.holding(append(ycbcrConstants, 0xFF)...)
	return func(pixel reg.Register, deliver func(int, vector)) {
		component := loadTriples512(src.at(pixel), func(i int) int { return wanted(i/16*16 + pairedByte(i)) })
		u.singles(component(1), component(2), component(0), deliver)
	}
}

func to30AVX512(name string, newSource func(order) source) {
	function(name, "dst, src []byte, t *Table30")
	dst, table, from := param("dst", 4), pointerParam("t"), newSource(wordPixel)
	blocks(length("dst", 2), 64, func(pixel reg.Register) {
		var w wordBytes
		from(pixel, func(colour int, levels vector) { w.add(colour, levels, table) })
		w.storeWords(dst.at(pixel))
	})
}

func uyvyTo30AVX512()  { to30AVX512("uyvyTo30AVX512", uyvy512) }
func rgbTo30AVX512()   { to30AVX512("rgbTo30AVX512", rgb512) }
func crYCbTo30AVX512() { to30AVX512("crYCbTo30AVX512", crYCb512) }

// throughTable8 returns a source's levels as the function's Table8 maps them.
func throughTable8(from source) source {
	table := pointerParam("t")
	return func(pixel reg.Register, deliver func(int, vector)) {
		from(pixel, func(colour int, levels vector) {
			deliver(colour, lookUp64(levels, topBits(levels), table.Offset(256*colour)))
		})
	}
}

func uyvyTo24AVX512() {
	function("uyvyTo24AVX512", "dst, src []byte, t *Table8")
	dst, from := param("dst", 3), throughTable8(uyvy512(natural))
	blocks(length("src", 1), 64, func(pixel reg.Register) {
		var planes [3]vector
		from(pixel, func(colour int, v vector) { planes[colour] = v })
		storeTriples512(planes, natural, dst.at(pixel))
	})
}

func uyvyToPlanesAVX512() {
	function("uyvyToPlanesAVX512", "r, g, b, src []byte, t *Table8")
	rgb, from := rgbParams(), throughTable8(uyvy512(natural))
	blocks(length("r", 0), 64, func(pixel reg.Register) {
		from(pixel, func(colour int, v vector) { VMOVDQU64(v, rgb[colour].at(pixel)) })
	})
}

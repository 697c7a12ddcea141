package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// topBits returns the mask of the levels that are 128 or more.
func topBits(levels vector) reg.OpmaskVirtual {
	k := K()
	VPMOVB2M(levels, k)
	return k
}

// lookUp64 maps 64 bytes through a 256-byte table, half of it for each permute.
func lookUp64(levels vector, top reg.OpmaskVirtual, table Mem) vector {
	low, high := load512(table), load512(table.Offset(128))
	VPERMT2B(table.Offset(64), levels, low)
	VPERMT2B(table.Offset(192), levels, high)
	VMOVDQU8(high, top, low)
	return low
}

func lookup8AVX512() {
	function("lookup8AVX512", "dst, src []byte, table *[256]byte")
	dst, src, table := param("dst", 1), param("src", 1), pointerParam("table")
	blocks(length("dst", 0), 64, func(pixel reg.Register) {
		levels := load512(src.at(pixel))
		VMOVDQU64(lookUp64(levels, topBits(levels), table), dst.at(pixel))
	})
}

// wordPixel says which pixel must sit in byte i of the levels for storeWords to
// write them in order. Its unpacks stay within lanes, so lane l gives pixels
// 4l to 4l+3 of each of the four stores.
func wordPixel(i int) int { return i%16/4*16 + i/16*4 + i%4 }

// wordBytes holds byte 0, 1, 2 and 3 of 64 words while the colours are added.
type wordBytes [4]vector

func (w *wordBytes) add(colour int, levels vector, table Mem) {
	top := topBits(levels)
	for half := range 2 {
		part := lookUp64(levels, top, table.Offset(table30Bytes+512*colour+256*half))
		if n := 2 - colour + half; w[n] == nil {
			w[n] = part
		} else {
			w[n] = zmm(VPORQ, part, w[n])
		}
	}
}

func (w *wordBytes) storeWords(to Mem) {
	for i, unpack := range []instruction{VPUNPCKLBW, VPUNPCKHBW} {
		low, high := zmm(unpack, w[1], w[0]), zmm(unpack, w[3], w[2])
		VMOVDQU64(zmm(VPUNPCKLWD, high, low), to.Offset(128*i))
		VMOVDQU64(zmm(VPUNPCKHWD, high, low), to.Offset(128*i+64))
	}
}

func lookup30AVX512() {
	function("lookup30AVX512", "dst, r, g, b []byte, t *Table30")
	dst, rgb, table := param("dst", 4), rgbParams(), pointerParam("t")
	order := load512(constant(64, wordPixel))
	blocks(length("r", 0), 64, func(pixel reg.Register) {
		var w wordBytes
		for colour, plane := range rgb {
			w.add(colour, zmm(VPERMB, plane.at(pixel), order), table)
		}
		w.storeWords(dst.at(pixel))
	})
}

func uyvyTo30AVX512() {
	function("uyvyTo30AVX512", "dst, src []byte, t *Table30")
	dst, src, table := param("dst", 4), param("src", 2), pointerParam("t")

	u := avx512.holding(append(ycbcrConstants, 0xFF)...)
	// Each word gathers two bytes of one pair: both lumas, or Cb and Cr.
	pairBytes := func(first int) vector {
		return load512(constant(64, func(i int) int { return 4*(i/2) + first + i%2*2 }))
	}
	lumaOrder, chromaOrder := pairBytes(1), pairBytes(0)
	order := load512(constant(64, func(i int) int { return wordPixel(i)/16*16 + pairedByte(wordPixel(i)) }))

	blocks(length("src", 1), 64, func(pixel reg.Register) {
		gather := func(order vector) (low, high vector) {
			v := load512(src.at(pixel))
			VPERMT2B(src.at(pixel).Offset(64), order, v)
			return u.lowAndHigh(v)
		}
		first, second := gather(lumaOrder)
		cb, cr := gather(chromaOrder)
		var w wordBytes
		u.pairs(first, second, cb, cr, func(colour int, levels vector) {
			w.add(colour, zmm(VPERMB, levels, order), table)
		})
		w.storeWords(dst.at(pixel))
	})
}

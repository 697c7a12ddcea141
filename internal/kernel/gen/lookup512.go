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
	fetchAhead(to, 256)
	for i, unpack := range []instruction{VPUNPCKLBW, VPUNPCKHBW} {
		low, high := zmm(unpack, w[1], w[0]), zmm(unpack, w[3], w[2])
		VMOVDQU64(zmm(VPUNPCKLWD, high, low), to.Offset(128*i))
		VMOVDQU64(zmm(VPUNPCKHWD, high, low), to.Offset(128*i+64))
	}
}

func lookup30AVX512() {
	function("lookup30AVX512", "dst, r, g, b []byte, t *Table30")
	dst, rgb, table := param("dst", 4), rgbParams(), pointerParam("t")
	reorder := load512(constant(64, wordPixel))
	blocks(length("r", 0), 64, func(pixel reg.Register) {
		var w wordBytes
		for colour, plane := range rgb {
			w.add(colour, zmm(VPERMB, plane.at(pixel), reorder), table)
		}
		w.storeWords(dst.at(pixel))
	})
}

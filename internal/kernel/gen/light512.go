package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lightAVX512 looks each code's share up with permutes, and multiplies it by the sub-pixel's full light.
func lightAVX512() {
	function("lightAVX512", "dst, src []byte, t *LightTable")
	dst, src, table := param("dst", 3), param("src", 4), pointerParam("t")
	l := newLighter(avx512.holding(0, 0x0101, 512, 24, 3072, 6), table)

	lookUp := func(pixel reg.Register, shares Mem) {
		for colour, codes := range codesOf(src.at(pixel)) {
			for half, v := range l.shares(codes, table.Offset(lightShares+2048*colour)) {
				VMOVDQU64(v, shares.Offset(128*colour+64*half))
			}
		}
	}
	encode := func(pixel reg.Register, shares Mem) {
		first, second := l.intoGamut(l.weigh(shares, table)), l.intoGamut(l.weigh(shares.Offset(64), table))
		var planes [3]vector
		for i := range planes {
			planes[i] = l.pack(halves{first[i], second[i]}.each(func(steps vector) vector {
				place := l.place(steps)
				segment := l.segment(place)
				return l.encode(place, zmm(VPERMW, table.Offset(lightStarts), segment), zmm(VPERMW, table.Offset(lightRises), segment))
			}))
		}
		fetchAhead(dst.at(pixel), 192)
		storeTriples512(planes, packedByte, dst.at(pixel))
	}
	staggeredBlocks(length("src", 2), 64, step{lookUp, 100}, step{encode, 250})
}

// codesOf returns the red, green and blue codes of 64 pixels, each in the low 10 bits of a word.
func codesOf(src Mem) (codes [3]halves) {
	for colour := range codes {
		firstByte, shift := 2-colour, uint8(4-2*colour)
		indices := load512(constant(64, func(i int) int { return i/2*4 + firstByte + i%2 }))
		for half := range 2 {
			v := load512(src.Offset(128 * half))
			VPERMT2B(src.Offset(128*half+64), indices, v)
			if shift > 0 {
				v = avx512.shiftRight(v, shift)
			}
			codes[colour][half] = v
		}
	}
	return codes
}

// shares maps codes through 1024 low bytes and 1024 high bytes. A permute reaches
// 128 entries, so each eighth of the table in turn replaces the indices that fall in it.
func (l lighter) shares(codes halves, table Mem) halves {
	low := l.pack(codes.each(func(v vector) vector { return l.and(v, 127) }))
	high := zmm(VMOVDQA64, low)
	eighth := l.pack(codes.each(func(v vector) vector { return l.shiftRight(l.shiftLeft(v, 6), 13) }))
	for n := range 8 {
		if n > 0 {
			VPSUBB(l.words(0x0101), eighth, eighth)
		}
		inside := K()
		VPTESTNMB(eighth, eighth, inside)
		for plane, v := range []vector{low, high} {
			entries := table.Offset(1024*plane + 128*n)
			VPERMI2B(entries.Offset(64), load512(entries), inside, v)
		}
	}
	return l.widen(low, high)
}

// weigh returns the linear R, G, B and luminance of 32 pixels.
func (l lighter) weigh(shares, table Mem) (light [4]vector) {
	for colour := range 3 {
		share := load512(shares.Offset(128 * colour))
		for lane := range light {
			product := zmm(VPMULHRSW, table.Offset(lightWeights+64*(4*colour+lane)), share)
			if colour > 0 {
				product = l.add(product, light[lane])
			}
			light[lane] = product
		}
	}
	return light
}

// packedByte says where pack leaves pixel i of two vectors of 32.
func packedByte(i int) int { return i%32/8*16 + i/32*8 + i%8 }

package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// AVX2 has no byte permute wide enough for a 256-entry table, and its gathers are
// no faster than plain loads, so these kernels look up with unrolled scalar code.

func loadByte(m Mem) reg.GPVirtual {
	v := GP64()
	MOVBLZX(m, v.As32())
	return v
}

func lookup8AVX2() {
	function("lookup8AVX2", "dst, src []byte, table *[256]byte")
	dst, src, table := param("dst", 1), param("src", 1), Load(Param("table"), GP64())
	blocks(length("dst", 0), 32, func(pixel reg.Register) {
		from, to := src.pointer(pixel), dst.pointer(pixel)
		for i := range 32 {
			MOVB(loadByte(Mem{Base: table, Index: loadByte(from.Offset(i)), Scale: 1}).As8(), to.Offset(i))
		}
	})
}

// lookUpWord stores the word for the three levels at the given addresses.
func lookUpWord(table reg.Register, levels [3]Mem, to Mem) {
	word := GP32()
	for colour, level := range levels {
		entry := Mem{Base: table, Index: loadByte(level), Scale: 4, Disp: 1024 * colour}
		if colour == 0 {
			MOVL(entry, word)
		} else {
			ORL(entry, word)
		}
	}
	MOVL(word, to)
}

func lookup30AVX2() {
	function("lookup30AVX2", "dst, r, g, b []byte, t *Table30")
	dst, rgb, table := param("dst", 4), rgbParams(), Load(Param("t"), GP64())
	blocks(length("r", 0), 16, func(pixel reg.Register) {
		r, g, b, to := rgb[0].pointer(pixel), rgb[1].pointer(pixel), rgb[2].pointer(pixel), dst.pointer(pixel)
		for i := range 16 {
			lookUpWord(table, [3]Mem{r.Offset(i), g.Offset(i), b.Offset(i)}, to.Offset(4*i))
		}
	})
}

func uyvyTo30AVX2() {
	function("uyvyTo30AVX2", "dst, src []byte, t *Table30")
	dst, src, table := param("dst", 4), param("src", 2), Load(Param("t"), GP64())
	levels := AllocLocal(3 * 32)
	blocks(length("src", 1), 32, func(pixel reg.Register) {
		chroma, luma := evenAndOdd(src.at(pixel))
		first, second := lowAndHigh(luma)
		cb, cr := lowAndHigh(chroma)
		convert256.pairs(first, second, cb, cr, func(channel int, bytes vector) { VMOVDQU(bytes, levels.Offset(32*channel)) })
		to := dst.pointer(pixel)
		for i := range 32 {
			r := levels.Offset(i/16*16 + pairedByte(i))
			lookUpWord(table, [3]Mem{r, r.Offset(32), r.Offset(64)}, to.Offset(4*i))
		}
	})
}

func grayDecode() {
	function("grayDecodeAVX2", "dst, src []byte")
	const each = 1 | 1<<10 | 1<<20
	dst, src := param("dst", 4), param("src", 4)
	blocks(length("src", 2), 32, func(pixel reg.Register) {
		for offset := 0; offset < 128; offset += 32 {
			v := ymm(VPAND, dwords(0x3FF*each), load(src.at(pixel).Offset(offset)))
			for _, shift := range []uint8{1, 2, 4, 8} {
				v = ymm(VPXOR, ymm(VPAND, dwords(0x3FF>>shift*each), ymm(VPSRLD, U8(shift), v)), v)
			}
			VMOVDQU(v, dst.at(pixel).Offset(offset))
		}
	})
}

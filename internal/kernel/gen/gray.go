package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachCode times a 10-bit mask is that mask on all three codes of a word. Each step
// of the decoding folds in the bits one, two, four or eight places up, within its code.
const eachCode = 1 | 1<<10 | 1<<20

var grayShifts = []uint8{1, 2, 4, 8}

func grayDecodeAVX2() {
	function("grayDecodeAVX2", "dst, src []byte")
	dst, src := param("dst", 4), param("src", 4)
	blocks(length("src", 2), 32, func(pixel reg.Register) {
		fetchAhead(dst.at(pixel), 128)
		for offset := 0; offset < 128; offset += 32 {
			v := ymm(VPAND, dwords(0x3FF*eachCode), load(src.at(pixel).Offset(offset)))
			for _, shift := range grayShifts {
				v = ymm(VPXOR, ymm(VPAND, dwords(0x3FF>>shift*eachCode), ymm(VPSRLD, U8(shift), v)), v)
			}
			VMOVDQU(v, dst.at(pixel).Offset(offset))
		}
	})
}

func grayDecodeAVX512() {
	function("grayDecodeAVX512", "dst, src []byte")
	const firstXorOthersAnded = 0xF0 ^ 0xCC&0xAA
	dst, src, codes, masks := param("dst", 4), param("src", 4), load512(dwords(0x3FF*eachCode)), []vector{}
	for _, shift := range grayShifts {
		masks = append(masks, load512(dwords(0x3FF>>shift*eachCode)))
	}
	blocks(length("src", 2), 64, func(pixel reg.Register) {
		fetchAhead(dst.at(pixel), 256)
		for offset := 0; offset < 256; offset += 64 {
			v := zmm(VPANDD, src.at(pixel).Offset(offset), codes)
			for i, shift := range grayShifts {
				VPTERNLOGD(U8(firstXorOthersAnded), masks[i], zmm(VPSRLD, U8(shift), v), v)
			}
			VMOVDQU64(v, dst.at(pixel).Offset(offset))
		}
	})
}

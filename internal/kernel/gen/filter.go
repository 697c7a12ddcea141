package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	fractionBits = 13
	sliceSize    = 24
)

func broadcastBias() vector {
	v := YMM()
	VMOVD(Load(Param("bias"), GP32()), v.AsX())
	VPBROADCASTD(v.AsX(), v)
	return v
}

func clone(v vector) vector {
	c := YMM()
	VMOVDQA(v, c)
	return c
}

// toWords drops the fraction bits of two vectors of sums and packs them.
func toWords(a, b vector) vector {
	return ymm(VPACKSSDW, ymm(VPSRAD, U8(fractionBits), b), ymm(VPSRAD, U8(fractionBits), a))
}

// mix takes the rows two at a time, since VPMADDWD sums two products.
func mix() {
	function("mixAVX2", "dst []byte, rows [][]byte, weights []int16, bias int32")
	dst, bias, zeros := param("dst", 1), broadcastBias(), zero()
	blocks(length("dst", 0), 32, func(pixel reg.Register) {
		sums := [4]vector{clone(bias), clone(bias), clone(bias), clone(bias)}
		rows, weights, left := param("rows", 1).base, param("weights", 1).base, length("rows", 0)
		loadRow := func(n int) vector {
			p := GP64()
			MOVQ(Mem{Base: rows, Disp: n * sliceSize}, p)
			return load(row{p, 1}.at(pixel))
		}
		accumulate := func(a, b, weight vector) {
			for i, unpack := range []instruction{VPUNPCKLBW, VPUNPCKHBW} {
				both := ymm(unpack, b, a)
				VPADDD(ymm(VPMADDWD, weight, ymm(VPUNPCKLBW, zeros, both)), sums[2*i], sums[2*i])
				VPADDD(ymm(VPMADDWD, weight, ymm(VPUNPCKHBW, zeros, both)), sums[2*i+1], sums[2*i+1])
			}
		}

		Label("pair")
		CMPQ(left, U8(1))
		JB(LabelRef("store"))
		JE(LabelRef("last"))
		accumulate(loadRow(0), loadRow(1), ymm(VPBROADCASTD, Mem{Base: weights}))
		ADDQ(U8(2*sliceSize), rows)
		ADDQ(U8(4), weights)
		SUBQ(U8(2), left)
		JMP(LabelRef("pair"))
		Label("last")
		accumulate(loadRow(0), zeros, ymm(VPBROADCASTW, Mem{Base: weights}))
		Label("store")
		VMOVDQU(ymm(VPACKUSWB, toWords(sums[2], sums[3]), toWords(sums[0], sums[1])), dst.at(pixel))
	})
}

// resample reads the layout that kernel.NewColumns describes.
func resample() {
	function("resampleAVX2", "dst, src, packed []byte, pairs int, bias int32")
	dst, src, packed, bias := param("dst", 1), param("src", 1), param("packed", 1).base, broadcastBias()
	blocks(length("dst", 0), 8, func(pixel reg.Register) {
		low, high := GP64(), GP64()
		MOVL(Mem{Base: packed}, low.As32())
		MOVL(Mem{Base: packed, Disp: 4}, high.As32())
		order, sum, left := load(Mem{Base: packed, Disp: 32}), clone(bias), Load(Param("pairs"), GP64())
		ADDQ(U8(64), packed)

		Label("pair")
		inputs := loadLow(src.at(low))
		VINSERTI128(U8(1), src.at(high), inputs, inputs)
		VPADDD(ymm(VPMADDWD, Mem{Base: packed}, ymm(VPSHUFB, order, inputs)), sum, sum)
		ADDQ(U8(2), low)
		ADDQ(U8(2), high)
		ADDQ(U8(32), packed)
		DECQ(left)
		JNZ(LabelRef("pair"))

		VPSRAD(U8(fractionBits), sum, sum)
		packedSums := XMM()
		VEXTRACTI128(U8(1), sum, packedSums)
		VPACKSSDW(packedSums, sum.AsX(), packedSums)
		VPACKUSWB(packedSums, packedSums, packedSums)
		VMOVQ(packedSums, dst.at(pixel))
	})
}

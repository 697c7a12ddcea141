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

// broadcast fills a vector with a 32-bit argument, or with its low half.
func broadcast(op instruction, name string) vector {
	v := XMM()
	VMOVD(Load(Param(name), GP32()), v)
	return ymm(op, v)
}

func clone(v vector) vector {
	c := YMM()
	VMOVDQA(v, c)
	return c
}

// toBytes drops the fraction bits of 32 sums and limits them to 0–255.
func toBytes(sums [4]vector) vector {
	whole := func(n int) vector { return ymm(VPSRAD, U8(fractionBits), sums[n]) }
	return avx2.pack(halves{ymm(VPACKSSDW, whole(1), whole(0)), ymm(VPACKSSDW, whole(3), whole(2))})
}

// mix takes the rows two at a time, since VPMADDWD sums two products.
func mix() {
	function("mixAVX2", "dst []byte, rows [][]byte, weights []int16, bias int32")
	dst, bias, zeros := param("dst", 1), broadcast(VPBROADCASTD, "bias"), zero()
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
		VMOVDQU(toBytes(sums), dst.at(pixel))
	})
}

// resample reads the layout that kernel.Columns describes.
func resample() {
	function("resampleAVX2", "dst, src, packed []byte, pairs int, bias int32")
	dst, packed, bias := param("dst", 1), Mem{Base: param("packed", 1).base}, broadcast(VPBROADCASTD, "bias")
	blocks(length("dst", 0), 32, func(pixel reg.Register) {
		var offsets [8]reg.Register
		for quad := range offsets {
			offsets[quad] = load32(packed.Offset(4 * quad))
		}
		var orders, sums [4]vector
		for n := range orders {
			orders[n], sums[n] = load(packed.Offset(32+32*n)), clone(bias)
		}
		ADDQ(U32(32+128), packed.Base)
		src, left := param("src", 1), Load(Param("pairs"), GP64())

		Label("pair")
		for n, sum := range sums {
			inputs := ymm(setHighLane, src.at(offsets[n+4]), loadLow(src.at(offsets[n])))
			VPADDD(ymm(VPMADDWD, packed.Offset(32*n), ymm(VPSHUFB, orders[n], inputs)), sum, sum)
		}
		ADDQ(U8(2), src.base)
		ADDQ(U32(128), packed.Base)
		DECQ(left)
		JNZ(LabelRef("pair"))

		VMOVDQU(toBytes(sums), dst.at(pixel))
	})
}

// shrink reads the layout that kernel.NewChipColumns describes.
func shrink() {
	function("shrinkAVX2", "dst, src, packed []byte, half, reciprocal uint32")
	dst, src, packed := param("dst", 1), param("src", 1), Mem{Base: param("packed", 1).base}
	half, reciprocal := broadcast(VPBROADCASTW, "half"), broadcast(VPBROADCASTW, "reciprocal")
	blocks(length("dst", 0), 32, func(pixel reg.Register) {
		var outputs halves
		for n := range outputs {
			inputs := ymm(setHighLane, src.at(load32(packed.Offset(4*n+8))), loadLow(src.at(load32(packed.Offset(4*n)))))
			sums := ymm(VPMADDUBSW, packed.Offset(16+64+32*n), ymm(VPSHUFB, packed.Offset(16+32*n), inputs))
			outputs[n] = ymm(VPMULHUW, reciprocal, avx2.add(sums, half))
		}
		VMOVDQU(avx2.pack(outputs), dst.at(pixel))
		ADDQ(U32(16+2*64), packed.Base)
	})
}

package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type vector = reg.VecVirtual

// instruction is one of avo's instruction functions. Those with AVX-512 forms are variadic.
type instruction any

// unit writes expressions for one size of vector. Its arithmetic is on 16-bit lanes.
type unit struct {
	fresh            func() vector
	move, bitwiseAnd instruction
	held             map[int]vector // constants that are in registers
}

var (
	avx2   = unit{fresh: YMM, move: VMOVDQU, bitwiseAnd: VPAND}
	avx512 = unit{fresh: ZMM, move: VMOVDQU64, bitwiseAnd: VPANDQ}
)

// op runs an instruction into a new register.
func (u unit) op(op instruction, sources ...Op) vector {
	v := u.fresh()
	switch op := op.(type) {
	case func(...Op):
		op(append(sources, v)...)
	case func(Op, Op):
		op(sources[0], v)
	case func(Op, Op, Op):
		op(sources[0], sources[1], v)
	default:
		panic(fmt.Sprintf("unexpected instruction type %T", op))
	}
	pause()
	return v
}

func ymm(op instruction, sources ...Op) vector { return avx2.op(op, sources...) }
func zmm(op instruction, sources ...Op) vector { return avx512.op(op, sources...) }

// holding loads constants into spare registers.
func (u unit) holding(values ...int) unit {
	u.held = map[int]vector{}
	for _, v := range values {
		u.held[v] = u.op(u.move, words(v))
	}
	return u
}

func (u unit) words(v int) Op {
	if held, ok := u.held[v]; ok {
		return held
	}
	return words(v)
}

// register is words for an operand that cannot be in memory.
func (u unit) register(v int) vector {
	if held, ok := u.held[v]; ok {
		return held
	}
	return u.op(u.move, words(v))
}

func (u unit) add(a, b vector) vector              { return u.op(VPADDW, b, a) }
func (u unit) subtract(a, b vector) vector         { return u.op(VPSUBW, b, a) }
func (u unit) plus(a vector, k int) vector         { return u.op(VPADDW, u.words(k), a) }
func (u unit) times(a vector, k int) vector        { return u.op(VPMULLW, u.words(k), a) }
func (u unit) and(a vector, k int) vector          { return u.op(u.bitwiseAnd, u.words(k), a) }
func (u unit) atMost(a vector, k int) vector       { return u.op(VPMINSW, u.words(k), a) }
func (u unit) atLeast(a vector, k int) vector      { return u.op(VPMAXSW, u.words(k), a) }
func (u unit) shiftLeft(a vector, n uint8) vector  { return u.op(VPSLLW, U8(n), a) }
func (u unit) shiftRight(a vector, n uint8) vector { return u.op(VPSRLW, U8(n), a) }

// halves holds 16-bit values for a vector's worth of bytes.
type halves [2]vector

// pack narrows words to bytes, and widen undoes it. Both work within 128-bit lanes.
func (u unit) pack(h halves) vector { return u.op(VPACKUSWB, h[1], h[0]) }
func (u unit) widen(low, high vector) halves {
	return halves{u.op(VPUNPCKLBW, high, low), u.op(VPUNPCKHBW, high, low)}
}

func (h halves) each(f func(vector) vector) halves { return halves{f(h[0]), f(h[1])} }

func load(m Mem) vector    { return ymm(VMOVDQU, m) }
func load512(m Mem) vector { return zmm(VMOVDQU64, m) }

// loadLow loads the low lane. It writes the whole register, or avo would keep the high lane alive.
func loadLow(m Mem) vector { return ymm(VBROADCASTI128, m) }

// loadLanes loads 16 bytes into each lane, the second from gap bytes further on.
func loadLanes(m Mem, gap int) vector { return ymm(setHighLane, m.Offset(gap), loadLow(m)) }

func setHighLane(high, low, dst Op) { VINSERTI128(U8(1), high, low, dst) }

func storeLanes(v vector, m Mem, gap int) {
	VMOVDQU(v.AsX(), m)
	VEXTRACTI128(U8(1), v, m.Offset(gap))
}

func zero() vector {
	v := YMM()
	VPXOR(v, v, v)
	return v
}

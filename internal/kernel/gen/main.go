// Command gen writes the amd64 assembly of package kernel. Run it with `make generate`.
//
// Operands are in Go's order: sources first, destination last.
package main

import (
	"encoding/binary"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	// Only the names matter, so the generator need not load the package that it writes.
	Package("github.com/microdisplay/microdisplay/internal/kernel/gen/tables")

	split2()
	split3()
	split4()
	merge2()
	merge3()
	toRGB444()
	toRGB422()
	mix()
	resample()
	lookup8AVX2()
	lookup30AVX2()
	uyvyTo30AVX2()
	grayDecode()
	light()
	lookup8AVX512()
	lookup30AVX512()
	uyvyTo30AVX512()
	Generate()
}

type vector = reg.VecVirtual

func function(name, parameters string) {
	TEXT(name, NOSPLIT, "func("+parameters+")")
	Pragma("noescape")
}

// row is a slice argument, addressed at the current pixel.
type row struct {
	base          reg.Register
	bytesPerPixel int
}

func param(name string, bytesPerPixel int) row {
	return row{Load(Param(name).Base(), GP64()), bytesPerPixel}
}

// at returns the address of a pixel.
func (r row) at(pixel reg.Register) Mem {
	if r.bytesPerPixel == 3 {
		tripled := GP64()
		LEAQ(Mem{Base: pixel, Index: pixel, Scale: 2}, tripled)
		return Mem{Base: r.base, Index: tripled, Scale: 1}
	}
	return Mem{Base: r.base, Index: pixel, Scale: uint8(r.bytesPerPixel)}
}

// pointer is at, held in one register, for code that addresses a block many times.
func (r row) pointer(pixel reg.Register) Mem {
	p := GP64()
	LEAQ(r.at(pixel), p)
	return Mem{Base: p}
}

// length returns a slice argument's length, shifted right.
func length(name string, shift uint8) reg.Register {
	n := Load(Param(name).Len(), GP64())
	if shift > 0 {
		SHRQ(U8(shift), n)
	}
	return n
}

// blocks runs body over n pixels and returns from the function. n must be at
// least one block. The last block is moved back to end with the row.
func blocks(n reg.Register, size int, body func(pixel reg.Register)) {
	pixel := GP64()
	XORQ(pixel, pixel)
	SUBQ(U8(size), n)
	Label("block")
	body(pixel)
	CMPQ(pixel, n)
	JAE(LabelRef("done"))
	ADDQ(U8(size), pixel)
	CMPQ(pixel, n)
	CMOVQHI(n, pixel)
	JMP(LabelRef("block"))
	Label("done")
	VZEROUPPER()
	RET()
}

var constants = map[string]Mem{}

// constant returns read-only data of size bytes, made once.
func constant(size int, byteAt func(i int) int) Mem {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(byteAt(i))
	}
	m, ok := constants[string(data)]
	if !ok {
		m = GLOBL(fmt.Sprintf("constant%d", len(constants)), RODATA|NOPTR)
		for i := 0; i < size; i += 8 {
			DATA(i, U64(binary.LittleEndian.Uint64(data[i:])))
		}
		constants[string(data)] = m
	}
	return m
}

// words and dwords return a vector's worth of one 16-bit or 32-bit value.
func words(v int) Mem  { return constant(64, func(i int) int { return v >> (i % 2 * 8) }) }
func dwords(v int) Mem { return constant(32, func(i int) int { return v >> (i % 4 * 8) }) }

// zeroByte in a VPSHUFB pattern clears the byte.
const zeroByte = 0x80

// shuffle returns a VPSHUFB pattern that is the same in both lanes.
func shuffle(from func(i int) int) Mem { return constant(32, func(i int) int { return from(i % 16) }) }

// instruction is one of avo's instruction functions. Those with AVX-512 forms are variadic.
type instruction any

func emit(op instruction, operands ...Op) {
	switch op := op.(type) {
	case func(...Op):
		op(operands...)
	case func(Op, Op, Op):
		op(operands[0], operands[1], operands[2])
	default:
		panic(fmt.Sprintf("unexpected instruction type %T", op))
	}
}

// op2 and op3 run an instruction into a new register of the size that fresh makes.
func op2(fresh func() vector, op instruction, a Op) vector {
	v := fresh()
	emit(op, a, v)
	return v
}

func op3(fresh func() vector, op instruction, b, a Op) vector {
	v := fresh()
	emit(op, b, a, v)
	return v
}

// ymm is op3 for AVX2: a OP b, in the order of the assembly.
func ymm(op instruction, b, a Op) vector { return op3(YMM, op, b, a) }

func load(m Mem) vector {
	v := YMM()
	VMOVDQU(m, v)
	return v
}

// loadLanes loads 16 bytes into each lane, the second from gap bytes further on.
func loadLanes(m Mem, gap int) vector {
	v := loadLow(m)
	VINSERTI128(U8(1), m.Offset(gap), v, v)
	return v
}

// loadLow loads the low lane. It writes the whole register, or avo would keep the high lane alive.
func loadLow(m Mem) vector {
	v := YMM()
	VBROADCASTI128(m, v)
	return v
}

func storeLanes(v vector, m Mem, gap int) {
	VMOVDQU(v.AsX(), m)
	VEXTRACTI128(U8(1), v, m.Offset(gap))
}

func zero() vector {
	v := YMM()
	VPXOR(v, v, v)
	return v
}

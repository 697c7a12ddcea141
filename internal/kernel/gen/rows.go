package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func function(name, parameters string) {
	TEXT(name, 0, "func("+parameters+")")
	Pragma("noescape")
}

// pointerParam returns the memory that a pointer argument points to.
func pointerParam(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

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
	pixel, last := GP64(), n
	XORQ(pixel, pixel)
	SUBQ(U8(size), last)
	Label("block")
	body(pixel)
	CMPQ(pixel, last)
	JAE(LabelRef("done"))
	advance(pixel, last, size)
	JMP(LabelRef("block"))
	Label("done")
	VZEROUPPER()
	RET()
}

func advance(pixel, last reg.Register, size int) {
	ADDQ(U8(size), pixel)
	CMPQ(pixel, last)
	CMOVQHI(last, pixel)
}

// staggeredBlocks is blocks for work in two steps, which hand over up to 512 bytes on
// the stack. The first step runs a block ahead, so that the second never waits for it.
func staggeredBlocks(n reg.Register, size int, first, second func(pixel reg.Register, buffer Mem)) {
	const bufferSize = 512
	buffer := Mem{Base: GP64()}
	swapBuffers := func() { XORQ(U32(bufferSize), buffer.Base) }
	// Aligned to both together, the two buffers differ in one bit of their address.
	LEAQ(AllocLocal(4*bufferSize).Offset(2*bufferSize), buffer.Base)
	ANDQ(I32(-2*bufferSize), buffer.Base)

	origin := GP64()
	XORQ(origin, origin)
	first(origin, buffer)
	blocks(n, size, func(pixel reg.Register) {
		next := GP64()
		MOVQ(pixel, next)
		advance(next, n, size) // blocks has turned n into the last block's start
		swapBuffers()
		first(next, buffer)
		swapBuffers()
		second(pixel, buffer)
		swapBuffers()
	})
}

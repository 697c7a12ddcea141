package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// AVX2 has no byte permute wide enough for a 256-entry table, so these kernels look
// up with unrolled scalar code. On Zen 5 that is 1.6 times as fast as gathers, and
// 1.4 times as fast as a shuffle for every 16 entries. Loads are what limits it, so
// the levels are fetched four at a time and taken apart in registers.

// bitField returns the control word with which BEXTR takes bits out of a register.
func bitField(first, bits int) reg.Register {
	control := GP32()
	MOVL(U32(bits<<8|first), control)
	return control
}

// byteFields takes 32-bit words apart.
type byteFields struct{ second, third reg.Register }

func newByteFields() byteFields { return byteFields{bitField(8, 8), bitField(16, 8)} }

// take returns byte n of a word. Taking the last uses the word up.
func (f byteFields) take(word reg.GPVirtual, n int) reg.GPVirtual {
	v := GP64()
	switch n {
	case 0:
		MOVBLZX(word.As8(), v.As32())
	case 1:
		BEXTRL(f.second, word.As32(), v.As32())
	case 2:
		BEXTRL(f.third, word.As32(), v.As32())
	default:
		SHRL(U8(24), word.As32())
		return word
	}
	return v
}

func load32(m Mem) reg.GPVirtual {
	v := GP64()
	MOVL(m, v.As32())
	return v
}

// lookUpBytes maps four bytes through a table, and stores them stride bytes apart.
func (f byteFields) lookUpBytes(table, from, to Mem, stride int) {
	levels := load32(from)
	for i := range 4 {
		v := GP64()
		MOVBLZX(table.Idx(f.take(levels, i), 1), v.As32())
		MOVB(v.As8(), to.Offset(stride*i))
	}
}

func lookup8AVX2() {
	function("lookup8AVX2", "dst, src []byte, table *[256]byte")
	dst, src, table, fields := param("dst", 1), param("src", 1), pointerParam("table"), newByteFields()
	blocks(length("dst", 0), 32, func(pixel reg.Register) {
		for first := 0; first < 32; first += 4 {
			fields.lookUpBytes(table, src.at(pixel).Offset(first), dst.at(pixel).Offset(first), 1)
		}
	})
}

// lookUpFour stores the words of the four pixels whose red, green and blue are at the given addresses.
func (f byteFields) lookUpFour(table Mem, from [3]Mem, to Mem) {
	levels := [3]reg.GPVirtual{load32(from[0]), load32(from[1]), load32(from[2])}
	for i := range 4 {
		entry := func(colour int) Mem { return table.Offset(1024*colour).Idx(f.take(levels[colour], i), 4) }
		word := load32(entry(0)).As32()
		ORL(entry(1), word)
		ORL(entry(2), word)
		MOVL(word, to.Offset(4*i))
		pause()
	}
}

func lookup30AVX2() {
	function("lookup30AVX2", "dst, r, g, b []byte, t *Table30")
	dst, rgb, table, fields := param("dst", 4), rgbParams(), pointerParam("t"), newByteFields()
	blocks(length("r", 0), 32, func(pixel reg.Register) {
		to := dst.pointer(pixel)
		fetchAhead(to, 128)
		for first := 0; first < 32; first += 4 {
			var from [3]Mem
			for colour, plane := range rgb {
				from[colour] = plane.at(pixel).Offset(first)
			}
			fields.lookUpFour(table, from, to.Offset(4*first))
		}
	})
}

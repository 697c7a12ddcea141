package main

import (
	"encoding/binary"
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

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

// words, dwords and floats return a vector's worth of one value.
func words(v int) Mem      { return constant(64, func(i int) int { return v >> (i % 2 * 8) }) }
func dwords(v int) Mem     { return constant(64, func(i int) int { return v >> (i % 4 * 8) }) }
func floats(v float32) Mem { return dwords(int(math.Float32bits(v))) }

// zeroByte in a VPSHUFB pattern clears the byte.
const zeroByte = 0x80

// shuffle returns a VPSHUFB pattern that is the same in both lanes.
func shuffle(from func(i int) int) Mem { return constant(32, func(i int) int { return from(i % 16) }) }

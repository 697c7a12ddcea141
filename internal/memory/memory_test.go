package memory

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAllocateGivesExactlySoManyZeros(t *testing.T) {
	for _, size := range []int{0, 1, 2<<20 - 1, 2 << 20, 2<<20 + 1, 3<<20 - 1, 3 << 20, 4<<20 + 5} {
		b := Allocate(size)
		assert.Equal(t, []int{size, size, size}, []int{len(b), cap(b), bytes.Count(b, []byte{0})})
	}
}

//go:build !linux

package memory

// Allocate returns so many zero bytes.
func Allocate(size int) []byte { return make([]byte, size) }

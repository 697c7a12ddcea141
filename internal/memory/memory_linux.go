package memory

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// Allocate returns so many zero bytes, on huge pages if they fill one and the system grants them.
func Allocate(size int) []byte {
	if size < hugePage {
		return make([]byte, size)
	}
	// The last page is a huge one if it would be at least half full. What lies outside is never touched.
	advised := (size + hugePage/2) &^ (hugePage - 1)
	spare := make([]byte, max(size, advised)+hugePage)
	aligned := spare[-uintptr(unsafe.Pointer(&spare[0]))%hugePage:]
	_ = unix.Madvise(aligned[:advised], unix.MADV_HUGEPAGE) // small pages work too
	return aligned[:size:size]
}

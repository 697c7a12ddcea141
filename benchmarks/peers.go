//go:build peers

package benchmarks

/*
#cgo CFLAGS: -O3 -march=native
#cgo LDFLAGS: -lyuv

#include <stdint.h>
#include <libyuv.h>

enum { width = 1280, height = 1024, columns = 1292, padding = 6 };

static int libyuv_chain(uint8_t *dst, const uint8_t *src, const uint8_t *table, int rows) {
	static _Alignas(64) uint8_t argb[4 * width * height];
	int failed = 0;
	for (int y = 0; y < height; y += rows) {
		failed |= UYVYToARGB(src + 2 * width * y, 2 * width, argb, 4 * width, width, rows);
		failed |= RGBColorTable(argb, 4 * width, table, 0, 0, width, rows);
		failed |= ARGBToAR30(argb, 4 * width, dst + 4 * (columns * y + padding), 4 * columns, width, rows);
	}
	return failed;
}

typedef uint16_t narrow __attribute__((vector_size(32), aligned(1), may_alias));
typedef uint32_t wide __attribute__((vector_size(64), aligned(1), may_alias));

// Without padding, every store is aligned.
static void move_data(uint8_t *dst, const uint8_t *src) {
	for (int i = 0; i < width * height / 16; i++)
		((wide *)dst)[i] = __builtin_convertvector(((const narrow *)src)[i], wide);
}
*/
import "C"

import "errors"

// The sizes of the reference job's frames.
const (
	sourceBytes = 2 * C.width * C.height
	wireBytes   = 4 * C.columns * C.height
)

// libyuvChain is the nearest that libyuv comes to the reference job, run on so
// many rows at a time. The table holds B, G, R and A for each level.
func libyuvChain(dst *[wireBytes]byte, src *[sourceBytes]byte, table *[4 * 256]byte, rows int) error {
	if C.libyuv_chain((*C.uint8_t)(&dst[0]), (*C.uint8_t)(&src[0]), (*C.uint8_t)(&table[0]), C.int(rows)) != 0 {
		return errors.New("libyuv refused its arguments")
	}
	return nil
}

// moveData reads two bytes and writes four for each pixel, and computes nothing.
func moveData(dst *[wireBytes]byte, src *[sourceBytes]byte) {
	C.move_data((*C.uint8_t)(&dst[0]), (*C.uint8_t)(&src[0]))
}

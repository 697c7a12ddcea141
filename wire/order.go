package wire

import (
	"encoding/binary"
	"fmt"

	"github.com/microdisplay/microdisplay/internal/names"
)

// Order is the order of the channels in a raw stream. Empty means the bus's own.
//
// On a 24-bit bus it lists the bytes as they lie in memory; x is a byte that
// is written as 0 and ignored on reading. On RGB30 it lists the channels from
// the top of the word, so BGR is ffmpeg's x2bgr10le.
type Order string

// The channel orders. RGB30 takes only the first two.
const (
	RGB  Order = "rgb"
	BGR  Order = "bgr"
	RGBX Order = "rgbx" // ffmpeg's rgb0
	BGRX Order = "bgrx" // ffmpeg's bgr0, and a Linux frame buffer's XRGB8888
)

// ParseOrder returns the order with the given name. An empty name stays empty.
func ParseOrder(name string) (Order, error) {
	if name == "" {
		return "", nil
	}
	return names.Parse("channel order", name, RGB, BGR, RGBX, BGRX)
}

func (o Order) padded() bool { return o == RGBX || o == BGRX }

func (o Order) fits(bus Bus) error {
	switch {
	case o == "" || bus == RGB24 || bus == FPGA24 || bus == YCbCr24:
		return nil
	case bus != RGB30:
		return fmt.Errorf("the %s bus has no R, G and B to put in the order %s: leave out the channel order", bus, o)
	case o.padded():
		return fmt.Errorf("the %s bus has no spare byte for the order %s: use %s or %s", bus, o, RGB, BGR)
	}
	return nil
}

// rowFunc converts one row of pixels. dst and src hold the same number of them.
type rowFunc func(dst, src []byte)

// converters returns the row functions from the bus's own order to o, and back.
func (o Order) converters(bus Bus) (to, from rowFunc) {
	switch {
	case o == BGR && bus == RGB30:
		return swapRedBlue30, swapRedBlue30
	case o == BGR:
		return swapRedBlue24, swapRedBlue24
	case o == RGBX:
		return rgbToRGBX, rgbxToRGB
	case o == BGRX:
		return rgbToBGRX, bgrxToRGB
	default:
		return copyRow, copyRow
	}
}

// The row functions take several pixels at a time through pointers to arrays,
// which spares the bounds checks, and finish the row pixel by pixel.
var (
	little = binary.LittleEndian
	big    = binary.BigEndian
)

const low24 = 1<<24 - 1

func copyRow(dst, src []byte) { copy(dst, src) }

func swapRedBlue30(dst, src []byte) {
	const blue = 0x3FF<<32 | 0x3FF // of two pixels
	swap := func(w uint64) uint64 { return w&blue<<20 | w&(blue<<10) | w>>20&blue }
	i := 0
	for ; i+16 <= len(src); i += 16 {
		d, s := (*[16]byte)(dst[i:i+16]), (*[16]byte)(src[i:i+16])
		little.PutUint64(d[0:], swap(little.Uint64(s[0:])))
		little.PutUint64(d[8:], swap(little.Uint64(s[8:])))
	}
	for ; i < len(src); i += 4 {
		little.PutUint32(dst[i:], uint32(swap(uint64(little.Uint32(src[i:])))))
	}
}

func swapRedBlue24(dst, src []byte) {
	i := 0
	// Each store spills a byte into the next pixel, which is written after it.
	for ; i+13 <= len(src); i += 12 {
		d, s := (*[13]byte)(dst[i:i+13]), (*[13]byte)(src[i:i+13])
		little.PutUint32(d[0:], big.Uint32(s[0:])>>8)
		little.PutUint32(d[3:], big.Uint32(s[3:])>>8)
		little.PutUint32(d[6:], big.Uint32(s[6:])>>8)
		little.PutUint32(d[9:], big.Uint32(s[9:])>>8)
	}
	for ; i < len(src); i += 3 {
		dst[i], dst[i+1], dst[i+2] = src[i+2], src[i+1], src[i]
	}
}

func rgbToRGBX(dst, src []byte) {
	i, j := 0, 0
	for ; i+13 <= len(src); i, j = i+12, j+16 {
		d, s := (*[16]byte)(dst[j:j+16]), (*[13]byte)(src[i:i+13])
		little.PutUint32(d[0:], little.Uint32(s[0:])&low24)
		little.PutUint32(d[4:], little.Uint32(s[3:])&low24)
		little.PutUint32(d[8:], little.Uint32(s[6:])&low24)
		little.PutUint32(d[12:], little.Uint32(s[9:])&low24)
	}
	for ; i < len(src); i, j = i+3, j+4 {
		dst[j], dst[j+1], dst[j+2], dst[j+3] = src[i], src[i+1], src[i+2], 0
	}
}

func rgbToBGRX(dst, src []byte) {
	i, j := 0, 0
	for ; i+13 <= len(src); i, j = i+12, j+16 {
		d, s := (*[16]byte)(dst[j:j+16]), (*[13]byte)(src[i:i+13])
		little.PutUint32(d[0:], big.Uint32(s[0:])>>8)
		little.PutUint32(d[4:], big.Uint32(s[3:])>>8)
		little.PutUint32(d[8:], big.Uint32(s[6:])>>8)
		little.PutUint32(d[12:], big.Uint32(s[9:])>>8)
	}
	for ; i < len(src); i, j = i+3, j+4 {
		dst[j], dst[j+1], dst[j+2], dst[j+3] = src[i+2], src[i+1], src[i], 0
	}
}

func rgbxToRGB(dst, src []byte) {
	i, j := 0, 0
	for ; j+13 <= len(dst); i, j = i+16, j+12 {
		d, s := (*[13]byte)(dst[j:j+13]), (*[16]byte)(src[i:i+16])
		little.PutUint32(d[0:], little.Uint32(s[0:]))
		little.PutUint32(d[3:], little.Uint32(s[4:]))
		little.PutUint32(d[6:], little.Uint32(s[8:]))
		little.PutUint32(d[9:], little.Uint32(s[12:]))
	}
	for ; j < len(dst); i, j = i+4, j+3 {
		dst[j], dst[j+1], dst[j+2] = src[i], src[i+1], src[i+2]
	}
}

func bgrxToRGB(dst, src []byte) {
	i, j := 0, 0
	for ; j+13 <= len(dst); i, j = i+16, j+12 {
		d, s := (*[13]byte)(dst[j:j+13]), (*[16]byte)(src[i:i+16])
		little.PutUint32(d[0:], big.Uint32(s[0:])>>8)
		little.PutUint32(d[3:], big.Uint32(s[4:])>>8)
		little.PutUint32(d[6:], big.Uint32(s[8:])>>8)
		little.PutUint32(d[9:], big.Uint32(s[12:])>>8)
	}
	for ; j < len(dst); i, j = i+4, j+3 {
		dst[j], dst[j+1], dst[j+2] = src[i+2], src[i+1], src[i]
	}
}

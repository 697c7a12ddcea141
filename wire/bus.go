package wire

import (
	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/names"
)

// Bus says what is on a chip's data pins.
type Bus string

// The buses. Each panel takes some of them.
const (
	RGB24   Bus = "rgb24"   // R, G, B; on eMagin chips the top 8 pins of each Gray-coded colour
	YCbCr24 Bus = "ycbcr24" // Cr, Y, Cb on the R, G, B pins
	YUYV422 Bus = "yuyv422" // 16 pins: luma, and Cb and Cr by turns
	UYVY422 Bus = "uyvy422" // 8 pins, two clocks a pixel
	Gray    Bus = "gray"    // 8 pins of luma
	BT656   Bus = "bt656"   // UYVY422 with timing codes in place of sync pins
	RGB30   Bus = "rgb30"   // three Gray-coded 10-bit words
	FPGA24  Bus = "fpga24"  // plain R, G, B into an FPGA that drives an eMagin chip
)

// parseBus returns the bus with the given name.
func parseBus(name string) (Bus, error) {
	return names.Parse("bus", name, RGB24, YCbCr24, YUYV422, UYVY422, Gray, BT656, RGB30, FPGA24)
}

// Format returns the layout of the bus's active pixels.
func (b Bus) Format() frame.Format {
	switch b {
	case YCbCr24:
		return frame.CrYCb24
	case YUYV422:
		return frame.YUYV422
	case UYVY422, BT656:
		return frame.UYVY422
	case Gray:
		return frame.Gray
	case RGB30:
		return frame.X2RGB10
	default:
		return frame.RGB24
	}
}

// ClocksPerPixel returns how many bus clocks carry one pixel.
func (b Bus) ClocksPerPixel() int {
	if b == UYVY422 || b == BT656 {
		return 2
	}
	return 1
}

package picture

import (
	"errors"
	"image"
	"io"

	"golang.org/x/image/bmp"
)

// Offsets in a BMP file.
const (
	bmpFileSizeAt   = 2
	bmpHeaderAt     = 14
	bmpWidthAt      = 18
	bmpHeightAt     = 22
	bmpColourTypeAt = 70
	bmpProfileAt    = 126 // then its size

	bmpOS2HeaderBytes = 12
	bmpV5HeaderBytes  = 124
)

func describeBMP(data []byte) (d description, err error) {
	number := func(at int) int64 { return int64(littleEndian.Uint32(data[at:])) }
	if len(data) < bmpHeightAt+4 {
		return d, errCutShort
	}
	width, height := int(int32(number(bmpWidthAt))), int(int32(number(bmpHeightAt)))
	if number(bmpHeaderAt) == bmpOS2HeaderBytes {
		width, height = width&0xFFFF, width>>16&0xFFFF
	}
	if err := d.setSize(width, max(height, -height)); err != nil { // negative is top-down
		return d, err
	}
	if number(bmpFileSizeAt) > int64(len(data)) {
		return d, errCutShort
	}
	if len(data) > bmpHeaderAt+bmpV5HeaderBytes && number(bmpHeaderAt) == bmpV5HeaderBytes && string(data[bmpColourTypeAt:][:4]) == "DEBM" {
		profile := data[min(bmpHeaderAt+number(bmpProfileAt), int64(len(data))):]
		d.colours = func() (*conversion, error) { return profileConversion(profile) }
	}
	return d, nil
}

func decodeBMP(r io.Reader) (image.Image, error) {
	img, err := bmp.Decode(r)
	if errors.Is(err, bmp.ErrUnsupported) {
		return nil, rareError("run-length coded, 16-bit, bit-field or OS/2")
	}
	// Many programs leave the fourth byte zero, and mean padding, not transparency.
	if nrgba, ok := img.(*image.NRGBA); ok && err == nil {
		for i := 3; i < len(nrgba.Pix); i += 4 {
			if nrgba.Pix[i] != 0 {
				return img, nil
			}
		}
		for i := 3; i < len(nrgba.Pix); i += 4 {
			nrgba.Pix[i] = 0xFF
		}
	}
	return img, err
}

package picture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
)

// Tags of TIFF 6.0, which EXIF shares.
const (
	tagWidth       = 256
	tagHeight      = 257
	tagPhotometric = 262
	tagOrientation = 274
	tagSamples     = 277
	tagPlanar      = 284
	tagTileWidth   = 322
	tagTileHeight  = 323
	tagSampleType  = 339
	tagProfile     = 34675
)

const (
	exifPrefix     = "Exif\x00\x00"
	tiffEntryBytes = 12
)

var littleEndian = binary.LittleEndian

// directory is the first image file directory of a TIFF or of EXIF data.
type directory struct {
	file    []byte
	order   binary.ByteOrder
	entries []byte
	hasNext bool
}

func readDirectory(file []byte) (directory, error) {
	d := directory{file: file, order: littleEndian}
	if len(file) < 8 {
		return d, errCutShort
	}
	if file[0] == 'M' {
		d.order = bigEndian
	}
	at := int64(d.order.Uint32(file[4:])) + 2
	if at > int64(len(file)) {
		return d, errCutShort
	}
	size := int64(d.order.Uint16(file[at-2:])) * tiffEntryBytes
	d.entries = file[at:min(at+size, int64(len(file)))]
	if int64(len(d.entries)) < size {
		return d, errCutShort
	}
	next := file[at+size:]
	d.hasNext = len(next) >= 4 && d.order.Uint32(next) != 0
	return d, nil
}

// field returns a tag's values and the bytes that each takes, or nil if it is
// absent, damaged or not made of integers.
func (d directory) field(tag uint16) (values []byte, width int) {
	const typeByte, typeShort, typeLong, typeUndefined = 1, 3, 4, 7
	for e := d.entries; len(e) >= tiffEntryBytes; e = e[tiffEntryBytes:] {
		if d.order.Uint16(e) != tag {
			continue
		}
		width = map[uint16]int{typeByte: 1, typeShort: 2, typeLong: 4, typeUndefined: 1}[d.order.Uint16(e[2:])]
		size, at := int64(width)*int64(d.order.Uint32(e[4:])), int64(d.order.Uint32(e[8:]))
		switch {
		case size == 0:
		case size <= 4:
			return e[8 : 8+size], width
		case at+size <= int64(len(d.file)):
			return d.file[at : at+size], width
		}
	}
	return nil, 0
}

// number returns a tag's first value, or 0.
func (d directory) number(tag uint16) int {
	switch values, width := d.field(tag); width {
	case 1:
		return int(values[0])
	case 2:
		return int(d.order.Uint16(values))
	case 4:
		return int(d.order.Uint32(values))
	}
	return 0
}

// exifOrientation returns 0 for damaged EXIF data, which is no reason to refuse a picture.
func exifOrientation(exif []byte) int {
	dir, _ := readDirectory(bytes.TrimPrefix(exif, []byte(exifPrefix)))
	return dir.number(tagOrientation)
}

func describeTIFF(data []byte) (d description, err error) {
	const separated, planar, floatingPoint = 5, 2, 3
	dir, err := readDirectory(data)
	if err != nil {
		return d, err
	}
	if dir.number(tagWidth) == 0 {
		return d, errors.New("it has no width tag")
	}
	if w, h := dir.number(tagTileWidth), dir.number(tagTileHeight); w != 0 || h != 0 {
		if err := d.setSize(w, h); err != nil {
			return d, fmt.Errorf("its tiles: %w", err)
		}
	}
	if dir.hasNext {
		d.notice = onlyTheFirst
	}
	d.orientation = dir.number(tagOrientation)
	if profile, _ := dir.field(tagProfile); profile != nil {
		d.colours = func() (*conversion, error) { return profileConversion(profile) }
	}
	switch {
	case dir.number(tagSampleType) == floatingPoint:
		d.rarity = "floating-point samples"
	case dir.number(tagPlanar) == planar && dir.number(tagSamples) > 1: // Go's decoder would misread it
		d.rarity = "separate planes"
	case dir.number(tagPhotometric) == separated:
		d.rarity = "CMYK"
	}
	return d, d.setSize(dir.number(tagWidth), dir.number(tagHeight))
}

package picture

import (
	"bytes"
	"errors"
	"slices"
)

// Markers of ITU-T T.81, table B.1.
const (
	markerSOF0  = 0xC0
	markerDHT   = 0xC4
	markerJPG   = 0xC8
	markerDAC   = 0xCC
	markerSOF15 = 0xCF
	markerRST0  = 0xD0
	markerSOI   = 0xD8
	markerEOI   = 0xD9
	markerAPP1  = 0xE1
	markerAPP2  = 0xE2
)

// jpegFile gathers the segments of a JPEG.
type jpegFile struct {
	description
	profile    [][]byte // parts, each after its sequence number and the count
	hasTables  bool
	companions bool // what follows is a gain map, depth map or preview, not a next frame
}

func describeJPEG(data []byte) (description, error) {
	var f jpegFile
	for at := 2; ; {
		skip := bytes.IndexByte(data[min(at, len(data)):], 0xFF)
		if at += skip + 1; skip < 0 || at >= len(data) {
			return description{}, errCutShort
		}
		switch marker := data[at]; {
		case marker == markerEOI:
			return f.finish(at + 1)
		case marker <= 1, marker == 0xFF, marker >= markerRST0 && marker <= markerSOI: // no segment follows
		case len(data)-at < 3 || int(bigEndian.Uint16(data[at+1:])) > len(data)-at-1:
			return description{}, errCutShort
		default:
			size := max(int(bigEndian.Uint16(data[at+1:])), 2)
			if err := f.take(marker, data[at+3:at+1+size]); err != nil {
				return description{}, err
			}
			at += 1 + size
		}
	}
}

func (f *jpegFile) take(marker byte, body []byte) error {
	switch {
	case marker == markerDHT:
		f.hasTables = true
	case marker >= markerSOF0 && marker <= markerSOF15 && marker != markerJPG && marker != markerDAC:
		if len(body) < 5 || f.width != 0 {
			return errors.New("its frame header is damaged")
		}
		switch process := marker - markerSOF0; {
		case process >= 8:
			f.rarity = "arithmetic-coded"
		case process > 2:
			f.rarity = "lossless or hierarchical"
		case body[0] != 8:
			f.rarity = "12-bit"
		}
		return f.setSize(int(bigEndian.Uint16(body[3:])), int(bigEndian.Uint16(body[1:])))
	case marker == markerAPP1 && bytes.HasPrefix(body, []byte(exifPrefix)) && f.orientation == 0:
		f.orientation = exifOrientation(body)
	case marker == markerAPP1 && bytes.Contains(body, []byte("Container:Directory")),
		marker == markerAPP2 && bytes.HasPrefix(body, []byte("MPF\x00")):
		f.companions = true
	case marker == markerAPP2:
		if part, ok := bytes.CutPrefix(body, []byte("ICC_PROFILE\x00")); ok && len(part) >= 2 {
			f.profile = append(f.profile, part)
		}
	}
	return nil
}

func (f *jpegFile) finish(end int) (description, error) {
	if f.width == 0 {
		return description{}, errors.New("it has no frame header")
	}
	if !f.hasTables && f.rarity == "" {
		f.rarity = "a Motion JPEG frame without Huffman tables"
	}
	if !f.companions {
		f.length = end
	}
	if len(f.profile) > 0 {
		f.colours = func() (*conversion, error) {
			slices.SortStableFunc(f.profile, func(a, b []byte) int { return int(a[0]) - int(b[0]) })
			var whole []byte
			for _, part := range f.profile {
				whole = append(whole, part[2:]...)
			}
			return profileConversion(whole)
		}
	}
	return f.description, nil
}

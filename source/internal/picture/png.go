package picture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"math"
	"slices"
	"time"

	"github.com/microdisplay/microdisplay/internal/srgb"
)

const (
	pngSignature    = "\x89PNG\r\n\x1a\n"
	maxProfileBytes = 16 << 20
)

var bigEndian = binary.BigEndian

// pngFile gathers the chunks of a PNG (W3C, Portable Network Graphics, third edition).
type pngFile struct {
	description
	header   []byte // IHDR
	palette  []byte // PLTE and tRNS as whole chunks, which every frame shares
	animated bool
	isSRGB   bool
	gamma    float64   // 0 if it is not given
	tagged   bool      // by cICP, which outranks a profile
	parts    *[][]byte // the compressed pixels of the newest layer
}

func describePNG(data []byte) (description, error) {
	var f pngFile
	for at := len(pngSignature); len(data)-at >= 12; {
		size := int64(bigEndian.Uint32(data[at:]))
		if size > int64(len(data)-at-12) {
			break
		}
		chunk := data[at : at+12+int(size)]
		at += len(chunk)
		name := string(chunk[4:8])
		if name == "IEND" && f.header != nil {
			f.length = at
			if f.colours == nil && !f.isSRGB && f.gamma != 0 && math.Abs(f.gamma-2.2) > 0.1 {
				f.notice = fmt.Sprintf("its gamma of %.2g is not applied, so the colours are taken to be sRGB", f.gamma)
			}
			return f.description, nil
		}
		if err := f.take(name, chunk); err != nil {
			return description{}, err
		}
	}
	return description{}, errCutShort
}

func (f *pngFile) take(name string, chunk []byte) error {
	body := chunk[8 : len(chunk)-4]
	switch {
	case name == "CgBI":
		return errors.New("it is Apple's CgBI variant, made for iOS apps: export an ordinary PNG")
	case (name == "IHDR") != (f.header == nil), name == "IHDR" && len(body) != 13:
		return errors.New("it does not begin with a single header chunk")
	case name == "IHDR":
		f.header = body
		return f.setSize(int(bigEndian.Uint32(body)), int(bigEndian.Uint32(body[4:])))
	case name == "PLTE", name == "tRNS":
		f.palette = append(f.palette, chunk...)
	case name == "eXIf":
		f.orientation = exifOrientation(body)
	case name == "iCCP" && !f.tagged:
		f.colours = func() (*conversion, error) { return inflateProfile(body) }
	case name == "cICP" && len(body) == 4:
		f.colours, f.tagged = func() (*conversion, error) { return codePointConversion(body[0], body[1]) }, true
	case name == "sRGB":
		f.isSRGB = true
	case name == "gAMA" && len(body) == 4:
		f.gamma = 100_000 / float64(bigEndian.Uint32(body))
	case name == "acTL":
		f.animated = true
	case name == "fcTL" && f.animated:
		return f.startLayer(body)
	case name == "IDAT" && f.parts != nil:
		*f.parts = append(*f.parts, body)
	case name == "fdAT" && f.parts != nil && len(body) >= 4:
		*f.parts = append(*f.parts, body[4:]) // after a sequence number
	}
	return nil
}

// startLayer begins a frame of an animated PNG, which is decoded as a PNG of its own.
func (f *pngFile) startLayer(control []byte) error {
	if len(control) != 26 || control[24] > byte(restorePrevious) {
		return errors.New("a frame's control chunk is damaged")
	}
	number := func(at int) int { return int(bigEndian.Uint32(control[at:])) }
	ticks, perSecond := time.Duration(bigEndian.Uint16(control[20:])), time.Duration(bigEndian.Uint16(control[22:]))
	if perSecond == 0 {
		perSecond = 100
	}
	parts := new([][]byte)
	f.parts = parts
	return f.addLayer(number(12), number(16), number(4), number(8), layer{
		delay: ticks * time.Second / perSecond, disposal: disposal(control[24]), replace: control[25] == 0,
		decode: func() (image.Image, error) {
			return png.Decode(bytes.NewReader(slices.Concat([]byte(pngSignature),
				pngChunk("IHDR", control[4:12], f.header[8:]), f.palette, pngChunk("IDAT", *parts...), pngChunk("IEND"))))
		},
	})
}

func pngChunk(name string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	chunk := append(append(bigEndian.AppendUint32(nil, uint32(len(body))), name...), body...)
	return bigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

func inflateProfile(chunk []byte) (*conversion, error) {
	_, compressed, _ := bytes.Cut(chunk, []byte{0, 0}) // the end of a name, and the method
	r, err := zlib.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil, errBadProfile
	}
	profile, err := io.ReadAll(io.LimitReader(r, maxProfileBytes))
	if err != nil {
		return nil, errBadProfile
	}
	return profileConversion(profile)
}

// codePointConversion takes the code points of ITU-T H.273.
func codePointConversion(primaries, transfer byte) (*conversion, error) {
	const bt709, displayP3, sRGBCurve = 1, 12, 13
	switch {
	case primaries == bt709 && (transfer == sRGBCurve || transfer == bt709):
		return nil, nil
	case primaries == displayP3 && transfer == sRGBCurve:
		return newConversion("Display P3", displayP3ToSRGB, [3]curve{srgb.Decode, srgb.Decode, srgb.Decode}), nil
	}
	return nil, fmt.Errorf("its colour space (H.273 primaries %d, transfer %d) cannot be converted", primaries, transfer)
}

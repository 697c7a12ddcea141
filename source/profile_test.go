package source_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/microdisplay/microdisplay/source"
)

func words(values ...int) (out []byte) {
	for _, v := range values {
		out = binary.BigEndian.AppendUint32(out, uint32(v))
	}
	return out
}

// iccProfile builds a matrix profile with the sRGB curve, from each primary's XYZ under D50.
func iccProfile(name, space string, primaries [3][3]float64) []byte {
	numbers := func(kind string, values ...float64) []byte {
		tag := []byte(kind)
		for _, v := range values {
			tag = append(tag, words(int(math.Round(v*65536)))...)
		}
		return tag
	}
	tags := [][]byte{slices.Concat([]byte("descdesc"), words(0, len(name)+1), []byte(name), []byte{0})}
	for i, letter := range []string{"r", "g", "b"} {
		tags = append(tags, numbers(letter+"XYZXYZ \x00\x00\x00\x00", primaries[i][:]...),
			numbers(letter+"TRCpara\x00\x00\x00\x00\x00\x03\x00\x00", 2.4, 1/1.055, 0.055/1.055, 1/12.92, 0.04045))
	}
	header, body := make([]byte, 128), []byte(nil)
	copy(header[12:], "mntr"+space+"XYZ ")
	copy(header[36:], "acsp")
	table := words(len(tags))
	for _, tag := range tags { // its signature, then its data
		table = slices.Concat(table, tag[:4], words(132+12*len(tags)+len(body), len(tag)-4))
		body = append(body, tag[4:]...)
	}
	return slices.Concat(header, table, body)
}

var (
	displayP3 = [3][3]float64{{0.51512, 0.24120, -0.00105}, {0.29198, 0.69225, 0.04189}, {0.15710, 0.06657, 0.78407}}
	sRGB      = [3][3]float64{{0.43607, 0.22249, 0.01392}, {0.38515, 0.71687, 0.09708}, {0.14307, 0.06061, 0.71410}}
)

func pngChunk(name string, body []byte) []byte {
	named := append([]byte(name), body...)
	return slices.Concat(words(len(body)), named, words(int(crc32.ChecksumIEEE(named))))
}

// withChunk puts a chunk after a PNG's header.
func withChunk(png []byte, name string, body []byte) []byte {
	const headerEnd = 33
	return slices.Concat(png[:headerEnd], pngChunk(name, body), png[headerEnd:])
}

func withProfile(png, profile []byte) []byte {
	body := bytes.NewBufferString("name\x00\x00")
	w := zlib.NewWriter(body)
	_, _ = w.Write(profile) // to memory
	w.Close()
	return withChunk(png, "iCCP", body.Bytes())
}

func TestDisplayP3IsConverted(t *testing.T) {
	// sRGB's red and green as Display P3 holds them, then grey, white, and a red beyond sRGB.
	plain := encodePNG(t, strip(color.NRGBA{234, 51, 35, 255}, color.NRGBA{117, 251, 76, 255},
		color.NRGBA{90, 90, 90, 255}, color.NRGBA{255, 255, 255, 255}, color.NRGBA{255, 0, 0, 255}))
	want := []byte{255, 0, 0, 255, 0, 255, 0, 255, 90, 90, 90, 255, 255, 255, 255, 255, 255, 0, 0, 255}
	profile := iccProfile("Display P3", "RGB ", displayP3)
	for _, picture := range [][]byte{withProfile(plain, profile), withChunk(plain, "cICP", []byte{12, 13, 0, 1})} {
		r := pipe(t, picture, source.Options{})
		tolerance{3, 0.3}.check(t, want, r.want(t, 1).Bytes())
		assert.Regexp(t, "converted to sRGB from .*Display P3", r.notices)
	}

	// A JPEG may carry its profile in several segments, in any order.
	photo := encodeJPEG(t, strip(color.NRGBA{234, 51, 35, 255}),
		"\xe2ICC_PROFILE\x00\x02\x02"+string(profile[200:]), "\xe2ICC_PROFILE\x00\x01\x02"+string(profile[:200]))
	tolerance{3, 2}.check(t, want[:4], pipe(t, photo, source.Options{}).want(t, 1).Bytes())
}

func TestOtherProfilesLeaveThePixelsAlone(t *testing.T) {
	plain := encodePNG(t, strip(color.NRGBA{234, 51, 3, 255}))
	for notice, profile := range map[string][]byte{
		`^$`:                                   iccProfile("sRGB", "RGB ", sRGB),
		`"Press" is not an RGB matrix profile`: iccProfile("Press", "CMYK", sRGB),
		`profile is damaged, so .* be sRGB`:    iccProfile("Display P3", "RGB ", displayP3)[:100],
	} {
		r := pipe(t, withProfile(plain, profile), source.Options{})
		assert.Equal(t, []byte{234, 51, 3, 255}, r.want(t, 1).Bytes())
		assert.Regexp(t, notice, r.notices)
	}
}

func TestAnUnusualGammaGetsANotice(t *testing.T) {
	plain := encodePNG(t, strip(color.NRGBA{A: 255}))
	assert.Contains(t, pipe(t, withChunk(plain, "gAMA", words(100_000)), source.Options{}).notices, "gamma of 1 is not applied")
	assert.Empty(t, pipe(t, withChunk(plain, "gAMA", words(45_455)), source.Options{}).notices)
}

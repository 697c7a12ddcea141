package source_test

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source"
)

func littleEndian(values ...any) (out []byte) {
	for _, v := range values {
		out, _ = binary.Append(out, binary.LittleEndian, v) // all are of fixed size
	}
	return out
}

func pngClaiming(width, height int) []byte {
	return slices.Concat([]byte("\x89PNG\r\n\x1a\n"), pngChunk("IHDR", append(words(width, height), 8, 6, 0, 0, 0)))
}

func TestHugeClaimsAreRefusedBeforeAllocating(t *testing.T) {
	const side, pixels = "over the limit of 16384 pixels a side", "over the limit of 128 megapixels"
	hugeJPEG := encodeJPEG(t, strip(color.NRGBA{}))
	copy(hugeJPEG[bytes.Index(hugeJPEG, []byte{0xFF, 0xC0})+5:], "\xff\xff\xff\xff")
	tiffSide := func(tag uint16) []byte { return littleEndian(tag, uint16(4), uint32(1), uint32(100_000)) }
	dot := gifImage{pixels: "R", delay: 1}

	for name, c := range map[string]struct {
		data    []byte
		message string
	}{
		"Y4M":            {[]byte(y4m("W100000 H100000", nil)), side},
		"Y4M area":       {[]byte(y4m("W16384 H8193", nil)), pixels},
		"Y4M header":     {[]byte(y4m("W2 H2 X" + strings.Repeat("x", 4096))), "over the limit of 4 KiB"},
		"Y4M FRAME line": {[]byte(y4m("W2 H2") + "FRAME " + strings.Repeat("x", 4096)), "over the limit of 4 KiB"},
		"PNG":            {pngClaiming(100_000, 100_000), side},
		"PNG area":       {pngClaiming(12_000, 12_000), pixels},
		"JPEG":           {hugeJPEG, side},
		"GIF":            {encodeGIF(t, 65535, 65535, dot), side},
		"GIF animation":  {encodeGIF(t, 4096, 4096, slices.Repeat([]gifImage{dot}, 17)...), "1 GiB decoded"},
		"BMP":            {littleEndian([]byte("BM"), [3]uint32{54, 0, 54}, [3]int32{40, 100_000, -100_000}, [28]byte{}), side},
		"TIFF":           {littleEndian([]byte("II*\x00"), uint32(8), uint16(2), tiffSide(256), tiffSide(257), uint32(0)), side},
		"WebP":           {littleEndian([]byte("RIFF"), uint32(22), []byte("WEBPVP8X"), [2]uint32{10, 0x10}, []byte("\x00\x80\x00\x00\x80\x00")), side},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		assert.ErrorContains(t, pipe(t, c.data, source.Options{}).err, c.message, name)
		runtime.ReadMemStats(&after)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(4<<20), name)
	}

	assert.ErrorContains(t, pipe(t, "x", source.Options{Format: frame.Gray, Width: 100_000, Height: 100_000}).err, side)
	assert.ErrorContains(t, read(t, "pattern:hud", source.Options{PatternWidth: 100_000}).err, side)
}

func TestTheLongestSideIsRead(t *testing.T) {
	assert.Equal(t, 16384, pipe(t, encodePNG(t, strip(make([]color.NRGBA, 16384)...)), source.Options{}).want(t, 1).Width)
}

func TestFFmpegIsHeldToTheLimitsToo(t *testing.T) {
	assert.ErrorContains(t, pipe(t, ffmpeg(t, nil, "-f lavfi -i color=s=16386x2 -frames:v 1 -c:v ffv1 -f matroska -"), source.Options{}).err, "16384")
	assert.ErrorContains(t, pipe(t, "P5\n16385 1\n255\n"+strings.Repeat("x", 16385), source.Options{}).err, "16384")
	assert.Error(t, pipe(t, "P5\n100000 100000\n255\nx", source.Options{}).err)
}

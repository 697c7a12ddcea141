//go:build heavy

package source_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source"
)

func TestHeavyPicturesMatchImageMagick(t *testing.T) {
	const opaque, grey = "-alpha off ", "-colorspace gray "
	png := func(colourType, depth int) string {
		return fmt.Sprintf("-depth %d -define png:color-type=%d -define png:bit-depth=%[1]d png:-", depth, colourType)
	}
	for recipe, limit := range map[string]tolerance{
		opaque + grey + png(0, 1): exact, opaque + grey + png(0, 2): exact, opaque + grey + png(0, 4): exact,
		opaque + grey + png(0, 8): exact, opaque + grey + png(0, 16): exact, grey + png(4, 8): exact, grey + png(4, 16): exact,
		opaque + png(2, 8): exact, opaque + png(2, 16): exact, png(6, 8): exact, "-interlace PNG " + png(6, 16): exact,
		"png8:-": exact, opaque + "-colors 4 png:-": exact,

		opaque + "-sampling-factor 2x2 jpg:-": lossy, opaque + "-sampling-factor 2x1 -interlace JPEG jpg:-": lossy,
		opaque + grey + "jpg:-": lossy, opaque + "-colorspace CMYK jpg:-": lossy,

		"bmp:-": exact, opaque + "bmp3:-": exact, opaque + "-colors 200 -compress RLE bmp3:-": exact, opaque + "bmp2:-": exact,
		"-depth 8 -compress LZW tiff:-": exact, opaque + "-compress Zip tiff:-": exact, opaque + "-depth 8 -interlace plane tiff:-": exact,
		opaque + "-depth 8 -colorspace CMYK tiff:-": {1, 0.5},
		"-define webp:lossless=true webp:-":         exact, "webp:-": lossy, opaque + "webp:-": lossy,
		opaque + "-define bmp:subtype=RGB565 bmp:-": {1, 0.3}, // ImageMagick repeats bits where we round
		opaque + "-depth 8 jp2:-":                   exact,
		"gif:-":                                     exact, "-interlace GIF gif:-": exact, opaque + "-depth 8 ppm:-": exact,
	} {
		t.Run(recipe, func(t *testing.T) {
			t.Parallel()
			picture := magick(t, scene(t), "- "+recipe)
			r := pipe(t, picture, source.Options{})
			limit.check(t, shownByMagick(t, picture, "-colorspace sRGB"), r.want(t, 1).Bytes())
			assert.True(t, r.info.Still)
			assert.Empty(t, r.notices)
		})
	}
}

func TestHeavyKindsThatOnlyFFmpegReads(t *testing.T) {
	t.Parallel()
	plain := magick(t, scene(t), "- -alpha off -depth 8 png24:-")
	for _, picture := range [][]byte{ffmpeg(t, plain, "-i - -f image2pipe -c:v qoi -"), magick(t, plain, "- -compress none psd:-")} {
		exact.check(t, shownByMagick(t, plain, ""), pipe(t, picture, source.Options{}).want(t, 1).Bytes())
	}
}

func TestHeavyContainers(t *testing.T) {
	for _, extension := range []string{"mp4", "mov", "mkv", "webm", "ts"} {
		t.Run(extension, func(t *testing.T) {
			t.Parallel()
			path := encode(t, "clip."+extension, testCard+"-pix_fmt yuv420p")
			r := read(t, path, source.Options{})
			r.want(t, 6)
			assert.Equal(t, frame.NewRate(24000, 1001), r.info.Rate)
			assert.InDelta(t, 6, r.info.Frames, 1)
			assert.Equal(t, ffmpeg(t, nil, "-i", path, "-f", "rawvideo", "-"), r.raw())
		})
	}
}

func TestHeavyRawFormatsHaveFFmpegsSizes(t *testing.T) {
	for _, format := range []frame.Format{"yuv420p", "nv12", "yuv422p", "yuv444p", "uyvy422", "yuyv422", "rgb24", "bgr24", "rgba", "bgra", "gray"} {
		t.Run(string(format), func(t *testing.T) {
			t.Parallel()
			data := ffmpeg(t, nil, "-f lavfi -i testsrc=s=19x11 -frames:v 3 -f rawvideo -pix_fmt", string(format), "-")
			r := file(t, data, source.Options{Format: format, Width: 19, Height: 11})
			assert.Equal(t, format, r.want(t, 3).Format)
			assert.Equal(t, 3, r.info.Frames)
			assert.Equal(t, data, r.raw())
		})
	}
}

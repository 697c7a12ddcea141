package source_test

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/source"
)

// gifImage is a run of pixels in a GIF one row high: R, G, B, or . for transparent.
type gifImage struct {
	left     int
	pixels   string
	delay    int // hundredths of a second
	disposal byte
}

func encodeGIF(tb testing.TB, width, height int, images ...gifImage) []byte {
	tb.Helper()
	palette := color.Palette{color.RGBA{}, color.RGBA{R: 255, A: 255}, color.RGBA{G: 255, A: 255}, color.RGBA{B: 255, A: 255}}
	g := gif.GIF{Config: image.Config{Width: width, Height: height, ColorModel: palette}}
	for _, i := range images {
		img := image.NewPaletted(image.Rect(i.left, 0, i.left+len(i.pixels), 1), palette)
		for x, letter := range []byte(i.pixels) {
			img.Pix[x] = byte(bytes.IndexByte([]byte(".RGB"), letter))
		}
		g.Image, g.Delay, g.Disposal = append(g.Image, img), append(g.Delay, i.delay), append(g.Disposal, i.disposal)
	}
	var out bytes.Buffer
	require.NoError(tb, gif.EncodeAll(&out, &g))
	return out.Bytes()
}

func TestGIFDisposalAndDelays(t *testing.T) {
	r := pipe(t, encodeGIF(t, 4, 1,
		gifImage{0, "RRR", 5, gif.DisposalNone},
		gifImage{1, "G.G", 20, gif.DisposalPrevious},
		gifImage{0, "B.", 100, gif.DisposalBackground},
		gifImage{3, "G", 0, gif.DisposalNone}, // no delay: part of the next frame
		gifImage{0, "B", 3, gif.DisposalNone},
	), source.Options{})
	r.want(t, 4)
	letters := map[[4]byte]string{{}: ".", {255, 0, 0, 255}: "R", {0, 255, 0, 255}: "G", {0, 0, 255, 255}: "B"}
	var shown []string
	for _, f := range r.frames {
		row := ""
		for x := range f.Width {
			row += letters[[4]byte(f.Bytes()[4*x:])]
		}
		shown = append(shown, row+" "+f.Duration.String())
	}
	assert.Equal(t, []string{"RRR. 50ms", "RGRG 200ms", "BRR. 1s", "B.RG 30ms"}, shown)
	assert.Equal(t, 4, r.info.Frames)
}

func TestAnimatedPNGAndWebP(t *testing.T) {
	const card = "-f lavfi -i testsrc=s=48x32:r=5 -frames:v 4 "
	want := ffmpeg(t, nil, card+"-pix_fmt rgba -f rawvideo -")
	for name, options := range map[string]string{"a.apng": "", "a.webp": "-c:v libwebp_anim -lossless 1 -pix_fmt bgra"} {
		r := read(t, encode(t, name, card+options), source.Options{})
		assert.Equal(t, 200*time.Millisecond, r.want(t, 4).Duration, name)
		exact.check(t, want, r.raw())
	}
}

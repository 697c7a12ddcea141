package hud

import (
	"image"
	"math"
	"strconv"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// oversampling is how much larger glyphs are kept than they are drawn, so that
// they stay sharp when they turn or move by part of a pixel.
const oversampling = 4

// glyph is a character's coverage, already averaged over the area of one pixel.
type glyph struct {
	mask    *image.Alpha // with the pen at the origin
	advance float64      // pixels
}

// typeface holds the capitals, digits and signs of ASCII at one size.
type typeface struct {
	glyphs    ['Z' + 1]glyph
	capHeight float64 // pixels
}

func newTypeface(size, scale float64) *typeface {
	parsed, _ := opentype.Parse(gomedium.TTF) // the font is built in, and neither call can fail on it
	face, _ := opentype.NewFace(parsed, &opentype.FaceOptions{Size: size * scale * oversampling, DPI: 72})
	pixels := func(v fixed.Int26_6) float64 { return float64(v) / 64 / oversampling }
	t := &typeface{capHeight: pixels(face.Metrics().CapHeight)}
	for char := ' '; char <= 'Z'; char++ {
		bounds, advance, _ := face.GlyphBounds(char)
		sharp := image.NewAlpha(image.Rect(bounds.Min.X.Floor(), bounds.Min.Y.Floor(), bounds.Max.X.Ceil(), bounds.Max.Y.Ceil()))
		(&font.Drawer{Dst: sharp, Src: image.Opaque, Face: face}).DrawString(string(char))
		t.glyphs[char] = glyph{averaged(sharp), pixels(advance)}
	}
	return t
}

func averaged(sharp *image.Alpha) *image.Alpha {
	const samples = oversampling * oversampling
	soft := image.NewAlpha(sharp.Rect.Inset(-oversampling / 2))
	for i := range soft.Pix {
		x, y, sum := soft.Rect.Min.X+i%soft.Stride-oversampling/2, soft.Rect.Min.Y+i/soft.Stride-oversampling/2, 0
		for j := range samples {
			sum += int(sharp.AlphaAt(x+j%oversampling, y+j/oversampling).A)
		}
		soft.Pix[i] = byte(sum / samples)
	}
	return soft
}

// The share of a text's width that lies left of its anchor.
const (
	alignLeft   = 0.0
	alignCentre = 0.5
	alignRight  = 1.0
)

// style says how text is set. Its anchor is half-way up the capitals.
type style struct {
	face  *typeface
	ink   ink
	align float64
	angle float64 // degrees clockwise
}

func (c *canvas) text(at point, s style, text string) {
	if s.ink.opacity == 0 {
		return
	}
	width := 0.0
	for i := range len(text) {
		width += s.face.glyphs[text[i]].advance
	}
	pen := point{-s.align * width, s.face.capHeight / 2}
	for i := range len(text) {
		g := s.face.glyphs[text[i]]
		c.stamp(g.mask, c.toPixels(at).plus(pen.turned(s.angle)), s.angle, s.ink.brush())
		pen.x += g.advance
	}
}

// number draws a value that is not negative, rounded, with leading zeros up to a count of digits.
func (c *canvas) number(at point, s style, value float64, digits int) {
	var buffer [24]byte
	const zeros = "000"
	text := strconv.AppendInt(append(buffer[:0], zeros...), int64(math.Round(value)), 10)
	c.text(at, s, string(text[min(len(zeros), len(text)-digits):]))
}

// stamp draws a glyph's mask turned about the pen, which is in pixels.
func (c *canvas) stamp(mask *image.Alpha, pen point, angle float64, paint brush) {
	sin, cos := math.Sincos(angle * degree)
	box := mask.Rect
	half := point{float64(box.Dx()) / 2 / oversampling, float64(box.Dy()) / 2 / oversampling}
	centre := pen.plus(point{float64(box.Min.X) / oversampling, float64(box.Min.Y) / oversampling}.plus(half).turned(angle))
	reach := point{half.x*math.Abs(cos) + half.y*math.Abs(sin), half.x*math.Abs(sin) + half.y*math.Abs(cos)}
	left, right := within(centre.x-reach.x, centre.x+reach.x, c.width)
	for y, end := within(centre.y-reach.y, centre.y+reach.y, c.height); y < end; y++ {
		for x := left; x < right; x++ {
			dx, dy := float64(x)-centre.x, float64(y)-centre.y
			column, row := int((half.x+dx*cos+dy*sin)*oversampling), int((half.y-dx*sin+dy*cos)*oversampling)
			if column < 0 || row < 0 || column >= box.Dx() || row >= box.Dy() {
				continue
			}
			if coverage := mask.Pix[row*mask.Stride+column]; coverage != 0 {
				c.blend(x, y, paint, coverage)
			}
		}
	}
}

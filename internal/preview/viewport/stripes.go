package viewport

import (
	"image"
	"math"
)

// The stripes fade in between these zooms. A screen cannot make a stripe
// brighter than its own white, so the picture dims as they appear.
const (
	stripesFrom = 4
	stripesFull = 9
)

// Stripes describes a picture's sub-pixels: three upright stripes to a pixel.
type Stripes struct {
	// Fill is the share of a pixel's area that gives light.
	Fill float64
	// Mono draws each stripe three times as bright, as a screen can when all three have one colour.
	Mono bool
	// Light returns what each of a pixel's stripes adds to the picture, in
	// linear sRGB. It is called from several goroutines at once.
	Light func(x, y int) [3][3]float32
}

// coverage returns how much of each screen pixel of a cell lies in a band.
func coverage(cell int, centre, width float64) []float32 {
	from, to := centre-width/2, centre+width/2
	shares := make([]float32, cell)
	for i := range shares {
		shares[i] = float32(max(min(to*float64(cell), float64(i+1))-max(from*float64(cell), float64(i)), 0))
	}
	return shares
}

// cell is the layout of one picture pixel on the screen.
type cell struct {
	columns  [3][]float32 // how much of each screen column a stripe covers
	rows     []float32
	strength float32
	gain     float32
}

func newCell(width, height int, s *Stripes) cell {
	side := math.Sqrt(s.Fill) // the gaps across and down take equal shares, as in package optics
	c := cell{
		rows:     coverage(height, 0.5, side),
		strength: min(float32(width-stripesFrom+2)/(stripesFull-stripesFrom+2), 1),
	}
	if c.gain = 1; s.Mono {
		c.gain = 3
	}
	for stripe := range c.columns {
		c.columns[stripe] = coverage(width, (float64(stripe)+0.5)/3, side/3)
	}
	return c
}

// paintStripes takes each stripe's light away from where that stripe is not.
// Whatever else the picture holds, such as a backdrop, stays smooth.
func paintStripes(dst *image.RGBA, band image.Rectangle, layer Layer, across, down axis) {
	width, height := int(across.zoom), int(down.zoom)
	c := newCell(width, height, layer.Stripes)
	for y := band.Min.Y; y < band.Max.Y; y++ {
		row := screenRow(dst, band, y)
		pictureY, line := (y-down.origin)/height, (y-down.origin)%height
		if y > band.Min.Y && line > 0 && c.rows[line] == c.rows[line-1] {
			copy(row, screenRow(dst, band, y-1))
			continue
		}
		pixels := layer.Picture.Row(0, pictureY)
		var lights [3][3]float32
		for x := band.Min.X; x < band.Max.X; x++ {
			pictureX, column := (x-across.origin)/width, (x-across.origin)%width
			if column == 0 || x == band.Min.X {
				lights = layer.Stripes.Light(pictureX, pictureY)
			}
			*(*[4]byte)(row[4*(x-band.Min.X):]) = c.shade(pixels[3*pictureX:], &lights, column, line)
		}
	}
}

func (c *cell) shade(pixel []byte, lights *[3][3]float32, column, line int) [4]byte {
	shaded := [4]byte{3: 0xFF}
	for channel := range 3 {
		var all, here float32
		for stripe := range lights {
			all += lights[stripe][channel]
			here += lights[stripe][channel] * c.columns[stripe][column] * c.rows[line]
		}
		light := float32(toLinear[pixel[channel]]) / white
		rest := max(light-max(all, 0), 0)
		light += c.strength * (rest + c.gain*here - light)
		shaded[channel] = toSRGB[int(min(max(light, 0), 1)*white+0.5)]
	}
	return shaded
}

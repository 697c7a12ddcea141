package optics

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/microdisplay/microdisplay/internal/srgb"
)

// The monitor's colours, from IEC 61966-2-1.
var (
	d65           = Chromaticity{0.3127, 0.3290}
	srgbPrimaries = [3]Chromaticity{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}}
)

// bradford maps XYZ to the cone responses in which the eye adapts to a white.
var bradford = mat.NewDense(3, 3, []float64{
	0.8951, 0.2664, -0.1614,
	-0.7502, 1.7135, 0.0367,
	0.0389, -0.0685, 1.0296,
})

// toLinearSRGB returns the matrix from XYZ to linear sRGB under which the given white looks neutral.
func toLinearSRGB(white Chromaticity) *mat.Dense {
	fromSRGB := mat.NewDense(3, 3, nil)
	for i, peak := range (Emitter{White: d65, Primaries: &srgbPrimaries}).SubPixels() {
		fromSRGB.SetCol(i, []float64{peak.X, peak.Y, peak.Z})
	}
	var from, to, gains mat.VecDense
	from.MulVec(bradford, white.At(1).vector())
	to.MulVec(bradford, d65.At(1).vector())
	gains.DivElemVec(&to, &from)

	var adapted, cones, matrix mat.Dense
	adapted.Mul(mat.NewDiagDense(3, gains.RawVector().Data), bradford)
	cones.Mul(bradford, fromSRGB)
	_ = matrix.Solve(&cones, &adapted) // cones is a constant, and invertible
	return &matrix
}

// luminanceOf returns the Y of linear sRGB.
func luminanceOf(rgb [3]float64) float64 { return 0.2126*rgb[0] + 0.7152*rgb[1] + 0.0722*rgb[2] }

// linearOne is white in the whole numbers that stripes and backdrops are added up in.
const linearOne = 1 << 14

// transfer is the sRGB curve both ways.
type transfer struct {
	linear  [256]uint32
	encoded [linearOne + 1]uint8
}

var sharedTransfer = sync.OnceValue(func() *transfer {
	t := new(transfer)
	for value := range t.linear {
		t.linear[value] = uint32(math.Round(srgb.Decode(float64(value)/255) * linearOne))
	}
	for linear := range t.encoded {
		t.encoded[linear] = uint8(math.Round(255 * srgb.Encode(float64(linear)/linearOne)))
	}
	return t
})

func (t *transfer) encode(linear uint32) uint8 { return t.encoded[min(linear, linearOne)] }

package optics

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"
)

// Point is one measurement on a Curve.
type Point struct{ X, Y float64 }

// Curve is a smooth line through measurements that never overshoots them, so
// that rising data gives a rising curve. It is level beyond its ends.
type Curve struct {
	points []Point
	line   interp.Predictor
}

// NewCurve fits a curve to two or more points in rising order of X.
func NewCurve(points ...Point) (*Curve, error) {
	if len(points) < 2 {
		return nil, errors.New("a curve needs at least two points")
	}
	xs, ys := make([]float64, len(points)), make([]float64, len(points))
	for i, p := range points {
		if sum := p.X + p.Y; math.IsNaN(sum) || math.IsInf(sum, 0) {
			return nil, fmt.Errorf("point %d of a curve is (%g, %g): both must be finite", i+1, p.X, p.Y)
		}
		if i > 0 && p.X <= xs[i-1] {
			return nil, fmt.Errorf("a curve's points must rise, but %g follows %g", p.X, xs[i-1])
		}
		xs[i], ys[i] = p.X, p.Y
	}
	var line interp.FittablePredictor = &interp.FritschButland{}
	if len(points) == 2 {
		line = &interp.PiecewiseLinear{}
	}
	if err := line.Fit(xs, ys); err != nil {
		return nil, err
	}
	return &Curve{slices.Clone(points), line}, nil
}

// At returns the curve's value at x.
func (c *Curve) At(x float64) float64 { return c.line.Predict(x) }

// Points returns the measurements.
func (c *Curve) Points() []Point { return slices.Clone(c.points) }

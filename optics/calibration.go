package optics

import (
	"errors"
	"fmt"
	"slices"
)

// Calibration is a user's own measurements of a panel. What is left out keeps
// the datasheet's value.
type Calibration struct {
	// Description is free text: which unit, which meter, when.
	Description string
	// Luminance is full white in cd/m², after the default start-up and at room temperature.
	Luminance float64
	// White is the colour of full white; on a monochrome panel, its one colour.
	White *Chromaticity
	// Primaries are the colours of the red, green and blue sub-pixels.
	Primaries [3]*Chromaticity
	// Response is the light (Y, in any one unit) at each DAC code (X), in rising
	// order. The last point is the peak, and must be near the largest code.
	Response []Point
}

var primaryNames = [3]string{"red", "green", "blue"}

// Validate checks what can be checked without knowing the panel.
func (c *Calibration) Validate() error {
	if !isLuminance(c.Luminance) {
		return fmt.Errorf("a luminance of %g cd/m² is outside 0–1000000", c.Luminance)
	}
	err := c.White.validate("white")
	for i, primary := range c.Primaries {
		err = errors.Join(err, primary.validate(primaryNames[i]))
	}
	if err != nil || c.Response == nil {
		return err
	}
	if len(c.Response) < 2 {
		return errors.New("the response needs at least two points, each [code, light]")
	}
	for i, p := range c.Response {
		switch before := c.Response[max(i-1, 0)]; {
		case !(p.X >= 0 && p.X <= 1023):
			return fmt.Errorf("response point %d has the code %g, outside 0–1023: write each point as [code, light]", i+1, p.X)
		case !isLuminance(p.Y):
			return fmt.Errorf("the response at code %g is %g, outside 0–1000000", p.X, p.Y)
		case i > 0 && p.X <= before.X:
			return fmt.Errorf("the response has code %g after code %g: list each code once, in rising order", p.X, before.X)
		case p.Y < before.Y:
			return fmt.Errorf("the response falls from %g at code %g to %g at code %g: `framegen lut --readings` evens out a meter's noise", before.Y, before.X, p.Y, p.X)
		}
	}
	if c.Response[0].Y == c.Response[len(c.Response)-1].Y {
		return errors.New("the response is the same at every code: it must rise")
	}
	return nil
}

func (c *Chromaticity) validate(name string) error {
	// No visible colour has a y below 0.004; the sum allows for rounding on the red edge.
	if c != nil && !(c.X > 0 && c.Y >= 0.004 && c.X+c.Y <= 1.001) {
		return fmt.Errorf("%s is [%g, %g], which is no colour: give CIE 1931 [x, y], both above 0 and together at most 1", name, c.X, c.Y)
	}
	return nil
}

// Apply returns e with the measurements in place of its own. A nil Calibration changes nothing.
func (c *Calibration) Apply(e Emitter) (Emitter, error) {
	if c == nil {
		return e, nil
	}
	err := c.Validate()
	if err == nil {
		err = c.applyColours(&e)
	}
	if err == nil && c.Response != nil {
		e.Response, err = c.response(e.MaxCode)
	}
	if err != nil {
		return Emitter{}, fmt.Errorf("calibration: %w", err)
	}
	if c.Luminance > 0 {
		e.Rated = c.Luminance
	}
	return e, nil
}

func (c *Calibration) applyColours(e *Emitter) error {
	if c.White != nil {
		e.White = *c.White
	}
	if e.Mono() {
		if c.Primaries != [3]*Chromaticity{} {
			return errors.New("a monochrome panel has no red, green or blue: give its one colour as white")
		}
		return nil
	}
	primaries := *e.Primaries
	for i, measured := range c.Primaries {
		if measured != nil {
			primaries[i] = *measured
		}
	}
	e.Primaries = &primaries
	if shares, ok := balance(primaries, e.White); !ok || slices.Min(shares[:]) <= 0 {
		return fmt.Errorf("red %v, green %v and blue %v cannot mix to the white %v: measure all four, and give each as [x, y]",
			primaries[0], primaries[1], primaries[2], e.White)
	}
	return nil
}

func (c *Calibration) response(maxCode int) (*Curve, error) {
	peak := c.Response[len(c.Response)-1]
	if peak.X > float64(maxCode) || peak.X < 0.9*float64(maxCode) {
		return nil, fmt.Errorf("the response ends at code %g, but this panel's codes end at %d: measure this kind of panel, up to its peak", peak.X, maxCode)
	}
	var points []Point
	for _, p := range c.Response {
		points = append(points, Point{p.X, p.Y / peak.Y})
	}
	return NewCurve(withTail(points)...)
}

// withTail lets the light die away below the first measurement by the ratio of
// the first step, as a transistor's current does under its threshold.
func withTail(points []Point) []Point {
	const steps = 10
	first, second := points[0], points[1]
	if first.X == 0 || first.Y == 0 {
		return points
	}
	for range steps {
		lower := Point{points[0].X - (second.X - first.X), points[0].Y * first.Y / second.Y}
		if lower.X > 0 {
			points = slices.Insert(points, 0, lower)
		}
	}
	return slices.Insert(points, 0, Point{})
}

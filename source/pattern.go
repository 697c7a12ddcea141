package source

import (
	"fmt"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/names"
	"github.com/microdisplay/microdisplay/source/internal/hud"
	"github.com/microdisplay/microdisplay/source/internal/pattern"
)

// Patterns lists the names that may follow "pattern:". All are stills but
// "hud", an endless head-up-display scene.
func Patterns() []string { return []string{"bars", "ramp", "grid", "hud"} }

func openPattern(name string, opts Options) (Source, error) {
	name, err := names.Parse("pattern", name, Patterns()...)
	if err != nil {
		return nil, err
	}
	width, height := opts.PatternWidth, opts.PatternHeight
	if err := frame.CheckSize(width, height); err != nil {
		return nil, fmt.Errorf("pattern:%s: %w", name, err)
	}
	switch name {
	case "bars":
		return newStill(pattern.Bars(width, height)), nil
	case "ramp":
		return newStill(pattern.Ramp(width, height)), nil
	case "grid":
		return newStill(pattern.Grid(width, height)), nil
	}
	scene, rate, next := hud.New(width, height), opts.PatternRate, int64(0)
	read := func(dst *frame.Frame) error {
		scene.Draw(dst, rate.Time(next))
		dst.Duration = rate.Time(1)
		next++
		return nil
	}
	return &basic{Reader: readerFunc(read), info: Info{Width: width, Height: height, Rate: rate, Endless: true}}, nil
}

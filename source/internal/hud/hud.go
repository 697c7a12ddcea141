// Package hud draws the demonstration scene.
package hud

import (
	"time"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source/internal/pattern"
)

// Scene draws frames of one size.
type Scene struct{ backdrop *frame.Frame }

// New prepares a scene.
func New(width, height int) *Scene { return &Scene{pattern.Grid(width, height)} }

// Draw draws the scene as it is at a time.
func (s *Scene) Draw(dst *frame.Frame, at time.Duration) {
	dst.CopyFrom(s.backdrop)
	clear(dst.Row(0, int(at/time.Millisecond)%dst.Height))
}

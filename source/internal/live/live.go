// Package live holds what cameras and screens have in common.
package live

import (
	"context"

	"github.com/microdisplay/microdisplay/frame"
)

// Device is a camera or screen: its name as an input, and a label for people.
type Device struct{ Name, Label string }

// Stream is a device that is capturing.
type Stream struct {
	frame.Reader
	Width, Height int
	Rate          frame.Rate
	Close         func() error // safe to call during Read
}

// Driver finds and opens one kind of device.
type Driver interface {
	List() ([]Device, error)
	// Open takes what follows the colon in an input's name.
	Open(ctx context.Context, id string) (*Stream, error)
}

// Screens is set by importing source/screen, which on Linux links to X11.
var Screens Driver

// Package camera captures video from cameras.
package camera

import (
	"context"
	"errors"

	"github.com/microdisplay/microdisplay/source/internal/live"
)

// List finds no cameras in this build.
func List() ([]live.Device, error) { return nil, nil }

// Open says why there are no cameras in this build.
func Open(context.Context, string) (*live.Stream, error) {
	return nil, errors.New("on this system cameras need cgo: install a C compiler and build with CGO_ENABLED=1")
}

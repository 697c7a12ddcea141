//go:build !windows && !((linux || darwin) && cgo)

package screen

import (
	"errors"

	"github.com/pion/mediadevices/pkg/driver"
)

var errNoScreen = errors.New("screen capture needs Windows, or Linux or macOS and a build with CGO_ENABLED=1")

func find() []driver.Driver { return nil }

func guarded(do func() error) error { return do() }

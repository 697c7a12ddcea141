//go:build !cgo || !(linux || darwin || windows)

package camera

import (
	"errors"

	"github.com/pion/mediadevices/pkg/driver"
)

var errNoCamera = errors.New("this program was built without cameras: install a C compiler and build it with CGO_ENABLED=1")

func find() []driver.Driver { return nil }

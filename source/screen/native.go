//go:build windows || (darwin && cgo)

package screen

import (
	"errors"

	"github.com/pion/mediadevices/pkg/driver"
	"github.com/pion/mediadevices/pkg/driver/screen"

	"github.com/microdisplay/microdisplay/source/internal/discover"
)

var errNoScreen = errors.New("there is no screen to capture: run this in a desktop session")

func find() []driver.Driver { return discover.Drivers(driver.Screen, screen.Initialize) }

func guarded(do func() error) error { return do() }

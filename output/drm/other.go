//go:build !linux

package drm

import (
	"fmt"
	"runtime"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/timing"
)

func openScanout(target, timing.Mode, frame.Format, func(string)) (scanout, error) {
	return nil, fmt.Errorf("direct scan-out needs Linux, and this is %s: use preview --bridge", runtime.GOOS)
}

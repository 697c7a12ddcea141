//go:build linux && cgo

package screen

/*
#cgo pkg-config: x11
#include <X11/Xlib.h>

static XErrorHandler previous;
static __thread int watching, failure;

static int note(Display *display, XErrorEvent *event) {
	if (!watching) {
		return previous(display, event);
	}
	failure = event->error_code;
	return 0;
}

static void install(void) { previous = XSetErrorHandler(note); }
static void watch(void) { watching = 1; failure = 0; }
static int verdict(void) { watching = 0; return failure; }
*/
import "C"

import (
	"errors"
	"fmt"
	"runtime"
	"sync"

	"github.com/pion/mediadevices/pkg/driver"
	"github.com/pion/mediadevices/pkg/driver/screen"

	"github.com/microdisplay/microdisplay/source/internal/discover"
)

var errNoScreen = errors.New("there is no X11 display to capture: run this in a desktop session, or set DISPLAY")

// find keeps only the first X screen, the one that the driver can read. It spans all monitors.
func find() []driver.Driver {
	found := discover.Drivers(driver.Screen, screen.Initialize)
	return found[:min(len(found), 1)]
}

var installHandler = sync.OnceFunc(func() { C.install() })

// guarded turns a request that the X server refuses into an error. Left to
// itself, Xlib would end the program.
func guarded(do func() error) error {
	installHandler()
	runtime.LockOSThread() // Xlib reports on the thread that asked
	defer runtime.UnlockOSThread()
	C.watch()
	err := do()
	if code := C.verdict(); code != 0 {
		return fmt.Errorf("the X server refuses to be captured (error %d), as it does under Wayland or from another machine: use a local X11 session", code)
	}
	return err
}

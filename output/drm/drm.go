// Package drm scans frames out of a Linux display connector through DRM/KMS,
// with no desktop in between to scale them or change their colours.
package drm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"sync"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/timing"
)

// scanout is a connector in its mode, with two buffers of 32-bit pixels.
// Buffer 0 is on show at first. Counts of vertical blanks wrap around.
type scanout interface {
	buffer(i int) frame.Plane
	// blanks returns the count of the latest vertical blank.
	blanks() (uint32, error)
	// show puts a buffer on show at the next vertical blank, waits for that and returns its count.
	show(i int) (uint32, error)
	close() error
}

// Display is a frame.Writer onto a connector. Its methods may be called from any goroutine.
type Display struct {
	format        frame.Format
	width, height int

	mu         sync.Mutex
	out        scanout // nil once closed
	front      int     // the buffer on show
	keepParity bool
	started    bool
	due        uint32 // the blank for the next frame, had none been missed
	last       uint32 // the blank at which the latest frame appeared
	late       int
}

// Open sets a progressive mode on a connector and shows black.
//
// target is "[CARD][:CONNECTOR]", such as "", "1", "/dev/dri/card1:DPI-1" or
// ":HDMI-A-2". Without a connector it takes the only one connected, or else the
// only one whose monitor prefers the mode's size. format is RGB24 or X2RGB10.
// notify, which may be nil, hears of anything that may keep the output from being exact.
//
// The caller must Close the display, on a signal too, to restore what was there.
func Open(target string, mode timing.Mode, format frame.Format, notify func(string)) (*Display, error) {
	if format != frame.RGB24 && format != frame.X2RGB10 {
		return nil, fmt.Errorf("a display scans out %s or %s, not %s: choose an RGB bus", frame.RGB24, frame.X2RGB10, format)
	}
	if mode.Interlaced {
		return nil, fmt.Errorf("mode %s is interlaced, and direct scan-out cannot say which field is which: choose a progressive mode", mode.Name)
	}
	if err := mode.Validate(); err != nil {
		return nil, err
	}
	where, err := parseTarget(target)
	if err != nil {
		return nil, err
	}
	if notify == nil {
		notify = func(string) {}
	}
	out, err := openScanout(where, mode, format, notify)
	if err != nil {
		return nil, err
	}
	return &Display{format: format, width: mode.Width(), height: mode.Height(), out: out}, nil
}

// KeepParity is for frame-sequential stereo, where the eye changes at every
// vertical blank. From now on a frame that has missed its blank waits for the
// next one of the same eye, so that left and right do not change places.
func (d *Display) KeepParity() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.keepParity = true
}

// Write shows a frame from the next vertical blank on, and waits for that blank.
func (d *Display) Write(f *frame.Frame) error {
	if err := f.Validate(); err != nil {
		return err
	}
	if f.Format != d.format || f.Width != d.width || f.Height != d.height {
		return fmt.Errorf("the display takes %dx%d %s frames, not %dx%d %s", d.width, d.height, d.format, f.Width, f.Height, f.Format)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.out == nil {
		return errors.New("the display is closed")
	}
	back := 1 - d.front
	fill(d.out.buffer(back), f)
	if d.keepParity && d.started {
		if err := d.awaitEye(); err != nil {
			return err
		}
	}
	blank, err := d.out.show(back)
	if err != nil {
		return err
	}
	if d.started {
		d.late += max(int(int32(blank-d.last))-1, 0)
	} else {
		d.started, d.due = true, blank
	}
	d.front, d.last = back, blank
	d.due++
	return nil
}

// awaitEye lets a blank go by if the next one is the other eye's.
func (d *Display) awaitEye() error {
	latest, err := d.out.blanks()
	if err == nil && (latest+1-d.due)%2 != 0 {
		_, err = d.out.show(d.front)
	}
	return err
}

// Late returns how many vertical blanks have passed without a new frame, between
// the first frame and the latest.
func (d *Display) Late() int {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.late
}

// Close restores the mode, picture and colour settings that Open found.
func (d *Display) Close() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.out == nil {
		return nil
	}
	out := d.out
	d.out = nil
	return out.close()
}

// fill copies a frame into a buffer of XRGB8888 or XRGB2101010. It only writes,
// and in order: reading a graphics card's memory is very slow.
func fill(dst frame.Plane, f *frame.Frame) {
	for y := range f.Height {
		from, to := f.Row(0, y), dst.Pix[y*dst.Stride:][:4*f.Width]
		if f.Format == frame.X2RGB10 {
			copy(to, from)
			continue
		}
		for ; len(from) >= 3 && len(to) >= 4; from, to = from[3:], to[4:] {
			binary.LittleEndian.PutUint32(to, uint32(from[0])<<16|uint32(from[1])<<8|uint32(from[2]))
		}
	}
}

package screen

import (
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"sync"
	"time"

	"github.com/pion/mediadevices/pkg/driver"
	"github.com/pion/mediadevices/pkg/io/video"
	"github.com/pion/mediadevices/pkg/prop"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source/internal/live"
)

func init() { live.Screens = screens{} }

var rate = frame.NewRate(30, 1)

type screens struct{}

func (screens) List() ([]live.Device, error) {
	var devices []live.Device
	for number, d := range find() {
		label := fmt.Sprintf("Screen %d", number)
		_ = guarded(func() error { // one that cannot be captured is listed, so that opening it says why
			if err := d.Open(); err != nil {
				return err
			}
			size := sizeOf(d)
			label += fmt.Sprintf(" (%dx%d)", size.X, size.Y)
			return d.Close()
		})
		devices = append(devices, live.Device{Name: fmt.Sprintf("screen:%d", number), Label: label})
	}
	return devices, nil
}

func sizeOf(opened driver.Driver) image.Point {
	only := opened.Properties()[0]
	return image.Pt(only.Width, only.Height)
}

func (screens) Open(ctx context.Context, id string) (*live.Stream, error) {
	t, err := parseTarget(id)
	if err != nil {
		return nil, err
	}
	c := &capture{ctx: ctx, target: t, tick: time.NewTicker(rate.Time(1))}
	// A first frame proves that capture is allowed, and gives the size.
	var first frame.Frame
	if err := c.grab(&first); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return &live.Stream{Reader: c, Width: first.Width, Height: first.Height, Rate: rate, Close: c.Close}, nil
}

// capture takes pictures of one screen at a steady rate.
type capture struct {
	ctx    context.Context
	target target
	tick   *time.Ticker

	mu     sync.Mutex // a driver must not be closed while it is read
	driver driver.Driver
	reader video.Reader
	closed bool
}

func (c *capture) Read(dst *frame.Frame) error {
	select {
	case <-c.tick.C:
	case <-c.ctx.Done():
		return context.Cause(c.ctx)
	}
	if c.grab(dst) == nil {
		return nil
	}
	return c.grab(dst) // connects afresh, which is all that a change of resolution needs
}

func (c *capture) grab(dst *frame.Frame) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return os.ErrClosed
	}
	var shot image.Image
	err := guarded(func() (err error) {
		if c.driver == nil {
			if err := c.connect(); err != nil {
				return err
			}
		}
		shot, _, err = c.reader.Read()
		return err
	})
	if err == nil {
		err = c.crop(dst, frame.FromImage(shot))
	}
	if err != nil {
		c.disconnect()
	}
	return err
}

func (c *capture) connect() (err error) {
	found := find()
	switch {
	case len(found) == 0:
		return errNoScreen
	case c.target.number >= len(found):
		return fmt.Errorf("there is no screen %d: the last is screen:%d", c.target.number, len(found)-1)
	}
	d := found[c.target.number]
	if err := d.Open(); err != nil {
		return fmt.Errorf("cannot capture the screen: %w", err)
	}
	// The pace is set here, for only some drivers set one.
	if c.reader, err = d.(driver.VideoRecorder).VideoRecord(prop.Media{Video: prop.Video{FrameRate: 1000}}); err != nil {
		return fmt.Errorf("cannot capture the screen: %w", err)
	}
	c.driver = d
	return nil
}

func (c *capture) disconnect() {
	if c.driver != nil {
		_ = guarded(c.driver.Close) // nothing is lost if it fails
		c.driver = nil
	}
}

func (c *capture) crop(dst, shot *frame.Frame) error {
	area, err := c.target.within(image.Pt(shot.Width, shot.Height))
	if err != nil {
		return err
	}
	dst.Reshape(frame.RGBA, area.Dx(), area.Dy())
	dst.Duration = rate.Time(1)
	for y := range dst.Height {
		copy(dst.Row(0, y), shot.Row(0, area.Min.Y+y)[4*area.Min.X:])
	}
	return nil
}

func (c *capture) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	c.tick.Stop()
	c.disconnect()
	return nil
}

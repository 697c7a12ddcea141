package drm

import (
	"time"

	"github.com/microdisplay/microdisplay/frame"
)

// clocked gives vertical blanks, by the system clock, to a driver that has none.
// Virtual and USB cards finish a flip at once, and would play as fast as they are fed.
type clocked struct {
	scanout
	rate  frame.Rate
	start time.Time
}

func newClocked(out scanout, rate frame.Rate) scanout { return &clocked{out, rate, time.Now()} }

func (c *clocked) count() int64 { return int64(time.Since(c.start).Seconds() * c.rate.Hz()) }

func (c *clocked) blanks() (uint32, error) { return uint32(c.count()), nil }

func (c *clocked) show(i int) (uint32, error) {
	next := c.count() + 1
	// A microsecond over, so that rounding cannot leave the count one short.
	time.Sleep(c.rate.Time(next) + time.Microsecond - time.Since(c.start))
	blank := c.count()
	_, err := c.scanout.show(i)
	return uint32(blank), err
}

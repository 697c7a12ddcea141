package output

import (
	"context"
	"fmt"
	"sort"
	"time"

	"github.com/microdisplay/microdisplay/frame"
)

// Pacer gives each frame of a stream a slot of time. Slots are counted from the
// first Wait, so the stream never drifts. It is not safe for concurrent use.
type Pacer struct {
	rate       frame.Rate
	keepParity bool
	origin     time.Time
	slot       int64 // the next frame's
	late       int
	timer      *time.Timer
}

// NewPacer returns a pacer for a rate. keepParity is for frame-sequential stereo:
// slots are then given up only in pairs, so that the eyes never change places.
func NewPacer(rate frame.Rate, keepParity bool) *Pacer {
	return &Pacer{rate: rate, keepParity: keepParity}
}

// Wait blocks until the next frame's slot has begun, or ctx ends. A frame whose
// slot is already over is late. It takes a later slot, so that no burst follows a
// stall, and skipped says how many were given up.
func (p *Pacer) Wait(ctx context.Context) (skipped int, err error) {
	if p.rate.Time(1) <= 0 {
		return 0, fmt.Errorf("cannot pace a stream at %d/%d frames a second", p.rate.Num, p.rate.Den)
	}
	if err := context.Cause(ctx); err != nil {
		return 0, err
	}
	if p.slot == 0 {
		p.origin = time.Now()
	}
	skipped = p.slotsOver(time.Since(p.origin))
	if p.keepParity {
		skipped += skipped % 2
	}
	slot := p.slot + int64(skipped)
	if err := p.sleep(ctx, p.rate.Time(slot)-time.Since(p.origin)); err != nil {
		return 0, err
	}
	if skipped > 0 {
		p.late++
	}
	p.slot = slot + 1
	return skipped, nil
}

// Late returns how many frames have missed their slot.
func (p *Pacer) Late() int { return p.late }

// slotsOver counts the slots, from the next frame's on, that have ended.
func (p *Pacer) slotsOver(elapsed time.Duration) int {
	most := int((elapsed-p.rate.Time(p.slot))/p.rate.Time(1)) + 1
	return sort.Search(max(most, 0), func(n int) bool { return p.rate.Time(p.slot+int64(n)+1) > elapsed })
}

func (p *Pacer) sleep(ctx context.Context, d time.Duration) error {
	switch {
	case d <= 0:
		return nil
	case p.timer == nil:
		p.timer = time.NewTimer(d)
	default:
		p.timer.Reset(d)
	}
	select {
	case <-p.timer.C:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

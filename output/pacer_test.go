package output_test

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/output"
)

// These tests run on synctest's fake clock.

func TestThePacerDoesNotDrift(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, start := output.NewPacer(frame.NewRate(60000, 1001), false), time.Now()
		for range 60001 {
			time.Sleep(3 * time.Millisecond)
			_, err := p.Wait(t.Context())
			require.NoError(t, err)
		}
		assert.Equal(t, 1001*time.Second+3*time.Millisecond, time.Since(start))
		assert.Zero(t, p.Late())
	})
}

func TestALateFrameGivesUpSlots(t *testing.T) {
	const ms = time.Millisecond
	for _, c := range []struct {
		keepParity bool
		stall      time.Duration // after the first frame, in slots of 10 ms
		skipped    int
		sent       time.Duration
	}{
		{false, 19 * ms, 0, 19 * ms},
		{false, 20 * ms, 1, 20 * ms},
		{false, 45 * ms, 3, 45 * ms},
		{false, time.Hour, 359_999, time.Hour},
		{true, 19 * ms, 0, 19 * ms},
		{true, 25 * ms, 2, 30 * ms},
		{true, 35 * ms, 2, 35 * ms},
		{true, 45 * ms, 4, 50 * ms},
	} {
		synctest.Test(t, func(t *testing.T) {
			p, start := output.NewPacer(frame.NewRate(100, 1), c.keepParity), time.Now()
			wait := func() int {
				skipped, err := p.Wait(t.Context())
				require.NoError(t, err)
				return skipped
			}
			wait()
			time.Sleep(c.stall)
			assert.Equal(t, c.skipped, wait(), "%+v", c)
			assert.Equal(t, c.sent, time.Since(start), "%+v", c)
			assert.Zero(t, wait())
			assert.Equal(t, time.Duration(c.skipped+2)*10*ms, time.Since(start), "the next frame is on the first one's grid")
			assert.Equal(t, min(c.skipped, 1), p.Late())
		})
	}
}

func TestWaitEndsWithItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		p, start := output.NewPacer(frame.NewRate(1, 1), false), time.Now()
		_, err := p.Wait(ctx)
		require.NoError(t, err)
		_, err = p.Wait(ctx)
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		assert.Equal(t, time.Millisecond, time.Since(start))
	})
}

func TestAnUnknownRateCannotBePaced(t *testing.T) {
	_, err := output.NewPacer(frame.Rate{}, false).Wait(t.Context())
	assert.ErrorContains(t, err, "cannot pace")
}

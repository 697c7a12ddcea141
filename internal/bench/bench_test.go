package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/pipeline"
	"github.com/microdisplay/microdisplay/timing"
)

func TestSpeedOfKnownTimes(t *testing.T) {
	// A million active pixels in 1.25 million clocks: 10 ms a frame.
	mode := timing.Mode{Clock: 125e6, H: timing.Axis{Active: 1000, Sync: 250}, V: timing.Axis{Active: 1000}}
	seconds := make([]float64, 1000)
	for i := range seconds {
		seconds[i] = 0.002
	}
	for i := range 20 {
		seconds[i] = 0.004
	}
	seconds[998], seconds[999] = 0.011, 0.453 // which brings the total to 2.5 s

	s := SpeedOf(seconds, mode)
	assert.InDelta(t, 400, s.Rate, 1e-6)
	assert.InDelta(t, 3.2, s.Headroom, 1e-6)
	assert.Equal(t, 2, s.Late)
	assert.Equal(t, Percentiles{Median: 2, P90: 2, P99: 4, P999: 11, Max: 453}, s.FrameTime)
	assert.InDeltaSlice(t, []float64{100 / 0.24, 500, 500, 500, 500, 500, 500, 500, 500, 100 / 0.66}, s.Rounds, 1e-6)
}

func withRounds(rates ...float64) Report { return Report{Speed: Speed{Rounds: rates}} }

func TestCompareAgainstTheClosedForm(t *testing.T) {
	// Logarithms of 0 ± 1 and 3 ± 1 give t = −3/√2 on two degrees of freedom, where the distribution has a closed form.
	c := Compare(withRounds(math.Exp(-1), math.Exp(1)), withRounds(math.Exp(2), math.Exp(4)), 0)
	statistic := -3 / math.Sqrt2
	assert.InDelta(t, 0.5+statistic/(2*math.Sqrt(2+statistic*statistic)), c.P, 1e-9)
	assert.InDelta(t, -95.02, c.Change, 0.01)
	assert.False(t, c.Regression, "so few and so scattered rounds show nothing")

	assert.True(t, Compare(withRounds(80, 80), withRounds(100, 100), 10).Regression)
	assert.False(t, Compare(withRounds(95, 95), withRounds(100, 100), 10).Regression)
}

func TestHowOftenARegressionIsFlagged(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	run := func(rate, noise float64) (r Report) {
		for range Rounds {
			r.Rounds = append(r.Rounds, rate*math.Exp(noise*random.NormFloat64()))
		}
		return r
	}
	flagged := func(rate, noise float64) (share float64) {
		const trials = 5000
		for range trials {
			if Compare(run(rate, noise), run(100, 0.03), 10).Regression {
				share += 1.0 / trials
			}
		}
		return share
	}
	assert.Zero(t, flagged(100, 0.03), "no change")
	assert.Less(t, flagged(100, 0.3), Significance, "no change, on a noisy machine")
	assert.InDelta(t, Significance, flagged(90, 0.06), 0.005, "just at the tolerance")
	assert.Greater(t, flagged(80, 0.03), 0.999, "twice the tolerance")
}

func TestAVersion1BaselineIsReadWhole(t *testing.T) {
	fixture, err := os.ReadFile("testdata/baseline-v1.json")
	require.NoError(t, err)
	report, err := Parse(bytes.NewReader(append([]byte("\uFEFF"), fixture...)))
	require.NoError(t, err)
	assert.Equal(t, "emagin-sxga-color", report.Panel)
	assert.Len(t, report.Rounds, 10)
	again, err := json.Marshal(report)
	require.NoError(t, err)
	assert.JSONEq(t, string(fixture), string(again))
}

func TestBadBaselines(t *testing.T) {
	for text, want := range map[string]string{
		``:                              "framegen bench --json",
		`Rate 135 Mpx/s`:                "framegen bench --json",
		`{"frames": 3}`:                 "no version",
		`{"version": 2, "frames": "a"}`: "version 2",
		`{"version": 1}`:                "at least two rates",
		`{"version": 1, "round_rates_mpx_s": [5, 0]}`: "above 0",
	} {
		_, err := Parse(strings.NewReader(text))
		assert.ErrorContains(t, err, want, text)
	}
}

func TestNoiseOverflowsTheCache(t *testing.T) {
	frames := Noise(frame.YUV420P, image.Pt(1919, 1079))
	assert.Greater(t, len(frames)*frame.YUV420P.Size(1919, 1079), 128<<20)
	for i := range frames {
		require.NoError(t, frames[i].Validate())
	}
	assert.NotEqual(t, frames[0].Row(2, 0), frames[1].Row(2, 0))
}

func TestPlans(t *testing.T) {
	p, err := pipeline.New(pipeline.Config{Panel: "svga050-white", Mode: "vga75", Taps: pipeline.Array, Threads: 1})
	require.NoError(t, err)
	w, err := NewWorkload(p, Source{}, nil)
	require.NoError(t, err)

	// On the fake clock, only waiting takes time.
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		seconds, err := w.Times(t.Context(), Plan{Duration: 200 * time.Millisecond, Paced: true})
		require.NoError(t, err)
		assert.Len(t, seconds, 16)
		assert.Equal(t, 200*time.Millisecond, time.Since(start))

		seconds, err = w.Times(t.Context(), Plan{Duration: time.Hour, Frames: 12})
		require.NoError(t, err)
		assert.Len(t, seconds, 12)
	})

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = w.Times(ctx, Plan{Duration: time.Hour})
	assert.ErrorIs(t, err, context.Canceled)
}

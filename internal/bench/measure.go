package bench

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/microdisplay/microdisplay/output"
	"github.com/microdisplay/microdisplay/timing"
)

const (
	// ChecksumFrames is how many frames the checksum covers. They also warm the pipeline up.
	ChecksumFrames = 4
	// Rounds is how many parts a run is cut into, to show how much its rate wanders.
	Rounds = 10
)

// Plan says how long a measurement lasts.
type Plan struct {
	Duration time.Duration
	Frames   int  // if not 0, in place of Duration
	Paced    bool // start each frame when the mode is due for it
}

// Times makes frames by a plan, at least one for each round, and returns the seconds that each took.
func (w *Workload) Times(ctx context.Context, plan Plan) ([]float64, error) {
	pacer, began := output.NewPacer(w.Pipeline.Mode().FrameRate(), false), time.Now()
	var seconds []float64
	for len(seconds) < max(plan.Frames, Rounds) || plan.Frames == 0 && time.Since(began) < plan.Duration {
		err := ctx.Err()
		if plan.Paced {
			_, err = pacer.Wait(ctx)
		}
		if err != nil {
			return nil, err
		}
		start := time.Now()
		if err := w.Step(); err != nil {
			return nil, err
		}
		// A coarse clock may see no time pass, which would make a rate infinite.
		seconds = append(seconds, max(time.Since(start), time.Microsecond).Seconds())
	}
	return seconds, nil
}

// Speed sums up the times of a run. Rates are in million active pixels a second.
type Speed struct {
	Frames int     `json:"frames"`
	Rate   float64 `json:"rate_mpx_s"`
	// Headroom is the rate over the mode's pixel clock, which counts blanking too.
	ClockMHz float64 `json:"clock_mhz"`
	Headroom float64 `json:"headroom"`

	FrameTime Percentiles `json:"frame_time_ms"`
	// Late counts the frames that took longer than the mode's frame period.
	PeriodMS float64 `json:"period_ms"`
	Late     int     `json:"late_frames"`

	Rounds []float64 `json:"round_rates_mpx_s"`
}

// Percentiles describe a set of times.
type Percentiles struct {
	Median float64 `json:"p50"`
	P90    float64 `json:"p90"`
	P99    float64 `json:"p99"`
	P999   float64 `json:"p99.9"`
	Max    float64 `json:"max"`
}

// SpeedOf sums up the seconds that frames of a mode took. There must be one for each round at least.
func SpeedOf(seconds []float64, mode timing.Mode) Speed {
	rate := func(seconds []float64) float64 {
		return float64(len(seconds)) * float64(mode.Width()*mode.Height()) / 1e6 / floats.Sum(seconds)
	}
	n, period := len(seconds), 1/mode.FrameRate().Hz()
	s := Speed{Frames: n, Rate: rate(seconds), ClockMHz: float64(mode.Clock) / 1e6, PeriodMS: 1000 * period}
	s.Headroom = s.Rate / s.ClockMHz
	s.Late = floats.Count(func(took float64) bool { return took > period }, seconds)
	for round := range Rounds {
		s.Rounds = append(s.Rounds, rate(seconds[round*n/Rounds:(round+1)*n/Rounds]))
	}
	sorted := slices.Sorted(slices.Values(seconds))
	ms := func(share float64) float64 { return 1000 * stat.Quantile(share, stat.Empirical, sorted, nil) }
	s.FrameTime = Percentiles{ms(0.5), ms(0.9), ms(0.99), ms(0.999), ms(1)}
	return s
}

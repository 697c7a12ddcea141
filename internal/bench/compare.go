package bench

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Significance is the chance at which a slowdown counts as shown.
const Significance = 0.01

// Comparison holds a run against a baseline.
type Comparison struct {
	// Change is in the geometric mean of the rounds' rates; below 0 is slower.
	Change    float64 `json:"change_percent"`
	Tolerance float64 `json:"tolerance_percent"`
	// P is the chance of rates this low, if the true loss were only the tolerance.
	P          float64 `json:"p"`
	Regression bool    `json:"regression"`
	SameOutput bool    `json:"same_output"`
}

// Compare tests whether a run is slower than a baseline by more than some percent,
// with a one-sided Welch's t-test on the logarithms of the rounds' rates. Rounds
// are the samples because neighbouring frames are far from independent.
func Compare(run, baseline Report, tolerance float64) Comparison {
	now, then := logSampleOf(run.Rounds), logSampleOf(baseline.Rounds)
	c := Comparison{Change: 100 * math.Expm1(now.mean-then.mean), Tolerance: tolerance, SameOutput: run.Checksum == baseline.Checksum}
	margin, variance := now.mean-then.mean-math.Log1p(-tolerance/100), now.variance+then.variance
	switch {
	case variance > 0:
		freedom := variance * variance / (now.variance*now.variance/now.freedom + then.variance*then.variance/then.freedom)
		c.P = distuv.StudentsT{Sigma: 1, Nu: freedom}.CDF(margin / math.Sqrt(variance))
	case margin >= 0:
		c.P = 1
	}
	c.Regression = c.P < Significance
	return c
}

// logSample is the mean of some logarithms, with the variance of that mean and its degrees of freedom.
type logSample struct{ mean, variance, freedom float64 }

func logSampleOf(rates []float64) logSample {
	logs := make([]float64, len(rates))
	for i, rate := range rates {
		logs[i] = math.Log(rate)
	}
	mean, variance := stat.MeanVariance(logs, nil)
	return logSample{mean, variance / float64(len(logs)), float64(len(logs) - 1)}
}

package main

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

// The rates that every path is to reach, in Mpx/s.
const (
	portableTarget = 135
	simdTarget     = 4 * portableTarget
)

var levels = []struct{ name, label string }{{"generic", "portable Go"}, {"avx2", "AVX2"}, {"avx512", "AVX-512"}}

// target is a figure and its bound.
type target struct {
	what, format    string
	measured, bound float64
	atMost          bool
}

func (t target) row() string {
	relation, met := "≥", t.measured >= t.bound
	if t.atMost {
		relation, met = "≤", t.measured <= t.bound
	}
	measured := fmt.Sprintf(t.format, t.measured)
	switch {
	case math.IsNaN(t.measured):
		measured = "not run"
	case !met:
		measured = "**" + measured + ", missed**"
	}
	return fmt.Sprintf("| %s | %s "+t.format+" | %s |\n", t.what, relation, t.bound, measured)
}

func targets(r results) []target {
	const (
		times     = "%.3g×"
		pixelRate = "%.0f Mpx/s"
	)
	reference := func(level string) float64 { return r.rate("Reference/cpu=" + level) }
	libyuv, byRows := r.rate("Peer/name=libyuv"), r.rate("Peer/name=libyuv-by-rows")
	twoThreads := func(tap, level string) float64 {
		on := func(threads string) float64 {
			return r.rate("Threads/tap=" + tap + "/threads=" + threads + "/cpu=" + level)
		}
		return on("2") / on("1")
	}
	return []target{
		{"Reference job, portable Go", pixelRate, reference("generic"), portableTarget, false},
		{"Reference job, AVX2", pixelRate, reference("avx2"), 1000, false},
		{"AVX2 over libyuv", times, reference("avx2") / libyuv, 2, false},
		{"AVX2 over libyuv by rows", times, reference("avx2") / byRows, 2, false},
		{"AVX-512 over libyuv", times, reference("avx512") / libyuv, 5, false},
		{"AVX-512 over libyuv by rows", times, reference("avx512") / byRows, 5, false},
		{"AVX-512 as a share of the limit", "%.0f%%", 100 * reference("avx512") / r.rate("Peer/name=limit"), 45, false},
		{"`framegen render` over ffmpeg, whole processes", times, r.rate("Process/name=framegen") / r.rate("Process/name=ffmpeg"), 8, false},
		{"Slowest path, portable Go", pixelRate, least(r.pathRates("generic")), portableTarget, false},
		{"Slowest path, AVX2", pixelRate, least(r.pathRates("avx2")), simdTarget, false},
		{"Slowest path, AVX-512", pixelRate, least(r.pathRates("avx512")), simdTarget, false},
		{"Two threads over one: wire, portable Go", times, twoThreads("wire", "generic"), 1.6, false},
		{"Two threads over one: wire, AVX2", times, twoThreads("wire", "avx2"), 1.6, false},
		{"Two threads over one: wire, AVX-512", times, twoThreads("wire", "avx512"), 1.6, false},
		{"Two threads over one: light, worst CPU level", times, worstOfLevels(func(level string) float64 { return twoThreads("light", level) }), 1.6, false},
		{"1080p 4:2:0 fitted to SXGA, two threads, slowest with SIMD", "%.0f frames/s", least(r.all(`^Fit/.*cpu=avx`, rate)) * 1e6 / (1280 * 1024), 75, false},
		{"Frames within 13.3 ms, paced for a minute, worse of wire and light", "%.2f%%", least(r.all(`^Paced/`, "%in-time")), 99.9, false},
		{"Allocations per frame, worst path", "%.0f", most(r.all(`^(Path|Threads|Fit)/`, "allocs/op")), 0, true},
		{"From start to the first frame, worst tap", "%.0f ms", most(r.all(`^FirstFrame/`, "ms")), 50, true},
		{"Resident while streaming, worst tap", "%.0f MB", most(r.all(`^Resident/`, "MB")), 100, true},
	}
}

func worstOfLevels(figure func(level string) float64) float64 {
	var figures []float64
	for _, level := range levels {
		if f := figure(level.name); !math.IsNaN(f) {
			figures = append(figures, f)
		}
	}
	return least(figures)
}

func targetsTable(r results) string {
	var table strings.Builder
	table.WriteString("| Figure | Target | Measured |\n|---|---|---|\n")
	for _, t := range targets(r) {
		table.WriteString(t.row())
	}
	return table.String()
}

var firstOfPath = regexp.MustCompile(`^(Path/panel=(.+)/bus=(.+)/with=(.+))/tap=wire/cpu=generic$`)

func pathsTable(r results) string {
	var table strings.Builder
	table.WriteString("| Panel | Bus | With | Wire | Clocked | Array | Light |\n|---|---|---|--:|--:|--:|--:|\n")
	for _, name := range r.names {
		path := firstOfPath.FindStringSubmatch(name)
		if path == nil {
			continue
		}
		fmt.Fprintf(&table, "| %s | %s | %s |", path[2], path[3], strings.TrimPrefix(path[4], "plain"))
		for _, tap := range []string{"wire", "clocked", "array", "light"} {
			var rates []string
			for _, level := range levels {
				rates = append(rates, fmt.Sprintf("%.0f", r.rate(path[1]+"/tap="+tap+"/cpu="+level.name)))
			}
			fmt.Fprintf(&table, " %s |", strings.ReplaceAll(strings.Join(rates, " / "), "NaN", "–"))
		}
		table.WriteString("\n")
	}
	return table.String()
}

package wire_test

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/wire"
)

// eachLayout runs a benchmark on the layouts worth timing, and reports million active pixels a second.
func eachLayout(b *testing.B, run func(b *testing.B, l wire.Layout, signals []*wire.Signal)) {
	sxga, pal := standard(b, "sxga75"), standard(b, "pal")
	emagin := sxga.Widened(1292)
	for _, c := range []struct {
		name   string
		layout wire.Layout
		stereo bool
	}{
		{name: "raw/rgb30-stride", layout: wire.Layout{Bus: wire.RGB30, Mode: emagin, Stride: 4 * 1296}},
		{name: "raw/rgb30-bgr", layout: wire.Layout{Bus: wire.RGB30, Mode: emagin, Order: wire.BGR}},
		{name: "raw/rgb24-bgr", layout: wire.Layout{Bus: wire.RGB24, Mode: sxga, Order: wire.BGR}},
		{name: "raw/rgb24-bgrx", layout: wire.Layout{Bus: wire.RGB24, Mode: sxga, Order: wire.BGRX}},
		{name: "raw/bt656", layout: wire.Layout{Bus: wire.BT656, Mode: pal}},
		{name: "clocked/rgb30", layout: wire.Layout{Bus: wire.RGB30, Mode: emagin, Encoding: wire.Clocked}},
		{name: "clocked/rgb30-stereo", layout: wire.Layout{Bus: wire.RGB30, Mode: emagin, Encoding: wire.Clocked}, stereo: true},
		{name: "clocked/rgb24", layout: wire.Layout{Bus: wire.RGB24, Mode: sxga, Encoding: wire.Clocked}},
		{name: "clocked/yuyv422", layout: wire.Layout{Bus: wire.YUYV422, Mode: sxga, Encoding: wire.Clocked}},
		{name: "clocked/uyvy422", layout: wire.Layout{Bus: wire.UYVY422, Mode: pal, Encoding: wire.Clocked}},
		{name: "clocked/bt656", layout: wire.Layout{Bus: wire.BT656, Mode: pal, Encoding: wire.Clocked}},
		{name: "hex/rgb30", layout: wire.Layout{Bus: wire.RGB30, Mode: emagin, Encoding: wire.Hex}},
	} {
		b.Run(c.name, func(b *testing.B) {
			signals := noise(c.layout, 2)
			if !c.stereo {
				signals[1].Pin = signals[0].Pin
			}
			b.ReportAllocs()
			run(b, c.layout, signals)
			b.ReportMetric(float64(b.N*c.layout.Mode.Width()*c.layout.Mode.Height())/b.Elapsed().Seconds()/1e6, "Mpx/s")
		})
	}
}

// A tight raw stream is left out: writing it does no work, and reading it is one copy.
func BenchmarkWrite(b *testing.B) {
	eachLayout(b, func(b *testing.B, l wire.Layout, signals []*wire.Signal) {
		w, err := wire.NewWriter(io.Discard, l)
		require.NoError(b, err)
		require.NoError(b, w.Write(signals[1]))
		for i := 0; b.Loop(); i++ {
			require.NoError(b, w.Write(signals[i%2]))
		}
	})
}

// The time includes copying the stream out of memory, as reading a file would.
func BenchmarkRead(b *testing.B) {
	eachLayout(b, func(b *testing.B, l wire.Layout, signals []*wire.Signal) {
		r, err := wire.NewReader(&endless{data: write(b, l, signals...)}, l, nil)
		require.NoError(b, err)
		var s wire.Signal
		for range 3 {
			require.NoError(b, r.Read(&s))
		}
		for b.Loop() {
			require.NoError(b, r.Read(&s))
		}
	})
}

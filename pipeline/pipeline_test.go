package pipeline_test

import (
	"image"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/optics"
	"github.com/microdisplay/microdisplay/panel"
	"github.com/microdisplay/microdisplay/pipeline"
	"github.com/microdisplay/microdisplay/scaler"
	"github.com/microdisplay/microdisplay/stereo"
	"github.com/microdisplay/microdisplay/wire"
)

var onePanelOfEachChip = []string{"svga050-color", "sxga060-color", "emagin-sxga-color", "emagin-sxga120-green"}

const allTaps = pipeline.Wire | pipeline.Array | pipeline.Light

func TestABadConfigIsRefusedWithItsCause(t *testing.T) {
	const svga, sxga, emagin = "svga050-color", "sxga060-color", "emagin-sxga-color"
	for want, c := range map[string]pipeline.Config{
		`did you mean "svga050-color"`:                   {Panel: "svga50-colour"},
		`did you mean "svga60"`:                          {Panel: svga, Mode: "svga61"},
		"157.5 MHz is over the limit of 135 MHz":         {Panel: emagin, Mode: "sxga85"},
		"91.146 kHz is over the limit of 80 kHz":         {Panel: emagin, Mode: "sxga85"},
		"its datasheet does not list it":                 {Panel: emagin, Mode: "svga60"},
		`unknown SVGA050 bus "rgb30"`:                    {Panel: svga, Bus: wire.RGB30},
		"svga60":                                         {Panel: svga, Bus: wire.BT656},
		"a horizontal shift of 7 is outside the -6 to 6": {Panel: emagin, Shift: image.Pt(7, 0)},
		"a vertical shift of -3 is outside the -2 to 2":  {Panel: svga, Shift: image.Pt(0, -3)},
		"two rows at a time":                             {Panel: emagin, Mode: "dvga", Shift: image.Pt(0, 1)},
		"an offset of 256":                               {Panel: svga, Offset: [3]int{256}},
		"a gamma of NaN":                                 {Panel: svga, Gamma: math.NaN()},
		"a luminance of 5000":                            {Panel: svga, Luminance: 5000},
		"has no scaler":                                  {Panel: sxga, Scale: scaler.NineToEight},
		"doubled, sxga60 is 2560x2048":                   {Panel: sxga, Zoom2x: true},
		"has no DDR input":                               {Panel: svga, DDR: true},
		"needs an interlaced mode":                       {Panel: svga, Interleave: stereo.ByField},
		"stereo needs a progressive mode":                {Panel: emagin, Mode: "dvga-interlaced", Stereo: stereo.Frames},
		"no right eye without stereo":                    {Panel: svga, Eye: stereo.Right},
		`did you mean "VCOM"`:                            {Panel: svga, Set: []pipeline.Assignment{{Name: "VKOM"}}},
		"H_SCALE takes 0–3":                              {Panel: svga, Set: []pipeline.Assignment{{Name: "H_SCALE", Value: 4}}},
		"no acknowledge from 7-bit address 1Eh":          {Panel: svga, Registers: chip.Sequence{{Device: 0x1E}}},
		"differs between colours":                        {Panel: svga, Table: &gammalut.Table{Curves: [3]gammalut.Curve{{1}}}},
		"it is blank":                                    {Panel: emagin, EEPROM: make([]byte, 256)},
		"a zoom of 16 is too close":                      {Panel: emagin, View: optics.View{Zoom: 16}},
	} {
		_, err := pipeline.New(c)
		require.ErrorContains(t, err, want)
	}
}

func TestABadFrameIsRefused(t *testing.T) {
	p, out := start(t, vgaWire), new(pipeline.Output)
	short := frame.New(frame.RGB24, 8, 8)
	short.Height++
	require.ErrorContains(t, p.Render(out, nil), "nil")
	require.ErrorContains(t, p.Render(out, short), "needs 9 rows")
	require.ErrorContains(t, p.Render(out, frame.New(frame.X2RGB10, 8, 8)), "8 bits a sample")
	require.ErrorContains(t, p.Emulate(out, &wire.Signal{Bus: wire.RGB24, Pixels: *frame.New(frame.RGB24, 8, 8)}), "call for 0x0")
}

func TestStartUpRaisesNoDiagnostic(t *testing.T) {
	for _, p := range panel.All() {
		for _, mode := range p.Chip.Modes {
			pl := start(t, pipeline.Config{Panel: p.Name, Mode: mode, Taps: pipeline.Wire})
			require.NoError(t, pl.Render(new(pipeline.Output), grey(1)))
			require.Empty(t, pl.Diagnostics(), "%s %s", p.Name, mode)
		}
	}
}

func TestAFrameAllocatesNothing(t *testing.T) {
	src := testkit.Noise(frame.YUV420P, 1920, 1080, 1)
	for _, c := range []pipeline.Config{
		{Panel: "emagin-sxga120-green", Stereo: stereo.SideBySide},
		{Panel: "emagin-sxga-color", Bus: wire.FPGA24, Taps: pipeline.Light},
		{Panel: "svga050-color", Mode: "pal", Taps: allTaps, Brightness: new(uint8(140))},
		{Panel: "sxga060-white", Mode: "vga60", Zoom2x: true, Taps: allTaps},
	} {
		c.Threads = 2
		p, out := start(t, c), new(pipeline.Output)
		require.Zero(t, testing.AllocsPerRun(10, func() {
			if err := p.Render(out, src); err != nil {
				t.Error(err)
			}
			p.Diagnostics()
		}), c.Panel)
	}
}

// Run under the race detector, this is also the proof that the bus may be used while frames are made.
func TestRandomWritesNeverPanic(t *testing.T) {
	for i, c := range []pipeline.Config{
		{Panel: "svga050-color", Mode: "pal"},
		{Panel: "svga050-green", Mode: "ntsc", Bus: wire.YUYV422},
		{Panel: "svga050-color", Mode: "vga60"},
		{Panel: "sxga060-color", Mode: "pal-square", Bus: wire.Gray, Stereo: stereo.Frames, BothEyes: true},
		{Panel: "sxga060-color", Mode: "vga60", Bus: wire.YCbCr24},
		{Panel: "emagin-sxga-color", Mode: "dvga-interlaced", Bus: wire.RGB24},
		{Panel: "emagin-sxga120-green", Mode: "dvga", Interleave: stereo.ByLine},
	} {
		t.Run(c.Panel+" "+c.Mode, func(t *testing.T) {
			t.Parallel()
			p, out, src := start(t, c), new(pipeline.Output), testkit.Noise(frame.UYVY422, 64, 64, 1)
			part := p.Chips()[0]
			registers, startUp := part.Model().Registers.All(), p.Sequence()
			scribble := func(r *rand.Rand) {
				// Early registers steer the video path; the rest are mostly tables. A frozen chip refuses, which is no fault.
				register := registers[r.IntN(pick(r, 8, 20, len(registers)))].Address
				_ = p.Bus().Tx(part.Address(), []byte{pick(r, register, register, register, byte(r.Uint32())), byte(r.Uint32() >> r.IntN(32))}, nil)
			}
			between, during := rand.New(rand.NewPCG(uint64(i), 1)), rand.New(rand.NewPCG(uint64(i), 2))
			for n := range 60 {
				if n%4 == 0 { // start again before the screen goes dark for good
					part.Reset()
					part.SetBurnIn(n%20 == 16)
					require.NoError(t, startUp.Send(p.Bus(), 0, nil))
				}
				for range 3 {
					scribble(between)
				}
				var writer sync.WaitGroup
				writer.Go(func() {
					scribble(during)
					p.Diagnostics()
				})
				require.NoError(t, p.Render(out, src))
				writer.Wait()
			}
			require.NotEmpty(t, p.Diagnostics())
		})
	}
}

func TestProbeFollowsAPixelBackToTheSource(t *testing.T) {
	for _, c := range []pipeline.Config{
		{Panel: "svga050-color", Mode: "vga60", MirrorH: true, Shift: image.Pt(5, -7)},
		{Panel: "sxga060-color", Mode: "ntsc-square", Bus: wire.RGB24, Zoom2x: true, MirrorV: true},
		{Panel: "emagin-sxga-color", Mode: "dvga", MirrorH: true, Shift: image.Pt(3, 2)},
		{Panel: "emagin-sxga-color", Mode: "dvga-interlaced", Bus: wire.FPGA24},
	} {
		c.Gamma = pipeline.GammaOff
		p, src := start(t, c), testkit.Noise(frame.RGB24, 640, 480, 2)
		require.NoError(t, p.Render(new(pipeline.Output), src))
		steps := uint16(p.Panel().Chip.MaxCode+1) / 256
		for _, at := range []image.Point{{200, 200}, {301, 333}, {402, 477}} {
			probe := p.Probe(stereo.Left, at)
			require.True(t, probe.InPicture)
			level := samplesOf(src)[probe.Picture.Y][probe.Picture.X]
			require.Equal(t, pixel{level[0] * steps, level[1] * steps, level[2] * steps}, probe.Codes, "%s at %v", c.Panel, at)
		}
		require.False(t, p.Probe(stereo.Left, image.Pt(0, 300)).InPicture)
	}
}

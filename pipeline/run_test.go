package pipeline_test

import (
	"context"
	"errors"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/pipeline"
	"github.com/microdisplay/microdisplay/scaler"
	"github.com/microdisplay/microdisplay/stereo"
)

// clip is frames of the levels 1, 2, 3 …, and then an error.
type clip struct {
	frames, read int
	duration     time.Duration
	end          error
}

func (c *clip) Read(dst *frame.Frame) error {
	if c.read == c.frames {
		return c.end
	}
	c.read++
	dst.CopyFrom(grey(byte(c.read)))
	dst.Duration = c.duration
	return nil
}

// levelsOf runs a source, and returns the level of each frame on the wire.
func levelsOf(ctx context.Context, t *testing.T, packing stereo.Packing, src frame.Reader, job pipeline.Job) (levels []byte, err error) {
	t.Helper()
	job.Write = func(out *pipeline.Output) error {
		levels = append(levels, out.Wire.Line(0, 0)[0])
		return nil
	}
	p := start(t, pipeline.Config{Panel: "svga050-color", Mode: "vga60", Fit: scaler.Stretch, Stereo: packing, Taps: pipeline.Wire})
	frames, err := p.Run(ctx, src, job)
	require.Len(t, levels, frames)
	return levels, err
}

func TestRun(t *testing.T) {
	broken := errors.New("broken")
	retimed := pipeline.Job{Retime: true}
	for name, c := range map[string]struct {
		packing stereo.Packing
		src     frame.Reader
		job     pipeline.Job
		want    []byte
		failure string
	}{
		"one for one":               {src: &clip{frames: 3, duration: time.Second, end: io.EOF}, want: []byte{1, 2, 3}},
		"a limit":                   {src: &clip{frames: 9, end: broken}, job: pipeline.Job{Frames: 2}, want: []byte{1, 2}},
		"frames before a fault":     {src: &clip{frames: 2, end: broken}, want: []byte{1, 2}, failure: "broken"},
		"30 into 60":                {src: &clip{frames: 3, duration: time.Second / 30, end: io.EOF}, job: retimed, want: []byte{1, 1, 2, 2, 3, 3}},
		"24 into 60":                {src: &clip{frames: 4, duration: time.Second / 24, end: io.EOF}, job: retimed, want: []byte{1, 1, 2, 2, 2, 3, 3, 4, 4, 4}},
		"120 into 60":               {src: &clip{frames: 6, duration: time.Second / 120, end: io.EOF}, job: retimed, want: []byte{2, 4, 6}},
		"no rate":                   {src: &clip{frames: 3, end: io.EOF}, job: retimed, want: []byte{1, 2, 3}},
		"packed stereo":             {packing: stereo.SideBySide, src: &clip{frames: 2, end: io.EOF}, want: []byte{1, 1, 2, 2}},
		"eyes are repeated in twos": {packing: stereo.Frames, src: &clip{frames: 4, duration: time.Second / 30, end: io.EOF}, job: retimed, want: []byte{1, 2, 1, 2, 3, 4, 3, 4}},
		"eyes are dropped in twos":  {packing: stereo.Frames, src: &clip{frames: 8, duration: time.Second / 120, end: io.EOF}, job: retimed, want: []byte{1, 2, 5, 6}},
		"an eye too few":            {packing: stereo.Frames, src: &clip{frames: 3, end: io.EOF}, want: []byte{1, 2}, failure: "after frame 3, a left eye without its right"},
		"two inputs": {
			packing: stereo.Frames, src: stereo.Alternate(&clip{frames: 2, end: io.EOF}, &clip{frames: 9, read: 6, end: io.EOF}),
			want: []byte{1, 7, 2, 8}, failure: "the left eye's input ends after frame 2",
		},
	} {
		t.Run(name, func(t *testing.T) {
			levels, err := levelsOf(t.Context(), t, c.packing, c.src, c.job)
			require.Equal(t, c.want, levels)
			if c.failure == "" {
				require.NoError(t, err)
			} else {
				require.ErrorContains(t, err, c.failure)
			}
		})
	}
}

// stalled gives one frame and then waits, as a camera between frames does.
type stalled struct {
	clip
	release <-chan struct{}
}

func (s *stalled) Read(dst *frame.Frame) error {
	if s.read == s.frames {
		<-s.release
	}
	return s.clip.Read(dst)
}

func TestALiveSourceIsRepeatedWhileItHasNothingNew(t *testing.T) {
	src := &stalled{clip{frames: 1, end: io.EOF}, t.Context().Done()}
	levels, err := levelsOf(t.Context(), t, "", src, pipeline.Job{Retime: true, Live: true, Frames: 3})
	require.NoError(t, err)
	require.Equal(t, []byte{1, 1, 1}, levels)
}

func TestRunStopsWhenCancelledOrWhenAWriteFails(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := start(t, vgaWire)
	frames, err := p.Run(ctx, &stalled{clip{frames: 1, end: io.EOF}, t.Context().Done()}, pipeline.Job{Write: func(*pipeline.Output) error {
		cancel()
		return nil
	}})
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, 1, frames)

	frames, err = p.Run(t.Context(), &clip{frames: 100}, pipeline.Job{Write: func(*pipeline.Output) error { return io.ErrClosedPipe }})
	require.ErrorIs(t, err, io.ErrClosedPipe)
	require.Zero(t, frames)
}

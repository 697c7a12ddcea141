package drm

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/timing"
)

// fakeScanout has a vertical blank whenever it is waited for, or the test says so.
type fakeScanout struct {
	planes        [2]frame.Plane
	count         uint32
	front, closed int
}

func (s *fakeScanout) buffer(i int) frame.Plane { return s.planes[i] }
func (s *fakeScanout) blanks() (uint32, error)  { return s.count, nil }
func (s *fakeScanout) close() error             { s.closed++; return nil }
func (s *fakeScanout) show(i int) (uint32, error) {
	s.front = i
	s.count++
	return s.count, nil
}

func fakeDisplay(format frame.Format, width, height int) (*Display, *fakeScanout) {
	s := &fakeScanout{count: math.MaxUint32 - 5} // about to wrap
	for i := range s.planes {
		stride := 4*width + 16
		s.planes[i] = frame.Plane{Pix: make([]byte, stride*height), Stride: stride}
	}
	return &Display{format: format, width: width, height: height, out: s}, s
}

func TestBuffersHoldWhatFFmpegCallsTheirFormat(t *testing.T) {
	for format, layout := range map[frame.Format]string{frame.RGB24: "bgr0", frame.X2RGB10: "x2rgb10le"} {
		d, s := fakeDisplay(format, 6, 4)
		f := testkit.Noise(format, 6, 4, 1)
		require.NoError(t, d.Write(f))
		shown := &frame.Frame{Format: frame.X2RGB10, Width: 6, Height: 4, Planes: [3]frame.Plane{s.planes[s.front]}}
		var packed frame.Frame
		packed.CopyFrom(shown)
		assert.Equal(t, f.Bytes(), testkit.FFmpeg(t, packed.Bytes(),
			"-f", "rawvideo", "-pix_fmt", layout, "-s", "6x4", "-i", "-", "-f", "rawvideo", "-pix_fmt", string(format), "-"))
	}
}

func TestTheBufferOnShowIsNeverWritten(t *testing.T) {
	d, s := fakeDisplay(frame.RGB24, 2, 2)
	for n := range byte(4) {
		shown := s.planes[s.front].Pix
		before := bytes.Clone(shown)
		require.NoError(t, d.Write(testkit.Noise(frame.RGB24, 2, 2, n)))
		assert.Equal(t, before, shown)
	}
}

func TestLateCountsMissedBlanks(t *testing.T) {
	d, s := fakeDisplay(frame.RGB24, 1, 1)
	for _, missed := range []uint32{2, 0, 1, 0, 3, 0} { // before the first frame nothing is late
		s.count += missed
		require.NoError(t, d.Write(testkit.Flat(1, 1, 0, 0, 0)))
	}
	assert.Equal(t, 4, d.Late())
}

func TestKeepParityKeepsEachEyeOnItsBlanks(t *testing.T) {
	wrongEyes := func(keep bool) (wrong int) {
		d, s := fakeDisplay(frame.RGB24, 1, 1)
		if keep {
			d.KeepParity()
		}
		r, first := rand.New(rand.NewPCG(1, 1)), s.count+1
		for n := range uint32(200) {
			require.NoError(t, d.Write(testkit.Flat(1, 1, 0, 0, byte(n))))
			require.Equal(t, byte(n), s.planes[s.front].Pix[0], "no frame is dropped")
			wrong += int((s.count - first - n) % 2)
			s.count += r.Uint32N(4)
		}
		return wrong
	}
	assert.Zero(t, wrongEyes(true))
	assert.Positive(t, wrongEyes(false))
}

func TestClockedKeepsTheRate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // on a simulated clock
		d, s := fakeDisplay(frame.RGB24, 1, 1)
		d.out = newClocked(s, frame.NewRate(60000, 1001))
		start := time.Now()
		for n := range 5998 {
			if n == 100 {
				time.Sleep(40 * time.Millisecond)
			}
			require.NoError(t, d.Write(testkit.Flat(1, 1, 0, 0, 0)))
		}
		assert.Equal(t, 2, d.Late())
		assert.InDelta(t, 100.1, time.Since(start).Seconds(), 1e-5)
	})
}

func TestMisuse(t *testing.T) {
	d, s := fakeDisplay(frame.RGB24, 2, 2)
	assert.ErrorContains(t, d.Write(testkit.Flat(3, 2, 0, 0, 0)), "takes 2x2 rgb24 frames, not 3x2")
	assert.ErrorContains(t, d.Write(nil), "nil")
	require.NoError(t, d.Close())
	require.NoError(t, d.Close())
	assert.Equal(t, 1, s.closed)
	assert.ErrorContains(t, d.Write(testkit.Flat(2, 2, 0, 0, 0)), "closed")
}

func TestOpenChecksItsArgumentsFirst(t *testing.T) {
	absent := t.TempDir() + "/card"
	pal, err := timing.Lookup("pal")
	require.NoError(t, err)
	_, err = Open(absent, pal, frame.RGB24, nil)
	assert.ErrorContains(t, err, "choose a progressive mode")
	_, err = Open(absent, pal, frame.Gray, nil)
	assert.ErrorContains(t, err, "choose an RGB bus")
	_, err = Open(absent, timing.Mode{}, frame.RGB24, nil)
	assert.ErrorContains(t, err, "clock of 0 Hz")
}

func BenchmarkFill(b *testing.B) {
	_, s := fakeDisplay(frame.RGB24, 1292, 1024)
	f := testkit.Noise(frame.RGB24, 1292, 1024, 1)
	for b.Loop() {
		fill(s.planes[0], f)
	}
}

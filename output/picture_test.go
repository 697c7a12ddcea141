package output_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/output"
)

// calls keeps each call of Write apart.
type calls [][]byte

func (c *calls) Write(p []byte) (int, error) {
	*c = append(*c, bytes.Clone(p))
	return len(p), nil
}

func (c calls) decode(t *testing.T, pixelFormat string) []byte {
	return testkit.FFmpeg(t, bytes.Join(c, nil), "-i", "-", "-sws_flags", "accurate_rnd+full_chroma_int",
		"-pix_fmt", pixelFormat, "-f", "rawvideo", "-")
}

func TestFFmpegSeesTheColoursOfAY4M(t *testing.T) {
	var out calls
	var want []byte
	w := output.NewY4MWriter(&out, frame.NewRate(108_000_000, 1688*1066))
	for seed := range byte(2) {
		f := testkit.Noise(frame.RGB24, 1291, 721, seed) // large enough to be taken for HD
		require.NoError(t, w.Write(f))
		want = append(want, f.Bytes()...)
	}
	require.Len(t, out, 2)
	assert.True(t, bytes.HasPrefix(out[0], []byte("YUV4MPEG2 W1291 H721 F6750000:112463 ")))
	got := out.decode(t, "rgb24")
	require.Len(t, got, len(want))
	worst := byte(0)
	for i := range want {
		worst = max(worst, max(got[i], want[i])-min(got[i], want[i]))
	}
	assert.LessOrEqual(t, worst, byte(2))
}

func TestY4MAllocatesNothingPerFrame(t *testing.T) {
	w, f := output.NewY4MWriter(io.Discard, frame.NewRate(60, 1)), testkit.Flat(64, 8, 1, 2, 3)
	assert.Zero(t, testing.AllocsPerRun(5, func() { _ = w.Write(f) }))
}

func TestY4MRefusals(t *testing.T) {
	small := testkit.Flat(2, 2, 0, 0, 0)
	assert.ErrorContains(t, output.NewY4MWriter(io.Discard, frame.Rate{}).Write(small), "needs a frame rate")
	w := output.NewY4MWriter(io.Discard, frame.NewRate(60, 1))
	assert.ErrorContains(t, w.Write(frame.New(frame.Gray, 2, 2)), "not gray")
	require.NoError(t, w.Write(small))
	assert.ErrorContains(t, w.Write(testkit.Flat(4, 2, 0, 0, 0)), "from 2x2 to 4x2")
}

func TestPNGKeepsEverySample(t *testing.T) {
	for _, format := range []frame.Format{frame.RGB24, frame.Gray} {
		var out calls
		f := testkit.Noise(format, 33, 7, 1)
		require.NoError(t, output.WritePNG(&out, f))
		assert.Len(t, out, 1)
		assert.Equal(t, f.Bytes(), out.decode(t, string(format)))
	}
	assert.ErrorContains(t, output.WritePNG(io.Discard, frame.New(frame.UYVY422, 2, 2)), "not uyvy422")
}

func TestPNGOfTenBitCodes(t *testing.T) {
	var out calls
	f := frame.New(frame.X2RGB10, 1, 1)
	binary.LittleEndian.PutUint32(f.Bytes(), 1023<<20|512<<10|1)
	require.NoError(t, output.WritePNG(&out, f))
	assert.Equal(t, []byte{0xFF, 0xFF, 0x80, 0x20, 0x00, 0x40}, out.decode(t, "rgb48be"))
}

func BenchmarkY4M(b *testing.B) {
	w, f := output.NewY4MWriter(io.Discard, frame.NewRate(60, 1)), testkit.Noise(frame.RGB24, 1292, 1036, 1)
	b.SetBytes(int64(len(f.Bytes())))
	for b.Loop() {
		require.NoError(b, w.Write(f))
	}
}

package output_test

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/output"
)

func startVideo(ctx context.Context, t *testing.T, path, extension string, width, height int) *output.VideoWriter {
	t.Helper()
	testkit.Need(t, "ffmpeg")
	w, err := output.NewVideoWriter(ctx, path, extension, width, height, frame.NewRate(60000, 1001))
	require.NoError(t, err)
	return w
}

// probeVideo returns the named facts of a file's video, in ffprobe's order.
func probeVideo(t *testing.T, path, facts string) string {
	t.Helper()
	return strings.TrimSpace(string(testkit.Run(t, nil, "ffprobe", "-v", "error", "-count_frames", "-of", "csv=p=0", "-show_entries", "stream="+facts, "file:"+path)))
}

func TestVideoPlaysInItsTrueColours(t *testing.T) {
	for _, extension := range []string{".mp4", ".MOV", ".mkv", ".webm"} {
		t.Run(extension, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(t.TempDir(), "partial.tmp")
			w := startVideo(t.Context(), t, path, extension, 63, 47)
			padded := testkit.Flat(70, 47, 200, 40, 90)
			padded.Width = 63
			for _, f := range []*frame.Frame{testkit.Flat(63, 47, 0, 255, 0), padded, padded} {
				require.NoError(t, w.Write(f))
			}
			require.NoError(t, w.Close())

			assert.Equal(t, "64,48,tv,bt709,3", probeVideo(t, path, "width,height,color_range,color_space,nb_read_frames"))
			centres := testkit.FFmpeg(t, nil, "-i", path, "-vf", "scale=flags=accurate_rnd+full_chroma_int,format=rgb24,crop=1:1:24:24", "-f", "rawvideo", "-")
			assert.InDeltaSlice(t, []byte{0, 255, 0, 200, 40, 90, 200, 40, 90}, centres, 3)
		})
	}
}

func TestVideoNameIsOnlyAName(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows forbids these names")
	}
	t.Chdir(t.TempDir())
	for _, name := range []string{"-y é %d.mp4", "pipe:1"} {
		w := startVideo(t.Context(), t, name, ".mp4", 16, 16)
		require.NoError(t, w.Write(testkit.Flat(16, 16, 1, 2, 3)))
		require.NoError(t, w.Close())
		assert.Equal(t, "60000/1001,1", probeVideo(t, name, "r_frame_rate,nb_read_frames"))
	}
}

func TestCancelledVideoKeepsItsFrames(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	path, f := filepath.Join(t.TempDir(), "a.mp4"), testkit.Flat(16, 16, 1, 2, 3)
	w := startVideo(ctx, t, path, ".mp4", 16, 16)
	require.NoError(t, w.Write(f))
	require.NoError(t, w.Write(f))
	cancel()
	assert.ErrorIs(t, w.Write(f), context.Canceled)
	require.NoError(t, w.Close())
	assert.Equal(t, "2", probeVideo(t, path, "nb_read_frames"))
}

func TestVideoEncoderFailuresReachTheCaller(t *testing.T) {
	failures := map[string]string{filepath.Join(t.TempDir(), "absent", "a.mp4"): "No such file"}
	if _, err := os.Stat("/dev/full"); err == nil {
		failures["/dev/full"] = "No space left"
	}
	for path, message := range failures {
		w, f := startVideo(t.Context(), t, path, ".mkv", 256, 256), testkit.Noise(frame.RGB24, 256, 256, 1)
		for range 50 {
			if err := w.Write(f); err != nil {
				assert.ErrorContains(t, err, message)
				break
			}
		}
		assert.ErrorContains(t, w.Close(), message)
	}
}

func TestVideoRefusals(t *testing.T) {
	path, rate := filepath.Join(t.TempDir(), "a.mp4"), frame.NewRate(60, 1)
	w := startVideo(t.Context(), t, path, ".mp4", 16, 16)
	assert.ErrorContains(t, w.Write(testkit.Flat(8, 16, 0, 0, 0)), "takes 16x16 rgb24 frames, not 8x16")
	assert.Error(t, w.Close(), "it has no frames")

	_, err := output.NewVideoWriter(t.Context(), path, ".avi", 16, 16, rate)
	assert.ErrorContains(t, err, "use .mp4, .mov, .mkv or .webm")
	_, err = output.NewVideoWriter(t.Context(), path, ".mp4", 16, 16, frame.Rate{})
	assert.ErrorContains(t, err, "frame rate")
	t.Setenv("PATH", t.TempDir())
	_, err = output.NewVideoWriter(t.Context(), path, ".mp4", 16, 16, rate)
	assert.ErrorContains(t, err, "install ffmpeg")
}

package benchmarks

import (
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/bench"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/pipeline"
)

// clipFrames is two seconds of the reference job's input.
const clipFrames = 150

// writeClip returns a file of UYVY noise.
func writeClip(b *testing.B) string {
	b.Helper()
	file, err := os.Create(filepath.Join(b.TempDir(), "noise.uyvy"))
	require.NoError(b, err)
	noise := bench.Noise(frame.UYVY422, image.Pt(1280, 1024))
	for i := range clipFrames {
		_, err := file.Write(noise[i%len(noise)].Planes[0].Pix)
		require.NoError(b, err)
	}
	require.NoError(b, file.Sync()) // or writing it back would disturb the measurement
	require.NoError(b, file.Close())
	return file.Name()
}

// renderCommand builds framegen, and returns its command line for the reference job, less the output.
func renderCommand(b *testing.B, clip string) []string {
	b.Helper()
	program := filepath.Join(b.TempDir(), "framegen.exe")
	testkit.Run(b, nil, "go", "build", "-o", program, "../cmd/framegen")
	const job = "--input-format uyvy422 --input-size 1280x1024 --panel emagin-sxga-color --mode sxga75 --brightness 132 --contrast 120"
	return append([]string{program, "render", clip}, strings.Fields(job)...)
}

// streaming starts a command that writes to its standard output until stop is called.
func streaming(b *testing.B, command ...string) (out io.Reader, pid int, stop func()) {
	b.Helper()
	cmd := exec.CommandContext(b.Context(), command[0], command[1:]...)
	out, err := cmd.StdoutPipe()
	require.NoError(b, err)
	require.NoError(b, cmd.Start())
	return out, cmd.Process.Pid, func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait() // it reports the kill
	}
}

// atEachTap gives a benchmark the command that streams the reference job for ever, and room for one frame of it.
func atEachTap(b *testing.B, run func(b *testing.B, command []string, oneFrame []byte)) {
	b.Helper()
	render := renderCommand(b, writeClip(b))
	frameBytes := map[string]int{"wire": 4 * 1292 * 1024, "array": 4 * 1292 * 1036, "light": 3 * 1292 * 1036}
	for _, tap := range []string{"wire", "array", "light"} {
		b.Run("tap="+tap, func(b *testing.B) {
			run(b, slices.Concat(render, []string{"--tap", tap, "--loop", "-o", "-"}), make([]byte, frameBytes[tap]))
		})
	}
}

// BenchmarkFirstFrame is the time from starting framegen to the last byte of its first frame, through a pipe.
func BenchmarkFirstFrame(b *testing.B) {
	atEachTap(b, func(b *testing.B, command []string, oneFrame []byte) {
		var waited time.Duration
		for b.Loop() {
			start := time.Now()
			out, _, stop := streaming(b, command...)
			_, err := io.ReadFull(out, oneFrame)
			waited += time.Since(start)
			stop()
			require.NoError(b, err)
		}
		b.ReportMetric(1000*waited.Seconds()/float64(b.N), "ms")
	})
}

// BenchmarkResident is framegen's peak resident memory after 400 frames.
func BenchmarkResident(b *testing.B) {
	if _, err := os.Stat("/proc/self/status"); err != nil {
		b.Skip("only Linux's /proc tells a running process's peak memory")
	}
	atEachTap(b, func(b *testing.B, command []string, oneFrame []byte) {
		peak := 0
		for b.Loop() {
			out, pid, stop := streaming(b, command...)
			for range 400 {
				_, err := io.ReadFull(out, oneFrame)
				require.NoError(b, err)
			}
			status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
			stop()
			require.NoError(b, err)
			kibibytes, err := strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]))
			require.NoError(b, err)
			peak = max(peak, kibibytes<<10)
		}
		b.ReportMetric(float64(peak)/1e6, "MB")
	})
}

// BenchmarkPaced starts a frame every 13.3 ms, as SXGA at 75 Hz does. A minute is -benchtime 4500x.
func BenchmarkPaced(b *testing.B) {
	for _, tap := range []pipeline.Tap{pipeline.Wire, pipeline.Light} {
		b.Run("tap="+tapNames[tap], func(b *testing.B) {
			j := reference()
			j.Taps, j.Threads = tap, 0
			w := warmWorkload(b, j)
			b.ResetTimer()
			seconds, err := w.Times(b.Context(), bench.Plan{Frames: b.N, Paced: true})
			require.NoError(b, err)
			speed := bench.SpeedOf(seconds, w.Pipeline.Mode())
			b.ReportMetric(100-100*float64(speed.Late)/float64(speed.Frames), "%in-time")
			b.ReportMetric(speed.FrameTime.P999, "p99.9-ms")
		})
	}
}

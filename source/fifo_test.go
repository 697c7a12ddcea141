//go:build unix

package source_test

import (
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source"
)

// fifo returns the path of a FIFO that delivers data a few bytes at a time.
func fifo(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	go func() {
		w, err := os.OpenFile(path, os.O_WRONLY, 0)
		if !assert.NoError(t, err) {
			return
		}
		defer w.Close()
		for piece := range slices.Chunk(data, 7) {
			_, _ = w.Write(piece) // the reader's result shows any loss
		}
	}()
	return path
}

func TestRawThroughAFIFO(t *testing.T) {
	data := noise(5 * 32 * 32 * 2)
	r := read(t, fifo(t, data), source.Options{Format: frame.UYVY422, Width: 32, Height: 32})
	r.want(t, 5)
	assert.Equal(t, data, r.raw())
}

func TestCompressedVideoThroughAFIFO(t *testing.T) {
	read(t, fifo(t, ffmpeg(t, nil, "-f lavfi -i testsrc=s=32x32 -frames:v 4 -f matroska -")), source.Options{}).want(t, 4)
}

package output_test

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/output"
)

// writeInChild writes frames of four bytes in a new process, until that fails.
// Its files can grow to limit bytes.
func writeInChild(t *testing.T, path string, stdout *os.File, limit uint64) string {
	t.Helper()
	if job := os.Getenv("OUTPUT_TEST_CHILD"); job != "" {
		_, err := fmt.Sscanf(job, "%q %d", &path, &limit)
		require.NoError(t, err)
		require.NoError(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: limit, Max: limit}))
		f := create(t, path, os.Stdout)
		for err == nil {
			_, err = f.Write([]byte("abcd"))
		}
		fmt.Fprintln(os.Stderr, err, "; close:", f.Close())
		os.Exit(1)
	}
	var stderr strings.Builder
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), fmt.Sprintf("OUTPUT_TEST_CHILD=%q %d", path, limit))
	child.Stdout, child.Stderr = stdout, &stderr
	require.EqualError(t, child.Run(), "exit status 1")
	return stderr.String()
}

func TestAShortWriteIsCutBackToWholeFrames(t *testing.T) {
	path := testkit.File(t, "out.bin", "older")
	assert.Contains(t, writeInChild(t, path, os.Stdout, 3), "close: cannot write "+path)
	assertOnlyFile(t, path, "older")

	assert.Contains(t, writeInChild(t, path, os.Stdout, 10), "cannot write "+path+": file too large ; close: <nil>")
	assertOnlyFile(t, path, "abcdabcd")
}

func TestRedirectedOutputKeepsWhatItHeld(t *testing.T) {
	for _, name := range []string{"-", "/dev/stdout"} {
		path := testkit.File(t, "out.bin", "older")
		appending, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		require.NoError(t, err)
		writeInChild(t, name, appending, 11)
		require.NoError(t, appending.Close())
		assertOnlyFile(t, path, "olderabcd")
	}
}

func TestAClosedPipeIsAnErrorAndNotASignal(t *testing.T) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	defer w.Close()
	require.NoError(t, r.Close())
	assert.Contains(t, writeInChild(t, "-", w, 0), "cannot write standard output: the program reading it has closed the pipe")
}

func TestAFullDisk(t *testing.T) {
	_, err := create(t, "/dev/full", nil).Write([]byte("frame"))
	assert.ErrorIs(t, err, output.ErrDiskFull)
	assert.ErrorContains(t, err, "cannot write /dev/full: the disk is full")
}

func TestAFIFOIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, unix.Mkfifo(path, 0o600))
	reader, err := os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK, 0)
	require.NoError(t, err)
	f := create(t, path, nil, "one")
	got := make([]byte, 3)
	_, err = io.ReadFull(reader, got)
	require.NoError(t, err)
	assert.Equal(t, "one", string(got))

	require.NoError(t, reader.Close())
	_, err = f.Write([]byte("two"))
	assert.ErrorIs(t, err, output.ErrPipeClosed)
	f.Discard()
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, fs.ModeNamedPipe, info.Mode().Type())
}

func TestLinksAndPermissionsAreKept(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	relative, err := filepath.Rel(filepath.Dir(link), target)
	require.NoError(t, err)
	require.NoError(t, os.Symlink(relative, link))
	defer unix.Umask(unix.Umask(0o027))
	for _, want := range []fs.FileMode{0o640, 0o666} { // a new file, then one that the user has opened up
		require.NoError(t, create(t, link, nil, want.String()).Close())
		assertOnlyFile(t, target, want.String())
		info, err := os.Stat(target)
		require.NoError(t, err)
		assert.Equal(t, want, info.Mode())
		require.NoError(t, os.Chmod(target, 0o666))
	}
}

func TestATerminalIsRefused(t *testing.T) {
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skipf("no pseudo-terminal can be made: %v", err)
	}
	defer terminal.Close()
	for _, path := range []string{"-", "/dev/ptmx"} {
		_, err = output.Create(path, terminal, nil)
		assert.ErrorContains(t, err, "it is a terminal")
	}
}

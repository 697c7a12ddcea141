package output

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/microdisplay/microdisplay/internal/ffmpeg"
)

// The causes of a failed write that a caller may want to tell apart, with errors.Is.
var (
	ErrDiskFull   = errors.New("the disk is full")
	ErrPipeClosed = errors.New("the program reading it has closed the pipe")
)

// File is a destination that holds only whole frames. It is not safe for concurrent use.
type File struct {
	name string // as messages call it
	w    io.Writer
	file *os.File // w, if it is a file of any kind
	path string   // what file is called; empty for standard output
	// final is where Close moves path. It is empty when writing in place.
	final string

	written    int64 // bytes in whole frames
	failure    error
	finished   bool
	brokenPipe chan os.Signal
}

// Create opens a destination. The path "-" means stdout. A FIFO or a device is
// written in place, and opening a FIFO waits for its reader. A regular file is
// written under a temporary name until Close, which keeps symbolic links and the
// permissions of a file that it replaces.
//
// It refuses a terminal, a directory, and a file that is one of inputs under any
// name. Among inputs, "-" means standard input, and what is not a file is ignored.
func Create(path string, stdout io.Writer, inputs []string) (*File, error) {
	f := &File{name: path}
	var err error
	if path == "-" || isStdout(path, stdout) {
		f.name = "standard output"
		err = f.openStdout(stdout, inputs)
	} else {
		err = f.open(path, inputs)
	}
	if err != nil {
		return nil, f.explain(err)
	}
	if f.file != nil {
		ffmpeg.WidenPipe(f.file)
	}
	return f, nil
}

// Write adds one whole frame. If it fails, a regular file is cut back to the
// frames before it, and every later Write fails too.
func (f *File) Write(p []byte) (int, error) {
	if f.finished {
		return 0, f.explain(fs.ErrClosed)
	}
	if f.failure != nil {
		return 0, f.failure
	}
	n, err := f.w.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	if err != nil {
		f.failure = f.explain(err)
		if f.takeBack(n) {
			n = 0
		}
		return n, f.failure
	}
	f.written += int64(n)
	return n, nil
}

// takeBack removes the last n bytes, if the destination is a file that ends with them.
func (f *File) takeBack(n int) bool {
	if f.file == nil {
		return false
	}
	info, err := f.file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	end, err := f.file.Seek(0, io.SeekCurrent)
	return err == nil && end == info.Size() && f.file.Truncate(end-int64(n)) == nil
}

// Path returns the file that is being written, for another program to fill in
// place of Write. It is empty for standard output.
func (f *File) Path() string { return f.path }

// Close puts the file in place, with the whole frames that it has. If the very
// first Write failed, it discards the file instead and returns that error.
// Standard output stays open. Once closed or discarded, Close does nothing.
func (f *File) Close() error {
	if f.finished {
		return nil
	}
	if f.failure != nil && f.written == 0 {
		f.Discard()
		return f.failure
	}
	err := f.release()
	if err == nil && f.final != "" {
		err = os.Rename(f.path, f.final)
	}
	if err != nil {
		f.removeTemporary()
		return f.explain(err)
	}
	return nil
}

// Discard leaves no trace of a regular file, and any older one untouched.
// After Close it does nothing, so it can be deferred.
func (f *File) Discard() {
	if !f.finished {
		_ = f.release() // nothing in it is wanted
		f.removeTemporary()
	}
}

func (f *File) release() error {
	f.finished = true
	if f.brokenPipe != nil {
		signal.Stop(f.brokenPipe)
	}
	if f.path == "" {
		return nil
	}
	return f.file.Close()
}

func (f *File) removeTemporary() {
	if f.final != "" {
		_ = os.Remove(f.path) // there is no other way to be rid of it
	}
}

// explain names the destination as the user knows it, never by its temporary name.
func (f *File) explain(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkError.Err
	}
	errno, _ := errors.AsType[syscall.Errno](err)
	// Windows has numbers of its own, which the syscall package does not all name.
	const handleDiskFull, brokenPipe, diskFull, noData = 39, 109, 112, 232
	windows := runtime.GOOS == "windows"
	switch {
	case errno == syscall.ENOSPC, errno == syscall.EDQUOT, windows && (errno == diskFull || errno == handleDiskFull):
		err = fmt.Errorf("%w (%w): free some space, or write fewer frames", ErrDiskFull, err)
	case errno == syscall.EPIPE, errors.Is(err, io.ErrClosedPipe), windows && (errno == brokenPipe || errno == noData):
		err = fmt.Errorf("%w (%w)", ErrPipeClosed, err)
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}

package pipeline

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/output"
	"github.com/microdisplay/microdisplay/wire"
)

// Job says how a stream is run.
type Job struct {
	// Write takes each frame in order, on a goroutine of its own. It must not keep the Output.
	Write func(*Output) error
	// Frames, if not 0, is the most wire frames to make.
	Frames int
	// Retime repeats and drops source frames by their Duration, so that the source plays at its own speed.
	Retime bool
	// Live is for a source that sets its own pace: with Retime, its latest frame is repeated until another comes.
	Live bool
	// Pacer, if not nil, holds each frame back until it is due.
	Pacer *output.Pacer
}

// buffers is how many frames each of the reader and the writer may have, so that neither waits for the other.
// Both start with one: touching new memory is slow, and would hold up the first frame.
const buffers = 3

// Run renders a source until it ends, reading, computing and writing at once. It
// returns how many frames were written, also with an error: those before a fault in
// the source are written first. A last Read may still be waiting when Run
// returns; closing the source ends it.
func (p *Pipeline) Run(ctx context.Context, src frame.Reader, job Job) (frames int, err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var skipped atomic.Int64
	player := p.newPlayer(ctx, src, job, &skipped)
	return drive(ctx, stop, job, &skipped, player.render)
}

// Replay is Run for a wire stream, which is never retimed.
func (p *Pipeline) Replay(ctx context.Context, stream *Stream, job Job) (frames int, err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	read := 0
	signals := readAhead(ctx, func(dst *wire.Signal) error {
		if read++; job.Frames > 0 && read > job.Frames { // a fault beyond the last frame must not be reported
			return io.EOF
		}
		return stream.Read(dst)
	})
	return drive(ctx, stop, job, new(atomic.Int64), func(out *Output) error {
		signal, err := signals.next(true)
		if err != nil {
			return err
		}
		return p.emulateOwned(out, signal)
	})
}

// emulateOwned is Emulate for a signal that will be read into again while out is still being written.
func (p *Pipeline) emulateOwned(out *Output, signal *wire.Signal) error {
	err := p.Emulate(out, signal)
	if err == nil && p.config.Taps&Wire != 0 {
		out.Wire.Pixels.CopyFrom(&signal.Pixels)
	}
	return err
}

// drive computes frames on this goroutine and writes them on another.
func drive(ctx context.Context, stop func(), job Job, skipped *atomic.Int64, compute func(*Output) error) (written int, err error) {
	if job.Write == nil {
		return 0, errors.New("the job has no Write")
	}
	free, ready, done := make(chan *Output, buffers), make(chan *Output, buffers), make(chan error)
	free <- new(Output)
	go func() {
		var err error
		addBuffers := sync.OnceFunc(func() { fill(free, buffers-2) })
		for out := range ready {
			if err == nil {
				if err = job.deliver(ctx, out, skipped); err == nil {
					written++
				} else {
					stop()
				}
			}
			free <- out
			addBuffers()
		}
		done <- err
	}()

	for made := 0; err == nil && (job.Frames == 0 || made < job.Frames); made++ {
		out := <-free
		if err = ctx.Err(); err == nil {
			err = compute(out)
		}
		if err == nil {
			ready <- out
		}
	}
	close(ready)
	if writeErr := <-done; writeErr != nil {
		return written, writeErr
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return written, err
}

func (job *Job) deliver(ctx context.Context, out *Output, skipped *atomic.Int64) error {
	if job.Pacer != nil {
		slots, err := job.Pacer.Wait(ctx)
		if err != nil {
			return err
		}
		skipped.Add(int64(slots))
	}
	return job.Write(out)
}

func fill[T any](free chan<- *T, n int) {
	for range n {
		free <- new(T)
	}
}

// ahead reads a stream on a goroutine of its own, into a few buffers that go round.
type ahead[T any] struct {
	ctx         context.Context
	free, ready chan *T
	current     *T
	addBuffers  func()
	err         error // why ready was closed
}

func readAhead[T any](ctx context.Context, read func(*T) error) *ahead[T] {
	a := &ahead[T]{ctx: ctx, free: make(chan *T, buffers), ready: make(chan *T, buffers)}
	a.free <- new(T)
	a.addBuffers = sync.OnceFunc(func() { fill(a.free, buffers-1) })
	go func() {
		defer close(a.ready)
		for a.err == nil {
			select {
			case item := <-a.free:
				if a.err = ctx.Err(); a.err == nil {
					a.err = read(item)
				}
				if a.err == nil {
					a.ready <- item
				}
			case <-ctx.Done():
				a.err = ctx.Err()
			}
		}
	}()
	return a
}

// next returns the next item, which lasts until the next call. Unless it is to
// wait, it returns the last one again when there is no other yet.
func (a *ahead[T]) next(wait bool) (*T, error) {
	if a.current != nil {
		a.addBuffers()
	}
	var item *T
	ok := false
	if wait || a.current == nil {
		select {
		case item, ok = <-a.ready:
		case <-a.ctx.Done():
			return nil, a.ctx.Err()
		}
	} else {
		select {
		case item, ok = <-a.ready:
		default:
			return a.current, nil
		}
	}
	if !ok {
		return nil, a.err
	}
	if a.current != nil {
		a.free <- a.current
	}
	a.current = item
	return item, nil
}

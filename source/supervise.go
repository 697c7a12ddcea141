package source

import (
	"cmp"
	"context"
	"os"
	"sync"

	"github.com/microdisplay/microdisplay/frame"
)

// supervised runs a source on a goroutine of its own. A read from standard
// input, the opening of a FIFO and a long decode cannot be interrupted, but
// the caller can stop waiting for them.
type supervised struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	opts   Options
	info   Info
	close  func() error

	lent    frame.Frame // the caller's memory, while the goroutine fills it
	request chan struct{}
	reply   chan error
	err     error // the first, which every later Read repeats
}

func supervise(ctx context.Context, opts Options, open func(context.Context) (Source, error)) (Source, error) {
	s := &supervised{opts: opts, request: make(chan struct{}, 1), reply: make(chan error, 1)}
	s.ctx, s.cancel = context.WithCancelCause(ctx)
	go s.serve(open)
	if err := s.await(); err != nil {
		s.cancel(err)
		return nil, err
	}
	return s, nil
}

func (s *supervised) serve(open func(context.Context) (Source, error)) {
	src, err := open(s.ctx)
	if err != nil {
		s.reply <- err
		return
	}
	s.info, s.close = src.Info(), sync.OnceValue(src.Close)
	context.AfterFunc(s.ctx, func() { _ = s.close() }) // Close reports the error
	s.reply <- nil
	for {
		select {
		case <-s.request:
			s.reply <- src.Read(&s.lent)
		case <-s.ctx.Done():
			return
		}
	}
}

// await prefers the cause of a cancellation to the failures that it brings about.
func (s *supervised) await() error {
	select {
	case err := <-s.reply:
		if s.ctx.Err() == nil {
			return err
		}
	case <-s.ctx.Done():
	}
	return context.Cause(s.ctx)
}

func (s *supervised) Read(dst *frame.Frame) error {
	if s.err = cmp.Or(s.err, context.Cause(s.ctx)); s.err != nil {
		return s.err
	}
	s.lent = *dst
	s.request <- struct{}{}
	if s.err = s.await(); s.err != nil && s.ctx.Err() != nil {
		*dst = frame.Frame{} // the abandoned read may yet write to that memory
	}
	if s.err != nil {
		return s.err
	}
	*dst = s.lent
	if !dst.Format.IsRGB() {
		dst.Matrix, dst.Range = cmp.Or(s.opts.Matrix, dst.Matrix), cmp.Or(s.opts.Range, dst.Range)
	}
	return nil
}

func (s *supervised) Info() Info { return s.info }

func (s *supervised) Close() error {
	s.cancel(os.ErrClosed)
	return s.close()
}

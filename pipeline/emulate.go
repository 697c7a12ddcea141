package pipeline

import (
	"fmt"
	"io"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/internal/scan"
	"github.com/microdisplay/microdisplay/wire"
)

// grayCheckPeriod is how many frames pass between looks for plain binary.
const grayCheckPeriod = 64

// Emulate gives the chips a frame that was made elsewhere. If the wire is tapped,
// out shares the signal's pixels.
func (p *Pipeline) Emulate(out *Output, s *wire.Signal) error {
	if err := s.Pixels.Validate(); err != nil {
		return err
	}
	if s.Bus != p.layout.Bus {
		return fmt.Errorf("the signal is on the %s bus, but the pipeline is wired for %s", s.Bus, p.layout.Bus)
	}
	if pixels := &s.Pixels; pixels.Format != s.Bus.Format() || pixels.Width != s.Mode.Width() || pixels.Height != s.Mode.Height() {
		return fmt.Errorf("the signal's bus and mode call for %dx%d %s, but its pixels are %dx%d %s",
			s.Mode.Width(), s.Mode.Height(), s.Bus.Format(), pixels.Width, pixels.Height, pixels.Format)
	}
	if p.plan.Drive != nil && p.fpga == nil && p.frame.number%grayCheckPeriod == 0 && scan.LooksBinary(s) {
		p.eyes[0].chip.Report(chip.NotGrayCode, "the stream looks like plain binary, but the chip decodes it as Gray code", "send b ^ (b >> 1) for each code b")
	}
	if p.config.Taps&Wire != 0 {
		pixels := out.Wire.Pixels
		pixels.Share(&s.Pixels)
		out.Wire = *s
		out.Wire.Pixels = pixels
	}
	p.frame.stored = linesOf(s)
	p.show(out, s, &p.frame.stored, scan.BothFields)
	return nil
}

// Stream reads a wire stream for Emulate.
type Stream struct {
	pipeline *Pipeline
	reader   *wire.Reader
	layout   wire.Layout
	read     int
	faulty   bool
}

// NewStream starts reading a stream. Its layout is the pipeline's Layout, with
// any changes to the encoding, stride or order.
func (p *Pipeline) NewStream(r io.Reader, layout wire.Layout) (*Stream, error) {
	s := &Stream{pipeline: p, layout: layout}
	var err error
	if s.reader, err = wire.NewReader(r, layout, s.notify); err != nil {
		return nil, err
	}
	return s, nil
}

// notify makes the stream's first fault a diagnostic, and passes the rest on as notices.
func (s *Stream) notify(message string) {
	if s.faulty || s.reader.Fault() == "" {
		s.pipeline.config.Notify(message)
		return
	}
	s.faulty = true
	s.pipeline.eyes[0].chip.Report(chip.StreamFault, s.reader.Fault(), "mend the stream, or describe it rightly")
}

// Layout returns the layout that the stream is read with.
func (s *Stream) Layout() wire.Layout { return s.layout }

// Read puts the next frame into dst, and returns io.EOF after the last. A raw
// stream has no stereo or field pin, so it is taken to move as this host moves it.
func (s *Stream) Read(dst *wire.Signal) error {
	if err := s.reader.Read(dst); err != nil {
		return err
	}
	if s.layout.Encoding == "" || s.layout.Encoding == wire.Raw {
		s.pipeline.setPins(dst, s.read)
	}
	s.read++
	return nil
}

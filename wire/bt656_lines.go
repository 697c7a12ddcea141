package wire

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// bt656Line is a line whose timing codes are where they belong.
type bt656Line struct {
	field    int
	blanking bool
	samples  []byte // valid until the scanner moves on
	repaired bool   // a timing code had a flipped bit
	skipped  int    // the bytes before it that were no such line
}

// bt656Scanner finds the sound lines in a byte stream.
type bt656Scanner struct {
	bt656Shape
	in     *bufio.Reader
	mode   string
	offset int // bytes taken from the stream
	// skipped counts the bytes dropped since the last sound line.
	skipped int
	err     error // what ended the stream, which may still have bytes buffered

	// Evenly spaced EAVs that start no sound line mean that the mode is wrong.
	lastEAV, spacing, evenlySpaced int
}

// wrongLinesToGiveUp is more equal damage than chance would cause.
const wrongLinesToGiveUp = 32

// peek returns the next n bytes, or fewer at the end of the stream.
func (s *bt656Scanner) peek(n int) []byte {
	if s.err != nil {
		n = min(n, s.in.Buffered())
	}
	data, err := s.in.Peek(n)
	if err != nil {
		s.err = err
	}
	return data
}

func (s *bt656Scanner) discard(n int) {
	_, _ = s.in.Discard(n) // cannot fail: they were peeked
	s.offset += n
}

// take moves past the line that next returned.
func (s *bt656Scanner) take() {
	s.discard(s.lineBytes)
	s.skipped, s.evenlySpaced = 0, 0
}

// next returns the next sound line without moving past it. With checkEnd, the
// following EAV must be in place too, which shows that no sample was lost.
func (s *bt656Scanner) next(checkEnd bool) (bt656Line, error) {
	want := s.lineBytes
	if checkEnd {
		want += codeBytes
	}
	for {
		data := s.peek(want)
		if len(data) < s.lineBytes {
			return bt656Line{}, s.err
		}
		if line, ok := s.parse(data); ok {
			return line, nil
		}
		if err := s.checkSpacing(data); err != nil {
			return bt656Line{}, err
		}
		n := bytes.IndexByte(data[1:], 0xFF) + 1
		if n == 0 {
			n = len(data)
		}
		s.discard(n)
		s.skipped += n
	}
}

func (s *bt656Scanner) parse(data []byte) (bt656Line, bool) {
	eav, eavWrong, ok := parseTimingCode(data)
	if !ok || eav&flagH == 0 {
		return bt656Line{}, false
	}
	sav, savWrong, ok := parseTimingCode(data[s.blankBytes-codeBytes:])
	if !ok || sav != eav&^flagH {
		return bt656Line{}, false
	}
	if end := data[s.lineBytes:]; len(end) == codeBytes {
		if flags, _, ok := parseTimingCode(end); !ok || flags&flagH == 0 {
			return bt656Line{}, false
		}
	}
	return bt656Line{
		field:    int(sav / flagF),
		blanking: sav&flagV != 0,
		samples:  data[s.blankBytes:s.lineBytes],
		repaired: eavWrong+savWrong > 0,
		skipped:  s.skipped,
	}, true
}

func (s *bt656Scanner) checkSpacing(data []byte) error {
	if flags, wrong, ok := parseTimingCode(data); !ok || wrong > 0 || flags&flagH == 0 {
		return nil
	}
	if spacing := s.offset - s.lastEAV; spacing != s.spacing {
		s.spacing, s.evenlySpaced = spacing, 0
	}
	s.lastEAV = s.offset
	if s.evenlySpaced++; s.evenlySpaced < wrongLinesToGiveUp {
		return nil
	}
	if s.spacing == s.lineBytes {
		return fmt.Errorf("the BT.656 lines near byte %d have no SAV before their last %d bytes, where mode %s has it: choose the stream's own mode",
			s.offset, s.lineBytes-s.blankBytes, s.mode)
	}
	return fmt.Errorf("the BT.656 lines near byte %d are %d bytes long, but mode %s has %d: choose the stream's own mode",
		s.offset, s.spacing, s.mode, s.lineBytes)
}

// leftOver returns the bytes after the last sound line, once the stream has ended.
func (s *bt656Scanner) leftOver() int { return s.skipped + s.in.Buffered() }

// ended reports whether err is the end of the stream, and not a failure to read it.
func ended(err error) bool { return errors.Is(err, io.EOF) }

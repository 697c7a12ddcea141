package picture

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/microdisplay/microdisplay/source/internal/filetype"
)

// maxFileBytes holds the largest picture uncompressed, at 16 bits of RGBA.
const maxFileBytes = 1<<30 + 1<<20

// Splitter cuts a stream into picture files. PNGs or JPEGs may follow one
// another, as in Motion JPEG; any other kind takes the whole stream.
type Splitter struct {
	scanner *bufio.Scanner
	kind    filetype.Kind
	magic   []byte // how the first file began
	last    bool
}

// NewSplitter returns a Splitter for a stream that begins with a file of that kind.
func NewSplitter(r io.Reader, kind filetype.Kind) *Splitter {
	s := &Splitter{scanner: bufio.NewScanner(r), kind: kind}
	s.scanner.Buffer(make([]byte, 256<<10), maxFileBytes)
	s.scanner.Split(s.split)
	return s
}

// Next returns the next file, valid until the next call, or io.EOF.
func (s *Splitter) Next() ([]byte, error) {
	if !s.last && s.scanner.Scan() {
		return s.scanner.Bytes(), nil
	}
	switch err := s.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("the %s file is over the limit of %d GiB", s.kind.Name, maxFileBytes>>30)
	case err != nil:
		return nil, err
	}
	return nil, io.EOF
}

func (s *Splitter) split(data []byte, atEOF bool) (int, []byte, error) {
	const magicBytes = 3
	switch {
	case len(data) == 0, len(data) < magicBytes && (!atEOF || s.magic != nil):
		return 0, nil, nil
	case s.magic == nil:
		s.magic = bytes.Clone(data[:min(len(data), magicBytes)])
	case !bytes.HasPrefix(data, s.magic): // a trailer, such as a phone's motion clip
		return 0, nil, bufio.ErrFinalToken
	}
	if s.kind == filetype.PNG || s.kind == filetype.JPEG {
		d, err := codecOf(s.kind).describe(data)
		if err == nil && d.length > 0 {
			return d.length, data[:d.length], nil
		}
		atEOF = atEOF || !errors.Is(err, errCutShort) // more bytes would change nothing
	}
	if !atEOF {
		return 0, nil, nil
	}
	s.last = true
	return len(data), data, nil
}

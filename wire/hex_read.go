package wire

import (
	"bufio"
	"fmt"
	"io"
	"math/bits"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const notDigit = 0x100

var digitValues = func() (values [256]uint16) {
	for i := range values {
		values[i] = notDigit
	}
	for i := range uint16(16) {
		values["0123456789abcdef"[i]], values["0123456789ABCDEF"[i]] = i, i
	}
	return values
}()

// hexReader turns the text that $readmemh takes into little-endian words.
// Its memory does not depend on the length of a line or a comment.
type hexReader struct {
	in    *bufio.Reader
	line  int
	count int // words so far
	err   error
}

func newHexReader(r io.Reader) *hexReader {
	// PowerShell's > writes UTF-16 with a byte-order mark.
	text := transform.NewReader(bufio.NewReaderSize(r, readSize), unicode.BOMOverride(transform.Nop))
	return &hexReader{in: bufio.NewReaderSize(text, readSize), line: 1}
}

// Read fills p with whole words. It waits for more text only if it has none to give.
func (h *hexReader) Read(p []byte) (int, error) {
	n := 0
	for h.err == nil && n+wordBytes <= len(p) && (n == 0 || h.in.Buffered() > 0) {
		if n += h.plainWords(p[n:]); n+wordBytes > len(p) || n > 0 && h.in.Buffered() == 0 {
			break
		}
		var word uint64
		if word, h.err = h.nextWord(); h.err == nil {
			little.PutUint64(p[n:], word)
			n += wordBytes
			h.count++
		}
	}
	return n, h.err
}

// plainWords takes the buffered text as far as it is only words and white space, as nearly all is.
func (h *hexReader) plainWords(p []byte) int {
	buffered, _ := h.in.Peek(h.in.Buffered()) // cannot fail: they are buffered
	text, n, lines := buffered, 0, 0
	for n+wordBytes <= len(p) && len(text) > 0 {
		if word, ok := writtenLine(text); ok {
			little.PutUint64(p[n:], word)
			text, n, lines = text[hexLineBytes:], n+wordBytes, lines+1
			continue
		}
		word, digits := uint64(0), 0
		for ; digits < len(text) && digitValues[text[digits]] != notDigit; digits++ {
			word = word<<4 | uint64(digitValues[text[digits]])
		}
		if digits > 16 || digits == len(text) || !isSpace(text[digits]) {
			break
		}
		if digits > 0 {
			little.PutUint64(p[n:], word)
			n += wordBytes
		}
		if text[digits] == '\n' {
			lines++
		}
		text = text[digits+1:]
	}
	_, _ = h.in.Discard(len(buffered) - len(text))
	h.line += lines
	h.count += n / wordBytes
	return n
}

// writtenLine parses a line in just the form that hexEncoder writes.
func writtenLine(text []byte) (word uint64, ok bool) {
	if len(text) < hexLineBytes || text[hexDigits] != '\n' {
		return 0, false
	}
	// A notDigit among the five pairs shows in the bits above each pair's byte.
	pair := func(i int) uint64 { return uint64(digitValues[text[i]])<<4 | uint64(digitValues[text[i+1]]) }
	a, b, c, d, e := pair(0), pair(2), pair(4), pair(6), pair(8)
	return a<<32 | b<<24 | c<<16 | d<<8 | e, a|b|c|d|e <= 0xFF
}

func (h *hexReader) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d of the hex stream %s", h.line, fmt.Sprintf(format, args...))
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// nextWord skips white space, comments and addresses, and reads a word.
func (h *hexReader) nextWord() (uint64, error) {
	for {
		c, err := h.in.ReadByte()
		switch {
		case err != nil:
		case c == '\n':
			h.line++
		case isSpace(c):
		case c == '/':
			err = h.skipComment()
		case c == '@':
			err = h.checkAddress()
		default:
			_ = h.in.UnreadByte() // cannot fail after a read
			return h.number()
		}
		if err != nil {
			return 0, err
		}
	}
}

func (h *hexReader) number() (uint64, error) {
	var value uint64
	for digits := 0; ; {
		c, err := h.in.ReadByte()
		switch {
		case err != nil && digits > 0 && ended(err):
			return value, nil
		case err != nil:
			return 0, err
		case digitValues[c] != notDigit && bits.Len64(value) > 60:
			return 0, h.errorf("has a word of more than 64 bits: put white space between the words")
		case digitValues[c] != notDigit:
			value = value<<4 | uint64(digitValues[c])
			digits++
		case digits > 0 && c == '_':
		case digits > 0 && (isSpace(c) || c == '/'):
			return value, h.in.UnreadByte()
		case c == 'x' || c == 'X' || c == 'z' || c == 'Z':
			return 0, h.errorf("has the digit %q, an unknown or undriven pin: drive every pin, start the dump after reset, and write no 0x", c)
		default:
			return 0, h.errorf("has %+q where a hexadecimal digit is due: check the format, and keep the simulator's messages out of the dump", []byte{c})
		}
	}
}

// checkAddress accepts an address only if it leaves no gap in time.
func (h *hexReader) checkAddress() error {
	address, err := h.number()
	if err == nil && address != uint64(h.count) {
		return h.errorf("jumps to address @%x at word @%x: a stream needs a word for every clock, in order", address, h.count)
	}
	return err
}

// skipComment reads on from a comment's first slash.
func (h *hexReader) skipComment() error {
	kind, err := h.in.ReadByte()
	if err != nil && !ended(err) {
		return err
	}
	if kind != '/' && kind != '*' {
		return h.errorf("has a stray slash: comments start with // or /*")
	}
	opened := h.line
	for previous := byte(0); ; {
		c, err := h.in.ReadByte()
		if kind == '*' && ended(err) {
			h.line = opened
			return h.errorf("opens a comment that never ends: close it with */")
		}
		if c == '\n' {
			h.line++
		}
		if err != nil || kind == '/' && (c == '\n' || c == '\r') || kind == '*' && previous == '*' && c == '/' {
			return err
		}
		previous = c
	}
}

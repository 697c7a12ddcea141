package wire

import (
	"bufio"
	"fmt"
	"io"
	"math/bits"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A written line holds a word's low 40 bits; $readmemh fills the rest with 0.
const (
	hexDigits    = 10
	hexLineBytes = hexDigits + 1
)

// hexEncoder spells out another encoder's words.
type hexEncoder struct {
	words encoder
	text  []byte
}

func newHexEncoder(words encoder, count int) *hexEncoder {
	return &hexEncoder{words: words, text: make([]byte, count*hexLineBytes)}
}

// digitPairs holds each byte's two digits in the order they are written.
var digitPairs = func() (pairs [256]uint16) {
	const digits = "0123456789abcdef"
	for i := range pairs {
		pairs[i] = uint16(digits[i>>4]) | uint16(digits[i&15])<<8
	}
	return pairs
}()

func (e *hexEncoder) encode(s *Signal) []byte {
	words, text := e.words.encode(s), e.text
	for ; len(words) >= wordBytes && len(text) >= hexLineBytes; words, text = words[wordBytes:], text[hexLineBytes:] {
		little.PutUint16(text[0:], digitPairs[words[4]])
		little.PutUint16(text[2:], digitPairs[words[3]])
		little.PutUint16(text[4:], digitPairs[words[2]])
		little.PutUint16(text[6:], digitPairs[words[1]])
		little.PutUint16(text[8:], digitPairs[words[0]])
		text[hexDigits] = '\n'
	}
	return e.text
}

const notDigit = 0xFF

var digitValues = func() (values [256]byte) {
	for i := range values {
		values[i] = notDigit
	}
	for i := range byte(16) {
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
	return &hexReader{in: bufio.NewReader(text), line: 1}
}

// Read fills p with whole words. It waits for more text only if it has none to give.
func (h *hexReader) Read(p []byte) (int, error) {
	n := 0
	for h.err == nil && n+wordBytes <= len(p) && (n == 0 || h.in.Buffered() > 0) {
		if n += h.plainLines(p[n:]); n+wordBytes > len(p) || n > 0 && h.in.Buffered() == 0 {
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

// plainLines takes the buffered lines that hold just a word, as nearly all do.
func (h *hexReader) plainLines(p []byte) int {
	text, _ := h.in.Peek(h.in.Buffered()) // cannot fail: they are buffered
	n, used := 0, 0
	for n+wordBytes <= len(p) {
		word, end := uint64(0), used
		for ; end < len(text) && digitValues[text[end]] != notDigit; end++ {
			word = word<<4 | uint64(digitValues[text[end]])
		}
		if end == used || end-used > 16 || end == len(text) || text[end] != '\n' {
			break
		}
		little.PutUint64(p[n:], word)
		n, used = n+wordBytes, end+1
	}
	_, _ = h.in.Discard(used)
	h.line += n / wordBytes
	h.count += n / wordBytes
	return n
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

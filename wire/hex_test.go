package wire_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/microdisplay/microdisplay/wire"
)

var (
	clockedRGB = wire.Layout{Bus: wire.RGB24, Mode: small, Encoding: wire.Clocked}
	hexRGB     = wire.Layout{Bus: wire.RGB24, Mode: small, Encoding: wire.Hex}
)

func spell(format string, words []wire.Word) string {
	var text strings.Builder
	for i, w := range words {
		fmt.Fprintf(&text, format, uint64(w), i)
	}
	return text.String()
}

func TestHexAsSimulatorsAndEditorsWriteIt(t *testing.T) {
	signals := noise(hexRGB, 2)
	words := toWords(write(t, clockedRGB, signals...))
	plain := spell("%010[1]x\n", words)
	require.Equal(t, plain, string(write(t, hexRGB, signals...)))
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	require.NoError(t, err)

	for name, text := range map[string]string{
		"64 bits":          spell("%016[1]x\n", words),
		"no zeros":         spell("%[1]x\n", words),
		"more zeros":       spell("%020[1]x\n", words),
		"upper case, CRLF": spell("%[1]X\r\n", words),
		"one line":         spell("\t%[1]x ", words),
		"underscores":      spell("0_%[1]x\n", words),
		"line comments":    spell("%x// clock %d x z\n\n", words),
		"block comments":   spell("%x /* clock\n * %d **/", words),
		"addresses":        spell("@%[2]x %[1]x\n", words),
		"no last newline":  strings.TrimSpace(plain),
		"open last line":   plain + "// the end",
		"byte-order mark":  "\uFEFF" + plain,
		"UTF-16":           utf16,
	} {
		t.Run(name, func(t *testing.T) { requireSame(t, signals, read(t, hexRGB, []byte(text))) })
	}
}

func TestHexErrorsNameTheLine(t *testing.T) {
	frame := string(write(t, hexRGB, noise(hexRGB, 1)...))
	for text, want := range map[string]string{
		"04000000xx":        "has the digit 'x', an unknown or undriven pin",
		"Z":                 "has the digit 'Z'",
		"VCD info":          `has "V" where`,
		"\x00":              `has "\x00" where`,
		"10000000000000000": "has a word of more than 64 bits",
		"@0":                "jumps to address @0 at word @280",
		"/ 1":               "has a stray slash",
		"/* 1\n2\n":         "opens a comment that never ends",
	} {
		got := read(t, hexRGB, []byte(frame+text))
		assert.Len(t, got.signals, 1, "the frame before the fault is kept")
		assert.ErrorContains(t, got.err, "line 641 of the hex stream "+want)
	}
	assert.ErrorContains(t, read(t, hexRGB, []byte(frame+frame[:11*400])).err, "frame 2 with 240 words missing")
}

// Package regfile reads and writes lists of register writes.
//
// It reads them as people keep them, and one file may mix the forms:
//
//	21 93                        pairs, where a bare number is hexadecimal;
//	21H=93H                      a table may have a title, a header row,
//	0x21, 0x93                   an index column and a column of comments
//	{0x21, 0x93},                C initialisers, with C's numbers
//	i2cset -y 1 0x0f 0x21 0x93   shell commands, with i2cset's numbers
//	20: 00 93 XX ...             the output of i2cdump; XX cells are left out
//	device 0x0F                  the address for the pairs that follow
//	wait 20 ms                   a pause; also delay, and the shell's sleep
//
// It also reads back every Format that it writes.
package regfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/internal/textfile"
)

// version is that of all four formats.
const version = 1

const versionMark = "microdisplay registers, version "

var versionLine = regexp.MustCompile(`(?m)^[#/* ]+` + versionMark + `([0-9]{1,9})`)

// Load reads a register file.
func Load(path string) (chip.Sequence, error) { return textfile.Load(path, read) }

// Parse reads the text of a register file. A comment at the end of a write's line
// becomes its Comment. Text that holds only comments gives an empty list, not nil.
func Parse(text string) (chip.Sequence, error) { return read(strings.NewReader(text)) }

func read(r io.Reader) (chip.Sequence, error) {
	text, err := textfile.Read(r)
	if err != nil {
		return nil, err
	}
	if jsonStart.MatchString(text) {
		return parseJSON(text)
	}
	if match := versionLine.FindStringSubmatch(text); match != nil {
		found, _ := strconv.Atoi(match[1]) // at most nine digits
		if err := checkVersion(found); err != nil {
			return nil, err
		}
	}
	lines, err := splitLines(text)
	if err != nil {
		return nil, err
	}
	p := newParser(lines)
	for _, l := range lines {
		before := len(p.writes)
		if err := p.parseLine(l); err != nil {
			return nil, l.blame(err)
		}
		if len(p.writes) > before && l.comment != "" {
			p.writes[len(p.writes)-1].Comment = l.comment
		}
	}
	switch {
	case p.c.depth > 0:
		return nil, p.c.opened.blame(errors.New("this brace is never closed"))
	case len(p.writes) == 0 && p.title != nil:
		return nil, p.title.blame(errNotAWrite)
	}
	return p.writes, nil
}

func checkVersion(found int) error {
	if found != version {
		return fmt.Errorf("the file is of version %d, and this program reads version %d: use the release that wrote it", found, version)
	}
	return nil
}

// parser holds what earlier lines have said about later ones.
type parser struct {
	writes chip.Sequence
	device uint16        // for writes that name none
	wait   time.Duration // before the next write
	title  *line         // the first line that was passed over as a title or header

	table tableState
	shell shellState
	c     cState
}

func newParser(lines []line) *parser {
	p := &parser{writes: chip.Sequence{}}
	p.table.indexed = hasIndexColumn(lines)
	p.shell.isScript = hasI2CSet(lines)
	return p
}

func (p *parser) parseLine(l line) error {
	switch {
	case conditional.MatchString(l.text):
		return errors.New("conditional compilation is not followed: keep only the writes that apply")
	case l.code == "":
		return nil
	case p.c.depth > 0:
		return p.parseC(l)
	case l.dump:
		return p.parseDumpRow(l.text)
	case p.shell.claims(l.code):
		return p.parseShell(l.code)
	case waitLine.MatchString(l.code):
		return p.parseWait(l.code)
	case cLine.MatchString(l.code):
		return p.parseC(l)
	default:
		return p.parseRow(l)
	}
}

func (p *parser) add(device uint16, register, value byte) {
	p.writes = append(p.writes, chip.Write{Device: device, Register: register, Value: value, Wait: p.wait})
	p.wait = 0
}

package regfile

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/microdisplay/microdisplay/internal/number"
)

var errNotAWrite = errors.New(`this is not a register and a value, such as "21 93" or "21H=93H"; start a comment with #`)

// tableState is what is known of the columns of plain rows.
type tableState struct {
	indexed bool    // the first column counts the rows
	header  *header // nil if there is none
}

// equation finds 21H=93H, of which datasheets print several to a line.
var equation = regexp.MustCompile(`^(\w+)\s*=\s*(\w+)[\s,;]*`)

var arrows = strings.NewReplacer("->", " ", "=>", " ", "→", " ", "<-", " ", "←", " ")

func words(code string) []string {
	return strings.FieldsFunc(arrows.Replace(code), func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(`,;:=|"'()[]`, r)
	})
}

// isByte tells a number from a word, such as "DAC", that only happens to be hexadecimal.
func isByte(word string) bool {
	n, err := number.Hex(word)
	return err == nil && (n <= 0xFF || unicode.IsDigit(rune(word[0])))
}

// hasIndexColumn reports whether every row has a third number, and the first counts from 0 or 1.
func hasIndexColumn(lines []line) bool {
	first, rows := 0, 0
	for _, l := range lines {
		w := words(l.code)
		if len(w) == 0 || !isByte(w[0]) {
			continue
		}
		if rows == 0 && w[0] == "1" {
			first = 1
		}
		if len(w) < 3 || w[0] != strconv.Itoa(first+rows) || !isByte(w[2]) {
			return false
		}
		rows++
	}
	return rows > 1
}

func (p *parser) parseRow(l line) (err error) {
	w := words(l.code)
	switch {
	case strings.Trim(strings.Join(w, ""), "-+") == "": // an empty row, or a rule
		return nil
	case len(w) == 2 && strings.EqualFold(w[0], "device"):
		p.device, err = notation(datasheetNumber).device(w[1])
		return err
	case wordDumpHeader.MatchString(l.code):
		return errors.New("this dump is of 16-bit words: run i2cdump in its byte mode, b")
	case !slices.ContainsFunc(w, isByte) && p.readHeader(l.code), len(p.writes) == 0 && isTitle(l.code, w):
		if p.title == nil {
			p.title = &l
		}
		return nil
	case p.table.header != nil:
		return p.parseCells(p.table.header, l.code)
	case strings.Count(l.code, "=") > 1:
		return p.parseEquations(l.code)
	case p.table.indexed:
		w = w[1:]
	}
	return p.parsePair(w)
}

// isTitle is strict, since a mistyped first write must not pass for a title.
func isTitle(code string, w []string) bool {
	if strings.HasPrefix(strings.ToLower(code), "sep=") { // a spreadsheet's note of its separator
		return true
	}
	marked := func(word string) bool { return isByte(word) && strings.ContainsAny(word, "xXhH") }
	switch {
	case isByte(w[0]), unicode.IsDigit(rune(w[0][0])), strings.Contains(code, "="), slices.ContainsFunc(w, marked):
		return false
	default:
		return len(w) < 2 || len(w[1]) > 2 || !isByte(w[1])
	}
}

func (p *parser) parsePair(w []string) error {
	if len(w) < 2 {
		return errNotAWrite
	}
	register, value, err := notation(datasheetNumber).pair(w[0], w[1])
	if err != nil {
		return err
	}
	if len(w) > 2 && isByte(w[2]) {
		return errors.New("there are more than two numbers: keep one register and one value to a line, " +
			`or name the columns in a header such as "device, register, value"`)
	}
	p.add(p.device, register, value)
	p.writes[len(p.writes)-1].Comment = strings.Join(w[2:], " ")
	return nil
}

func (p *parser) parseEquations(code string) error {
	for code != "" {
		match := equation.FindStringSubmatch(code)
		if match == nil {
			return errNotAWrite
		}
		if err := p.parsePair(match[1:]); err != nil {
			return err
		}
		code = code[len(match[0]):]
	}
	return nil
}

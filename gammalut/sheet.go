package gammalut

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/microdisplay/microdisplay/internal/number"
)

// sheet is a block of numbers as a person, a spreadsheet or an instrument wrote it.
type sheet struct {
	header []string // the last line of words above the numbers, in lower case
	rows   []row
}

type row struct {
	line   int
	cells  []string
	values []float64
}

type textLine struct {
	number int
	text   string
}

// The patterns are compiled on first use, to keep them out of every program's start.
var (
	blockComment = pattern(`(?s)/\*.*?\*/`)
	lineComment  = pattern(`((^"?|\s)#|//|^\s*(%|--|\x60{3})|(^|\s);+\s*\pL).*`)
	declaration  = pattern(`^[^={]*=\s*\{`)
	entryName    = pattern(`^\s*\w+\[(\d+)\]\s*[=:]?|^\s*(\d+)\s*[=:]`)
	decimalComma = pattern(`^[-+]?\d+,\d+([eE][-+]?\d+)?$`)
	bareHex      = pattern(`^[0-9A-Fa-f]*[0-9][0-9A-Fa-f]*$`)
)

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// contentLines drops comments and lines that hold only separators.
func contentLines(text string) (lines []textLine) {
	text = blockComment().ReplaceAllStringFunc(text, func(comment string) string {
		return " " + strings.Repeat("\n", strings.Count(comment, "\n"))
	})
	number := 0
	for line := range strings.SplitSeq(text, "\n") {
		number++
		if line == "" {
			continue
		}
		line = lineComment().ReplaceAllString(line, "")
		if strings.Trim(line, " \t,;|\"{}") != "" {
			lines = append(lines, textLine{number, line})
		}
	}
	return lines
}

// splitCells finds the line's separator. A comma separates only where nothing
// else does, so that "0,5 0,7" and "0,5;0,7" both hold two numbers.
func splitCells(line string) []string {
	line = declaration().ReplaceAllString(line, "")
	line = strings.Trim(strings.NewReplacer("{", " ", "}", " ").Replace(line), " \t,;|")
	if name := entryName().FindStringSubmatch(line); name != nil {
		return append([]string{name[1] + name[2]}, splitCells(line[len(name[0]):])...)
	}
	words := strings.Fields(line)
	spaced := !slices.ContainsFunc(words, func(word string) bool {
		return strings.Contains(word, ",") && (len(words) == 1 || !decimalComma().MatchString(word))
	})
	reader := csv.NewReader(strings.NewReader(line))
	reader.LazyQuotes = true
	switch {
	case strings.Contains(line, ";"):
		reader.Comma = ';'
	case strings.Contains(line, "|"):
		reader.Comma = '|'
	case strings.Contains(line, "\t") && !strings.Contains(line, ",\t"):
		reader.Comma = '\t'
	case spaced:
		reader.Comma = ' '
	}
	fields, _ := reader.Read() // with lazy quotes only an empty line fails
	var cells []string
	for _, field := range fields {
		field = strings.Trim(field, " \t\"'")
		if field != "" || reader.Comma != ' ' && reader.Comma != '\t' {
			cells = append(cells, field)
		}
	}
	return cells
}

func parseCell(cell string) (float64, error) {
	if strings.Contains(cell, ",") && decimalComma().MatchString(cell) {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	value, err := number.Float(cell)
	switch {
	case cell == "":
		return 0, errors.New("a cell is empty: fill it in")
	case err != nil && len(cell) <= 8 && bareHex().MatchString(cell):
		return 0, fmt.Errorf("%q is not a decimal number: write hexadecimal as 0x%[1]s or %[1]sh", cell)
	case err != nil:
		return 0, fmt.Errorf("%.40q is not a number: remove it, or put # before a comment", cell)
	}
	return value, nil
}

func parseRow(line int, cells []string) (row, error) {
	r := row{line: line, cells: cells}
	for _, cell := range r.cells {
		value, err := parseCell(cell)
		if err != nil {
			return r, fmt.Errorf("line %d: %w", r.line, err)
		}
		r.values = append(r.values, value)
	}
	return r, nil
}

// isHeading tells a title such as "10-bit table" from a mistyped row such as "0, 1O".
func (s sheet) isHeading(cells []string) bool {
	words := 0
	for _, cell := range cells {
		if _, err := parseCell(cell); err != nil && cell != "" && !bareHex().MatchString(cell) {
			words++
		}
	}
	if words == 0 || words < len(cells) && len(cells) == len(s.header) && s.namesColumns() {
		return false
	}
	_, err := parseCell(cells[0])
	return err != nil || 2*words > len(cells)
}

// readSheet skips titles and headers. Below the first row, everything
// must be a number, up to a column headed "notes" or the like.
func readSheet(lines []textLine) (s sheet, err error) {
	notes := math.MaxInt // the column from which cells are free text
	for _, line := range lines {
		cells := splitCells(line.text)
		r, err := parseRow(line.number, cells[:min(len(cells), notes)])
		switch {
		case err != nil && len(s.rows) == 0 && s.isHeading(r.cells):
			s.header, notes = splitCells(strings.ToLower(line.text)), math.MaxInt
			if column := s.heading("note", "notes", "comment", "comments", "remark", "remarks"); column > 0 {
				s.header, notes = s.header[:column], column
			}
		case err != nil:
			return s, err
		case len(r.values) > 0:
			s.rows = append(s.rows, r)
		}
	}
	if len(s.rows) == 0 {
		return s, errors.New("the file has no rows of numbers")
	}
	return s, nil
}

// width returns the number of columns, which must be the same in every row.
func (s sheet) width() (int, error) {
	first := s.rows[0]
	for _, r := range s.rows {
		if len(r.values) != len(first.values) {
			return 0, fmt.Errorf("line %d has %d numbers, but line %d has %d: give every row the same columns, and with decimal commas separate them by semicolons or tabs",
				r.line, len(r.values), first.line, len(first.values))
		}
	}
	return len(first.values), nil
}

// column returns the column whose heading holds one of the words, or −1.
func (s sheet) column(words ...string) int {
	if len(s.header) != len(s.rows[0].values) {
		return -1
	}
	return s.heading(words...)
}

func (s sheet) namesColumns() bool {
	return s.heading("level", "index", "code", "red", "luminance") >= 0
}

func (s sheet) heading(words ...string) int {
	return slices.IndexFunc(s.header, func(heading string) bool {
		parts := strings.FieldsFunc(heading, func(r rune) bool { return r < 'a' || r > 'z' })
		return slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(words, part) })
	})
}

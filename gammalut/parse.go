package gammalut

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/microdisplay/microdisplay/internal/textfile"
)

// Load reads a table file. See Parse for its forms.
func Load(path string) (Table, error) { return textfile.Load(path, Parse) }

// Parse reads a table of binary codes: 17 rows of 9-bit knots or 256 rows of
// 10-bit codes, in one column or in three (red, green, blue), with or without an
// index column, titles and comments. It also reads a C array, 256 rows of
// fractions from 0 to 1, and a 1D .cube of any length.
//
// A table that rises only when taken as Gray code is refused: see ParseGray.
func Parse(r io.Reader) (Table, error) {
	t, err := parse(r)
	if err == nil && t.Knots == nil && looksGrayCoded(t.Curves) {
		return Table{}, errors.New("the table holds Gray codes, but binary codes are needed: `framegen lut --from-gray FILE` converts it")
	}
	return t, err
}

// ParseGray is Parse for a 256-entry table of Gray codes. It returns binary codes.
func ParseGray(r io.Reader) (Table, error) {
	t, err := parse(r)
	if err != nil {
		return Table{}, err
	}
	if t.Knots != nil {
		return Table{}, errGrayKnots
	}
	return Table{Curves: mapCodes(t.Curves, FromGray)}, nil
}

var errGrayKnots = errors.New("a 17-entry table is never Gray-coded: the SVGA050 takes binary codes")

func mapCodes(curves [3]Curve, convert func(uint16) uint16) [3]Curve {
	for colour := range curves {
		for level, code := range curves[colour] {
			curves[colour][level] = convert(code)
		}
	}
	return curves
}

// looksGrayCoded needs many falls, since a typing slip can make one or two.
func looksGrayCoded(curves [3]Curve) bool {
	falls := 0
	for _, curve := range curves {
		for level := 1; level < len(curve); level++ {
			if FromGray(curve[level]) < FromGray(curve[level-1]) {
				return false
			}
			if curve[level] < curve[level-1] {
				falls++
			}
		}
	}
	return falls >= 8*len(curves)
}

func parse(r io.Reader) (Table, error) {
	text, err := textfile.Read(r)
	if err != nil {
		return Table{}, err
	}
	lines := contentLines(text)
	for _, line := range lines {
		switch upper := strings.ToUpper(strings.TrimSpace(line.text)); {
		case strings.HasPrefix(upper, "LUT_1D_SIZE"), strings.HasPrefix(upper, "LUT_3D_SIZE"):
			return parseCube(lines)
		case strings.HasPrefix(upper, "MEMORY_INITIALIZATION_"), strings.HasPrefix(upper, "DATA_RADIX"):
			return Table{}, errors.New("this is an FPGA memory file (.coe or .mif), which is written but not read: give the table as txt, csv or cube")
		}
	}
	s, err := readSheet(lines)
	if err != nil {
		return Table{}, err
	}
	return s.asList().asDecimals().table()
}

func isTableLength(n int) bool { return n == len(Knots{}) || n == len(Curve{}) }

// asList turns one table that runs along its lines, as a C array does, into a column.
func (s sheet) asList() sheet {
	if isTableLength(len(s.rows)) || len(s.rows[0].values) <= 4 {
		return s
	}
	var list sheet
	for _, r := range s.rows {
		for i := range r.values {
			list.rows = append(list.rows, row{r.line, r.cells[i : i+1], r.values[i : i+1]})
		}
	}
	if !isTableLength(len(list.rows)) {
		return s
	}
	return list
}

// asDecimals rereads lines such as "0,647" or "662,00" as one number each, where
// the part before the comma is no index and the result is a fraction or a whole code.
func (s sheet) asDecimals() sheet {
	var joined sheet
	for _, r := range s.rows {
		cell := strings.Join(r.cells, ",")
		value, err := parseCell(cell)
		if err != nil || value > 1 && value != math.Trunc(value) {
			return s
		}
		joined.rows = append(joined.rows, row{r.line, []string{cell}, []float64{value}})
	}
	if s.isIndex(0) {
		return s
	}
	return joined
}

// isIndex reports whether a column counts rows from 0 or 1, or lists the knots' levels.
func (s sheet) isIndex(column int) bool {
	counts := func(start, step int) bool {
		for i, r := range s.rows {
			want := float64(start + i*step)
			lastKnot := step == 16 && want == 256 && r.values[column] == 255
			if r.values[column] != want && !lastKnot {
				return false
			}
		}
		return true
	}
	return counts(0, 1) || counts(1, 1) || len(s.rows) == len(Knots{}) && counts(0, 16)
}

// colourColumns says which columns hold red, green and blue.
func (s sheet) colourColumns() ([3]int, error) {
	width, err := s.width()
	if err != nil {
		return [3]int{}, err
	}
	first := s.rows[0].line
	named := [3]int{s.column("r", "red"), s.column("g", "green"), s.column("b", "blue")}
	isNamed := min(named[0], named[1], named[2]) >= 0 && named[0] != named[1] && named[1] != named[2] && named[0] != named[2]
	repeats := func(r row) bool { return r.values[1] == r.values[2] }
	switch {
	case width == 1 && s.heading("level", "index") == 0 && s.isIndex(0):
		return named, fmt.Errorf("line %d: the only column is the index: add the codes", first)
	case width == 1:
		return [3]int{}, nil
	case width > 4:
		return named, fmt.Errorf("line %d has %d numbers: a table has one column or three, after an optional index", first, width)
	case width == 3 && isNamed:
		return named, nil
	case width == 3 && !s.isIndex(0):
		return [3]int{0, 1, 2}, nil
	case width == 3 && all(s.rows, repeats): // an index, then the code in decimal and in hexadecimal
		return [3]int{1, 1, 1}, nil
	case width == 3:
		return named, fmt.Errorf("line %d: the first of three columns counts the rows, so it could be an index or red: keep one column of codes, or add the header red,green,blue", first)
	case width == 4 && isNamed && s.isIndex(0+1+2+3-named[0]-named[1]-named[2]):
		return named, nil
	case width == 4 && s.isIndex(0):
		return [3]int{1, 2, 3}, nil
	case width == 2 && s.isIndex(0):
		return [3]int{1, 1, 1}, nil
	case width == 2 && s.isIndex(1):
		return [3]int{}, nil
	}
	return named, fmt.Errorf("line %d: with %d columns the first must count the rows in order, from 0 or 1: sort the rows, or keep only the codes", first, width)
}

func all(rows []row, holds func(row) bool) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return !holds(r) })
}

func (s sheet) table() (Table, error) {
	if !isTableLength(len(s.rows)) {
		return Table{}, fmt.Errorf("lines %d to %d hold %d rows of numbers: a table has 17 rows (SVGA050) or 256, or is a 1D .cube",
			s.rows[0].line, s.rows[len(s.rows)-1].line, len(s.rows))
	}
	columns, err := s.colourColumns()
	if err != nil {
		return Table{}, err
	}
	var t Table
	for colour, column := range columns {
		if t.Curves[colour], err = s.codes(column); err != nil {
			return Table{}, err
		}
	}
	if len(s.rows) == len(Curve{}) {
		return t, nil
	}
	if !t.IsUniform() {
		return Table{}, errors.New("the columns of a 17-entry table differ, but the SVGA050 has one table for all colours: keep one column")
	}
	knots := Knots(t.Curves[0][:len(Knots{})])
	return Table{Knots: &knots}, nil
}

// codes returns one column as whole codes that fit their registers.
func (s sheet) codes(column int) (codes Curve, err error) {
	isKnots := len(s.rows) == len(Knots{})
	plain := func(r row) bool { return r.values[column] == 0 || !strings.ContainsAny(r.cells[column], ".,") }
	fractions := !isKnots && !all(s.rows, plain) && all(s.rows, func(r row) bool { return r.values[column] <= 1 })
	somePlain := !all(s.rows, func(r row) bool { return r.values[column] <= 1 || !plain(r) })
	for i, r := range s.rows {
		value, cell, top := r.values[column], r.cells[column], MaxCode
		if isKnots && i < 16 {
			top = 511
		}
		switch {
		case isKnots && i == 16 && value == -1:
			value = 0x3FF
		case value < 0 || value > float64(top):
			return codes, fmt.Errorf("line %d: %.40s is outside 0–%d, the range of entry %d in a %d-entry table: scale the codes to fit", r.line, cell, top, i, len(s.rows))
		case fractions:
			value = math.Round(value * MaxCode)
		case somePlain && len(cell) == len("1.000") && strings.ContainsAny(cell[1:2], ".,"):
			return codes, fmt.Errorf("line %d: %s could be a fraction or have a thousands separator: write the code with digits only", r.line, cell)
		case value != math.Trunc(value):
			return codes, fmt.Errorf("line %d: %.40s is not a whole DAC code: round it", r.line, cell)
		}
		codes[i] = uint16(value)
	}
	return codes, nil
}

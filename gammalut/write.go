package gammalut

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/microdisplay/microdisplay/internal/names"
)

// Format is a kind of table file.
type Format string

// The formats that Write produces. Parse reads TXT, CSV, Cube and C.
//
// The three memory formats hold one word for each entry. Where the colours
// differ it has 30 bits: red in 29–20, green in 19–10 and blue in 9–0.
const (
	TXT  Format = "txt"  // one decimal number a line; three where the colours differ
	CSV  Format = "csv"  // with a header and the level
	Cube Format = "cube" // a 1D .cube of 256 rows
	Hex  Format = "hex"  // a memory for Verilog's $readmemh
	COE  Format = "coe"  // a memory for AMD (Xilinx) tools
	MIF  Format = "mif"  // a memory for Altera (Intel) tools
	C    Format = "c"    // an array of uint16_t
)

// Formats lists the formats, the default first.
func Formats() []Format { return []Format{TXT, CSV, Cube, Hex, COE, MIF, C} }

// WriteOptions says how a table is written. The zero value is binary codes as TXT.
type WriteOptions struct {
	Format Format
	Gray   bool // write Gray codes, as the eMagin chips take them
}

// listing is a table as rows of one code or three.
type listing struct {
	strings.Builder
	rows  [][]uint16
	title string
}

// Write writes the table as a file.
func (t Table) Write(w io.Writer, options WriteOptions) error {
	format, err := names.Choose("table format", options.Format, Formats()...)
	if err != nil {
		return err
	}
	if err := t.Validate(); err != nil {
		return err
	}
	switch {
	case options.Gray && t.Knots != nil:
		return errGrayKnots
	case options.Gray && format == Cube:
		return errors.New("a .cube is interpolated, so it cannot hold Gray codes: choose another format")
	case format == Cube:
		t = Table{Curves: t.AsCurves()}
	}
	l := t.list(options.Gray)
	map[Format]func(){TXT: l.txt, CSV: l.csv, Cube: l.cube, Hex: l.hex, COE: l.coe, MIF: l.mif, C: l.c}[format]()
	_, err = io.WriteString(w, l.String())
	return err
}

// IsUniform reports whether red, green and blue share one curve.
func (t Table) IsUniform() bool {
	return t.Knots != nil || t == Uniform(t.Curves[0])
}

func (t Table) list(gray bool) *listing {
	l := new(listing)
	if t.Knots != nil {
		l.title = "Gamma table: 17 entries for levels 0, 16, ... 256, binary codes"
		for _, code := range t.Knots {
			l.rows = append(l.rows, []uint16{code})
		}
		return l
	}
	curves, coding, colours := t.Curves, "binary", 1
	if gray {
		curves, coding = mapCodes(curves, ToGray), "Gray"
	}
	l.title = "Gamma table: 256 entries, 10-bit " + coding + " codes"
	if !t.IsUniform() {
		colours = 3
		l.title += ", red then green then blue"
	}
	for level := range curves[0] {
		l.rows = append(l.rows, []uint16{curves[0][level], curves[1][level], curves[2][level]}[:colours])
	}
	return l
}

func (l *listing) printf(format string, args ...any) { fmt.Fprintf(l, format, args...) }

func join(codes []uint16, verb, separator string) string {
	cells := make([]string, len(codes))
	for i, code := range codes {
		cells[i] = fmt.Sprintf(verb, code)
	}
	return strings.Join(cells, separator)
}

func (l *listing) wordBits() int { return 10 * len(l.rows[0]) }

func (l *listing) words() []string {
	words := make([]string, len(l.rows))
	for i, codes := range l.rows {
		word := 0
		for _, code := range codes {
			word = word<<10 | int(code)
		}
		words[i] = fmt.Sprintf("%0*X", (l.wordBits()+3)/4, word)
	}
	return words
}

func (l *listing) txt() {
	for _, codes := range l.rows {
		l.printf("%s\n", join(codes, "%d", " "))
	}
}

func (l *listing) csv() {
	header, step := "level,code", 256/(len(l.rows)-1)
	if len(l.rows[0]) == 3 {
		header = "level,red,green,blue"
	}
	l.printf("%s\n", header)
	for i, codes := range l.rows {
		l.printf("%d,%s\n", i*step, join(codes, "%d", ","))
	}
}

func (l *listing) cube() {
	l.printf("TITLE \"Gamma table: DAC code / 1023\"\nLUT_1D_SIZE %d\n", len(l.rows))
	for _, codes := range l.rows {
		share := func(colour int) float64 { return float64(codes[colour%len(codes)]) / MaxCode }
		l.printf("%.6f %.6f %.6f\n", share(0), share(1), share(2))
	}
}

func (l *listing) hex() {
	l.printf("// %s\n// %d-bit words in hexadecimal, for $readmemh\n%s\n", l.title, l.wordBits(), strings.Join(l.words(), "\n"))
}

func (l *listing) coe() {
	l.printf("; %s\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n%s;\n", l.title, strings.Join(l.words(), ",\n"))
}

func (l *listing) mif() {
	l.printf("-- %s\nWIDTH=%d;\nDEPTH=%d;\nADDRESS_RADIX=HEX;\nDATA_RADIX=HEX;\nCONTENT BEGIN\n", l.title, l.wordBits(), len(l.rows))
	for address, word := range l.words() {
		l.printf("  %02X : %s;\n", address, word)
	}
	l.printf("END;\n")
}

func (l *listing) c() {
	l.printf("/* %s */\n#include <stdint.h>\n\nstatic const uint16_t gamma_lut[%d]", l.title, len(l.rows))
	if len(l.rows[0]) == 3 {
		l.printf("[3] = {\n")
		for _, codes := range l.rows {
			l.printf("    {%s},\n", join(codes, "%4d", ", "))
		}
		l.printf("};\n")
		return
	}
	l.printf(" = {")
	for i, codes := range l.rows {
		if i%8 == 0 {
			l.printf("\n   ")
		}
		l.printf(" %4d,", codes[0])
	}
	l.printf("\n};\n")
}

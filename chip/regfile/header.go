package regfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/microdisplay/microdisplay/internal/number"
)

// header holds the columns that a header row names, or -1 for each that it does not.
type header struct {
	device, address, register, value, wait int

	notations []notation
	cells     func(row string) []string
}

var (
	deviceColumn   = regexp.MustCompile(`^(dev|chip|slave|i2c)`)
	addressColumn  = regexp.MustCompile(`^(add?r|offset)`)
	registerColumn = regexp.MustCompile(`^(reg(ister)?|sub.?add?r(ess)?)([ _]?(add?r(ess)?|no|number))?([ _(]+(hex|dec)\w*\)?)?$`)
	valueColumn    = regexp.MustCompile(`^(reg(ister)?[ _]?)?(val|data|setting)`)
	waitColumn     = regexp.MustCompile(`^(wait|delay)`)
	decimalColumn  = regexp.MustCompile(`[^a-z]dec(imal)?\)?$`)
)

// readHeader reports whether a row names a column of registers and one of values.
func (p *parser) readHeader(row string) bool {
	h := &header{cells: splitter(row)}
	titles := h.cells(strings.ToLower(row))
	find := func(name *regexp.Regexp) int { return slices.IndexFunc(titles, name.MatchString) }
	h.device, h.address, h.register = find(deviceColumn), find(addressColumn), find(registerColumn)
	h.value, h.wait = find(valueColumn), find(waitColumn)
	if h.register < 0 {
		h.register, h.address = h.address, -1
	}
	if h.register < 0 || h.value < 0 {
		return false
	}
	for _, title := range titles {
		read := datasheetNumber
		if decimalColumn.MatchString(title) {
			read = number.Int
		}
		h.notations = append(h.notations, read)
	}
	p.table.header = h
	if len(titles) == 2 && h.register == 0 && find(decimalColumn) < 0 {
		p.table.header = nil // it heads plain pairs, in whatever form
	}
	return true
}

// splitter returns the way to split rows that are laid out like a header.
func splitter(header string) func(string) []string {
	at := strings.IndexAny(header, ",;|\t")
	if at < 0 {
		return words
	}
	return func(row string) []string {
		r := csv.NewReader(strings.NewReader(row))
		r.Comma, r.LazyQuotes = rune(header[at]), true
		cells, _ := r.Read() // a row that cannot be split is refused for its lack of cells
		for i := range cells {
			cells[i] = strings.Trim(cells[i], " \t\"'")
		}
		return cells
	}
}

func (p *parser) parseCells(h *header, row string) error {
	cells := h.cells(row)
	if need := max(h.device, h.address, h.register, h.value) + 1; len(cells) < need {
		return fmt.Errorf("the header calls for %d columns, and this row has %d", need, len(cells))
	}
	if h.wait >= 0 && h.wait < len(cells) && strings.Trim(cells[h.wait], "0") != "" {
		return errors.New(`a column does not say whether its pause comes before the write or after: use a line such as "wait 20 ms"`)
	}
	// Beside a register's number an address is the device's, and beside its name the register's.
	deviceAt, registerAt := h.device, h.register
	switch {
	case h.address >= 0 && !isByte(cells[h.register]):
		registerAt = h.address
	case h.device < 0:
		deviceAt = h.address
	}
	register, err := h.notations[registerAt].byte("register", cells[registerAt])
	if err != nil {
		return err
	}
	value, err := h.notations[h.value].byte("value", cells[h.value])
	if err != nil {
		return err
	}
	device := p.device
	if deviceAt >= 0 {
		if device, err = h.notations[deviceAt].device(cells[deviceAt]); err != nil {
			return err
		}
	}
	p.add(device, register, value)
	return nil
}

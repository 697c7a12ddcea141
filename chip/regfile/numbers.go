package regfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/microdisplay/microdisplay/internal/number"
)

// notation reads a number by the rules of one kind of line.
type notation func(text string) (int, error)

func datasheetNumber(text string) (int, error) {
	n, err := number.Hex(text)
	if err != nil {
		return 0, fmt.Errorf("%.20q is not a hexadecimal number such as 3C, 3CH or 0x3C", text)
	}
	return n, nil
}

// cNumber reads what a C compiler does. i2cset follows the same rules.
func cNumber(text string) (int, error) {
	n, err := strconv.ParseUint(strings.TrimRight(text, "uUlL"), 0, 32)
	if err != nil || strings.ContainsAny(text, "_oO") {
		return 0, fmt.Errorf("%.20q is not a number as C and i2cset read them: 0x3C, decimal 60 or octal 074", text)
	}
	return int(n), nil
}

func (read notation) byte(what, text string) (byte, error) {
	n, err := read(text)
	if err != nil {
		return 0, fmt.Errorf("the %s %w", what, err)
	}
	if n < 0 || n > 0xFF {
		return 0, fmt.Errorf("the %s %.20s is read as %XH, and must be from 00H to FFH", what, text, n)
	}
	return byte(n), nil
}

func (read notation) pair(registerText, valueText string) (register, value byte, err error) {
	if register, err = read.byte("register", registerText); err == nil {
		value, err = read.byte("value", valueText)
	}
	return register, value, err
}

func (read notation) device(text string) (uint16, error) {
	n, err := read(text)
	if err != nil {
		return 0, fmt.Errorf("the device address %w", err)
	}
	return uint16(n), checkDevice(n)
}

func checkDevice(address int) error {
	if address < 1 || address > 0x7F {
		return fmt.Errorf("the device address %XH is not from 01H to 7FH: give its 7 bits, without the read/write bit", address)
	}
	return nil
}

// maxWait is far beyond any start-up, and keeps a count of microseconds within 32 bits.
const maxWait = time.Hour

var (
	waitLine = regexp.MustCompile(`(?i)^"?(wait|delay|[mu]?sleep|[mu]delay)(?:_?([mu]s))?[\s(:=,;"]+(-?[0-9.].*)$`)
	waitTime = regexp.MustCompile(`^([0-9]*[.,]?[0-9]+)[\s,;"]*(\pL*)[\s),;"]*$`)

	// The unit that a command takes when none is written.
	impliedUnits = map[string]string{"sleep": "s", "msleep": "ms", "mdelay": "ms", "usleep": "us", "udelay": "us"}
	unitNames    = strings.NewReplacer("seconds", "s", "second", "s", "secs", "s", "sec", "s", "milli", "m", "micro", "u")
)

func (p *parser) parseWait(code string) error {
	match := waitLine.FindStringSubmatch(strings.ToLower(code))
	var amount []string
	if match != nil {
		amount = waitTime.FindStringSubmatch(match[3])
	}
	if amount == nil {
		return errors.New(`a pause needs one length of time, such as "wait 20 ms"`)
	}
	unit := cmp.Or(amount[2], match[2], impliedUnits[match[1]])
	pause, err := time.ParseDuration(strings.Replace(amount[1], ",", ".", 1) + unitNames.Replace(unit))
	if err != nil {
		return fmt.Errorf(`the pause %.20s needs a unit of s, ms or us, as in "wait 20 ms"`, amount[1])
	}
	return p.pause(pause)
}

func (p *parser) pause(d time.Duration) error {
	if d < 0 || d > maxWait-p.wait {
		return fmt.Errorf("a pause of %v is not within the limit of an hour between two writes", d)
	}
	p.wait += d
	return nil
}

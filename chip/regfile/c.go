package regfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/microdisplay/microdisplay/internal/names"
)

// cState follows the braces of C initialisers, which may span lines.
type cState struct {
	depth   int
	opened  line            // where the latest brace was opened
	pending strings.Builder // the code since the last brace
}

const cTypes = `(static|const|constexpr|extern|typedef|struct|unsigned|char|int|code|u8|u?int\d+_t|size_t)\s`

var (
	cLine       = regexp.MustCompile(`[{}]|^` + cTypes + `|\]\s*=$`)
	conditional = regexp.MustCompile(`^\s*#(if|ifdef|elif|else)\b`)
	// Punctuation between entries, or a declaration with no call in it.
	scaffolding = regexp.MustCompile(`^[\w\s,;*=\[\]]*$|=[\s(]*(sizeof|ARRAY_SIZE)\b`)
	strayNumber = regexp.MustCompile(`(^|,)\s*[0-9]`)
	barePair    = regexp.MustCompile(`^\s*\w+\s*,\s*\w+\s*,\s*$`)
	designator  = regexp.MustCompile(`^\.(\w+)\s*=\s*(\S+)$`)
)

func (p *parser) parseC(l line) error {
	c := &p.c
	for _, r := range l.code + " " {
		var err error
		switch r {
		case '{':
			err = checkScaffolding(c.take())
			c.depth, c.opened = c.depth+1, l
		case '}':
			if c.depth--; c.depth < 0 {
				return errors.New("this brace closes nothing")
			}
			err = p.parseEntry(c.take())
		default:
			c.pending.WriteRune(r)
		}
		if err != nil {
			return err
		}
	}
	const longestEntry = 4096
	switch code := c.pending.String(); {
	case c.depth == 0:
		return checkScaffolding(c.take())
	case len(code) > longestEntry:
		return errCEntry
	case c.opened.number != l.number && barePair.MatchString(code): // a flat array, a pair to a line
		return p.parseEntry(c.take())
	}
	return nil
}

func (c *cState) take() string {
	defer c.pending.Reset()
	return strings.TrimSpace(c.pending.String())
}

var errCEntry = errors.New("an entry must be {register, value}, or name its fields from .device, .reg, .value and .wait_us")

func checkScaffolding(code string) error {
	if !scaffolding.MatchString(code) || strayNumber.MatchString(code) {
		return fmt.Errorf("%.40q is not part of a table such as {{0x21, 0x93}, {0x22, 0x40}}, which is all of C that is read", code)
	}
	return nil
}

// parseEntry reads what stood before a closing brace.
func (p *parser) parseEntry(code string) error {
	code = strings.Trim(code, ", \t")
	if code == "" || strings.HasSuffix(code, ";") { // the end of a table, or a struct's members
		return checkScaffolding(code)
	}
	items := strings.Split(code, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	if strings.HasPrefix(code, ".") {
		return p.parseDesignated(items)
	}
	if len(items) != 2 {
		return errCEntry
	}
	register, value, err := notation(cNumber).pair(items[0], items[1])
	if err == nil {
		p.add(p.device, register, value)
	}
	return err
}

var fieldAliases = map[string]string{"addr": "reg", "address": "reg", "val": "value", "data": "value"}

func (p *parser) parseDesignated(items []string) error {
	fields := map[string]string{}
	for _, item := range items {
		match := designator.FindStringSubmatch(item)
		if match == nil {
			return errCEntry
		}
		name, err := names.Parse("field", cmp.Or(fieldAliases[match[1]], match[1]), "device", "reg", "value", "wait_us")
		if err != nil {
			return err
		}
		if fields[name] != "" {
			return errCEntry
		}
		fields[name] = match[2]
	}
	if fields["reg"] == "" || fields["value"] == "" {
		return errCEntry
	}
	read, device := notation(cNumber), p.device
	register, value, err := read.pair(fields["reg"], fields["value"])
	if err != nil {
		return err
	}
	if text := fields["device"]; text != "" {
		if device, err = read.device(text); err != nil {
			return err
		}
	}
	microseconds, err := read(cmp.Or(fields["wait_us"], "0"))
	if err == nil {
		err = p.pause(time.Duration(microseconds) * time.Microsecond)
	}
	if err == nil {
		p.add(device, register, value)
	}
	return err
}

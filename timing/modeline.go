package timing

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/names"
)

const (
	exampleModeline = "108 1280 1328 1440 1688 1024 1025 1028 1066 +hsync +vsync"
	maxTotal        = 32767 // the most that X11 takes
	minClock        = 1e5   // Hz; below any video, so a slip of the decimal point
	maxClock        = 2e9
)

var (
	// The keyword and the quoted name that cvt, gtf and edid-decode put first.
	modelineHead = regexp.MustCompile(`^(?i:modeline\s+)?(?:["“][^"”]*["”])?`)
	megahertz    = regexp.MustCompile(`^[0-9]+(\.[0-9]*)?$`)
)

// ParseMode reads the numbers of an X11 modeline: the clock in MHz; the ends of
// the active part, front porch, sync pulse and back porch along a line; the same
// down a frame; both sync polarities; and "interlace" if it is. The word Modeline
// and a quoted name may come first. The mode is named "custom".
func ParseMode(text string) (Mode, error) {
	line := strings.TrimSpace(text)
	m, err := parseWords(strings.Fields(line[len(modelineHead.FindString(line)):]))
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		return Mode{}, fmt.Errorf("modeline %.100q: %w", line, err)
	}
	return m, nil
}

func parseWords(words []string) (Mode, error) {
	if len(words) < 9 {
		return Mode{}, fmt.Errorf("it needs nine numbers and two polarities, such as %q", exampleModeline)
	}
	mhz, err := strconv.ParseFloat(words[0], 64)
	if err != nil || !megahertz.MatchString(words[0]) || mhz*1e6 < minClock || mhz*1e6 > maxClock {
		return Mode{}, fmt.Errorf("the clock %q is not a number of MHz from %g to %g, such as 25.175", words[0], minClock/1e6, maxClock/1e6)
	}
	m := Mode{Name: "custom", Clock: int64(math.Round(mhz * 1e6))}
	if m.H, err = parseAxis("horizontal", words[1:5]); err != nil {
		return Mode{}, err
	}
	if m.V, err = parseAxis("vertical", words[5:9]); err != nil {
		return Mode{}, err
	}
	if err := m.parseFlags(words[9:]); err != nil {
		return Mode{}, err
	}
	if m.Interlaced {
		// A modeline counts both fields, and the back porch holds the odd line.
		v := m.V
		if v.Active%2 != 0 || v.Front%2 != 0 || v.Sync%2 != 0 || v.Total()%2 == 0 {
			return Mode{}, fmt.Errorf("the vertical numbers %s do not make two equal fields: the first three must be even and the total odd, such as 480 488 494 525",
				strings.Join(words[5:9], " "))
		}
		m.V = Axis{v.Active / 2, v.Front / 2, v.Sync / 2, v.Back / 2, v.Negative}
	}
	return m, nil
}

func parseAxis(direction string, words []string) (Axis, error) {
	var end [4]int
	for i, word := range words {
		n, err := strconv.ParseUint(word, 10, 16)
		if err != nil || n < 1 || n > maxTotal {
			return Axis{}, fmt.Errorf("the %s number %q is not a whole number from 1 to %d", direction, word, maxTotal)
		}
		end[i] = int(n)
	}
	a := Axis{Active: end[0], Front: end[1] - end[0], Sync: end[2] - end[1], Back: end[3] - end[2]}
	if a.Front < 0 || a.Sync < 1 || a.Back < 0 {
		return Axis{}, fmt.Errorf("the %s numbers %s must rise: they are positions (active, sync start, sync end, total), not lengths",
			direction, strings.Join(words, " "))
	}
	return a, nil
}

func (m *Mode) parseFlags(words []string) error {
	seen := map[string]bool{}
	for _, word := range words {
		flag, err := names.Parse("flag", word, "+hsync", "-hsync", "+vsync", "-vsync", "interlace")
		if err != nil {
			return err
		}
		signal := strings.TrimLeft(flag, "+-")
		if seen[signal] {
			return fmt.Errorf("%s is given twice", signal)
		}
		seen[signal] = true
		switch flag {
		case "-hsync":
			m.H.Negative = true
		case "-vsync":
			m.V.Negative = true
		}
	}
	m.Interlaced = seen["interlace"]
	for _, signal := range []string{"hsync", "vsync"} {
		if !seen[signal] {
			return fmt.Errorf("a polarity is missing: add +%s or -%[1]s", signal)
		}
	}
	return nil
}

// Validate checks that the mode is a signal at all, whichever chip is to take it.
func (m Mode) Validate() error {
	if m.Clock < minClock || m.Clock > maxClock {
		return fmt.Errorf("a clock of %d Hz is outside %g to %g MHz", m.Clock, minClock/1e6, maxClock/1e6)
	}
	if err := frame.CheckSize(m.Width(), m.Height()); err != nil {
		return err
	}
	if err := m.H.validate("horizontal"); err != nil {
		return err
	}
	return m.frameAxis().validate("vertical")
}

func (a Axis) validate(direction string) error {
	switch {
	case a.Front < 0 || a.Back < 0:
		return fmt.Errorf("the %s porches are %d and %d: neither may be negative, so lengthen the total", direction, a.Front, a.Back)
	case a.Sync < 1:
		return fmt.Errorf("the %s sync pulse is %d long: it must be at least 1", direction, a.Sync)
	case max(a.Front, a.Sync, a.Back, a.Total()) > maxTotal:
		return fmt.Errorf("the %s total is over the limit of %d", direction, maxTotal)
	}
	return nil
}

// frameAxis returns the vertical timing as X11 and DRM count it: over both fields.
func (m Mode) frameAxis() Axis {
	if !m.Interlaced {
		return m.V
	}
	return Axis{2 * m.V.Active, 2 * m.V.Front, 2 * m.V.Sync, 2*m.V.Back + 1, m.V.Negative}
}

// Modeline returns the mode in the form that ParseMode and xrandr --newmode read.
func (m Mode) Modeline() string {
	positions := func(a Axis) string {
		return fmt.Sprint(a.Active, a.Active+a.Front, a.Active+a.Front+a.Sync, a.Total())
	}
	line := fmt.Sprintf("%s %s %s %shsync %svsync",
		decimal(float64(m.Clock)/1e6, 6), positions(m.H), positions(m.frameAxis()), m.H.sign(), m.V.sign())
	if m.Interlaced {
		line += " interlace"
	}
	return line
}

func (a Axis) sign() string {
	if a.Negative {
		return "-"
	}
	return "+"
}

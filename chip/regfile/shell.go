package regfile

import (
	"errors"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

// shellState is what a script has set so far. Nothing in it is ever run.
type shellState struct {
	isScript  bool
	exited    bool
	variables map[string]string
	buses     map[uint16]string // the bus on which each device was last written
}

var (
	i2cTool = regexp.MustCompile(`(^|[\s/])i2c(set|get|dump|detect|transfer)\s`)
	// The prompt of a pasted terminal session.
	prompt     = regexp.MustCompile(`^(\S+@\S+\s?)?\$\s+`)
	assignment = regexp.MustCompile(`^(?:export\s+|readonly\s+)?([A-Za-z_]\w*)=(\S*|".*"|\$\{.*\})$`)
	scriptLine = regexp.MustCompile(`^(set|echo|printf|exit|sleep|modprobe|for|while|until|if|case|function)\b|^\w+\s*\(\)`)
	quoted     = regexp.MustCompile(`"[^"]*"|'[^']*'`)
	separator  = regexp.MustCompile(`;|&&`)
	// What may follow a command without changing what it writes.
	commandTail = regexp.MustCompile(`(\|\||\s[12&]?>).*`)
	unquote     = strings.NewReplacer(`"`, "", "'", "")
)

func hasI2CSet(lines []line) bool {
	return slices.ContainsFunc(lines, func(l line) bool { return strings.Contains(l.code, "i2cset") })
}

// claims reports whether a line is the shell's.
func (s *shellState) claims(code string) bool {
	if i2cTool.MatchString(code) {
		return true
	}
	if match := assignment.FindStringSubmatch(code); match != nil {
		return s.isScript && !isByte(match[1])
	}
	return s.isScript && scriptLine.MatchString(code)
}

func (p *parser) parseShell(code string) error {
	code = quoted.ReplaceAllStringFunc(prompt.ReplaceAllString(code, ""), func(text string) string {
		return separator.ReplaceAllString(text, " ")
	})
	for _, command := range separator.Split(code, -1) {
		if err := p.parseCommand(strings.TrimSpace(commandTail.ReplaceAllString(command, ""))); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) parseCommand(command string) error {
	if match := assignment.FindStringSubmatch(command); match != nil {
		if p.shell.variables == nil {
			p.shell.variables = map[string]string{}
		}
		p.shell.variables[match[1]] = p.shell.expand(match[2])
		return nil
	}
	args := strings.Fields(command)
	if len(args) > 0 && args[0] == "sudo" {
		args = args[1:]
	}
	if len(args) == 0 {
		return nil
	}
	for i := range args {
		args[i] = p.shell.expand(args[i])
	}
	switch name := path.Base(args[0]); name {
	case "i2cset":
		return p.parseI2CSet(args[1:])
	case "sleep", "usleep":
		return p.parseWait(name + " " + strings.Join(args[1:], " "))
	case "set", "echo", "printf", "modprobe", "i2cget", "i2cdetect", "i2cdump":
		return nil
	case "exit":
		p.shell.exited = true
		return nil
	default:
		return fmt.Errorf("the script is read and not run, so %.20q cannot be followed: list plain i2cset and sleep commands", name)
	}
}

// expand leaves an unknown variable as it is, which is an error wherever its value matters.
func (s *shellState) expand(word string) string {
	const longest = 100 // no number is longer, and so variables cannot multiply without end
	word = os.Expand(unquote.Replace(word), func(name string) string {
		if value, ok := s.variables[name]; ok {
			return value
		}
		return "$" + name
	})
	return word[:min(len(word), longest)]
}

func (p *parser) parseI2CSet(args []string) error {
	if p.shell.exited {
		return errors.New("the script has exited before this write: remove one or the other")
	}
	for ; len(args) > 0 && strings.HasPrefix(args[0], "-"); args = args[1:] {
		if strings.Trim(args[0], "-yfra") != "" {
			return fmt.Errorf("the option %.20s is not one of -y, -f, -r and -a: write whole values, without a mask", args[0])
		}
	}
	if len(args) < 4 {
		return errors.New("i2cset needs a bus, a device address, a register and a value")
	}
	read := notation(cNumber)
	device, err := read.device(args[1])
	if err != nil {
		return err
	}
	if err := p.shell.noteBus(device, args[0]); err != nil {
		return err
	}
	if len(args) > 5 || len(args) == 5 && args[4] != "b" {
		return errors.New("only i2cset's byte mode, b, means the same to every chip: write one value to a line")
	}
	register, value, err := read.pair(args[2], args[3])
	if err == nil {
		p.add(device, register, value)
	}
	return err
}

func (s *shellState) noteBus(device uint16, bus string) error {
	if earlier, ok := s.buses[device]; ok && earlier != bus {
		return fmt.Errorf("device %02XH is on bus %s here and on bus %s before: keep one chip's writes", device, bus, earlier)
	}
	if s.buses == nil {
		s.buses = map[uint16]string{}
	}
	s.buses[device] = bus
	return nil
}

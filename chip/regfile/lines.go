package regfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// line is one line of a file, split at its comment.
type line struct {
	number        int
	text          string
	code, comment string
	dump          bool // a row of i2cdump's, whose text column can look like any comment
}

func (l line) blame(err error) error {
	return fmt.Errorf("line %d, %.60q: %w", l.number, strings.TrimSpace(l.text), err)
}

var (
	// The # of a shell's $# or ${#name} starts no comment.
	commentStart = regexp.MustCompile(`(?:^|[^${])(#)|(//)|(/\*)`)
	commentLine  = regexp.MustCompile(`^\s*(;|--|"#)`)
)

func splitLines(text string) ([]line, error) {
	var lines []line
	var block *line // where an open /* comment began
	inDump := false
	for i, text := range strings.Split(text, "\n") {
		l := line{number: i + 1, text: text}
		switch {
		case strings.TrimSpace(text) == "":
			continue
		case block != nil:
			if _, rest, closed := strings.Cut(text, "*/"); closed {
				l.text, block = rest, nil
				if l.split(rest) {
					block = &l
				}
			} else {
				continue
			}
		case dumpHeader.MatchString(text):
			inDump = true
			continue
		case fullDumpRow.MatchString(text), inDump && dumpRow.MatchString(text):
			l.code, l.dump = text, true
		case commentLine.MatchString(text):
		case l.split(text):
			block = &l
		}
		lines = append(lines, l)
	}
	if block != nil {
		return nil, block.blame(errors.New("this comment is never closed with */"))
	}
	return lines, nil
}

// split fills in the code and the comment, and reports whether a /* is left open.
func (l *line) split(text string) (open bool) {
	var code strings.Builder
	for {
		match := commentStart.FindStringIndex(text)
		if match == nil {
			code.WriteString(text)
			break
		}
		before, rest := text[:match[1]], text[match[1]:]
		if !strings.HasSuffix(before, "/*") {
			code.WriteString(strings.TrimSuffix(strings.TrimSuffix(before, "//"), "#"))
			l.comment = rest
			break
		}
		code.WriteString(strings.TrimSuffix(before, "/*") + " ")
		var closed bool
		l.comment, text, closed = strings.Cut(rest, "*/")
		open = !closed
	}
	l.code, l.comment = strings.TrimSpace(code.String()), strings.TrimSpace(l.comment)
	return open
}

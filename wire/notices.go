package wire

import "fmt"

// maxNotices keeps a badly damaged stream from flooding the terminal.
const maxNotices = 20

// notices passes a reader's remarks on to its caller.
type notices struct {
	notify func(string)
	count  int
	first  string // the first fault
}

// fault is say for damage and miswiring, as opposed to the loose ends of a capture.
func (n *notices) fault(format string, args ...any) {
	if n.first == "" {
		n.first = fmt.Sprintf(format, args...)
	}
	n.say(format, args...)
}

func (n *notices) say(format string, args ...any) {
	n.count++
	switch {
	case n.notify == nil:
	case n.count <= maxNotices:
		n.notify(fmt.Sprintf(format, args...))
	case n.count == maxNotices+1:
		n.notify(fmt.Sprintf("the stream has more than %d faults; the rest are not listed", maxNotices))
	}
}

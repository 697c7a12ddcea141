package wire

import "fmt"

// maxNotices keeps a badly damaged stream from flooding the terminal.
const maxNotices = 20

// notices passes a reader's remarks on to its caller.
type notices struct {
	notify func(string)
	count  int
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

package main

import "iter"

// pause marks a point where the code being written gives way to the code it is woven with, if any.
var pause = func() {}

// weave writes two independent stretches of code by turns, in the proportion of
// their numbers of pauses. A CPU looks only so far ahead, and would otherwise leave
// the units that one of them needs idle while it works through the other.
func weave(a, b func(), pausesOfA, pausesOfB int) {
	nextOfA, nextOfB := inPieces(a), inPieces(b)
	moreA, moreB := true, true
	for lead := 0; moreA || moreB; {
		if lead <= 0 {
			moreA, lead = nextOfA(), lead+pausesOfB
		} else {
			moreB, lead = nextOfB(), lead-pausesOfA
		}
	}
	pause = func() {}
}

// inPieces returns a function that runs write up to its next pause, and reports whether there is more.
func inPieces(write func()) func() bool {
	var giveWay func()
	next, _ := iter.Pull(func(yield func(struct{}) bool) { // weave runs it to its end
		giveWay = func() { yield(struct{}{}) }
		write()
	})
	return func() bool {
		pause = func() { giveWay() }
		_, more := next()
		return more
	}
}

// Package bands shares the rows of a frame among goroutines.
package bands

import (
	"sync"
	"sync/atomic"
)

// height is the rows that a worker takes at a time: few enough to even out the
// load, and enough that little is computed twice at a band's edge.
const height = 32

// Runner runs one job at a time. It holds no goroutines between jobs, so it needs no closing.
type Runner struct {
	helpers []func() // made once, so that starting them allocates nothing
	done    sync.WaitGroup
	next    atomic.Int64
	rows    int
	job     func(worker, y int)
}

// New returns a Runner with so many workers, of which the caller is the first.
func New(workers int) *Runner {
	r := new(Runner)
	for worker := 1; worker < workers; worker++ {
		r.helpers = append(r.helpers, func() {
			defer r.done.Done()
			r.work(worker)
		})
	}
	return r
}

// Run calls job once for each row, and returns when all are done.
func (r *Runner) Run(rows int, job func(worker, y int)) {
	r.rows, r.job = rows, job
	r.next.Store(0)
	r.done.Add(len(r.helpers))
	for _, helper := range r.helpers {
		go helper()
	}
	r.work(0)
	r.done.Wait()
}

func (r *Runner) work(worker int) {
	for {
		first := int(r.next.Add(height)) - height
		if first >= r.rows {
			return
		}
		for y := first; y < min(first+height, r.rows); y++ {
			r.job(worker, y)
		}
	}
}

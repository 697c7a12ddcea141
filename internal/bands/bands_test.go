package bands

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Nothing here is atomic, so the race detector also checks that workers and jobs are kept apart.
func TestEachRowIsDoneOnceAndBeforeRunReturns(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		r, byWorker, total := New(workers), make([]int, workers), 0
		for rows := range 300 {
			visits := make([]int, rows)
			r.Run(rows, func(worker, y int) {
				if y == 0 && rows%100 == 0 {
					time.Sleep(5 * time.Millisecond) // beyond the others' patience
				}
				visits[y]++
				byWorker[worker]++
			})
			require.Equal(t, slices.Repeat([]int{1}, rows), visits)
			total += rows
		}
		for _, rows := range byWorker {
			total -= rows
		}
		require.Zero(t, total)
	}
}

func TestHelpersJoinInAndThenEnd(t *testing.T) {
	r, meet := New(2), make(chan struct{})
	for range 2 {
		r.Run(2*height, func(_, y int) {
			switch y {
			case 0:
				<-meet
			case height:
				close(meet)
			}
		})
		require.Eventually(t, func() bool { return !r.helpers[0].running.Load() }, time.Minute, time.Millisecond)
		meet = make(chan struct{})
	}
}

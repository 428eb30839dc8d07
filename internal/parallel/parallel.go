// Package parallel spreads loops over cores in a way that gives the same bits for any number of them.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// Ordered cuts 0 to n into batches. Each worker calls compute on a batch, at the same time as the
// others, and then commit, alone and in the order of the batches. It returns the error of the first
// batch that has one, and raises a worker's panic in the caller.
func Ordered[W any](ctx context.Context, workers []W, n, batch int, compute func(w W, from, to int) error, commit func(w W, from, to int)) error {
	var (
		next     atomic.Int64
		mu       sync.Mutex
		turned   = sync.NewCond(&mu)
		turn     int
		failure  error
		panicked any
		group    sync.WaitGroup
	)
	// finish waits for the batch's turn, and reports whether to go on.
	finish := func(w W, from, to int, err error) bool {
		mu.Lock()
		defer mu.Unlock()
		defer turned.Broadcast()
		for turn != from && failure == nil && panicked == nil {
			turned.Wait()
		}
		if failure != nil || panicked != nil {
			return false
		}
		failure = err
		if err == nil && commit != nil {
			commit(w, from, to)
		}
		turn = to
		return err == nil
	}
	work := func(w W) {
		defer func() {
			if p := recover(); p != nil {
				mu.Lock()
				panicked = p
				mu.Unlock()
				turned.Broadcast()
			}
		}()
		for {
			from := int(next.Add(int64(batch))) - batch
			if from >= n {
				return
			}
			to := min(from+batch, n)
			err := ctx.Err()
			if err == nil {
				err = compute(w, from, to)
			}
			if !finish(w, from, to, err) {
				return
			}
		}
	}
	for _, w := range workers[1:max(1, min(len(workers), (n+batch-1)/batch))] {
		group.Go(func() { work(w) })
	}
	work(workers[0])
	group.Wait()
	if panicked != nil {
		panic(panicked)
	}
	return failure
}

// Workers returns n new workers for Ordered.
func Workers[W any](n int) []*W {
	workers := make([]*W, n)
	for i := range workers {
		workers[i] = new(W)
	}
	return workers
}

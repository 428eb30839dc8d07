package sparse

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// team runs lists of tasks in which a task may wait for the panels of earlier ones. Tasks start strictly in order and
// always run to their end, so nothing waits for ever.
type team struct {
	threads int
	next    atomic.Int64
	group   sync.WaitGroup

	round    uint32          // counts the calls of run
	finished []atomic.Uint32 // the last round in which each panel was finished
	mutex    sync.Mutex
	changed  sync.Cond
}

func newTeam(threads, panels int) *team {
	t := &team{threads: threads, finished: make([]atomic.Uint32, panels)}
	t.changed.L = &t.mutex
	return t
}

// run calls task for each i below n, unless cancelled. Thread 0 is the caller's goroutine.
func (t *team) run(ctx context.Context, n int, task func(thread, i int)) error {
	t.round++
	t.next.Store(0)
	work := func(thread int) {
		for ctx.Err() == nil {
			i := int(t.next.Add(1)) - 1
			if i >= n {
				return
			}
			task(thread, i)
		}
	}
	for thread := 1; thread < min(t.threads, n); thread++ {
		t.group.Go(func() { work(thread) })
	}
	work(0)
	t.group.Wait()
	return ctx.Err()
}

// finish releases those who wait for the panels from first to last.
func (t *team) finish(first, last int32) {
	for p := first; p <= last; p++ {
		t.finished[p].Store(t.round)
	}
	t.mutex.Lock()
	t.changed.Broadcast()
	t.mutex.Unlock()
}

// await returns once a panel is finished. Most waits are shorter than a sleep and a waking, so it first yields a while.
func (t *team) await(panel int32) {
	const yields = 200
	for range yields {
		if t.finished[panel].Load() == t.round {
			return
		}
		runtime.Gosched()
	}
	t.mutex.Lock()
	for t.finished[panel].Load() != t.round {
		t.changed.Wait()
	}
	t.mutex.Unlock()
}

// Package order finds an elimination order that keeps the factor of a sparse symmetric matrix small.
//
// The method is nested dissection (George, "Nested dissection of a regular finite element mesh", 1973): a small set of
// vertices that cuts the graph in two goes last, and each half is ordered in the same way. Separators are found on a
// hierarchy of coarser graphs (Karypis and Kumar, "A fast and high quality multilevel scheme for partitioning irregular
// graphs", 1998), and small pieces are ordered greedily.
package order

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/lamina/lamina/fem/internal/memory"
)

const (
	leafSize = 200  // a piece of at most this many vertices is ordered greedily
	taskSize = 1000 // a piece of more vertices than this is worth handing to another thread
)

// NestedDissection returns the vertex to eliminate at each position.
//
// The neighbours of vertex v are neighbours[start[v]:start[v+1]]; the graph must be symmetric and free of self loops.
// weights[v] is the number of equations at v. Vertices with none come last. The result does not depend on threads.
func NestedDissection(ctx context.Context, start []int, neighbours []int32, weights []int32, threads int) ([]int32, error) {
	if len(neighbours) >= math.MaxInt32 {
		return nil, errors.New("the mesh has too many connections between nodes to be ordered; use a coarser mesh")
	}
	d := dissection{input: input{start, neighbours, weights}, idle: make(chan *worker, max(threads, 1))}
	for range cap(d.idle) {
		d.idle <- new(worker)
	}
	order := make([]int32, len(weights))
	deferred := d.deferred()
	n := len(order) - len(deferred)
	copy(order[n:], deferred)
	d.spawn(ctx, d.root(deferred, order[:n]))
	d.tasks.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return order, nil
}

// dissection is what the threads of one ordering share.
type dissection struct {
	input
	idle  chan *worker
	tasks sync.WaitGroup
}

// worker is the scratch of one thread. No result depends on what it was used for before.
type worker struct {
	bisector bisector
	leaf     leaf
	index    []int32
}

// spawn orders p as soon as a worker is idle.
func (d *dissection) spawn(ctx context.Context, p piece) {
	d.tasks.Go(func() {
		w := <-d.idle
		d.dissect(ctx, w, p)
		d.idle <- w
	})
}

func (d *dissection) dissect(ctx context.Context, w *worker, p piece) {
	if p.size() <= leafSize {
		w.leaf.order(&d.input, p.label, p.order)
		return
	}
	if ctx.Err() != nil {
		return
	}
	w.index = memory.Resize(w.index, p.size())
	halves := p.split(w.bisector.bisect(p.graph), w.index)
	if max(halves[left].size(), halves[right].size()) == p.size() {
		copy(p.order, p.label) // nothing separates it
		return
	}
	if halves[right].size() > taskSize {
		d.spawn(ctx, halves[right])
	} else {
		d.dissect(ctx, w, halves[right])
	}
	d.dissect(ctx, w, halves[left])
}

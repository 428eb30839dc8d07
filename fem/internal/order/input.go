package order

import (
	"cmp"
	"math"
	"slices"
)

// input is the caller's graph.
type input struct {
	start      []int
	neighbours []int32
	weights    []int32
}

func (in *input) adjacent(v int32) []int32 { return in.neighbours[in.start[v]:in.start[v+1]] }

func (in *input) degree(v int32) int { return in.start[v+1] - in.start[v] }

// deferred returns the vertices that go last without being dissected: hubs, then those with no equations.
//
// A hub, such as the reference node of a rigid body, is a short cut that hides the mesh's geometry. Deferring one adds
// it to the top separator, of about √n vertices, so only the largest few are deferred.
func (in *input) deferred() []int32 {
	const hub = 8 // how many times the mean degree a hub has, at least
	n := len(in.weights)
	var hubs, empty []int32
	for v := range int32(n) {
		if in.weights[v] <= 0 {
			empty = append(empty, v)
		} else if in.degree(v) > hub*(len(in.neighbours)/n+1) {
			hubs = append(hubs, v)
		}
	}
	slices.SortStableFunc(hubs, func(u, v int32) int { return cmp.Compare(in.degree(v), in.degree(u)) })
	few := 1 + int(math.Sqrt(float64(n)))/8
	return append(hubs[:min(len(hubs), few)], empty...)
}

// root returns the graph without the deferred vertices, numbered breadth first. Neighbours are then close in memory
// whatever the caller's numbering, and coarsening, which follows the numbering, advances as a front and leaves few gaps.
func (in *input) root(deferred []int32, order []int32) piece {
	const unseen, absent = -1, -2
	index := filled(nil, len(in.weights), int32(unseen))
	for _, v := range deferred {
		index[v] = absent
	}
	size := blockSize(len(order), len(in.neighbours))
	p := newPiece(make([]int32, size), make([]int32, size), order)
	var seed, seen, arcs int32
	for i := range int32(len(order)) {
		if i == seen {
			for index[seed] != unseen {
				seed++
			}
			index[seed], p.label[seen] = seen, seed
			seen++
		}
		v := p.label[i]
		for _, u := range in.adjacent(v) {
			if index[u] == unseen {
				index[u], p.label[seen] = seen, u
				seen++
			}
			if index[u] != absent {
				p.head[arcs] = index[u]
				arcs++
			}
		}
		p.weight[i], p.start[i+1] = in.weights[v], arcs
	}
	return p
}

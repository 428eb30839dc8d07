package joint

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// echelon is Gaussian elimination on a few sparse rows over numbered unknowns. Each row that it keeps settles one, its pivot.
type echelon struct {
	rows   []map[int32]float64
	pivots []int32
	turn   map[int32]int // of the row that settles each unknown, from 1
}

// add takes the earlier rows off one, and keeps it if a coefficient above least is left. It settles an unknown
// below zero if it can, and else the one with the largest coefficient.
func (e *echelon) add(row map[int32]float64, least float64) {
	for {
		var pivot int32
		first := math.MaxInt
		for unknown := range row {
			if turn := e.turn[unknown]; turn > 0 && turn < first {
				pivot, first = unknown, turn
			}
		}
		if first == math.MaxInt {
			break
		}
		c := row[pivot] / e.rows[first-1][pivot]
		for unknown, value := range e.rows[first-1] {
			row[unknown] -= c * value
		}
		delete(row, pivot)
	}
	candidates := slices.DeleteFunc(slices.Sorted(maps.Keys(row)), func(unknown int32) bool { return math.Abs(row[unknown]) <= least })
	if len(candidates) == 0 {
		return
	}
	pivot := candidates[0]
	if pivot >= 0 {
		pivot = slices.MaxFunc(candidates, func(a, b int32) int { return cmp.Compare(math.Abs(row[a]), math.Abs(row[b])) })
	}
	e.rows = append(e.rows, row)
	e.pivots = append(e.pivots, pivot)
	e.turn[pivot] = len(e.rows)
}

// followers returns, for each unknown that is not settled, how far a unit of it moves those that are.
func (e *echelon) followers() map[int32]map[int32]float64 {
	leaders := map[int32]map[int32]float64{}
	followers := map[int32]map[int32]float64{}
	for i, row := range slices.Backward(e.rows) {
		pivot := e.pivots[i]
		sum := map[int32]float64{}
		for _, unknown := range slices.Sorted(maps.Keys(row)) {
			c := -row[unknown] / row[pivot]
			if e.turn[unknown] == 0 {
				sum[unknown] += c
			}
			for leader, share := range leaders[unknown] {
				sum[leader] += c * share
			}
		}
		leaders[pivot] = sum
		for leader, share := range sum {
			if followers[leader] == nil {
				followers[leader] = map[int32]float64{}
			}
			followers[leader][pivot] = share
		}
	}
	return followers
}

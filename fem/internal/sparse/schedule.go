package sparse

import (
	"cmp"
	"slices"
)

// subtree is a thread's share of a solve: either a whole small subtree of supernodes, or one supernode above those.
// Its boundary is the rows of its last panel, which are all the equations outside it that it touches.
type subtree struct {
	first, last int32 // its panels
	parent      int32 // the last panel of the subtree above, or none
	children    []subtree
	boundary    int // the row of a solve's work space at which it sums what it owes its boundary
	level       int
}

// job is a thread's share of a factorisation: a whole small subtree, or one panel above those.
type job struct {
	first, last int32 // its panels
	level       int
	done        float64 // the fraction of the work that is in this job and the earlier ones
}

// divide cuts the tree of supernodes, given by their parents and last panels, into subtrees and jobs.
func (pl *plan) divide(parent, last []int32, grain grain) {
	const pieces = 256 // enough to balance the load of many threads
	limit := max(grain.entries, pl.entries/pieces)
	children := groupBy(parent, len(parent))
	start := make([]int32, len(parent)) // the first panel under each supernode
	small := func(s int32) bool {
		end := &pl.panels[last[s]]
		return end.offset+end.entries()-pl.panels[start[s]].offset <= limit
	}
	for s := range int32(len(parent)) {
		if c := children.of(s); len(c) > 0 {
			start[s] = start[c[0]]
		} else if s > 0 {
			start[s] = last[s-1] + 1
		}
	}

	index := make([]int, len(parent)) // of the subtree that each supernode heads
	for s := range int32(len(parent)) {
		t := subtree{first: start[s], last: last[s], parent: none, boundary: pl.pattern.Equations() + pl.boundary}
		if p := parent[s]; p != none {
			if small(p) {
				continue
			}
			t.parent = last[p]
		}
		if small(s) {
			pl.jobs = append(pl.jobs, job{first: t.first, last: t.last})
		} else {
			for _, c := range children.of(s) {
				child := pl.subtrees[index[c]]
				t.children = append(t.children, child)
				t.first = child.last + 1
				t.level = max(t.level, child.level)
			}
			for p := t.first; p <= t.last; p++ {
				t.level++
				pl.jobs = append(pl.jobs, job{first: p, last: p, level: t.level})
			}
		}
		index[s] = len(pl.subtrees)
		pl.subtrees = append(pl.subtrees, t)
		pl.boundary += int(pl.panels[t.last].height)
	}
	slices.SortStableFunc(pl.subtrees, func(a, b subtree) int { return cmp.Compare(a.level, b.level) })
	slices.SortStableFunc(pl.jobs, func(a, b job) int { return cmp.Compare(a.level, b.level) })
	pl.measureJobs()
}

// measureJobs sets how far the factorisation has come after each job.
func (pl *plan) measureJobs() {
	const flopsPerEntry = 500 // what first touching an entry's memory costs
	work := 0.0
	for i, j := range pl.jobs {
		for _, p := range pl.panels[j.first : j.last+1] {
			work += flopsPerEntry * float64(p.entries()+int(p.width))
			for _, u := range p.updates {
				source := &pl.panels[u.source]
				work += float64(source.width) * float64(u.end-u.row) * float64(2*source.height-u.row-u.end)
			}
		}
		pl.jobs[i].done = work
	}
	for i := range pl.jobs {
		pl.jobs[i].done /= work
	}
}

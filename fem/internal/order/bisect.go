package order

import (
	"cmp"
	"math"
	"slices"
)

const (
	coarsestSize = 100 // coarsening stops at this many vertices
	maxTries     = 16
	maxEffort    = 8
)

// bisector finds separators.
type bisector struct {
	coarsener coarsener
	refiner   refiner
	levels    []level
	cuts      []cut
	spare     cut
}

// bisect returns the side of each vertex in a good cut of g. The result lasts until the next call.
//
// Several cuts are grown on the coarsest graph. At each finer level all are refined and the worse half is dropped, since
// a coarse graph tells only roughly how long a cut will be.
func (b *bisector) bisect(g graph) []side {
	// Factoring a separator takes n^1.5 and finding it n, so larger graphs deserve more care.
	width := int(math.Sqrt(float64(g.size())))
	tries := min(1+width/10, maxTries)
	b.refiner.effort = min(1+width/20, maxEffort)

	levels := b.hierarchy(g)
	coarsest := &levels[len(levels)-1].graph
	for len(b.cuts) < tries {
		b.cuts = append(b.cuts, cut{})
	}
	cuts := b.cuts[:tries]
	for i := range cuts {
		cuts[i].grow(coarsest, int32(i*coarsest.size()/tries))
		b.refiner.refine(coarsest, &cuts[i])
	}
	for l := len(levels) - 1; l > 0; l-- {
		cuts = best(cuts, (len(cuts)+1)/2)
		for i := range cuts {
			b.spare.project(&cuts[i], levels[l].cluster)
			b.spare, cuts[i] = cuts[i], b.spare
			b.refiner.refine(&levels[l-1].graph, &cuts[i])
		}
	}
	return best(cuts, 1)[0].where
}

// hierarchy returns g and ever coarser graphs, until one is small or coarsening stalls.
func (b *bisector) hierarchy(g graph) []level {
	if b.levels == nil {
		b.levels = make([]level, 1)
	}
	b.levels[0].graph = g
	l := 0
	for b.levels[l].size() > coarsestSize {
		l++
		if l == len(b.levels) {
			b.levels = append(b.levels, level{})
		}
		fine, coarse := &b.levels[l-1], &b.levels[l]
		b.coarsener.coarsen(&fine.graph, coarse)
		if coarse.size() > fine.size()/4*3 {
			break
		}
	}
	return b.levels[:l+1]
}

// best moves the cheapest cuts to the front and returns at most n of them, no two with the same weights.
func best(cuts []cut, n int) []cut {
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(a.weight.cost(), b.weight.cost()) })
	kept := 1
	for i := 1; i < len(cuts) && kept < n; i++ {
		if cuts[i].weight.cost() != cuts[kept-1].weight.cost() {
			cuts[kept], cuts[i] = cuts[i], cuts[kept]
			kept++
		}
	}
	return cuts[:kept]
}

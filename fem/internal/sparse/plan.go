package sparse

import (
	"cmp"
	"math"
	"slices"
)

// plan is the symbolic factorisation. Its equation numbers are those of the order of elimination.
type plan struct {
	pattern *Pattern
	order   []int32 // the blocks that have equations, in order of elimination
	first   []int32 // the first equation of each block

	panels    []panel
	subtrees  []subtree // by level, children before parents
	jobs      []job     // likewise
	entries   int       // of L below the diagonal
	boundary  int       // the rows of all the subtrees' boundaries
	maxHeight int
	maxWidth  int
	flops     float64
}

// grain sets how finely the factor is cut up. It does not depend on the number of threads, so neither do the results.
type grain struct {
	width   int32 // the most columns in a panel
	entries int   // a subtree with no more entries than this is never divided
}

var defaultGrain = grain{width: 128, entries: 1 << 16}

// panel is a supernode, or some columns of a wide one. L stores its triangle, packed by rows and without the diagonal,
// and then its height×width rectangle, by rows.
type panel struct {
	first, width int32 // its equations
	height       int32
	block        int32 // the index in plan.order of the block that holds its first equation
	offset       int   // of its entries in L
	runs         []run // the rows of its rectangle
	updates      []update
}

// run is a range of consecutive equations among the rows of a rectangle.
type run struct{ first, end, row int32 }

// update says that some rows of an earlier panel's rectangle are equations of this panel.
type update struct{ source, row, end int32 }

func (p *panel) end() int32   { return p.first + p.width }
func (p *panel) entries() int { return p.rectangleRow(int(p.height)) - p.offset }

// triangleRow and rectangleRow return where in L a row starts. Row i of the triangle has i entries.
func (p *panel) triangleRow(i int) int  { return p.offset + i*(i-1)/2 }
func (p *panel) rectangleRow(i int) int { return p.triangleRow(int(p.width)) + i*int(p.width) }

// flops is the sum of the squares of the column lengths.
func (p *panel) flops() float64 {
	squares := func(n float64) float64 { return n * (n + 1) * (2*n + 1) / 6 }
	return squares(float64(p.height+p.width)) - squares(float64(p.height))
}

// row returns the row of an equation that is in the rectangle.
func (p *panel) row(equation int32) int32 {
	runs := p.runs
	for len(runs) > 1 {
		if half := len(runs) / 2; runs[half].first <= equation {
			runs = runs[half:]
		} else {
			runs = runs[:half]
		}
	}
	return runs[0].row + equation - runs[0].first
}

// frontRow returns the row of an equation, counting the panel's own equations first.
func (p *panel) frontRow(equation int32) int32 {
	if equation < p.end() {
		return equation - p.first
	}
	return p.width + p.row(equation)
}

// newPlan plans the factorisation that eliminates the vertices of g in the given order, or in one with the same fill.
func newPlan(p *Pattern, g *graph, order []int32, grain grain) *plan {
	of, parent := eliminationTree(g, order).supernodes()
	pl := &plan{pattern: p, order: make([]int32, 0, len(order)), first: make([]int32, p.blocks())}
	members, children := groupBy(of, len(parent)), groupBy(parent, len(parent))
	ends := pl.number(g, order, members, len(parent))

	last := make([]int32, len(parent)) // the last panel of each supernode
	pl.panels = make([]panel, 0, len(parent)+p.Equations()/int(grain.width))
	var runs []run
	first, block := int32(0), int32(0)
	for s, end := range ends {
		// A supernode's rows are those of its children and of its own columns of A.
		runs = runs[:0]
		for _, c := range children.of(int32(s)) {
			runs = append(runs, pl.panels[last[c]].runs...)
		}
		for _, i := range members.of(int32(s)) {
			for _, v := range g.adjacent(order[i]) {
				if at := pl.first[g.block[v]]; at >= end {
					runs = append(runs, run{first: at, end: at + g.weight[v]})
				}
			}
		}
		runs = append(runs, run{first: first, end: end})
		runs, _ = unite(runs, first)
		for first < end {
			for pl.first[pl.order[block]]+int32(p.size(pl.order[block])) <= first {
				block++
			}
			next := panel{first: first, width: min(grain.width, end-first), block: block, offset: pl.entries}
			runs, next.height = unite(runs, next.end())
			next.runs = slices.Clone(runs)
			pl.add(next)
			first = next.end()
		}
		last[s] = int32(len(pl.panels) - 1)
	}
	pl.listUpdates()
	pl.divide(parent, last, grain)
	return pl
}

// number sets order and first, and returns the end of each supernode's equations. The vertices of a supernode may come in
// any order. Sorted by their earliest neighbour, they reach each descendant in a few long runs. Only the late ones stay
// last, and in their order.
func (pl *plan) number(g *graph, order []int32, members lists, supernodes int) (ends []int32) {
	earliest := slices.Repeat([]int32{math.MaxInt32 - 1}, len(order))
	ends = make([]int32, supernodes)
	late := make([]bool, pl.pattern.blocks())
	for _, l := range pl.pattern.Late {
		late[l.Block] = true
	}
	key := func(i int32) int32 {
		if late[g.block[order[i]]] {
			return math.MaxInt32
		}
		return earliest[order[i]]
	}
	equation := int32(0)
	for s := range ends {
		nodes := members.of(int32(s))
		slices.SortStableFunc(nodes, func(i, j int32) int { return cmp.Compare(key(i), key(j)) })
		for _, i := range nodes {
			v := order[i]
			for _, u := range g.adjacent(v) {
				earliest[u] = min(earliest[u], equation)
			}
			pl.order = append(pl.order, g.block[v])
			pl.first[g.block[v]] = equation
			equation += g.weight[v]
		}
		ends[s] = equation
	}
	return ends
}

// unite replaces runs by their union from the given equation on, and numbers and counts its rows.
func unite(runs []run, from int32) (union []run, rows int32) {
	slices.SortFunc(runs, func(a, b run) int { return int(a.first - b.first) })
	union = runs[:0]
	for _, r := range runs {
		if r.end <= from {
			continue
		}
		if len(union) == 0 || r.first > from {
			from = max(from, r.first)
			union = append(union, run{first: from, row: rows})
		}
		union[len(union)-1].end = r.end
		rows += r.end - from
		from = r.end
	}
	return union, rows
}

func (pl *plan) add(p panel) {
	pl.panels = append(pl.panels, p)
	pl.entries += p.entries()
	pl.flops += p.flops()
	pl.maxHeight = max(pl.maxHeight, int(p.height))
	pl.maxWidth = max(pl.maxWidth, int(p.width))
}

// listUpdates tells each panel which earlier ones update it, in ascending order.
func (pl *plan) listUpdates() {
	owner := make([]int32, 0, pl.pattern.Equations())
	for i := range pl.panels {
		for range pl.panels[i].width {
			owner = append(owner, int32(i))
		}
	}
	each := func(visit func(target int32, u update)) {
		for i := range pl.panels {
			target := int32(none)
			u := update{source: int32(i)}
			for _, r := range pl.panels[i].runs {
				for at := r.first; at < r.end; {
					if owner[at] != target && target != none {
						visit(target, u)
						u.row = u.end
					}
					target = owner[at]
					at = min(r.end, pl.panels[target].end())
					u.end = r.row + at - r.first
				}
			}
			if target != none {
				visit(target, u)
			}
		}
	}
	count := make([]int32, len(pl.panels))
	total := 0
	each(func(target int32, _ update) {
		count[target]++
		total++
	})
	all := make([]update, total)
	for i, n := range count {
		pl.panels[i].updates, all = all[:0:n], all[n:]
	}
	each(func(target int32, u update) { pl.panels[target].updates = append(pl.panels[target].updates, u) })
}

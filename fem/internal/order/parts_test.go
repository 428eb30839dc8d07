package order

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachRandomPiece calls f with pieces of many sizes and densities, most of them disconnected.
func eachRandomPiece(f func(in *input, p piece)) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 60 {
		in := randomGraph(r, 20+r.IntN(800))
		f(in, whole(in))
	}
}

// checkCut verifies that c separates g and that its books are right.
func checkCut(t *testing.T, g *graph, c *cut) {
	t.Helper()
	var weight balance
	var separator []int32
	for v := range int32(g.size()) {
		weight[c.where[v]] += g.weight[v]
		if c.where[v] == between {
			separator = append(separator, v)
		}
		for _, u := range g.neighbours(v) {
			if c.where[v] == left && c.where[u] == right {
				t.Fatalf("edge %d-%d crosses the cut", v, u)
			}
		}
	}
	if weight != c.weight || !slices.Equal(separator, slices.Sorted(slices.Values(c.separator))) {
		t.Fatalf("cut lists %v with weights %v, but is %v with %v", c.separator, c.weight, separator, weight)
	}
}

// edges returns the arcs of g with their ends renamed, without loops.
func edges(g *graph, name []int32) map[[2]int32]bool {
	set := map[[2]int32]bool{}
	for v := range int32(g.size()) {
		for _, u := range g.neighbours(v) {
			if name[v] != name[u] {
				set[[2]int32{name[v], name[u]}] = true
			}
		}
	}
	return set
}

func TestDeferredAreHubsThenWeightless(t *testing.T) {
	cells := quads(30, 30)
	for v := range int32(200) {
		cells = append(cells, []int32{4 * v, 900})
	}
	in := fromCliques(901, cells)
	in.weights[3] = 0
	if got := in.deferred(); !slices.Equal(got, []int32{900, 3}) {
		t.Errorf("deferred %v", got)
	}
}

func TestCoarseGraphIsTheQuotient(t *testing.T) {
	var c coarsener
	var coarse level
	eachRandomPiece(func(_ *input, p piece) {
		c.coarsen(&p.graph, &coarse)
		want := edges(&p.graph, coarse.cluster)
		if !maps.Equal(edges(&coarse.graph, count(coarse.size())), want) || int(coarse.start[coarse.size()]) != len(want) {
			t.Fatal("wrong or repeated arcs")
		}
		weight := make([]int32, coarse.size())
		for v, k := range coarse.cluster {
			weight[k] += p.weight[v]
		}
		if !slices.Equal(weight, coarse.weight) {
			t.Fatal("wrong weights")
		}
	})
}

func TestGrownRefinedAndProjectedCutsSeparate(t *testing.T) {
	eachRandomPiece(func(_ *input, p piece) {
		var coarse level
		new(coarsener).coarsen(&p.graph, &coarse)
		var rough, fine cut
		rough.grow(&coarse.graph, 0)
		checkCut(t, &coarse.graph, &rough)
		fine.project(&rough, coarse.cluster)
		checkCut(t, &p.graph, &fine)
		(&refiner{effort: 2}).refine(&p.graph, &fine)
		checkCut(t, &p.graph, &fine)
		if !(fine.weight.cost() <= rough.weight.cost()) {
			t.Fatalf("refining %v gave %v", rough.weight, fine.weight)
		}
	})
}

func TestRefineStraightensACut(t *testing.T) {
	p := whole(grid(41, 25))
	var c cut
	c.grow(&p.graph, 0) // an L round a corner
	(&refiner{effort: 8}).refine(&p.graph, &c)
	if len(c.separator) != 25 {
		t.Errorf("separator of %d, want the grid's width", len(c.separator))
	}
}

func TestBisectFindsTheWidthOfAShuffledGrid(t *testing.T) {
	p := whole(fromCliques(150*70, shuffled(150*70, quads(150, 70))))
	var size [3]int
	for _, s := range new(bisector).bisect(p.graph) {
		size[s]++
	}
	if size[between] != 70 || min(size[left], size[right]) < 70*70 {
		t.Errorf("sizes %v", size)
	}
}

func TestSplitKeepsTheEdgesWithinEachHalf(t *testing.T) {
	eachRandomPiece(func(_ *input, p piece) {
		var c cut
		c.grow(&p.graph, 0)
		want := edges(&p.graph, p.label)
		halves := p.split(c.where, make([]int32, p.size()))
		separator := p.order[len(p.order)-len(c.separator):]
		maps.DeleteFunc(want, func(e [2]int32, _ bool) bool {
			return slices.Contains(separator, e[0]) || slices.Contains(separator, e[1])
		})
		got := edges(&halves[left].graph, halves[left].label)
		maps.Copy(got, edges(&halves[right].graph, halves[right].label))
		if !maps.Equal(got, want) {
			t.Fatal("the halves have other edges")
		}
	})
}

func TestQueueOrder(t *testing.T) {
	var q queue
	q.reset(5)
	for v, gain := range []int32{0, 5, -1000, 0, 1000, -10} {
		q.push(int32(v), gain)
	}
	var got []int32
	for !q.empty() {
		got = append(got, q.pop())
	}
	if want := []int32{4, 1, 3, 0, 5, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLeafOrdersATreeWithoutFill(t *testing.T) {
	const n = 150
	r := rand.New(rand.NewPCG(7, 8))
	var branches [][]int32
	for v := int32(1); v < n; v++ {
		branches = append(branches, []int32{v, r.Int32N(v)})
	}
	in := fromCliques(n, shuffled(n, branches))
	order := make([]int32, n)
	new(leaf).order(in, count(n), order)
	if entries, _ := factorCost(in, order); entries != 15*n+25*(n-1) {
		t.Errorf("%g entries: some are fill", entries)
	}
}

func TestLeafWorksTowardsItsHalo(t *testing.T) {
	in := fromCliques(5, [][]int32{{4, 0}, {0, 1}, {1, 2}, {2, 3}})
	order := make([]int32, 4)
	new(leaf).order(in, count(4), order)
	if want := []int32{3, 2, 1, 0}; !slices.Equal(order, want) {
		t.Errorf("got %v, want %v", order, want)
	}
}

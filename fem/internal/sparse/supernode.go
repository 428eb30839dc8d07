package sparse

import (
	"cmp"
	"slices"
)

// none is the parent of a root.
const none = -1

// graph is the block graph of a pattern, without the blocks that have no equations.
type graph struct {
	start      []int
	neighbours []int32
	weight     []int32 // the number of equations at each vertex
	block      []int32 // the pattern's block for each vertex
}

func newGraph(p *Pattern) *graph {
	n := p.blocks()
	g := &graph{make([]int, 1, n+1), make([]int32, 0, len(p.Neighbours)), make([]int32, 0, n), make([]int32, 0, n)}
	vertex := make([]int32, n)
	for b := range n {
		if p.size(b) > 0 {
			vertex[b] = int32(len(g.block))
			g.block = append(g.block, b)
			g.weight = append(g.weight, int32(p.size(b)))
		}
	}
	for _, b := range g.block {
		for _, c := range p.neighbours(b) {
			if p.size(c) > 0 {
				g.neighbours = append(g.neighbours, vertex[c])
			}
		}
		g.start = append(g.start, len(g.neighbours))
	}
	return g
}

func (g *graph) adjacent(v int32) []int32 { return g.neighbours[g.start[v]:g.start[v+1]] }

// postpone is the pattern's Postpone for an order of the vertices.
func (g *graph) postpone(p *Pattern, order []int32) {
	if len(p.Late) == 0 {
		return
	}
	for i, v := range order {
		order[i] = g.block[v]
	}
	p.Postpone(order)
	for i, b := range order {
		v, _ := slices.BinarySearch(g.block, b)
		order[i] = int32(v)
	}
}

// tree is an elimination tree. Its nodes are positions in the order of elimination.
type tree struct {
	parent []int32
	width  []int32 // the node's own equations
	height []int32 // the rows of L below them
}

// eliminationTree finds the tree of g when vertex order[i] is eliminated i-th. Row i of L is the union of the paths from
// i's earlier neighbours up to i (Liu, The role of elimination trees in sparse factorization, 1990).
func eliminationTree(g *graph, order []int32) tree {
	n := len(order)
	t := tree{make([]int32, n), make([]int32, n), make([]int32, n)}
	position, lastRow := make([]int32, n), make([]int32, n)
	for i, v := range order {
		position[v] = int32(i)
	}
	for i := range int32(n) {
		width := g.weight[order[i]]
		t.parent[i], t.width[i], lastRow[i] = none, width, i
		for _, v := range g.adjacent(order[i]) {
			for j := position[v]; j < i && lastRow[j] != i; j = t.parent[j] {
				lastRow[j] = i
				t.height[j] += width
				if t.parent[j] == none {
					t.parent[j] = i
				}
			}
		}
	}
	return t
}

// lists holds, for each key, the items that have it.
type lists struct{ start, items []int32 }

// groupBy lists the indices i by their key[i], ascending. Keys run from none to n-1.
func groupBy(key []int32, n int) lists {
	l := lists{make([]int32, n+3), make([]int32, len(key))}
	for _, k := range key {
		l.start[k+3]++
	}
	for k := range n + 2 {
		l.start[k+1] += l.start[k]
	}
	for i, k := range key {
		l.items[l.start[k+2]] = int32(i)
		l.start[k+2]++
	}
	return l
}

func (l lists) of(key int32) []int32 { return l.items[l.start[key+1]:l.start[key+2]] }

// worthMerging reports whether to store so many more zeros in order to be rid of a supernode of the given height.
// A supernode costs a fixed overhead and a pass over its ancestors; a zero costs memory, and time in every solve.
func worthMerging(zeros, height int) bool {
	const overhead, perRow = 32, 2 // those two costs of a supernode, in zeros
	return zeros <= overhead+perRow*height
}

// amalgamate merges nodes into their parents where that adds few zeros (Ashcraft and Grimes, The influence of relaxed
// supernode partitions on the multifrontal method, 1989). It returns the topmost node of each node's supernode.
func (t tree) amalgamate() (top []int32) {
	n := int32(len(t.parent))
	children := groupBy(t.parent, int(n))
	width := slices.Clone(t.width)
	top = make([]int32, n)
	for j := range n {
		top[j] = j
		tallestFirst := children.of(j)
		slices.SortStableFunc(tallestFirst, func(a, b int32) int { return cmp.Compare(t.height[b], t.height[a]) })
		for _, c := range tallestFirst {
			if worthMerging(int(width[c])*int(width[j]+t.height[j]-t.height[c]), int(t.height[c])) {
				top[c] = j
				width[j] += width[c]
			}
		}
	}
	for j := n - 1; j >= 0; j-- {
		top[j] = top[top[j]]
	}
	return top
}

// supernodes returns the supernode of each node and the parent of each supernode, numbered in postorder.
func (t tree) supernodes() (of, parent []int32) {
	top := t.amalgamate()
	n := int32(len(top))
	size := make([]int32, n) // how many supernodes the subtree of each top node has
	count := int32(0)
	for j := range n {
		if top[j] == j {
			count++
			size[j]++
			if p := t.parent[j]; p != none {
				size[top[p]] += size[j]
			}
		}
	}

	// From the roots down, each subtree takes the highest numbers that its parent has left.
	of, parent = make([]int32, n), make([]int32, count)
	left := make([]int32, n)
	for j := n - 1; j >= 0; j-- {
		if top[j] != j {
			of[j] = of[top[j]]
			continue
		}
		above, end := int32(none), &count
		if p := t.parent[j]; p != none {
			above, end = of[p], &left[top[p]]
		}
		of[j], left[j] = *end-1, *end-1
		parent[of[j]] = above
		*end -= size[j]
	}
	return of, parent
}

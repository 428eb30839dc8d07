package mesh

import (
	"math"
	"slices"

	"github.com/lamina/lamina/internal/vec"
)

// A branch is an edge of three faces or more. This file decides which of them continue each other, and so should agree.

// The angles by which a surface may turn at a branch, in radians.
const (
	tangentTurn = 25 * math.Pi / 180 // a dome of two flat faces to the quarter leaves its wall at 22.5°; a rib at 30° is a rib
	kinkTurn    = 50 * math.Pi / 180 // a tube of eight flat faces turns by 45°; the arms of a Y with equal angles by 60°
)

// mostAtBranch is the number of faces beyond which none stand out as a pair.
const mostAtBranch = 16

// branches is a mesh's branches, and what tells their faces apart.
type branches struct {
	*Mesh
	edges     [][]Side
	bordering []int // the faces that have a free edge

	groups map[int][]int // of each face on a branch
	closed map[int]bool  // for the groups that have been asked about
}

// neighbours returns the faces that continue each other, in ranks from the surest down. By each test in turn, two faces
// that are still single become a pair if neither passes it with a third. The last rank comes from the forks.
func (b *branches) neighbours(s *sheets) [][]pair {
	if len(b.edges) == 0 {
		return nil
	}
	b.findGroups()
	var e branch
	tangent := func(i, j int) bool { return e.within(tangentTurn, i, j) }
	tests := []func(i, j int) bool{
		func(i, j int) bool { return slices.ContainsFunc(b.groupsOfJust(e.sides, i, j), b.isClosed) },
		func(i, j int) bool { return e.within(kinkTurn, i, j) && b.groupsOfJust(e.sides, i, j) != nil },
		func(i, j int) bool {
			return s.agree(pair{e.sides[i], e.sides[j]}) && b.groupsOfJust(e.sides, i, j) != nil
		},
		tangent,
		func(i, j int) bool { return e.within(kinkTurn, i, j) },
	}
	ranks := make([][]pair, len(tests))
	var forks [][]Side
	for _, sides := range b.edges {
		if len(sides) > mostAtBranch {
			continue
		}
		e.reset(b.Mesh, sides)
		for rank, test := range tests {
			ranks[rank] = e.match(ranks[rank], test)
		}
		forks = e.forks(forks, tangent)
	}
	return append(ranks, b.resolve(forks, s))
}

// branch is one edge while its faces are paired.
type branch struct {
	sides   []Side
	normals []vec.V // of the faces, as if all ran along the edge the same way
	single  []bool
}

func (e *branch) reset(m *Mesh, sides []Side) {
	e.sides, e.normals, e.single = sides, e.normals[:0], e.single[:0]
	for _, side := range sides {
		n := m.normalAt(side)
		if side.From > side.To {
			n = n.Scale(-1)
		}
		e.normals = append(e.normals, n)
		e.single = append(e.single, true)
	}
}

// within reports whether the surface turns by less than an angle from one face to another.
func (e *branch) within(angle float64, i, j int) bool {
	return -e.normals[i].Dot(e.normals[j]) > math.Cos(angle)
}

// partners returns the single faces with which a single one passes a test.
func (e *branch) partners(i int, test func(i, j int) bool) (partners []int) {
	for j := range e.sides {
		if j != i && e.single[i] && e.single[j] && test(i, j) {
			partners = append(partners, j)
		}
	}
	return partners
}

// match appends the pairs that are each other's only partners.
func (e *branch) match(pairs []pair, test func(i, j int) bool) []pair {
	for i := range e.sides {
		if p := e.partners(i, test); len(p) == 1 && len(e.partners(p[0], test)) == 1 {
			e.single[i], e.single[p[0]] = false, false
			pairs = append(pairs, pair{e.sides[i], e.sides[p[0]]})
		}
	}
	return pairs
}

// forks appends each face that is the only partner of several others, followed by these: a stem and its prongs.
func (e *branch) forks(forks [][]Side, test func(i, j int) bool) [][]Side {
	for i, stem := range e.sides {
		prongs := e.partners(i, test)
		if len(prongs) < 2 || slices.ContainsFunc(prongs, func(j int) bool { return len(e.partners(j, test)) > 1 }) {
			continue
		}
		fork := []Side{stem}
		for _, j := range prongs {
			fork = append(fork, e.sides[j])
		}
		forks = append(forks, fork)
	}
	return forks
}

// resolve pairs each stem with its prongs. If just two of a fork's faces help to enclose a space, the others are only attached
// to it, as a skirt is to a vessel or a flange to a cushion, and may face either way. So may layers that cover each other.
func (b *branches) resolve(forks [][]Side, s *sheets) (pairs []pair) {
	if len(forks) == 0 {
		return nil
	}
	attached := b.attached(s)
	for _, fork := range forks {
		stem := fork[0]
		if walls := slices.DeleteFunc(slices.Clone(fork), attached); len(walls) == 2 {
			fork = walls
		}
		for _, prong := range fork[1:] {
			layer := slices.ContainsFunc(fork, func(other Side) bool { return other != prong && b.covers(other.Cell, prong.Cell) })
			if fork[0] == stem && !layer {
				pairs = append(pairs, pair{stem, prong})
			}
		}
	}
	return pairs
}

// attached returns the test for a face that encloses no space: its sheet has a free edge, or gets one as such sheets are taken away.
func (b *branches) attached(s *sheets) func(Side) bool {
	sheetOf := func(cell int) int {
		root, _ := s.root(cell)
		return root
	}
	edgesOf := map[int][]int{}
	for i, sides := range b.edges {
		for _, side := range sides {
			edgesOf[sheetOf(side.Cell)] = append(edgesOf[sheetOf(side.Cell)], i)
		}
	}
	taken := map[int]bool{}
	lost := make([]int, len(b.edges))
	gone := func(side Side) bool { return taken[sheetOf(side.Cell)] }
	for loose := slices.Clone(b.bordering); len(loose) > 0; loose = loose[1:] {
		sheet := sheetOf(loose[0])
		if taken[sheet] {
			continue
		}
		taken[sheet] = true
		for _, i := range edgesOf[sheet] {
			lost[i]++
			if lost[i] == len(b.edges[i])-1 {
				for _, side := range b.edges[i] {
					loose = append(loose, side.Cell)
				}
			}
		}
	}
	return gone
}

func (b *branches) findGroups() {
	b.groups, b.closed = map[int][]int{}, map[int]bool{}
	onBranch := make([]bool, len(b.Cells))
	for _, sides := range b.edges {
		for _, side := range sides {
			onBranch[side.Cell] = true
		}
	}
	for i, g := range b.Groups {
		for _, cell := range g.Cells {
			if onBranch[cell] {
				b.groups[cell] = append(b.groups[cell], i)
			}
		}
	}
}

// groupsOfJust returns the groups that hold two of a branch's faces and no third.
func (b *branches) groupsOfJust(sides []Side, i, j int) (groups []int) {
	for _, group := range b.groups[sides[i].Cell] {
		just := true
		for k, side := range sides {
			_, held := slices.BinarySearch(b.groups[side.Cell], group)
			just = just && held == (k == i || k == j)
		}
		if just {
			groups = append(groups, group)
		}
	}
	return groups
}

// isClosed reports whether a group is a closed surface, with an even number of its faces on every edge.
func (b *branches) isClosed(group int) bool {
	if closed, known := b.closed[group]; known {
		return closed
	}
	odd := map[[2]int]bool{}
	for _, cell := range b.Groups[group].Cells {
		face := b.Cells[cell]
		for _, e := range face.Shape.Edges() {
			from, to := face.Nodes[e[0]], face.Nodes[e[1]]
			if edge := [2]int{min(from, to), max(from, to)}; odd[edge] {
				delete(odd, edge)
			} else if from != to {
				odd[edge] = true
			}
		}
	}
	b.closed[group] = len(odd) == 0
	return len(odd) == 0
}

// covers reports whether one face has all the corners of another.
func (m *Mesh) covers(cell, other int) bool {
	face := m.Cells[other]
	return !slices.ContainsFunc(face.Nodes[:face.Shape.Corners()], func(node int) bool { return !slices.Contains(m.Cells[cell].Nodes, node) })
}

// endSlopes weighs the nodes of an edge, in the order of Shape.Edges, for a multiple of its tangent at its start and at its end.
// They are the slopes of Lagrange's polynomials, by the number of nodes.
var endSlopes = [...][2][]float64{
	2: {{-1, 1}, {-1, 1}},
	3: {{-3, -1, 4}, {1, 3, -4}},
	4: {{-11, 2, 18, -9}, {-2, 11, 9, -18}},
}

// normalAt returns the mean of a face's unit normals at the two ends of a side.
func (m *Mesh) normalAt(side Side) vec.V {
	face := m.Cells[side.Cell]
	edges := face.Shape.Edges()
	tangent := func(index, end int) (t vec.V) {
		edge := edges[index%len(edges)]
		start := vec.Of(m.Points[face.Nodes[edge[0]]])
		for k, weight := range endSlopes[len(edge)][end] {
			t = t.Plus(weight, vec.Of(m.Points[face.Nodes[edge[k]]]).Sub(start))
		}
		return t
	}
	after := func(index int) vec.V { return tangent(index, 1).Cross(tangent(index+1, 0)).Unit() }
	return after(side.Edge + len(edges) - 1).Add(after(side.Edge)).Unit()
}

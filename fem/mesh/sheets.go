package mesh

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/internal/vec"
)

// sheets gathers faces into sheets of one orientation, by union and find.
type sheets struct {
	*Mesh
	parent  []int32
	opposed []bool // the cell disagrees with its parent
	turn    []bool // it disagrees with most of its sheet, as of the last joinAll
	mixed   bool   // some neighbours disagree
}

func newSheets(m *Mesh) *sheets {
	n := len(m.Cells)
	s := &sheets{Mesh: m, parent: make([]int32, n), opposed: make([]bool, n), turn: make([]bool, n)}
	for cell := range s.parent {
		s.parent[cell] = int32(cell)
	}
	return s
}

// root returns the cell that stands for a cell's sheet, and whether the two disagree.
func (s *sheets) root(cell int) (root int, opposed bool) {
	for int(s.parent[cell]) != cell {
		parent := s.parent[cell]
		s.opposed[cell] = s.opposed[cell] != s.opposed[parent]
		s.parent[cell] = s.parent[parent]
		opposed = opposed != s.opposed[cell]
		cell = int(s.parent[cell])
	}
	return cell, opposed
}

// join makes one sheet of those of two neighbours, unless they are in one already.
func (s *sheets) join(p pair) {
	a, aOpposed := s.root(p[0].Cell)
	b, bOpposed := s.root(p[1].Cell)
	if a != b {
		s.parent[max(a, b)] = int32(min(a, b))
		s.opposed[max(a, b)] = differ(p) != (aOpposed != bOpposed)
		s.mixed = s.mixed || differ(p)
	}
}

// agree reports whether two neighbours agree once the marked faces are turned.
func (s *sheets) agree(p pair) bool { return differ(p) == (s.turn[p[0].Cell] != s.turn[p[1].Cell]) }

// joinAll joins neighbours, and marks the faces to turn. Where not all can agree, those that do so already come first,
// then the longest borders. So the seam of a one-sided sheet stays where it is, however the faces are numbered.
func (s *sheets) joinAll(pairs []pair) {
	var disagreeing []pair
	for _, p := range pairs {
		if s.agree(p) {
			s.join(p)
		} else {
			disagreeing = append(disagreeing, p)
		}
	}
	for _, b := range s.borders(disagreeing) {
		s.join(b.pair)
	}
	if s.mixed && len(pairs) > 0 {
		s.followMajority()
	}
}

// border is all the edges between two sheets.
type border struct {
	pair   // on one of them
	length float64
	middle [3]float64 // of the edge that comes first along x, y and z
}

// borders returns the borders on which some pairs lie, the longest first.
func (s *sheets) borders(pairs []pair) (borders []border) {
	index := map[[2]int]int{}
	for _, p := range pairs {
		a, _ := s.root(p[0].Cell)
		b, _ := s.root(p[1].Cell)
		from, to := vec.Of(s.Points[p[0].From]), vec.Of(s.Points[p[0].To])
		middle := from.Add(to).Scale(0.5).Array()
		between := [2]int{min(a, b), max(a, b)}
		if _, known := index[between]; !known {
			index[between] = len(borders)
			borders = append(borders, border{pair: p, middle: middle})
		}
		border := &borders[index[between]]
		border.length += to.Sub(from).Norm()
		if slices.Compare(middle[:], border.middle[:]) < 0 {
			border.middle = middle
		}
	}
	slices.SortFunc(borders, func(a, b border) int {
		longer := cmp.Compare(float32(b.length), float32(a.length)) // float32 drops the round-off of the sums
		return cmp.Or(longer, slices.Compare(a.middle[:], b.middle[:]))
	})
	return borders
}

// followMajority marks the faces that disagree with most of their sheet.
func (s *sheets) followMajority() {
	votes := map[int]*vote{} // of the sheets that are not of one mind
	for cell := range s.Cells {
		if root, opposed := s.root(cell); opposed && votes[root] == nil {
			votes[root] = &vote{origin: vec.Of(s.Points[s.Cells[root].Nodes[0]])}
		}
	}
	for cell, face := range s.Cells {
		if root, opposed := s.root(cell); votes[root] != nil {
			votes[root].add(s.Mesh, face, opposed)
		}
	}
	for cell := range s.Cells {
		root, opposed := s.root(cell)
		s.turn[cell] = votes[root] != nil && opposed == votes[root].carried()
	}
}

// vote decides whether a sheet takes the orientation of its root. Its sums are over the faces, with the normals n of
// that orientation and the places x from the origin.
type vote struct {
	origin       vec.V
	area, margin float64 // ∫ dA, and the same less twice the part that is opposed
	flux         float64 // ∫ x·n dA
	place, aim   vec.V   // ∫ x dA and ∫ n dA
}

func (v *vote) add(m *Mesh, face Cell, opposed bool) {
	sign := 1.0
	if opposed {
		sign = -1
	}
	var x vec.V
	for _, node := range face.Nodes[:face.Shape.Corners()] {
		x = x.Plus(1/float64(face.Shape.Corners()), vec.Of(m.Points[node]).Sub(v.origin))
	}
	area := vec.Of(m.VectorArea(face)).Scale(sign)
	v.area += area.Norm()
	v.margin += sign * area.Norm()
	v.flux += x.Dot(area)
	v.place = v.place.Plus(area.Norm(), x)
	v.aim = v.aim.Add(area)
}

// carried goes by area. In a draw the normals point away from the sheet's centroid or, if it is flat, towards +z, +y or +x.
func (v *vote) carried() bool {
	const draw = 1e-6 // a share of the area that coordinates of seven digits cannot resolve
	outward := (v.flux - v.place.Dot(v.aim)/v.area) / math.Sqrt(v.area)
	for _, lead := range [...]float64{v.margin, outward, v.aim.Z, v.aim.Y, v.aim.X} {
		if math.Abs(lead) > draw*v.area {
			return lead > 0
		}
	}
	return true
}

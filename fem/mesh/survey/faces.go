package survey

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// FoldAngle is how many degrees two faces must turn by for their edge to count as a fold.
const FoldAngle = fibre.FoldDegrees

// flatCorner is a corner's area, over the longest edge squared, that is only round-off.
const flatCorner = 1e-12

// Faces describes the faces, each judged by its corners alone. Angles are in degrees.
type Faces struct {
	Area       float64 `json:"area"`
	Degenerate int     `json:"degenerate"`                         // faces with no area, a collapsed edge or a corner of 180° or more
	FirstBad   int     `json:"first_degenerate_element,omitempty"` // the id of the first of them

	SmallestAngle Worst `json:"smallest_angle"`
	LargestAngle  Worst `json:"largest_angle"`
	AspectRatio   Worst `json:"aspect_ratio"` // of the longest edge to the shortest
	Warp          Worst `json:"warp"`         // between the normals at opposite corners of a quadrilateral

	FreeEdges     int `json:"free_edges"`     // of one face only
	FoldEdges     int `json:"fold_edges"`     // see FoldAngle
	BranchEdges   int `json:"branch_edges"`   // shared by three faces or more
	ClashingEdges int `json:"clashing_edges"` // between neighbours of opposite orientation, across a branch too
}

// Worst is the worst value of a measure among the faces that are not degenerate, and the id of one that has it.
type Worst struct {
	Value   float64 `json:"value"`
	Element int     `json:"element"`
}

func (w *Worst) raise(value float64, element int) {
	if value > w.Value {
		*w = Worst{value, element}
	}
}

func faces(m *mesh.Mesh) *Faces {
	var f *Faces
	for _, c := range m.Cells {
		if c.Shape.Dimension() == 2 {
			if f == nil {
				f = new(Faces)
			}
			f.measure(m, c)
		}
	}
	if f != nil {
		f.countEdges(m)
	}
	return f
}

// angle returns the angle between two vectors in degrees.
func angle(a, b vec.V) float64 { return math.Atan2(a.Cross(b).Norm(), a.Dot(b)) * 180 / math.Pi }

func (f *Faces) measure(m *mesh.Mesh, c mesh.Cell) {
	n := c.Shape.Corners()
	area := vec.Of(m.VectorArea(c))
	f.Area += area.Norm()
	var edges, normals [4]vec.V
	shortest, longest := math.Inf(1), 0.0
	for i := range n {
		edges[i] = vec.Of(m.Points[c.Nodes[(i+1)%n]]).Sub(vec.Of(m.Points[c.Nodes[i]]))
		shortest = min(shortest, edges[i].Norm())
		longest = max(longest, edges[i].Norm())
	}
	for i := range n {
		normals[i] = edges[i].Cross(edges[(i+1)%n])
		if !(normals[i].Dot(area.Unit()) > flatCorner*longest*longest) {
			f.Degenerate++
			if f.Degenerate == 1 {
				f.FirstBad = c.ID
			}
			return
		}
	}
	for i := range n {
		corner := 180 - angle(edges[i], edges[(i+1)%n])
		if f.SmallestAngle == (Worst{}) || corner < f.SmallestAngle.Value {
			f.SmallestAngle = Worst{corner, c.ID}
		}
		f.LargestAngle.raise(corner, c.ID)
	}
	f.AspectRatio.raise(longest/shortest, c.ID)
	if n == 4 {
		f.Warp.raise(max(angle(normals[0], normals[2]), angle(normals[1], normals[3])), c.ID)
	}
}

func (f *Faces) countEdges(m *mesh.Mesh) {
	f.ClashingEdges = len(m.Clashes())
	for sides := range m.Edges() {
		switch len(sides) {
		case 1:
			f.FreeEdges++
		case 2:
			turn := angle(vec.Of(m.VectorArea(m.Cells[sides[0].Cell])), vec.Of(m.VectorArea(m.Cells[sides[1].Cell])))
			if sides[0].From == sides[1].From {
				turn = 180 - turn
			}
			if turn > FoldAngle+fibre.FoldMargin {
				f.FoldEdges++
			}
		default:
			f.BranchEdges++
		}
	}
}

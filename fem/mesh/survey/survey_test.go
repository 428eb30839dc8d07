package survey

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
)

func cell(shape mesh.Shape, id int, nodes ...int) mesh.Cell {
	return mesh.Cell{Shape: shape, ID: id, Nodes: nodes}
}

// openBox is four walls of a 3 × 1 × 1 box.
func openBox() *mesh.Mesh {
	m := &mesh.Mesh{Points: [][3]float64{{}, {3}, {3, 1}, {0, 1}, {0, 0, 1}, {3, 0, 1}, {3, 1, 1}, {0, 1, 1}}}
	for i := range 4 {
		m.Cells = append(m.Cells, cell(mesh.Quad4, i+1, i, (i+1)%4, (i+1)%4+4, i+4))
	}
	return m
}

func surveyed(t *testing.T, m *mesh.Mesh) *Survey {
	t.Helper()
	s, err := Of(m)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestConnections(t *testing.T) {
	for want, change := range map[string]func(*mesh.Mesh){
		"as it is: parts 1 free 8 fold 4 branch 0 clash 0 coincident 0 orphan 0":      func(*mesh.Mesh) {},
		"a wall turned: parts 1 free 8 fold 4 branch 0 clash 2 coincident 0 orphan 0": func(m *mesh.Mesh) { m.Cells[0].Nodes = []int{4, 5, 1, 0} },
		"a diagonal wall and a stray node: parts 1 free 10 fold 2 branch 2 clash 0 coincident 0 orphan 1": func(m *mesh.Mesh) {
			m.Points = append(m.Points, [3]float64{9})
			m.Cells = append(m.Cells, cell(mesh.Quad4, 5, 0, 2, 6, 4))
		},
		"a wall on nodes of its own: parts 2 free 12 fold 2 branch 0 clash 0 coincident 4 orphan 0": func(m *mesh.Mesh) {
			m.Points = append(m.Points, m.Points[0], m.Points[1], m.Points[5], m.Points[4])
			m.Cells[0].Nodes = []int{8, 9, 10, 11}
		},
		"a second point for node 1: parts 1 free 8 fold 4 branch 0 clash 0 coincident 0 orphan 0": func(m *mesh.Mesh) {
			m.Points = append(m.Points, m.Points[0])
			m.NodeIDs = []int{1, 2, 3, 4, 5, 6, 7, 8, 1}
			m.Cells[0].Nodes[0] = 8
		},
		"two points for node 10, on a stray node 9: parts 1 free 8 fold 4 branch 0 clash 0 coincident 1 orphan 1": func(m *mesh.Mesh) {
			m.Points = append(m.Points, m.Points[0], m.Points[0])
			m.NodeIDs = []int{9, 2, 3, 4, 5, 6, 7, 8, 10, 10}
			m.Cells[0].Nodes[0] = 8
			m.Cells[3].Nodes[1] = 9
		},
	} {
		m := openBox()
		change(m)
		s := surveyed(t, m)
		got := fmt.Sprint("parts ", s.Parts, " free ", s.Faces.FreeEdges, " fold ", s.Faces.FoldEdges, " branch ", s.Faces.BranchEdges,
			" clash ", s.Faces.ClashingEdges, " coincident ", s.CoincidentNodes, " orphan ", s.OrphanNodes)
		if !strings.HasSuffix(want, ": "+got) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

// The triangle has sides of 1 and 3 about a right angle, so its smallest angle is atan ⅓. The
// quadrilateral is a dart.
func TestQuality(t *testing.T) {
	m := openBox()
	m.Points = append(m.Points, [3]float64{0.5, 0.2})
	m.Cells = append(m.Cells, cell(mesh.Tri3, 5, 0, 1, 3), cell(mesh.Quad4, 6, 0, 1, 8, 3))
	f := surveyed(t, m).Faces
	got := fmt.Sprintf("%.4v %.4v %.4v %v %v %v", f.SmallestAngle.Value, f.LargestAngle.Value, f.AspectRatio.Value,
		f.SmallestAngle.Element, f.Degenerate, f.FirstBad)
	if want := "18.43 90 3.162 5 1 6"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if want := 8 + 1.5 + 0.55; !(math.Abs(f.Area-want) <= 1e-12) {
		t.Errorf("the area is %v, want %v with the dart's", f.Area, want)
	}

	// Lifting one corner of a unit square by 1 gives the normals (0, 0, 1) and (−1, −1, 1), and (0, −1, 1) and (−1, 0, 1).
	f = surveyed(t, &mesh.Mesh{Points: [][3]float64{{}, {1}, {1, 1, 1}, {0, 1}}, Cells: []mesh.Cell{cell(mesh.Quad4, 1, 0, 1, 2, 3)}}).Faces
	if got := fmt.Sprintf("%.4v", f.Warp.Value); got != "60" {
		t.Errorf("the warp is %s", got)
	}
}

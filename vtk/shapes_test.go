package vtk

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/vec"
)

func listOf[T any](values []T) string {
	return strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprint(values))
}

// oneCell gives a legacy and an XML file of a vertex and one cell. That has the value 7, and is the group "g".
func oneCell(code int, points [][3]float64, nodes []int) map[string]string {
	return map[string]string{
		"a.vtk": fmt.Sprintf("# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS %d double\n%s\nCELLS 2 %d\n1 0\n%d %s\n"+
			"CELL_TYPES 2\n1 %d\n"+
			"CELL_DATA 2\nFIELD f 2\nv 1 2 double\n3 7\ngroup:g 1 2 int\n0 1\n", len(points), listOf(points), len(nodes)+3, len(nodes),
			listOf(nodes), code),
		"a.vtu": fmt.Sprintf(`<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="%d" NumberOfCells="2">
<Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">%s</DataArray></Points><Cells>
<DataArray type="Int32" Name="connectivity" format="ascii">0 %s</DataArray><DataArray type="Int32" Name="offsets" format="ascii">1 %d</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">1 %d</DataArray></Cells><CellData>
<DataArray type="Float64" Name="v" format="ascii">3 7</DataArray><DataArray type="UInt8" Name="group:g" format="ascii">0 1</DataArray>
</CellData></Piece></UnstructuredGrid></VTKFile>`, len(points), listOf(points), listOf(nodes), len(nodes)+1, code),
	}
}

func counting(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

func TestPolygonsBecomeTriangles(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var star [][3]float64
	for k := range 60 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / 60)
		radius := 0.2 + r.Float64()
		star = append(star, [3]float64{radius * cos, radius * sin})
	}
	for name, corners := range map[string][][3]float64{
		"pentagon":      {{0, 0}, {1, 0}, {1, 1}, {0.5, 1.5}, {0, 1}},
		"U":             {{0, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}},
		"hanging nodes": {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {2, 1}, {1, 2}, {0, 3}},
		"keyhole":       {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}},
		"saddle":        {{2, 0, 0.3}, {1, 2, -0.3}, {-1, 2, 0.3}, {-2, 0, -0.3}, {-1, -2, 0.3}, {1, -2, -0.3}},
		"star":          star,
	} {
		turn := vec.Exp(vec.V{X: r.NormFloat64(), Y: r.NormFloat64(), Z: r.NormFloat64()})
		area := 0.0
		var points [][3]float64
		for i, p := range corners {
			q := corners[(i+1)%len(corners)]
			area += (p[0]*q[1] - p[1]*q[0]) / 2 // the shoelace formula
			points = append(points, turn.Apply(vec.Of(p)).Array())
		}
		for file, content := range oneCell(polygon, points, append(counting(len(points)), 0)) {
			s := newSession(t)
			m, sum := s.read(s.save(file, content)), 0.0
			for i, c := range m.Cells[1:] {
				part := vec.Of(m.VectorArea(c)).Dot(turn.Apply(vec.V{Z: 1}))
				if c.Shape != mesh.Tri3 || !(part > 1e-5) || m.Field("v", mesh.OnCells).Values[i+1] != 7 {
					t.Errorf("%s, %s: %v has the area %g", name, file, c, part)
				}
				sum += part
			}
			if !(math.Abs(sum-area) < 1e-12) || len(m.Cells) != len(points)-1 || len(m.Groups[0].Cells) != len(points)-2 ||
				strings.Count(s.warnings, "\n") != 1 {
				t.Errorf("%s, %s: %d cells, the area %g for %g, groups %v, %q", name, file, len(m.Cells), sum, area, m.Groups, s.warnings)
			}
		}
	}
}

func TestUnsoundPolygonsAreRefused(t *testing.T) {
	for name, points := range map[string][][3]float64{
		"pentagram": {{0, 3}, {-2, -3}, {3, 1}, {-3, 1}, {2, -3}},
		"line":      {{0}, {1}, {2}, {3}, {4}},
		"two nodes": {{0}, {1}},
	} {
		s := newSession(t)
		_, err := formats.ReadFile(s.save("a.vtk", oneCell(polygon, points, counting(len(points)))["a.vtk"]), formats.Options{})
		if err == nil || !strings.Contains(err.Error(), "cell 1 is a polygon") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestWedgesOfBothConventions(t *testing.T) {
	// The parametric coordinates of VTK 9.7's wedge of 18 nodes, and where Gmsh's manual has each of its nodes among them.
	reference := [][3]float64{
		{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {.5, 0, 0}, {.5, .5, 0}, {0, .5, 0},
		{.5, 0, 1}, {.5, .5, 1}, {0, .5, 1}, {0, 0, .5}, {1, 0, .5}, {0, 1, .5}, {.5, 0, .5}, {.5, .5, .5}, {0, .5, .5},
	}
	gmsh := []int{0, 1, 2, 3, 4, 5, 6, 8, 12, 7, 13, 14, 9, 11, 10, 15, 17, 16}
	earlier := []int{0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13, 17, 16, 15} // with x and y exchanged
	for code, n := range map[int]int{13: 6, 26: 15, 32: 18} {
		for version, nodes := range map[string][]int{"9.6": earlier[:n], "9.7": counting(n)} {
			s := newSession(t)
			m := s.read(s.save("a.vtu", oneCell(code, reference, nodes)["a.vtu"]))
			if got := m.Cells[1].Nodes; !slices.Equal(got, gmsh[:n]) {
				t.Errorf("the wedge of VTK %s is read as %v", version, got)
			}
			path := filepath.Join(s.folder, "b.vtk")
			s.check(formats.WriteFile(path, &model.Model{Mesh: m}, s.options(map[string]string{"encoding": "ascii", "vtk-wedges": version})))
			if !strings.Contains(string(s.content(path)), fmt.Sprintf("\n%d %s\n", n, listOf(nodes))) {
				t.Errorf("for VTK %s it is written as\n%s", version, s.content(path))
			}
		}
	}
}

//go:build external

package vtk

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	_ "github.com/lamina/lamina/gmsh"
	"github.com/lamina/lamina/internal/vec"
)

func (s *session) run(program string, args ...string) []byte {
	s.Helper()
	var stderr strings.Builder
	command := exec.Command(program, args...)
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil || strings.Contains(stderr.String(), "ERR|") {
		s.Fatalf("%s: %v\n%s%s", program, err, out, &stderr)
	}
	return out
}

// meshed returns Gmsh's mesh of every shape with some options, and two fields.
func (s *session) meshed(options string) *mesh.Mesh {
	path := filepath.Join(s.folder, "shapes.msh")
	s.run("gmsh", append([]string{"testdata/shapes.geo", "-o", path}, strings.Fields(options)...)...)
	m := s.read(path)
	m.Fields = []mesh.Field{
		{Name: "displacement", Width: 3, Values: slices.Repeat([]float64{1, 2, 0.5}, len(m.Points))},
		{Name: `Q <"&">`, Width: 2, Components: []string{"Q 1", "Q2"}, Values: slices.Repeat([]float64{3, 4}, len(m.Points))},
	}
	return m
}

func TestVTKAndMeshioReadWhatIsWritten(t *testing.T) {
	var paths []string
	var meshes []*mesh.Mesh
	shapes := map[mesh.Shape]bool{}
	for i, options := range []string{"-3", "-3 -order 2", "-3 -order 2 -string Mesh.SecondOrderIncomplete=1;", "-2 -order 3"} {
		s := newSession(t)
		m := s.meshed(options)
		for _, v := range variants {
			if i == 0 || v == variants[0] || v == variants[7] {
				paths = append(paths, s.write(m, v))
				meshes = append(meshes, m)
			}
		}
		for _, c := range m.Cells {
			shapes[c.Shape] = true
		}
	}
	for shape, cellType := range cellTypes {
		if cellType.code != 0 && !shapes[mesh.Shape(shape)] {
			t.Errorf("no %s is tested", mesh.Shape(shape))
		}
	}

	var reports []struct {
		Cells, MeshioCells  int
		Faults              []string
		Active, MeshioError string
		PointSums, CellSums map[string]float64
		MeshioSum           float64
	}
	s := newSession(t)
	s.check(json.Unmarshal(s.run("pvpython", append([]string{"testdata/judge.py", "check"}, paths...)...), &reports))
	for i, m := range meshes {
		r := reports[i]
		name := fmt.Sprint(i, filepath.Base(paths[i]))
		points := float64(len(m.Points))
		if r.Cells != len(m.Cells) || len(r.Faults) > 0 || r.Active != "displacement" || r.PointSums[`Q <"&">:Q 1:Q2`] != 7*points ||
			r.CellSums["group:first"] != 6 {
			t.Errorf("%s: VTK reports %+v", name, r)
		}
		// meshio has no LZ4, PVD or wedge15, and no Lagrange cells in legacy files.
		unknown := strings.Contains(name, "lz4") || strings.HasSuffix(name, ".pvd") || slices.ContainsFunc(m.Cells, func(c mesh.Cell) bool {
			return c.Shape == mesh.Wedge15 || c.Shape == mesh.Pyramid14 || c.Shape == mesh.Tri10 && strings.HasSuffix(name, ".vtk")
		})
		if !unknown && (r.MeshioCells != len(m.Cells) || r.MeshioSum != 3.5*points) {
			t.Errorf("%s: meshio reports %+v", name, r)
		}
	}
}

func TestGmshReadsLegacyFiles(t *testing.T) {
	s := newSession(t)
	m := s.meshed("-3")
	back := filepath.Join(s.folder, "back.msh")
	for _, v := range variants[7:9] {
		s.run("gmsh", s.write(m, v), "-save", "-o", back)
		if got := s.read(back); len(got.Cells) != len(m.Cells) || len(got.Points) != len(m.Points) {
			t.Errorf("%v: Gmsh has %d cells of %d", v, len(got.Cells), len(m.Cells))
		}
	}
}

func TestEveryEncodingOfVTKIsRead(t *testing.T) {
	s, folder := newSession(t), t.TempDir()
	m := s.meshed("-3 -order 2 -string Mesh.SecondOrderIncomplete=1;")
	for i, p := range m.Points { // VTK's legacy text has eleven digits
		m.Points[i] = [3]float64{math.Round(p[0]*64) / 64, math.Round(p[1]*64) / 64, math.Round(p[2]*64) / 64}
	}
	m.Fields[1].Name = "Q 50%"
	m.Groups = slices.DeleteFunc(m.Groups, func(g mesh.Group) bool { return strings.ContainsAny(g.Name, "<&") }) // VTK does not escape them
	s.run("pvpython", "testdata/judge.py", "rewrite", s.write(m, variants[0]), folder)
	paths, _ := filepath.Glob(filepath.Join(folder, "*.vt?"))
	spheres, _ := filepath.Glob(filepath.Join(folder, "*.sphere"))
	if len(paths) != 68 || len(spheres) != 4 {
		t.Fatalf("VTK wrote %d grids and %d spheres", len(paths), len(spheres))
	}
	for _, path := range paths {
		if describe(s.read(path)) != describe(m) {
			t.Errorf("%s differs", filepath.Base(path))
		}
	}
	for _, path := range spheres { // VTK's default sphere, as strips
		sphere := s.read(path)
		inward := func(c mesh.Cell) bool {
			return !(vec.Of(sphere.VectorArea(c)).Dot(vec.Of(sphere.Points[c.Nodes[0]])) > 0)
		}
		if len(sphere.Cells) != 96 || slices.ContainsFunc(sphere.Cells, inward) || sphere.Field("Normals", mesh.OnNodes) == nil {
			t.Errorf("%s has %d cells, or some face inward", filepath.Base(path), len(sphere.Cells))
		}
	}
}

// The counts are VTK 9.2's.
func TestCorpus(t *testing.T) {
	corpus := os.Getenv("LAMINA_CORPUS")
	if corpus == "" {
		t.Skip("LAMINA_CORPUS is not set")
	}
	for name, want := range map[string]string{
		"skfem-troublesome_mesh.vtk":                      "404 map[line2:82 point:4 tri3:724]",
		"dealii-square_with_ids.vtu":                      "25 map[line2:4 quad4:16]",
		"dealii-square_with_ids.vtk":                      "25 map[line2:4 quad4:16]",
		"vtkio-box.vtu":                                   "8 map[quad4:6]",
		"vtkio-hexahedron_lz4.vtu":                        "8 map[hex8:1]",
		"vtkio-lzma.vtu":                                  "18 map[line2:12 point:4 tri3:22]",
		"vtkio-binary.vtk":                                "18 map[line2:12 point:4 tri3:22]",
		"mfem-quad_append_raw_compress.vtu":               "16 map[quad4:9]",
		"mfem-star-mixed-p2.vtk":                          "101 map[quad9:10 tri6:20]",
		"fieldcompare-vtu_raw_appended_zlib_1d_in_3d.vtu": "2001 map[line2:2000]",
	} {
		m := newSession(t).read(filepath.Join(corpus, "meshes", name))
		counts := map[string]int{}
		for _, c := range m.Cells {
			counts[c.Shape.String()]++
		}
		if got := fmt.Sprint(len(m.Points), " ", counts); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

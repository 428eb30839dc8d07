//go:build external

package gmsh_test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/meshtest"
)

// run runs a program in a folder that holds the given files, and returns what it printed.
func run(t *testing.T, dir string, files map[string]string, args ...string) string {
	t.Helper()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GMSH_HOME="+dir)
	out, err := cmd.CombinedOutput()
	if err != nil || strings.Contains(string(out), "Error") || strings.Contains(string(out), "Warning :") {
		t.Fatalf("%v: %v\n%s", args, err, out)
	}
	return string(out)
}

// The counts are those of Gmsh 4.8.4, less copies for a second group and ghosts.
func TestCorpus(t *testing.T) {
	corpus := os.Getenv("LAMINA_CORPUS")
	if corpus == "" {
		t.Skip("LAMINA_CORPUS is not set")
	}
	for name, want := range map[string]string{
		"dealii-unit-square-colored_1":               "30 map[line2:9 tri3:26]",
		"dealii-v40-mesh":                            "216 map[line2:72 quad4:180]",
		"ferrite-quadhex_serendipity1":               "20 map[hex20:1]",
		"firedrake-mixed_cell_unit_square":           "121 map[quad4:99 tri3:2]",
		"gmsh-partitions":                            "133 map[line2:36 tri3:228]",
		"gmsh-view5":                                 "6 map[quad4:2]",
		"lehrfempp-curved_square_quads_2nd_order_v4": "29 map[line3:8 point:8 quad9:4]",
		"lehrfempp-piece_of_cake_binary":             "4 map[line2:3 point:2 tri3:2]",
		"mshio-test_2.2_bin":                         "6 map[quad4:2]",
		"nutils-mesh2d_p3_v2":                        "667 map[line4:35 point:1 tri10:138]",
		"nutils-mesh2d_p3_v4":                        "649 map[line4:35 point:1 tri10:134]",
		"nutils-mesh3dmani_p2_v4":                    "222 map[line3:32 point:6 tri6:102]",
		"petsc-gmsh-3d-binary-32":                    "131 map[tet4:364 tri3:160]",
		"petsc-gmsh-qua-8node":                       "21 map[line3:2 quad8:4]",
		"petsc-hybrid_3d_cube":                       "91 map[quad4:24 tet4:117 tri3:82 wedge6:60]",
		"petsc-surfacesphere_bin":                    "200 map[tri3:396]",
		"pynastran-shelf":                            "72 map[line2:8 quad4:44]",
		"skfem-cylinder_stokes":                      "171 map[tri3:293]",
		"skfem-oriented_squares":                     "154 map[line2:16 point:4 tri3:266]",
		"t8code-cad_component_quad":                  "32 map[line2:16 point:5 quad4:24]",
	} {
		m := mustRead(t, contentOf(t, filepath.Join(corpus, "meshes", name+".msh")))
		shapes := map[string]int{}
		for _, c := range m.Cells {
			shapes[c.Shape.String()]++
		}
		if got := fmt.Sprint(len(m.Points), " ", shapes); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
		if !slices.Contains(m.NodeIDs, 0) {
			checkKept(t, m)
		}
	}
}

// geometry lists each cell's shape and points, and each group's, without the numbers that a program may change.
func geometry(m *mesh.Mesh) []string {
	facts := map[string]bool{}
	describe := func(c mesh.Cell) (s string) {
		for _, n := range c.Nodes {
			s += fmt.Sprintf("%.6g", m.Points[n])
		}
		return c.Shape.String() + s
	}
	for _, c := range m.Cells {
		if c.Shape != mesh.Point {
			facts[describe(c)] = true
		}
	}
	for _, g := range m.Groups {
		name := strings.NewReplacer(`"`, "'", `\`, "/").Replace(g.Name)
		for _, c := range g.Cells {
			facts[name+": "+describe(m.Cells[c])] = true
		}
		for _, n := range g.Nodes {
			facts[name+": "+describe(mesh.Cell{Nodes: []int{n}})] = true
		}
	}
	return slices.Sorted(maps.Keys(facts))
}

func TestGmshReadsOurMeshes(t *testing.T) {
	for seed := range uint64(12) {
		m := meshtest.Random(seed, meshtest.Recipe{Locations: everywhere})
		dir := t.TempDir()
		settings := styles[seed%4]
		content, _ := write(t, m, settings)
		run(t, dir, map[string]string{"ours.msh": content}, "gmsh", "ours.msh", "-save", "-save_all", "-bin", "-format", "msh41", "-o", "theirs.msh")
		theirs := mustRead(t, contentOf(t, filepath.Join(dir, "theirs.msh")))
		if diff := meshtest.Diff(geometry(theirs), geometry(m)); diff != "" {
			t.Errorf("seed %d, %v: %s", seed, settings, diff)
		}
	}
}

func TestGmshShowsOurResults(t *testing.T) {
	const script = `Merge "%s";
For i In {0 : PostProcessing.NbViews - 1}
  Printf(StrCat("view ", View[i].Name, " %%g %%.4g %%.4g"), View[i].NbTimeStep, View[i].Min, View[i].Max);
EndFor
`
	// Gmsh ranges a vector by its length and a tensor by its von Mises value, which is √3 τ in pure shear.
	want := []string{
		"view displacement 2 1 8", "view reaction_force 2 0 5", "view shear_resultant:Q1 2 1 8",
		"view shear_resultant:Q2 2 -8 -1", "view stress_top 2 1.732 13.86", "view von_mises 2 1 9",
	}
	for _, settings := range styles {
		path := record(t, settings, foldedFrame(1), foldedFrame(2))
		out := run(t, filepath.Dir(path), map[string]string{"views.geo": fmt.Sprintf(script, filepath.Base(path))}, "gmsh", "views.geo", "-")
		got := slices.DeleteFunc(strings.Split(out, "\n"), func(line string) bool { return !strings.HasPrefix(line, "view ") })
		if !slices.Equal(got, want) {
			t.Errorf("%v:\n%s", settings, out)
		}
	}
}

// Each cell carries its first node's x as a field, so a row in the wrong place shows.
func TestMeshioReadsOurFiles(t *testing.T) {
	const script = `import sys, meshio, numpy
for path in sys.argv[1:]:
    m = meshio.gmsh.read(path)
    assert numpy.array_equal(m.point_data["place"], m.points), path
    for block, x in zip(m.cells, m.cell_data["x"]):
        assert block.type == "vertex" or numpy.array_equal(m.points[block.data[:, 0], 0], x), path
    print(len(m.points), len(m.field_data), len({tuple(c) for b in m.cells if b.type != "vertex" for c in b.data}))
`
	files := map[string]string{"check.py": script}
	args := []string{"/usr/bin/python3", "check.py"}
	want := ""
	for seed := range uint64(16) {
		shapes := []mesh.Shape{mesh.Tri6, mesh.Tri10, mesh.Quad4, mesh.Quad9, mesh.Hex8, mesh.Line3}
		if styles[seed%4]["msh-version"] == "2.2" { // there meshio cannot divide a view among shapes
			shapes = shapes[seed/4:][:1]
		}
		m := meshtest.Random(seed, meshtest.Recipe{Shapes: shapes})
		if styles[seed%4]["msh-version"] == "2.2" {
			m.Groups = slices.DeleteFunc(m.Groups, func(g mesh.Group) bool { return g.Dimension == 0 })
		}
		m.Fields = []mesh.Field{{Name: "place", Width: 3}, {Name: "x", Location: mesh.OnCells, Width: 1}}
		for _, p := range m.Points {
			m.Fields[0].Values = append(m.Fields[0].Values, p[:]...)
		}
		for _, c := range m.Cells {
			m.Fields[1].Values = append(m.Fields[1].Values, m.Points[c.Nodes[0]][0])
		}
		if styles[seed%4]["encoding"] == "binary" { // there meshio takes no other tags than 1, 2, 3 and so on
			m.NodeIDs, m.Groups = nil, m.Groups[:min(1, len(m.Groups))]
			for i := range m.Cells {
				m.Cells[i].ID = i + 1
			}
		}
		name := fmt.Sprint(seed, ".msh")
		files[name], _ = write(t, m, styles[seed%4])
		args = append(args, name)
		want = want + fmt.Sprintln(len(m.Points), len(m.Groups), len(m.Cells))
	}
	if got := run(t, t.TempDir(), files, args...); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

//go:build external

package formats_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
)

// Three boxes of volume 6, filled with tetrahedra, wedges and hexahedra.
const boxes = `SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 2}; Rectangle(2) = {2, 0, 0, 1, 2}; Rectangle(3) = {4, 0, 0, 1, 2};
Transfinite Curve{9:12} = 3; Transfinite Surface{3}; Recombine Surface{3};
Extrude {0, 0, 3} { Surface{1}; }
Extrude {0, 0, 3} { Surface{2, 3}; Layers{2}; Recombine; }
Physical Volume("TETS") = {1}; Physical Volume("WEDGES") = {2}; Physical Volume("HEXES") = {3};
Mesh.SecondOrderIncomplete = 1; Mesh.MeshSizeMin = 1;
`

// A node out of order gives CalculiX another volume, or a Jacobian that it refuses.
func TestCalculiXFindsTheVolumesOfConvertedSolids(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("GMSH_HOME", ".")
	run := func(args ...string) {
		if out, err := exec.CommandContext(t.Context(), args[0], args[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
	}
	deck := "*INCLUDE, INPUT=mesh.inp\n*MATERIAL, NAME=M\n*ELASTIC\n1, 0\n"
	step := "*STEP\n*STATIC\n"
	for _, set := range []string{"TETS", "WEDGES", "HEXES"} {
		deck += "*SOLID SECTION, MATERIAL=M, ELSET=" + set + "\n"
		step += "*EL PRINT, TOTALS=ONLY, ELSET=" + set + "\nEVOL\n"
	}
	must(t, os.WriteFile("boxes.geo", []byte(boxes), 0o666))
	for order, shapes := range map[string][]mesh.Shape{"1": {mesh.Tet4, mesh.Wedge6, mesh.Hex8}, "2": {mesh.Tet10, mesh.Wedge15, mesh.Hex20}} {
		run("gmsh", "boxes.geo", "-3", "-order", order, "-o", "mesh.msh")
		m, err := formats.ReadFile("mesh.msh", formats.Options{})
		must(t, err)
		got := []mesh.Shape{m.Mesh.Cells[0].Shape, m.Mesh.Cells[m.Mesh.Groups[1].Cells[0]].Shape, m.Mesh.Cells[len(m.Mesh.Cells)-1].Shape}
		if !slices.Equal(got, shapes) {
			t.Fatalf("Gmsh made %v", got)
		}
		must(t, formats.WriteFile("mesh.inp", m, formats.Options{}))
		held := fmt.Sprintf("*NSET, NSET=HELD, GENERATE\n2, %d\n*BOUNDARY\nHELD, 1, 3\n", len(m.Mesh.Points))
		must(t, os.WriteFile("job.inp", []byte(deck+held+step+"*END STEP\n"), 0o666))
		run("ccx", "job")
		printed, err := os.ReadFile("job.dat")
		must(t, err)
		totals := regexp.MustCompile(`total volume.*\s+(\S+)`).FindAllStringSubmatch(string(printed), -1)
		wrong := func(match []string) bool {
			volume, _ := strconv.ParseFloat(match[1], 64)
			return !(math.Abs(volume-6) <= 1e-5)
		}
		if len(totals) != 3 || slices.ContainsFunc(totals, wrong) {
			t.Errorf("order %s: want three volumes of 6, got\n%s", order, printed)
		}
	}
}

//go:build external

package abaqus

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/meshtest"
)

func run(t *testing.T, folder, program string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Dir = folder
	command.Env = append(os.Environ(), "OMP_NUM_THREADS=1")
	output, err := command.CombinedOutput()
	if err != nil || strings.Contains(string(output), "*ERROR") {
		t.Fatalf("%s: %v\n%s", program, err, output[max(0, len(output)-1500):])
	}
	return string(output)
}

// runCalculiX returns the .dat file of a deck.
func runCalculiX(t *testing.T, deck string) string {
	t.Helper()
	folder := inFolder(t, "job.inp", deck)
	run(t, folder, "ccx", "job")
	dat, err := os.ReadFile(filepath.Join(folder, "job.dat"))
	must(t, err)
	return string(dat)
}

// captured returns the numbers that a pattern's groups capture, match after match.
func captured(t *testing.T, text, pattern string) (numbers []float64) {
	t.Helper()
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		for _, field := range match[1:] {
			v, err := strconv.ParseFloat(field, 64)
			must(t, err)
			numbers = append(numbers, v)
		}
	}
	return numbers
}

// sameInCalculiX runs a model's deck, and compares the first probe at the end of each step, or else the first mode.
func sameInCalculiX(t *testing.T, m *model.Model, tolerance float64, settings ...string) {
	t.Helper()
	deck, _ := write(t, m, settings...)
	dat := runCalculiX(t, deck)
	probe := captured(t, dat, `displacements .*\s+\d+ +(\S+) +(\S+) +(\S+)`)
	times := captured(t, dat, `displacements .* time +(\S+)`)
	first := captured(t, dat, `(?s)(?:B U C K L I N G|CYCLES/TIME).*?\n +1 +(\S+)`)
	for _, f := range solve(t, m) {
		switch {
		case f.Mode == 1:
			wantNear(t, "the first eigenvalue", []float64{f.BucklingFactor + math.Pow(2*math.Pi*f.Frequency, 2)}, first[:1], tolerance)
		case !f.Kind.Modal() && f.Last:
			at := 3 * slices.IndexFunc(times, func(time float64) bool { return math.Abs(time-f.Time) < 1e-6 })
			t.Logf("step %d: Lamina %.5g, CalculiX %.5g", f.Step+1, f.Probes[0].Displacement, probe[at:at+3])
			wantNear(t, fmt.Sprint("the probe in step ", f.Step+1), f.Probes[0].Displacement[:], probe[at:at+3], tolerance)
		}
	}
}

func TestCalculiXAgreesOnTheDecksOfCases(t *testing.T) {
	for name, c := range panelCases {
		if !strings.HasPrefix(name, "ccx") {
			continue
		}
		t.Run(name, func(t *testing.T) {
			m, tolerance := c.read(t), 0.05
			if m.Directors != nil {
				tolerance = 0.1 // CalculiX's skew solids are too stiff; without the directors the gap would be 25%
			}
			sameInCalculiX(t, m, tolerance, "dialect=ccx")
			if _, warnings := write(t, m); !strings.Contains(warnings, "CalculiX will refuse") && m.Steps[0].Kind != model.Nonlinear {
				sameInCalculiX(t, m, tolerance)
			}
		})
	}
}

// solids is a script for Gmsh: a unit cube of each kind of solid, of the second order, with named faces and edges.
const solids = `Point(1) = {0, 0, 0}; Point(2) = {0, 2, 0}; Point(3) = {0, 4, 0};
	l[] = Extrude {1, 0, 0} { Point{1, 2, 3}; Layers{2}; };
	a[] = Extrude {0, 1, 0} { Line{1}; Layers{2}; Recombine; };
	b[] = Extrude {0, 1, 0} { Line{2, 3}; Layers{2}; };
	Extrude {0, 0, 1} { Surface{a[1], b[1]}; Layers{2}; Recombine; }
	Extrude {0, 0, 1} { Surface{b[5]}; Layers{2}; }
	Physical Volume("cubes") = {1, 2, 3}; Physical Surface("floor") = {a[1], b[1]}; Physical Line("edge") = {1};
	Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;`

func readFile(t *testing.T, path ...string) *model.Model {
	t.Helper()
	m, err := formats.ReadFile(filepath.Join(path...), formats.Options{})
	must(t, err)
	return m
}

func TestSolidsAgreeWithGmshMeshioAndCalculiX(t *testing.T) {
	folder := inFolder(t, "cubes.geo", solids+"\n")
	run(t, folder, "gmsh", "-3", "cubes.geo", "-o", "cubes.msh")
	run(t, folder, "gmsh", "-3", "cubes.geo", "-o", "gmsh.inp")
	m := readFile(t, folder, "cubes.msh")
	cells := func(m *mesh.Mesh) []string { return meshtest.Facts(&mesh.Mesh{NodeIDs: m.NodeIDs, Cells: m.Cells}) }
	if diff := meshtest.Diff(cells(readFile(t, folder, "gmsh.inp").Mesh), cells(m.Mesh)); diff != "" {
		t.Errorf("Gmsh's deck differs from its mesh: %s", diff)
	}

	// meshio 5 fails on any 15-node wedge.
	known := *m.Mesh
	known.Cells = slices.Clone(known.Cells)
	for i, c := range known.Cells {
		if c.Shape == mesh.Wedge15 {
			known.Cells[i].Shape, known.Cells[i].Nodes = mesh.Wedge6, c.Nodes[:6]
		}
	}
	must(t, formats.WriteFile(filepath.Join(folder, "ours.inp"), &model.Model{Title: "Cubes", Mesh: &known},
		formats.Options{Settings: map[string]string{"dialect": "abaqus"}}))
	wantText(t, run(t, folder, "/usr/bin/python3", "-c",
		"import meshio; m = meshio.read('ours.inp'); print(len(m.points), sum(len(c.data) for c in m.cells), *sorted(m.cell_sets))"),
		fmt.Sprint(len(m.Mesh.Points), len(m.Mesh.Cells), " cubes edge floor"))

	// CalculiX finds the volume from the nodes in our order.
	m.Mesh.Groups = nil
	for len(m.Mesh.Cells) > 0 && m.Mesh.Cells[0].Shape.Dimension() < 3 {
		m.Mesh.Cells = m.Mesh.Cells[1:]
	}
	deck, _ := write(t, m)
	dat := runCalculiX(t, strings.ReplaceAll(strings.Replace(deck, "*NODE", "*NODE, NSET=N", 1), "*ELEMENT", "*ELEMENT, ELSET=E")+stripMaterial+
		lines("*SOLID SECTION, ELSET=E, MATERIAL=M")+static("*BOUNDARY|N, 1, 2|*BOUNDARY|N, 3, 3, 0.1|*EL PRINT, ELSET=E, TOTALS=ONLY|EVOL"))
	wantNear(t, "the volume", captured(t, dat, `total volume .*\s+(\S+)`), []float64{3}, 1e-6)
}

func TestGmshsCubicDecksAreRead(t *testing.T) {
	folder := inFolder(t, "a.geo", lines(`SetFactory("OpenCASCADE");|Rectangle(1) = {0, 0, 0, 1, 1};|Rectangle(2) = {2, 0, 0, 1, 1};|`+
		`Recombine Surface{2};`))
	run(t, folder, "gmsh", "-2", "-order", "3", "a.geo", "-o", "a.inp")
	m, area := readFile(t, folder, "a.inp").Mesh, 0.0
	for _, c := range m.Cells {
		if basis.Order(c.Shape) != 3 && c.Shape != mesh.Quad16 {
			t.Fatalf("element %d is a %v", c.ID, c.Shape)
		} else if isFace(c) {
			area += m.VectorArea(c)[2]
		}
	}
	wantNear(t, "the area", []float64{area}, []float64{2}, 1e-12)
}

package main

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// The strips in testdata/directors are cantilevers with PL³/3EI = 0.5. Five two-node spans give 1 − 1/(4·5²) of that,
// and a thickness measured at 30° from the normal makes the wall thinner by cos 30°.
var (
	uprightTip = 0.5 * 0.99
	leaningTip = uprightTip / math.Pow(math.Cos(math.Pi/6), 3)
)

// amongStrips moves to a copy of testdata/directors.
func amongStrips(t *testing.T) {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/directors")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
}

// wantTip solves a file, and checks its largest deflection and its one warning, which may be "" for none.
func wantTip(t *testing.T, input string, want float64, warning string) {
	t.Helper()
	const tolerance = 1e-3 // shear adds 2e-4
	status, _, stderr := invoke(t, "solve", input, "-o", "tip.vtu")
	if status != exitDone {
		t.Fatalf("%s: exit status %d\n%s", input, status, stderr)
	}
	if count := strings.Count(stderr, "warning:"); !strings.Contains(stderr, warning) || count != min(len(warning), 1) {
		t.Errorf("%s: want the warning %q, got\n%s", input, warning, stderr)
	}
	got := 0.0
	for _, u := range displacements(meshIn(t, "tip.vtu")) {
		got = max(got, u.Z)
	}
	if !(math.Abs(got-want) < tolerance*want) {
		t.Errorf("%s: the tip moves by %g, want %g", input, got, want)
	}
}

// caseOnStrip writes the strip's case on a mesh, and returns its path.
func caseOnStrip(t *testing.T, meshPath string, changes ...string) string {
	t.Helper()
	path := "on-" + meshPath + ".toml"
	writeText(t, path, strings.NewReplacer(append(changes, "view.msh", meshPath)...).Replace(contentOf(t, "strip.toml")))
	return path
}

// deckOnStrip writes the strip's deck on a mesh, and returns its path.
func deckOnStrip(t *testing.T, meshPath string) string {
	t.Helper()
	path := "on-" + meshPath + ".inp"
	const sets = "\n*ELSET, ELSET=FACES\n1, 2, 3, 4, 5\n*NSET, NSET=HELD\n1, 2\n*NSET, NSET=END\n11, 12"
	names := strings.NewReplacer("=fictitious-mesh.inp", "="+meshPath+sets, "STRIP", "FACES", "ROOT", "HELD", "TIP", "END")
	writeText(t, path, names.Replace(contentOf(t, "fictitious.inp")))
	return path
}

func writeMesh(t *testing.T, path string, m *mesh.Mesh) {
	t.Helper()
	if err := formats.WriteFile(path, &model.Model{Mesh: m}, formats.Options{}); err != nil {
		t.Fatal(err)
	}
}

func TestFictitiousNodesSurviveConversion(t *testing.T) {
	amongStrips(t)
	wantTip(t, "fictitious.inp", leaningTip, "")
	for _, flags := range []string{"", "--merge", "--merge --tolerance 0.5", "--orient", "--drop-orphans", "--mesh-only", "--dialect ccx"} {
		for _, path := range []string{"m.inp", "m.msh", "m.vtu"} {
			succeed(t, strings.Fields("convert fictitious-mesh.inp "+path+" "+flags)...)
			wantTip(t, caseOnStrip(t, path), leaningTip, "")
			wantTip(t, deckOnStrip(t, path), leaningTip, "")
			succeed(t, "convert", path, "back.inp")
			if back := contentOf(t, "back.inp"); !strings.Contains(back, "*DIRECTOR\n1, 101\n") || strings.Contains(back, "T3D2") {
				t.Errorf("%s %s comes back as\n%s", path, flags, back)
			}
		}
	}
}

// The lines of a group with any name reach a mesh as the group "fictitious".
func TestACasesOwnLinesSurviveConversion(t *testing.T) {
	amongStrips(t)
	succeed(t, "convert", "fictitious-mesh.inp", "m.msh")
	rewrite(t, "m.msh", `"fictitious"`, `"fibres"`)
	wantTip(t, caseOnStrip(t, "m.msh"), uprightTip, "")
	succeed(t, "convert", caseOnStrip(t, "m.msh", "thickness =", "fictitious = 'fibres'\nthickness ="), "n.msh")
	wantTip(t, caseOnStrip(t, "n.msh"), leaningTip, "")
}

// The first release wrote a deck's fictitious nodes as trusses in a set, and so does Gmsh.
func TestADeckTakesTheLinesOfItsSetFictitious(t *testing.T) {
	amongStrips(t)
	deck, _, _ := strings.Cut(contentOf(t, "fictitious-mesh.inp"), "*DIRECTOR")
	deck += "*ELEMENT, TYPE=T3D2, ELSET=FICTITIOUS\n"
	for n := 1; n <= 12; n++ {
		deck += fmt.Sprintf("%d, %d, %d\n", 50+n, 100+n, n)
	}
	writeText(t, "fictitious-mesh.inp", deck)
	wantTip(t, "fictitious.inp", leaningTip, "")
	wantTip(t, "imperfect.inp", leaningTip, "")
}

// Each imperfection lifts the shell bodily, which changes nothing.
func TestImperfectionsKeepDirectors(t *testing.T) {
	amongStrips(t)
	wantTip(t, "imperfect.inp", leaningTip, "")

	deck := contentOf(t, "fictitious.inp")
	const lift = "*STEP\n*STATIC\n*BOUNDARY\nROOT, 3, 3, 0.06\n*END STEP\n"
	const load = "*STEP\n*STATIC\n*BOUNDARY\nROOT, 3, 3, 0\n*CLOAD\nTIP, 3, 0.5\n*END STEP\n"
	head, _, _ := strings.Cut(deck, "*STEP")
	writeText(t, "lift.inp", head+lift)
	succeed(t, "solve", "lift.inp")
	writeText(t, "job.inp", head+"*IMPERFECTION, FILE=lift, STEP=1\n1, 1\n"+load)
	wantTip(t, "job.inp", leaningTip, "")
	writeText(t, "step.inp", head+lift+"*IMPERFECTION, STEP=1\n1, 1\n"+load)
	wantTip(t, "step.inp", leaningTip, "")

	succeed(t, "convert", "fictitious-mesh.inp", "m.msh")
	for _, source := range []string{"shape = [0, 0, 0.06]", "file = 'lift.vtu'\nscale = 1"} {
		wantTip(t, caseOnStrip(t, "m.msh", "[[step]]", "[[imperfection]]\n"+source+"\n[[step]]"), leaningTip, "")
	}
}

// The tie pulls the strip's root 0.05 towards a plate. The directors there must stay as they were given.
func TestATiesAdjustmentKeepsDirectors(t *testing.T) {
	amongStrips(t)
	rewrite(t, "fictitious.inp", "*BOUNDARY\nROOT, 1, 6", `*NODE, NSET=BASE
201, -1, -1, -0.25
202, 1, -1, -0.25
203, 1, 2, -0.25
204, -1, 2, -0.25
*ELEMENT, TYPE=S4, ELSET=PLATE
200, 201, 202, 203, 204
*SHELL SECTION, ELSET=PLATE, MATERIAL=M
0.2
*SURFACE, NAME=FOOT, TYPE=NODE
ROOT
*SURFACE, NAME=TOP
PLATE, SPOS
*TIE, NAME=T, POSITION TOLERANCE=0.3, ADJUST=YES
FOOT, TOP
*BOUNDARY
BASE, 1, 6`)
	succeed(t, "solve", "fictitious.inp")
	m := meshIn(t, "fictitious.vtu")
	if d := m.Field("director", mesh.OnNodes).Row(0); !(m.Points[0][2] < -0.01 && math.Abs(d[0]-0.5) < 1e-6) {
		t.Errorf("node 1 is at %v, with the director %v", m.Points[0], d)
	}
}

func TestAResultAsAMeshHasItsInitialDirectors(t *testing.T) {
	amongStrips(t)
	const tip = 0.5 * (1 - 1./400) // with ten spans
	for _, path := range []string{"bent.vtu", "bent.vtk", "bent.pvd", "bent.msh"} {
		succeed(t, "solve", "bent.inp", "-o", path)
		succeed(t, "convert", path, "m.inp")
		for _, meshPath := range []string{path, "m.inp"} {
			writeText(t, "a.toml", strings.ReplaceAll(contentOf(t, "again.toml"), "bent.vtu", meshPath))
			wantTip(t, "a.toml", tip, "")
		}
	}
}

// The files are results of fictitious.inp, written before there was a field "initial_director".
func TestResultsOfTheFirstReleaseAsMeshes(t *testing.T) {
	amongStrips(t)
	for _, wrap := range []func(*testing.T, string) string{deckOnStrip, func(t *testing.T, path string) string { return caseOnStrip(t, path) }} {
		wantTip(t, wrap(t, "first-release-linear.vtu"), leaningTip, "")
		wantTip(t, wrap(t, "first-release-nonlinear.vtu"), leaningTip, "")
		wantTip(t, wrap(t, "first-release-preloaded-mode.vtu"), uprightTip, "may be those of the deformed shell")
	}
}

// Once its points are moved by the displacement, as by ParaView's Warp By Vector, a result's deformed directors are the right ones.
func TestAWarpedResultHasItsDeformedDirectors(t *testing.T) {
	amongStrips(t)
	succeed(t, "solve", "bent.inp", "-o", "bent.vtu")
	m := meshIn(t, "bent.vtu")
	for n := range m.Points {
		for i, u := range m.Field("displacement", mesh.OnNodes).Row(n) {
			m.Points[n][i] += u
		}
	}
	writeMesh(t, "bent.vtu", m)
	succeed(t, "solve", "again.toml")
	got, want := meshIn(t, "again.vtu").Field("director", mesh.OnNodes).Row(21), m.Field("director", mesh.OnNodes).Row(21)
	if !(math.Abs(got[0]-want[0]) < 1e-9 && want[0] < -0.3) {
		t.Errorf("the director at the tip is %v, want %v", got, want)
	}
}

func TestDirectorsAndThicknessInEveryFormOfField(t *testing.T) {
	amongStrips(t)
	wantTip(t, "strip.toml", leaningTip, "")
	m := meshIn(t, "view.msh")
	filled := func(name string, at mesh.Location, row ...float64) mesh.Field {
		f := mesh.Field{Name: name, Location: at, Width: len(row)}
		for range m.Rows(at) {
			f.Values = append(f.Values, row...)
		}
		return f
	}
	for _, at := range []mesh.Location{mesh.OnNodes, mesh.OnCells, mesh.OnCellNodes} {
		spellings := [][2]string{{"director", "thickness"}, {"Director", "Thickness"}, {"directors", "THICKNESS"}, {"DIRECTOR", "thicknesses"}}
		for _, names := range spellings {
			m.Fields = []mesh.Field{filled(names[0], at, -1, 0, -math.Sqrt(3)), filled(names[1], at, 0.2)}
			for _, path := range []string{"m.msh", "m.vtu", "m.vtk"} {
				writeMesh(t, path, m)
				wantTip(t, caseOnStrip(t, path, "thickness = 0.2", ""), leaningTip, "")
				wantTip(t, deckOnStrip(t, path), leaningTip, "")
			}
		}
	}
	m.Fields = []mesh.Field{filled("director", mesh.OnNodes, 1, 0, math.Sqrt(3)), filled("axis_1", mesh.OnNodes, 1, 0, 0)}
	writeMesh(t, "m.vtu", m)
	wantTip(t, caseOnStrip(t, "m.vtu"), leaningTip, "")
	for warning, f := range map[string]mesh.Field{
		"it has 2 components":           filled("director", mesh.OnCells, 1, 2),
		`not taken from "director_x"`:   filled("director_x", mesh.OnNodes, 0.5),
		"leans from the faces' normal":  filled("Normals", mesh.OnNodes, 1, 0, 2),
		"has no direction on any face":  filled("Director", mesh.OnNodes, 0, 0, 0),
		"node 1 (and 11 more) has no d": filled("director", mesh.OnNodes, 1, math.NaN(), 2),
		"":                              filled("Normals", mesh.OnNodes, 0, 0, -1),
	} {
		m.Fields = []mesh.Field{f}
		writeMesh(t, "m.vtu", m)
		wantTip(t, caseOnStrip(t, "m.vtu"), uprightTip, warning)
		wantTip(t, deckOnStrip(t, "m.vtu"), uprightTip, warning)
	}
}

// A quadratic strip has the tip deflection of beam theory.
func TestDirectorsAtCornersReachTheOtherNodes(t *testing.T) {
	t.Chdir(t.TempDir())
	writeText(t, "a.inp", `*NODE
1, 0, 0, 0
11, 10, 0, 0
21, 0, 0.5, 0
31, 10, 0.5, 0
41, 0, 1, 0
51, 10, 1, 0
*NGEN
1, 11
21, 31
41, 51
*ELEMENT, TYPE=S9R5
1, 1, 3, 43, 41, 2, 23, 42, 21, 22
*ELGEN, ELSET=STRIP
1, 5, 2, 1
*NSET, NSET=CORNERS, GENERATE
1, 11, 2
41, 51, 2
*NORMAL
STRIP, CORNERS, 0.5, 0, 0.8660254
*NSET, NSET=ROOT
1, 21, 41
*MATERIAL, NAME=M
*ELASTIC
1e6, 0
*SHELL SECTION, ELSET=STRIP, MATERIAL=M
0.2
*BOUNDARY
ROOT, 1, 6
*STEP
*STATIC
*CLOAD
11, 3, 0.1666667
31, 3, 0.6666667
51, 3, 0.1666667
*END STEP
`)
	wantTip(t, "a.inp", 0.5/math.Pow(math.Cos(math.Pi/6), 3), "")
}

func TestInitLeavesFictitiousLinesToThemselves(t *testing.T) {
	amongStrips(t)
	succeed(t, "convert", "fictitious.inp", "m.msh")
	succeed(t, "init", "m.msh")
	text := contentOf(t, "m.toml")
	if strings.Contains(text, `group = "fictitious"`) || !strings.Contains(text, "gives directors") || !strings.Contains(text, `thickness = "mesh"`) {
		t.Error(text)
	}
}

// A frame has a point for each side of a node. Rejoined, it is a mesh for the Go API.
func TestAFrameIsAMeshOnceRejoined(t *testing.T) {
	for seed := range uint64(12) {
		s := newSpecimen(seed, true)
		frame := lastFrame(t, s.Model)
		again := &model.Model{Mesh: frame.Rejoined(), Sections: s.Sections, Steps: s.Steps}
		index := map[int]int{}
		for n, id := range again.Mesh.NodeIDs {
			index[id] = n
		}
		tip := s.Mesh.NodeID(s.tip[0])
		for _, nodes := range [][]int{s.root, s.tip} { // which the steps share
			for i, n := range nodes {
				nodes[i] = index[s.Mesh.NodeID(n)]
			}
		}
		for i := range again.Sections {
			again.Sections[i].NodalThickness = true
		}
		got, want := displacements(lastFrame(t, again))[tip], displacements(frame)[tip]
		if !(got.Sub(want).Norm() < 1e-8*want.Norm()) {
			t.Errorf("seed %d: the tip moves by %v, and at first by %v", seed, got, want)
		}
	}
}

package casefile

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	_ "github.com/lamina/lamina/gmsh"
	_ "github.com/lamina/lamina/vtk"
)

// The mesh of the tests is two faces in the x-y plane, with these node indices:
//
//	3 --- 4 ------- 5     root is 0-3, middle 1-4, tip 2-5, côté 0-1-2, corner 5;
//	|near |   far   |     fibres join 0 to 6 and 3 to 7, wire is 6-7, stray is 8
//	0 --- 1 ------- 2
const (
	near, far = 8, 9 // cell indices

	material = "mesh = 'strip.msh'\n[material.steel]\nyoung = 2e5\npoisson = 0.3\n"
	section  = "[[section]]\nmaterial = 'steel'\nthickness = 0.1\n"
	shell    = material + section // 7 lines
)

// readText reads a case as if it were in testdata.
func readText(text string) (m *model.Model, warnings []string, err error) {
	options := formats.Options{Warn: func(w diag.Error) { warnings = append(warnings, w.Error()) }}
	m, err = read(&formats.Input{Reader: strings.NewReader(text), Options: options, Path: filepath.Join("testdata", "case.toml")})
	return m, warnings, err
}

func mustRead(t *testing.T, text string) *model.Model {
	t.Helper()
	m, _, err := readText(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func everything(t testing.TB) string {
	text, err := os.ReadFile("testdata/everything.toml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

func TestSectionsAndMaterials(t *testing.T) {
	m := mustRead(t, everything(t))
	rubber, laminate := m.Sections[0], m.Sections[1]
	rubber.Material.Origin = diag.Position{}
	equal(t, "rubber", *rubber.Material, model.Material{
		Name: "rubber", Law: model.NeoHookean, Young: 6, Poisson: 0.45, Density: 1.1e-9, Expansion: [3]float64{1e-4, 1e-4, 1e-4},
	})
	equal(t, "faces", [][]int{rubber.Cells, laminate.Cells}, [][]int{{near}, {far}})
	equal(t, "thickness", rubber.ThicknessAt([3]float64{40, 0, 0}), 0.5)
	equal(t, "element", rubber.Element, model.Element{Name: "zhong", Alpha: 1.1, ThicknessPoints: 3})
	equal(t, "origin", rubber.Origin.Line, 28)

	cfrp := laminate.Plies[0].Material
	equal(t, "lamina", *cfrp.Lamina, model.Lamina{E1: 140e3, E2: 10e3, Nu12: 0.3, G12: 5e3, G13: 5e3, G23: 3e3, E3: 9e3, Nu13: 0.25, Nu23: 0.4})
	equal(t, "expansion", cfrp.Expansion, [3]float64{-1e-6, 3e-5, 3e-5})
	equal(t, "strength", *cfrp.Strength, model.Strength{Xt: 1500, Xc: 1200, Yt: 50, Yc: 250, S: 70, Interaction: -0.5})
	equal(t, "laminate", laminate, model.Section{
		Name: "laminate", Cells: []int{far}, Offset: 0.5, TransverseShear: &[3]float64{7, 8, 0}, AddedMass: 2, PlyResults: true,
		Plies: []model.Ply{
			{Material: cfrp, Thickness: 0.1, Angle: 45},
			{Material: cfrp, Thickness: 0.2, Orientation: &model.Orientation{Axes: &model.Axes{A: [3]float64{0, 1, 0}}}},
		},
		Orientation: &model.Orientation{Axes: &model.Axes{A: [3]float64{0, 0, -5}, B: [3]float64{0, 2, -5}, Cylindrical: true}, Axis: 1, Angle: 10},
		Origin:      laminate.Origin,
	})

	d := m.Directors
	equal(t, "fictitious nodes", []int{d[0].Node, d[0].Fictitious, d[1].Node, d[1].Fictitious}, []int{0, 6, 3, 7})
	equal(t, "director", d[3], model.Director{Node: 2, Cells: []int{far}, Vector: [3]float64{3, 0, 5}, Origin: d[3].Origin})
}

func TestConstraintsAndProbes(t *testing.T) {
	m := mustRead(t, everything(t))
	const hub = 9
	equal(t, "hub", m.Mesh.NodeID(hub), 20)
	equal(t, "coupling", m.Links[0], model.Link{
		Kind: model.Distributing, Reference: hub, Nodes: []int{0, 1, 2}, Weights: []float64{0.5, 1.5, 1}, Origin: m.Links[0].Origin,
	})
	equal(t, "pin", m.Links[1], model.Link{
		Kind: model.Equal, Reference: 5, Nodes: []int{8}, Dofs: []model.Dof{model.UX, model.UY, model.UZ}, Origin: m.Links[1].Origin,
	})
	equal(t, "equations", m.Equations, []model.Equation{{
		Terms: []model.Term{{Node: 2, Dof: model.UY, Coefficient: 1}, {Node: 5, Dof: model.UY, Coefficient: -1}}, Origin: m.Equations[0].Origin,
	}})
	equal(t, "tie", m.Ties[0], model.Tie{Nodes: []int{1, 4}, Cells: []int{far}, Tolerance: 0.1, Adjust: true, NoRotation: true,
		Origin: m.Ties[0].Origin})
	equal(t, "mass", m.Masses[0], model.PointMass{Node: hub, Mass: 5, Inertia: [6]float64{1, 2, 3}, Origin: m.Masses[0].Origin})
	equal(t, "probes", m.Probes, []model.Probe{{Name: "tip 13", Node: 2}, {Name: "tip 16", Node: 5}, {Name: "B", Node: 4}})
	equal(t, "initial temperature", m.InitialTemperatures[0].Nodes, []int{0, 1, 2, 3, 4, 5})
	if err := m.Mesh.Validate(); err != nil {
		t.Error(err)
	}
}

func TestNodalSharesSumToOne(t *testing.T) {
	for shape := mesh.Line2; shape <= mesh.Quad16; shape++ {
		sum := 0.0
		for i := range shape.Nodes() {
			sum += nodalShare(shape, i)
		}
		if !(math.Abs(sum-1) <= 1e-15) {
			t.Errorf("%s: the shares sum to %g", shape, sum)
		}
	}
}

func TestStepsAndLoads(t *testing.T) {
	steps := mustRead(t, everything(t)).Steps
	weight := steps[0]
	buckling := steps[1]
	frequency := steps[2]
	arc := steps[3]
	equal(t, "increments", weight.Increments, model.Increments{First: 0.5, Fixed: true, Limit: 4})
	gravity := weight.Loads[0]
	line := weight.Loads[1]
	edge := weight.Loads[2]
	equal(t, "gravity", gravity, model.Load{Kind: model.Gravity, Cells: []int{near, far}, Nodes: []int{9}, Value: [3]float64{0, 0, -9.81},
		Origin: gravity.Origin})
	equal(t, "line force", line.ValueAt([3]float64{0, 3, 0}), [3]float64{0, 0, 9})
	line.ValueAt = nil
	equal(t, "line force", line, model.Load{
		Kind: model.LineForce, Edges: []model.Edge{{Cell: far, Side: 1}}, Follower: true, Origin: line.Origin,
		Amplitude: model.Amplitude{Curve: model.SmoothStep, Times: []float64{0, 1, 2}, Values: []float64{0, 3, 2}},
	})
	equal(t, "edge pressure", edge, model.Load{
		Kind: model.EdgePressure, Edges: []model.Edge{{Cell: far, Side: 3}}, Value: [3]float64{3}, Undeformed: true, Origin: edge.Origin,
	})
	value, gradient := weight.Temperatures[0].ValueAt([3]float64{2, 0, 0})
	equal(t, "temperature", []float64{value, gradient}, []float64{100, 20})

	equal(t, "preloads", []bool{buckling.Preloaded, frequency.Preloaded}, []bool{true, false})
	equal(t, "buckling loads", []model.LoadKind{buckling.Loads[0].Kind, buckling.Loads[1].Kind}, []model.LoadKind{model.Force, model.Moment})
	equal(t, "axes", buckling.Loads[1].Axes, &model.Axes{A: [3]float64{1, 1, 0}, B: [3]float64{0, 1, 0}})
	equal(t, "range", []float64{frequency.MinFrequency, frequency.MaxFrequency}, []float64{1, 50})

	equal(t, "arc", arc.Increments, model.Increments{First: 0.1, Min: 0.001, Max: 0.5, Limit: 40})
	equal(t, "stop", arc.Stop, model.Stop{LoadFactor: 2, Node: 5, Dof: model.UZ, Value: -3})
	equal(t, "imperfection", arc.Imperfections, []model.Imperfection{{Step: 1, Mode: 2, Scale: 0.01, Origin: arc.Imperfections[0].Origin}})
	equal(t, "loads after a fresh start", len(arc.Loads), 1)
	equal(t, "groups by name and number", arc.Loads[0].Cells, []int{near, far})
}

// prescribed lists what a step's supports give one degree of freedom of a node.
func prescribed(s model.Step, node int, dof model.Dof) (values []float64) {
	for _, support := range s.Supports {
		if support.Dof == dof && slices.Contains(support.Nodes, node) {
			values = append(values, support.Value)
		}
	}
	return values
}

func TestSymmetry(t *testing.T) {
	for normal, want := range map[string][]model.Dof{
		"[-2, 0, 0]": {model.UX, model.RY, model.RZ},
		"[0, 1, 0]":  {model.UY, model.RX, model.RZ},
		"[0, 0, 1]":  {model.UZ, model.RX, model.RY},
		"[3, 4, 0]":  {model.UX, model.RY, model.RZ},
	} {
		var dofs []model.Dof
		for _, s := range mustRead(t, shell+"[[support]]\ngroup = 'root'\nsymmetry = "+normal+"\n[[step]]").Steps[0].Supports {
			dofs = append(dofs, s.Dof)
			if first := s.Axes.At([3]float64{})[0]; (s.Axes != nil) != (normal == "[3, 4, 0]") || s.Axes != nil && !(math.Abs(first[1]-0.8) <= 1e-15) {
				t.Errorf("normal %s: the axes are %v", normal, s.Axes)
			}
		}
		equal(t, normal, dofs, want)
	}
}

func TestSupportsAcrossSteps(t *testing.T) {
	steps := mustRead(t, shell+`
		[[support]]
		group = "tip"
		fix = "pinned"
		uy = 0.5
		[[step]]
		support = [{ group = "corner", uz = -1, amplitude = [[0, 0], [1, 2]] }, { group = "root", rx = 0.1 }]
		[[step]]
		kind = "frequency"
		[[step]]
		keep = true
		[[step]]`).Steps
	for i, want := range [][][]float64{{{-1}, {0}, {0.5}, {0.1}}, {{0}, {0}, {0}, {0}}, {{-2}, {0}, {0.5}, {0.1}}, {{0}, {0}, {0.5}, nil}} {
		s := steps[i]
		equal(t, s.Origin.String(), [][]float64{prescribed(s, 5, model.UZ), prescribed(s, 2, model.UZ), prescribed(s, 5, model.UY),
			prescribed(s, 0, model.RX)}, want)
	}
}

func TestLoadsGoGraduallyFromStepToStep(t *testing.T) {
	steps := mustRead(t, shell+`
		[[step]]
		kind = "nonlinear"
		load = [{ pressure = "1 + x" }, { group = "near", pressure = 10, amplitude = [[0, 0], [1, 2]] }]
		[[step]]
		kind = "nonlinear"
		load = [{ pressure = "1 + x" }, { group = "near", pressure = 100 }]
		[[step]]
		kind = "nonlinear"
		keep = true
		load = [{ group = "near", pressure = 1000 }]
		[[step]]
		kind = "buckling"
		keep = true
		[[step]]
		kind = "nonlinear"
		load = [{ group = "near", pressure = 1100, amplitude = [[0, 1], [1, 2]] }]
		[[step]]
		kind = "arc-length"`).Steps
	for i, want := range [][3]float64{{0, 10.5, 21}, {21, 61, 101}, {101, 601, 1101}, {0, 550.5, 1101}, {1101, 1650.5, 2200}, {2200, 1100, 0}} {
		var total [3]float64 // at the origin, at the start, middle and end of the step
		for _, l := range steps[i].Loads {
			if l.ValueAt != nil {
				l.Value = l.ValueAt([3]float64{})
			}
			for k := range total {
				total[k] += l.Value[0] * l.Amplitude.At(float64(k)/2, 1)
			}
		}
		equal(t, steps[i].Origin.String(), total, want)
	}
	equal(t, "an unchanged load", steps[1].Loads[0].Amplitude.Curve, model.Hold)
	equal(t, "a buckling step on kept loads is preloaded", steps[3].Preloaded, false)
	equal(t, "the default stop", steps[5].Stop, model.Stop{LoadFactor: 1})
}

func TestImperfectionFromAResultFile(t *testing.T) {
	strip := mustRead(t, shell+"[[step]]")
	path := filepath.Join(t.TempDir(), "modes.pvd")
	recorder, err := formats.Record(path, strip, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for mode := range 3 {
		frame := &mesh.Mesh{Cells: []mesh.Cell{{Shape: mesh.Quad4, ID: 1, Nodes: []int{0, 1, 2, 3}}}}
		displacement := mesh.Field{Name: "displacement", Width: 3}
		for n := 5; n >= 0; n-- { // in another order than the mesh
			frame.Points = append(frame.Points, strip.Mesh.Points[n])
			frame.NodeIDs = append(frame.NodeIDs, strip.Mesh.NodeID(n))
			displacement.Values = append(displacement.Values, 0, 0, float64(n*mode))
		}
		frame.Fields = []mesh.Field{displacement, {Name: "mode", Location: mesh.OnMesh, Width: 1, Values: []float64{float64(mode)}}}
		if err := recorder.Add(&model.Frame{Mesh: frame, Kind: model.Buckling, Mode: mode}); err != nil {
			t.Fatal(err)
		}
	}
	if err := recorder.Close(); err != nil {
		t.Fatal(err)
	}
	text := shell + "[[step]]\n[[imperfection]]\nshape = [0, 'y', 0]\n[[imperfection]]\nscale = 0.5\nfile = '" + path + "'\n"
	equal(t, "mode 1", mustRead(t, text).Mesh.Points[5], [3]float64{3, 2, 2.5})
	equal(t, "mode 2", mustRead(t, text+"mode = 2").Mesh.Points[5], [3]float64{3, 2, 5})
	if _, _, err := readText(text + "mode = 3"); err == nil || !strings.Contains(err.Error(), "does not hold mode 3") {
		t.Errorf("a missing mode gives %v", err)
	}
}

func TestFacesAreTurnedToTheMajorityByArea(t *testing.T) {
	text, err := os.ReadFile("testdata/strip.msh")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "flipped.msh")
	if err := os.WriteFile(path, []byte(strings.Replace(string(text), "11 12 15 14", "11 14 15 12", 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	m, warnings, err := readText(strings.Replace(shell, "strip.msh", path, 1) + "[[step]]")
	if err != nil || len(warnings) != 1 || m.Mesh.VectorArea(m.Mesh.Cells[near])[2] != 1 {
		t.Errorf("got %v and warnings %q; want the small face turned up, and a warning", err, warnings)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	clean := shell + "[[support]]\ngroup = 'côté'\nfix = 'pinned'\n[[step]]\n"
	utf16 := "\xff\xfe"
	for _, r := range clean {
		utf16 += string([]byte{byte(r), byte(r >> 8)})
	}
	want := mustRead(t, clean).Steps
	for name, text := range map[string]string{
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":           strings.ReplaceAll(clean, "\n", "\r"),
		"Latin-1":      strings.ReplaceAll(clean, "côté", "c\xf4t\xe9"),
		"UTF-16":       utf16,
		"upper case":   strings.NewReplacer("côté", "CÔTÉ", "pinned", "Pinned").Replace(clean),
	} {
		equal(t, name, mustRead(t, text).Steps, want)
	}
}

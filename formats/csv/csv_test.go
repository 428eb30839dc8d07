package csv

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

func content(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestNodalTable(t *testing.T) {
	m := &mesh.Mesh{Points: [][3]float64{{0, 0.1, 2e6}, {1, 0, 0}}, NodeIDs: []int{7, 3}, Fields: []mesh.Field{
		{Name: `=a,"b"`, Width: 1, Values: []float64{1.0 / 3, math.NaN()}},
		{Name: "Q", Width: 2, Components: []string{"Q1", "Q2"}, Values: []float64{1, 2, 3, 4}},
		{Name: "T", Width: 1, Values: []float64{5, 6}},
		{Name: "T", Width: 1, Values: []float64{7, -8e-20}, Step: 1},
		{Name: "mode", Location: mesh.OnMesh, Width: 1, Values: []float64{1}},
	}}
	path := filepath.Join(t.TempDir(), "a.csv")
	warnings := ""
	if err := formats.WriteFile(path, &model.Model{Mesh: m}, formats.Options{Warn: func(e diag.Error) { warnings += e.Message }}); err != nil {
		t.Fatal(err)
	}
	want := `node_id,x,y,z,"'=a,""b""",Q_Q1,Q_Q2,T@1,T@2` + "\n7,0,0.1,2000000,0.3333333333333333,1,2,5,7\n3,1,0,0,,3,4,6,-8e-20\n"
	if got := content(t, path); got != want || !strings.Contains(warnings, `"mode"`) {
		t.Errorf("got\n%swant\n%swarnings: %s", got, want, warnings)
	}
}

func TestDerivedFieldsFollowEveryStepOfTheOthers(t *testing.T) {
	m := &mesh.Mesh{}
	for step := range 2 {
		m.Fields = append(m.Fields, mesh.Field{Name: "von_mises", Width: 1, Step: step}, mesh.Field{Name: "director_lean", Width: 1, Step: step})
	}
	path := filepath.Join(t.TempDir(), "a.csv")
	if err := formats.WriteFile(path, &model.Model{Mesh: m}, formats.Options{}); err != nil {
		t.Fatal(err)
	}
	if got := content(t, path); got != "node_id,x,y,z,von_mises@1,von_mises@2,director_lean@1,director_lean@2\n" {
		t.Errorf("the header is %s", got)
	}
}

func TestChoiceOfTable(t *testing.T) {
	probes := []model.Probe{{Name: "tip"}}
	for _, c := range []struct {
		kind        model.Kind
		probes      []model.Probe
		table, want string
	}{
		{model.Static, probes, "", "node_id,"},
		{model.ArcLength, probes, "", "step,"},
		{model.Nonlinear, nil, "", "node_id,"},
		{model.Nonlinear, probes, "nodes", "node_id,"},
		{model.Static, probes, "history", "step,"},
		{model.Nonlinear, nil, "history", "needs probes"},
		{model.Static, nil, "cells", "choose from nodes, history"},
	} {
		path := filepath.Join(t.TempDir(), "a.csv")
		r, err := formats.Record(path, &model.Model{Steps: []model.Step{{Kind: c.kind}}, Probes: c.probes},
			formats.Options{Settings: map[string]string{"table": c.table}})
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%+v: %v", c, err)
			}
			continue
		}
		if r.Add(&model.Frame{Mesh: &mesh.Mesh{}}) != nil || r.Close() != nil || !strings.HasPrefix(content(t, path), c.want) {
			t.Errorf("%+v: got %s", c, content(t, path))
		}
	}
}

func TestHistoryIsCurrentAfterEachIncrement(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	r, err := formats.Record(path, &model.Model{Steps: []model.Step{{Kind: model.Nonlinear}}, Probes: []model.Probe{{Name: "A"}}}, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := "step,increment,time,load_factor,A_ux,A_uy,A_uz,A_rx,A_ry,A_rz,A_fx,A_fy,A_fz,A_mx,A_my,A_mz\n"
	readings := []model.Reading{{Displacement: [3]float64{1, 2, 3}, Rotation: [3]float64{4, 5, 6}, ReactionForce: [3]float64{7, 8, 9},
		ReactionMoment: [3]float64{10, 11, 12}}}
	for _, c := range []struct {
		frame model.Frame
		row   string
	}{
		{model.Frame{Kind: model.Nonlinear, Increment: 1, Time: 0.5, LoadFactor: 0.25}, "1,1,0.5,0.25,1,2,3,4,5,6,7,8,9,10,11,12\n"},
		{model.Frame{Kind: model.Frequency, Step: 1, Mode: 1}, ""},
	} {
		c.frame.Probes = readings
		want += c.row
		if r.Add(&c.frame) != nil || content(t, path) != want {
			t.Fatalf("got\n%swant\n%s", content(t, path), want)
		}
	}
}

// A smooth node has one set of columns, a fold one for each side, and a reference node none.
func TestHistoryOfResultants(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	probes := []model.Probe{{Name: "A"}, {Name: "hub"}, {Name: "B"}}
	r, err := formats.Record(path, &model.Model{Steps: []model.Step{{Kind: model.Nonlinear}}, Probes: probes}, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	smooth := model.Side{Element: 3, Resultant: [3]float64{1, 2, 3}, Couple: [3]float64{4, 5, 6}, Shear: [2]float64{7, 8}, ThicknessChange: 9}
	web := model.Side{Element: 5, ThicknessChange: 10}
	flange := model.Side{Element: 8, ThicknessChange: 11}
	for _, sides := range [][][]model.Side{{{smooth}, nil, {web, flange}}, {{smooth}, nil, {web}}} {
		if err := r.Add(&model.Frame{Probes: make([]model.Reading, 3), ProbeSides: sides}); err != nil {
			t.Fatal(err)
		}
	}
	table, err := csv.NewReader(strings.NewReader(content(t, path))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	const nodeColumns = 4 + 3*12
	if got := strings.Join(table[0][nodeColumns-1:][:10], " "); got != "B_mz A_N11 A_N22 A_N12 A_M11 A_M22 A_M12 A_Q1 A_Q2 A_thickness_change" {
		t.Errorf("the columns after the nodes' are %s", got)
	}
	if got := strings.Join(table[1][nodeColumns:][:9], " "); got != "1 2 3 4 5 6 7 8 9" || len(table[0]) != nodeColumns+4*9 {
		t.Errorf("A has %s, and there are %d columns", got, len(table[0]))
	}
	for name, want := range map[string][2]string{
		"B_element_5_thickness_change": {"10", ""},
		"B_element_8_thickness_change": {"11", ""},
		"B_thickness_change":           {"", "10"},
	} {
		if i := slices.Index(table[0], name); i < 0 || [2]string{table[1][i], table[2][i]} != want {
			t.Errorf("%s is not %q in %q", name, want, table)
		}
	}
}

package svg

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

func TestRefusals(t *testing.T) {
	for want, m := range map[string]*model.Model{
		"needs probes":   {Steps: []model.Step{{Kind: model.Nonlinear}}},
		"needs a static": {Steps: []model.Step{{Kind: model.Frequency}}, Probes: []model.Probe{{}}},
	} {
		if _, err := formats.Record(filepath.Join(t.TempDir(), "a.svg"), m, formats.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCurves(t *testing.T) {
	loaded := model.Step{Kind: model.Nonlinear, Loads: []model.Load{{}}}
	moved := model.Step{Kind: model.Nonlinear, Supports: []model.Support{
		{Nodes: []int{0}, Dof: model.UZ}, {Nodes: []int{1}, Dof: model.UZ, Value: -1}, {Nodes: []int{2}, Dof: model.UZ, Value: -2},
	}}
	for want, steps := range map[string][]model.Step{
		"load factor [{A<1 uz, step 1 [0 -1] [0 1] 0} {A<1 uz, step 3 [-1 -3] [0 1] 0}]": {loaded, {Kind: model.Buckling}, loaded},
		"total force that imposes uz [{A<1 uz [0 -1 -2] [0 -7 -7] 0}]":                   {moved, moved},
	} {
		path := filepath.Join(t.TempDir(), "a.svg")
		r, err := formats.Record(path, &model.Model{Steps: steps, Probes: []model.Probe{{Name: "A<1"}}}, formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		reactions := &mesh.Mesh{Fields: []mesh.Field{{Name: "reaction_force", Width: 3, Values: []float64{0, 0, 7, 0, 0, -3, 0, 0, -4}}}}
		for i := range steps {
			if err := r.Add(&model.Frame{Mesh: reactions, Nodes: []int{0, 1, 2}, Step: i, LoadFactor: 1,
				Probes: []model.Reading{{Displacement: [3]float64{0.01, 0, float64(-1 - i)}}}}); err != nil {
				t.Fatal(err)
			}
		}
		if c := r.(*plot).chart(); fmt.Sprint(c.Y.Label, " ", c.Series) != want {
			t.Errorf("got %s %v, want %s", c.Y.Label, c.Series, want)
		}
		if text, err := os.ReadFile(path); err != nil || !strings.Contains(string(text), "A&lt;1 uz") {
			t.Errorf("the plot is not there before Close: %v", err)
		}
	}
}

package random_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	_ "github.com/lamina/lamina/formats/ccx"
	_ "github.com/lamina/lamina/formats/csv"
	_ "github.com/lamina/lamina/gmsh"
	"github.com/lamina/lamina/internal/recast"
	"github.com/lamina/lamina/internal/vec"
	_ "github.com/lamina/lamina/vtk"
)

// files writes the end of a step in each format, and holds those, the summary and the probes to the .vtu.
func files(t *trial) (g gap) {
	base, step := t.base(), t.pickStep(model.Static, model.Nonlinear, model.ArcLength, model.Buckling)
	frame, folder := base.end(step), t.scratch()
	defer os.RemoveAll(folder) //nolint:errcheck // the test removes what is left
	write := func(extension string) string {
		path := filepath.Join(folder, "result"+extension)
		recorder, err := formats.Record(path, t.Model, formats.Options{Settings: map[string]string{"table": "nodes", "frd-output": "2d"}})
		t.must(err)
		t.must(recorder.Add(frame))
		t.must(recorder.Close())
		return path
	}
	vtu := t.readMesh(write(".vtu"))
	want := tabulate(vtu)
	compare := func(name string, got, want outcome) {
		miss := differ([]outcome{got}, []outcome{want})
		g.widen(miss.size, "for the %s, %s", name, miss.where)
	}
	compare("frame", tabulate(frame.Mesh), want)
	compare(".msh", tabulate(recast.Split(t.readMesh(write(".msh")))), want)
	compare(".csv", tabulate(t.readTable(write(".csv"))), want)
	frd := t.readFRD(write(".frd"))
	compare(".frd", frd, want.only("displacement", "reaction_force").at(frd))

	var reaction vec.V
	for _, v := range want["reaction_force"] {
		reaction = reaction.Add(v)
	}
	summary, size := base.Steps[step], want.largest("reaction_force")
	g.widen(vec.Of(summary.ReactionForce).Sub(reaction).Norm()/size, "the summary's reaction")
	// Equations exert forces from outside, and the followers of a preload turn with a perturbation step without being its loads.
	turning := t.Model.Steps[step].Preloaded && t.Has("follower", "pressure", "pressure-on-face", "edge-pressure")
	if !turning && !t.Has("equation", "wide-equation", "equal-link") {
		g.widen(vec.Of(summary.AppliedForce).Add(reaction).Norm()/size, "the summary's applied force")
	}
	for _, p := range frame.Probes {
		u := want["displacement"][place{node: t.Model.Mesh.NodeID(p.Node)}]
		g.widen(vec.Of(p.Displacement).Sub(u).Norm()/want.largest("displacement"), "the probe")
	}
	return g
}

// at returns the rows that another outcome has too, which must be at least those of ten faces' corners.
func (o outcome) at(other outcome) outcome {
	kept := outcome{}
	for quantity, rows := range o {
		for at, v := range rows {
			if _, ok := other[quantity][at]; ok || len(other[quantity]) < 10 {
				kept.add(quantity, at, v)
			}
		}
	}
	return kept
}

var tabulated = []string{"displacement", "reaction_force", "reaction_moment", "von_mises", "stress_resultant", "stress_couple"}

// tabulate returns some fields by node: its displacement, and of the others the sum over its sectors.
func tabulate(m *mesh.Mesh) outcome {
	o := outcome{}
	for _, name := range tabulated {
		for point := range m.Points {
			var row [3]float64
			copy(row[:], m.Field(name, mesh.OnNodes).Row(point))
			at := place{node: m.NodeID(point)}
			_, seen := o[name][at]
			if !math.IsNaN(row[0]) && (!seen || name != "displacement") {
				o.add(name, at, vec.Of(row))
			}
		}
	}
	return o
}

func (t *trial) readMesh(path string) *mesh.Mesh {
	m, err := formats.ReadFile(path, formats.Options{})
	t.must(err)
	return m.Mesh
}

func (t *trial) readText(path string) string {
	text, err := os.ReadFile(path)
	t.must(err)
	return string(text)
}

// number reads one, or NaN from a blank.
func (t *trial) number(text string) float64 {
	if text == "" {
		return math.NaN()
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	t.must(err)
	return v
}

// readTable reads the tabulated fields of a .csv file.
func (t *trial) readTable(path string) *mesh.Mesh {
	rows, err := csv.NewReader(strings.NewReader(t.readText(path))).ReadAll()
	t.must(err)
	m := &mesh.Mesh{Points: make([][3]float64, len(rows)-1)}
	for _, row := range rows[1:] {
		m.NodeIDs = append(m.NodeIDs, int(t.number(row[0])))
	}
	for _, name := range tabulated {
		first := slices.IndexFunc(rows[0], func(column string) bool { return strings.HasPrefix(column, name) })
		f := mesh.Field{Name: name, Width: 3}
		if rows[0][first] == name {
			f.Width = 1
		}
		for _, row := range rows[1:] {
			for _, cell := range row[first:][:f.Width] {
				f.Values = append(f.Values, t.number(cell))
			}
		}
		m.Fields = append(m.Fields, f)
	}
	return m
}

// readFRD reads the displacements and reactions of a .frd file, which has no reference nodes, and at most eight nodes of a face.
func (t *trial) readFRD(path string) outcome {
	o, quantity := outcome{}, ""
	for line := range strings.Lines(t.readText(path)) {
		switch {
		case strings.HasPrefix(line, " -4"):
			quantity = map[string]string{"DISP": "displacement", "FORC": "reaction_force"}[strings.Fields(line)[1]]
		case strings.HasPrefix(line, " -1") && quantity != "":
			value := vec.V{X: t.number(line[13:25]), Y: t.number(line[25:37]), Z: t.number(line[37:49])}
			o.add(quantity, place{node: int(t.number(line[3:13]))}, value)
		}
	}
	return o
}

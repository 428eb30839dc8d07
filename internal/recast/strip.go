package recast

import (
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
)

// Strip returns as much of a model as a mesh can hold, and warns of the rest. The model is not changed.
func Strip(m *model.Model, warnf func(format string, args ...any)) *model.Model {
	var lost []string
	for _, part := range []struct {
		name  string
		count int
	}{
		{"sections and materials", len(m.Sections)},
		{"point masses", len(m.Masses)},
		{"constraints", len(m.Equations) + len(m.Links) + len(m.Ties)},
		{"initial temperatures", len(m.InitialTemperatures)},
		{"steps (supports and loads)", len(m.Steps)},
		{"probes", len(m.Probes)},
		{"perfect shape under the imperfection", len(m.PerfectPoints)},
	} {
		if part.count > 0 {
			lost = append(lost, part.name)
		}
	}
	if lost != nil {
		warnf("only the mesh is written, without the %s", strings.Join(lost, ", "))
	}
	bare := *m.Mesh
	bare.Cells = slices.Clone(bare.Cells)
	bare.Groups = slices.Clone(bare.Groups)
	bare.Fields = slices.Clone(bare.Fields)
	addThickness(&bare, m, warnf)
	if len(m.Directors) > 0 {
		if fibre.IsResult(&bare) {
			warnf("the mesh's results are left out, since they are not those of the model's directors")
			bare.Fields = slices.DeleteFunc(bare.Fields, func(f mesh.Field) bool { return !fibre.IsThickness(f) })
		}
		StoreDirectors(&bare, fibre.Directors(m, warnf))
	}
	return &model.Model{Title: m.Title, Mesh: &bare, Origin: m.Origin}
}

// addThickness gives a mesh the thickness of a model's sections: as a cell field if it is uniform on every face.
func addThickness(bare *mesh.Mesh, m *model.Model, warnf fibre.Warnf) {
	if len(m.Sections) == 0 {
		return
	}
	own := fibre.Thickness(m.Mesh, fibre.Quiet)
	table := fibre.Sections(m, fibre.Quiet)
	byCell := slices.Repeat([]float64{math.NaN()}, len(bare.Cells))
	first := fibre.FirstRows(bare)
	uniform := true
	var added, replaced bool
	for c := range fibre.Corners(bare) {
		h := table[c.Row]
		before := math.NaN()
		if own != nil {
			before = own[c.Row]
		}
		byCell[c.Cell] = table[first[c.Cell]]
		uniform = uniform && fibre.SameThickness(h, byCell[c.Cell])
		if !fibre.SameThickness(h, before) {
			added = true
			replaced = replaced || !math.IsNaN(before)
		}
	}
	if replaced {
		warnf("the mesh's field of thickness is written with the values of the sections that have their own")
	}
	switch {
	case added && uniform:
		bare.Fields = slices.DeleteFunc(bare.Fields, fibre.IsThickness)
		bare.Fields = append(bare.Fields, mesh.Field{Name: fibre.ThicknessField, Location: mesh.OnCells, Width: 1, Values: byCell})
	case added:
		StoreThickness(bare, table)
	}
}

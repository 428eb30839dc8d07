package fibre

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// SameThickness reports whether two thicknesses are equal, or both missing. It allows for a file in single precision.
func SameThickness(a, b float64) bool {
	const rounding = 1e-6
	return a == b || math.Abs(a-b) <= rounding*min(math.Abs(a), math.Abs(b)) || math.IsNaN(a) && math.IsNaN(b)
}

// Thickness returns the table of the thickness that a mesh's fields give, with NaN where they give none.
// It is nil if there is no such field.
func Thickness(m *mesh.Mesh, warnf Warnf) []float64 {
	fields := candidates(m, IsThickness, ThicknessField, 1, warnf)
	if fields == nil {
		return nil
	}
	table := slices.Repeat([]float64{math.NaN()}, m.Rows(mesh.OnCellNodes))
	for _, f := range fields {
		var overruled tally
		var winner *mesh.Field
		for c := range Corners(m) {
			switch h := c.In(f)[0]; {
			case math.IsNaN(table[c.Row]):
				table[c.Row] = h
			case !math.IsNaN(h) && !SameThickness(h, table[c.Row]):
				overruled.add(c.Node)
				winner = fields[slices.IndexFunc(fields, func(f *mesh.Field) bool { return !math.IsNaN(c.In(f)[0]) })]
			}
		}
		if winner != nil {
			overruled.report(m, warnf, "%s takes its thickness from %s, and not the other one from %s; remove one of the two", describe(winner), describe(f))
		}
	}
	return table
}

// Sections returns the table of the thickness that a model's sections give, where they do not take it from the mesh.
// Those rows, and the rows of faces without a section, are the mesh's.
func Sections(m *model.Model, warnf Warnf) []float64 {
	table := Thickness(m.Mesh, warnf)
	if table == nil {
		table = slices.Repeat([]float64{math.NaN()}, m.Mesh.Rows(mesh.OnCellNodes))
	}
	first := FirstRows(m.Mesh)
	for _, s := range m.Sections {
		uniform := s.NominalThickness()
		for _, cell := range s.Cells {
			for k, node := range m.Mesh.Cells[cell].Nodes {
				switch {
				case s.NodalThickness:
				case s.ThicknessAt != nil:
					table[first[cell]+k] = s.ThicknessAt(m.Mesh.Points[node])
				case uniform != 0:
					table[first[cell]+k] = uniform
				}
			}
		}
	}
	return table
}

package structure

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// givenDirectors returns the lookup of the unit director that the model gives a cell at a node. Directors are measured
// on the model's own points, so they keep their direction when an imperfection or a tie moves the nodes.
func (b *builder) givenDirectors() func(node, cell int32) (vec.V, bool) {
	var table []fibre.Director
	if b.checkDirectors() {
		table = fibre.Directors(b.Model, b.warnf)
	}
	if table == nil {
		return func(int32, int32) (vec.V, bool) { return vec.V{}, false }
	}
	fibre.Interpolate(b.Mesh, table)
	first := fibre.FirstRows(b.Mesh)
	return func(node, cell int32) (vec.V, bool) {
		d := table[first[cell]+slices.Index(b.Mesh.Cells[cell].Nodes, int(node))]
		return d.Vector.Unit(), d.Given()
	}
}

// checkDirectors refuses what is surely meant as a director and is none. It reports whether all is well.
func (b *builder) checkDirectors() bool {
	before := len(b.errs)
	if f := b.Mesh.Field(fibre.DirectorField, mesh.OnNodes); f != nil && f.Width != 3 {
		b.errs.Addf(b.Origin, "the mesh's nodal field \"director\" has %d components; it needs three", f.Width)
	}
	for _, d := range b.Directors {
		if v := fibre.Direction(b.Mesh, d); !v.Finite() || v == (vec.V{}) {
			b.errs.Addf(d.Origin, "the director of %s has no direction; give a finite vector, or a fictitious node at some distance",
				b.NodeName(int32(d.Node)))
		}
	}
	return len(b.errs) == before
}

// givenThickness returns the lookup of a face's thickness at a node. Where there is none it gives 1, after an error.
func (b *builder) givenThickness() func(node int32, f *Face) float64 {
	var table []float64
	var first []int
	if fibre.TakesThickness(b.Model) {
		table = fibre.Thickness(b.Mesh, b.warnf)
		first = fibre.FirstRows(b.Mesh)
	}
	return func(node int32, f *Face) float64 {
		switch section := b.Sections[f.Section]; {
		case section.NodalThickness && table == nil:
			b.errs.Addf(section.Origin, "the section has no thickness, and the mesh no nodal field \"thickness\"; give one of them")
		case section.NodalThickness:
			return table[first[f.Cell]+slices.Index(b.Mesh.Cells[f.Cell].Nodes, int(node))]
		case section.ThicknessAt != nil:
			return section.ThicknessAt(b.Mesh.Points[node])
		case section.Nominal == 0:
			b.errs.Addf(section.Origin, "the section has no thickness; give it a positive one")
		default:
			return section.Nominal
		}
		return 1
	}
}

func (b *builder) warnf(format string, args ...any) { b.Warn(diag.Errorf(b.Origin, format, args...)) }

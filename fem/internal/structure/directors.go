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
		table = fibre.Directors(b.Model, func(format string, args ...any) { b.Warn(diag.Errorf(b.Origin, format, args...)) })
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
			b.errs.Addf(d.Origin, "the director of %s has no direction; give a finite vector, or a fictitious node at some distance", b.NodeName(int32(d.Node)))
		}
	}
	return len(b.errs) == before
}

package structure

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// givenDirectors returns the lookup of the unit director that the model gives a cell at a node.
func (b *builder) givenDirectors() func(node, cell int32) (vec.V, bool) {
	field := b.Mesh.Field("director", mesh.OnNodes)
	if field != nil && field.Width != 3 {
		b.errs.Addf(b.Origin, "the mesh's nodal field \"director\" has %d components; it needs three", field.Width)
		field = nil
	}
	listed := map[int32][]model.Director{}
	for _, d := range b.Directors {
		if d.Vector == [3]float64{} {
			d.Vector = vec.Of(b.Mesh.Points[d.Fictitious]).Sub(vec.Of(b.Mesh.Points[d.Node])).Array()
		}
		if v := vec.Of(d.Vector); !v.Finite() || v == (vec.V{}) {
			b.errs.Addf(d.Origin, "the director of %s has no direction; give a finite vector, or a fictitious node at some distance", b.NodeName(int32(d.Node)))
			continue
		}
		listed[int32(d.Node)] = append(listed[int32(d.Node)], d)
	}
	return func(node, cell int32) (vec.V, bool) {
		for _, d := range slices.Backward(listed[node]) {
			if d.Cells == nil || slices.Contains(d.Cells, int(cell)) {
				return vec.Of(d.Vector).Unit(), true
			}
		}
		if field == nil {
			return vec.V{}, false
		}
		d := vec.Of([3]float64(field.Row(int(node))))
		return d.Unit(), d.Finite() && d != vec.V{}
	}
}

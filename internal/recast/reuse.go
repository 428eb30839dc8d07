package recast

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
)

// Reuse returns the mesh that a result was solved on: one glued shell, with its initial directors and its thickness
// and no other field. Any other mesh only has its repeated nodes joined. The mesh is not changed.
func Reuse(m *mesh.Mesh, warnf fibre.Warnf) *mesh.Mesh {
	if !fibre.IsResult(m) {
		return m.Rejoined()
	}
	directors := fibre.Directors(&model.Model{Mesh: m}, warnf)
	thickness := fibre.Thickness(m, warnf)
	bare := &mesh.Mesh{Points: m.Points, NodeIDs: m.NodeIDs, Cells: slices.Clone(m.Cells), Groups: slices.Clone(m.Groups)}
	bare = bare.Rejoined()
	numberVertices(bare)
	if thickness != nil {
		StoreThickness(bare, thickness)
	}
	for i := range directors { // as vectors, since the nodes have new indices
		directors[i].Aimed = false
	}
	bare.Groups = slices.DeleteFunc(bare.Groups, fibre.IsFictitious)
	StoreDirectors(bare, directors)
	return bare
}

// numberVertices gives a number to the cells of a result's reference nodes, which have none.
func numberVertices(m *mesh.Mesh) {
	last := 0
	for _, c := range m.Cells {
		last = max(last, c.ID)
	}
	for i, c := range m.Cells {
		if c.ID == 0 && c.Shape == mesh.Point {
			last++
			m.Cells[i].ID = last
		}
	}
}

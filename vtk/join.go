package vtk

import (
	"errors"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
)

// join puts meshes side by side, as the pieces of a file or the parts of a frame. A field that only some have gets gaps.
func join(parts []*mesh.Mesh, b *budget) (*mesh.Mesh, error) {
	if len(parts) == 1 {
		return parts[0], nil
	}
	m := &mesh.Mesh{}
	var first [][2]int // of each part's rows, by location
	for _, part := range parts {
		first = append(first, [2]int{mesh.OnNodes: len(m.Points), mesh.OnCells: len(m.Cells)})
		for _, c := range part.Cells {
			for i := range c.Nodes {
				c.Nodes[i] += len(m.Points)
			}
		}
		m.Points = append(m.Points, part.Points...)
		m.Cells = append(m.Cells, part.Cells...)
	}
	rows := [2]int{mesh.OnNodes: len(m.Points), mesh.OnCells: len(m.Cells)}
	index := map[fieldKey]int{}
	for k, part := range parts {
		for _, f := range part.Fields {
			i, seen := index[keyOf(f)]
			if !seen {
				i, index[keyOf(f)] = len(m.Fields), len(m.Fields)
				m.Fields = append(m.Fields, f)
			}
			if f.Location == mesh.OnMesh {
				continue
			}
			whole := &m.Fields[i]
			if !seen {
				if err := b.spend(rows[f.Location], 8*f.Width); err != nil {
					return nil, err
				}
				whole.Values = slices.Repeat([]float64{math.NaN()}, rows[f.Location]*f.Width)
			}
			if f.Width != whole.Width {
				return nil, errors.New("the pieces disagree on the number of components of " + f.Name + "; save them as one")
			}
			copy(whole.Values[first[k][f.Location]*f.Width:], f.Values)
		}
	}
	return m, nil
}

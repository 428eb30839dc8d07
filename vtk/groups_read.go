package vtk

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
)

// placed is a group and its place among the groups.
type placed struct {
	mesh.Group
	place int
}

// takeGroups replaces the fields that hold groups by the groups. A record counts only while it agrees
// with the masks: a filter in ParaView keeps masks true, but passes field data through unchanged.
func takeGroups(m *mesh.Mesh, b *budget, warnf warnFunc) error {
	var names []string
	arrays := map[string]*[mesh.OnMesh + 1][]float64{}
	m.Fields = slices.DeleteFunc(m.Fields, func(f mesh.Field) bool {
		name, ok := strings.CutPrefix(f.Name, groupPrefix)
		if !ok || f.Width != 1 {
			return false
		}
		if arrays[name] == nil {
			names = append(names, name)
			arrays[name] = new([mesh.OnMesh + 1][]float64)
		}
		arrays[name][f.Location] = f.Values
		return true
	})
	var all []placed
	for _, name := range names {
		nodeMask, cellMask := arrays[name][mesh.OnNodes], arrays[name][mesh.OnCells]
		groups, err := recorded(m, name, wholes(arrays[name][mesh.OnMesh]), b)
		if err != nil {
			return err
		}
		if groups == nil || !agree(groups, nodeMask, false) || !agree(groups, cellMask, true) {
			groups = masked(m, name, nodeMask, cellMask)
		}
		if groups == nil {
			warnf("the group %q is left out: the mesh has changed since it was written, and none of its members can be found", name)
		}
		all = append(all, groups...)
	}
	slices.SortStableFunc(all, func(a, b placed) int { return cmp.Compare(a.place, b.place) })
	for _, g := range all {
		m.Groups = append(m.Groups, g.Group)
	}
	return nil
}

// recorded returns the groups of a record, or nil if it does not fit the mesh.
func recorded(m *mesh.Mesh, name string, record []int, b *budget) (groups []placed, err error) {
	if len(record) < 2 || record[0] != len(m.Points) || record[1] != len(m.Cells) {
		return nil, nil
	}
	for record = record[2:]; len(record) >= 4; {
		g := placed{mesh.Group{Name: name, Dimension: record[1], Tag: record[2]}, record[0]}
		runs := record[3]
		indices, size := &g.Cells, len(m.Cells)
		if g.Dimension == nodeSet {
			g.Dimension = 0
			indices = &g.Nodes
			size = len(m.Points)
		}
		record = record[4:]
		if runs < 0 || runs > len(record)/2 || g.Dimension < 0 || g.Dimension > 3 {
			return nil, nil
		}
		for ; runs > 0; runs, record = runs-1, record[2:] {
			first, length := record[0], record[1]
			if first < 0 || length < 0 || length > size-first {
				return nil, nil
			}
			if err := b.spend(length, 16); err != nil {
				return nil, err
			}
			for i := range length {
				*indices = append(*indices, first+i)
			}
		}
		if slices.ContainsFunc(g.Cells, func(c int) bool { return m.Cells[c].Shape.Dimension() != g.Dimension }) {
			return nil, nil
		}
		groups = append(groups, g)
	}
	return groups, nil
}

func marks(v float64) bool { return math.Abs(v) > 0 }

// agree reports whether a mask, if there is one, marks just the groups' cells, or their nodes.
func agree(groups []placed, mask []float64, cells bool) bool {
	if mask == nil {
		return true
	}
	in := make([]bool, len(mask))
	for _, g := range groups {
		indices := g.Nodes
		if cells {
			indices = g.Cells
		}
		for _, i := range indices {
			in[i] = true
		}
	}
	return slices.EqualFunc(in, mask, func(in bool, v float64) bool { return in == marks(v) })
}

// masked returns the marked nodes as a set, and the marked cells as a group for each dimension.
func masked(m *mesh.Mesh, name string, nodeMask, cellMask []float64) (groups []placed) {
	var cells [4][]int
	for c, v := range cellMask {
		if d := m.Cells[c].Shape.Dimension(); marks(v) {
			cells[d] = append(cells[d], c)
		}
	}
	for d := range cells {
		if cells[d] != nil {
			groups = append(groups, placed{mesh.Group{Name: name, Dimension: d, Cells: cells[d]}, math.MaxInt})
		}
	}
	set := mesh.Group{Name: name}
	for n, v := range nodeMask {
		if marks(v) {
			set.Nodes = append(set.Nodes, n)
		}
	}
	if set.Nodes != nil {
		groups = append(groups, placed{set, math.MaxInt})
	}
	return groups
}

package vtk

import (
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/ids"
)

// interpret turns the fields that hold ids, groups and the time into those.
func interpret(m *mesh.Mesh, b *budget, warnf warnFunc) error {
	if err := takeGroups(m, b, warnf); err != nil {
		return err
	}
	for c := range m.Cells {
		m.Cells[c].ID = c + 1
	}
	cellNodes := m.Rows(mesh.OnCellNodes)
	time := 0.0
	kept := m.Fields[:0]
	for _, f := range m.Fields {
		name, perCellNode := strings.CutPrefix(f.Name, cellNodesPrefix)
		switch key := keyOf(f); {
		case key == fieldKey{nodeIDName, mesh.OnNodes} && holdsIDs(f):
			m.NodeIDs = wholes(f.Values)
			continue
		case key == fieldKey{cellIDName, mesh.OnCells} && holdsIDs(f) && distinct(f.Values):
			for c, id := range f.Values {
				m.Cells[c].ID = int(id)
			}
			continue
		case key == fieldKey{timeName, mesh.OnMesh} && len(f.Values) == 1:
			time = f.Values[0]
			continue
		case perCellNode && f.Location == mesh.OnMesh && len(f.Values) == cellNodes*f.Width:
			f.Name, f.Location = name, mesh.OnCellNodes
			if fibre.IsFibre(f) {
				warnf("%q is field data, which is wrong if ParaView has turned or mirrored the mesh; "+
					"convert the original to a new .vtu, which has it as point data, and work on that", f.Name)
			}
		}
		kept = append(kept, f)
	}
	m.Fields = kept
	for i := range m.Fields {
		m.Fields[i].Time = time
	}
	return nil
}

func holdsIDs(f mesh.Field) bool {
	return f.Width == 1 && !slices.ContainsFunc(f.Values, func(v float64) bool { return v != math.Trunc(v) || v < 0 || v > 1<<53 })
}

// distinct reports whether no id repeats, but for 0, which a cell without a number has.
func distinct(values []float64) bool {
	var seen ids.Map
	return !slices.ContainsFunc(values, func(v float64) bool { return v != 0 && !seen.Add(int(v), 0) })
}

func wholes(values []float64) []int {
	whole := make([]int, len(values))
	for i, v := range values {
		whole[i] = int(v)
	}
	return whole
}

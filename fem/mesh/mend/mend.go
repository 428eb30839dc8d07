// Package mend repairs meshes, as lamina convert does. To turn faces so that they agree, see [mesh.Mesh.Orient].
//
// A repair changes a valid mesh in place. Nodes and cells keep their ids, but may get new indices. A model refers to them by
// index, so mend a mesh before a model is built on it, or take it out of the model with [Strip].
package mend

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/recast"
	"github.com/lamina/lamina/internal/stray"
)

// Strip returns a model's mesh, with the directors and the thickness that the model gives it, and warns of what is left behind.
// The two share memory, so the model must not be used once the mesh is mended. Warn may be nil.
func Strip(m *model.Model, warn func(diag.Error)) *mesh.Mesh {
	return recast.Strip(m, warnf(warn)).Mesh
}

// DropOrphans removes the nodes that no line, face or solid uses, with the point cells on them, and returns how many nodes went.
// It spares those of a group that holds nothing else: they were named on purpose, as reference nodes are.
func DropOrphans(m *mesh.Mesh) int {
	orphans := stray.Orphans(m)
	recast.DropCells(m, func(cell int) bool { return orphans[m.Cells[cell].Nodes[0]] })
	heirs := make([]int, len(orphans))
	for n, orphan := range orphans {
		heirs[n] = n
		if orphan {
			heirs[n] = -1
		}
	}
	recast.ReplaceNodes(m, heirs)
	return len(orphans) - len(m.Points)
}

// Scale multiplies the coordinates, and every field of thickness, by a positive factor. It cannot know the units of other fields,
// and warns that they are left alone. Warn may be nil. If a thickness overflows, the error comes with the mesh scaled.
func Scale(m *mesh.Mesh, factor float64, warn func(diag.Error)) (err error) {
	if !(factor > 0) || math.IsInf(factor, 0) {
		return fmt.Errorf("the scale is %g; give a positive factor", factor)
	}
	for i, p := range m.Points {
		m.Points[i] = [3]float64{factor * p[0], factor * p[1], factor * p[2]}
	}
	var unscaled []string
	for _, f := range m.Fields {
		switch {
		case fibre.IsThickness(f):
			for i := range f.Values {
				f.Values[i] *= factor
				if math.IsInf(f.Values[i], 0) && err == nil {
					err = fmt.Errorf("the field %q is not finite once it is scaled by %g; give a smaller factor", f.Name, factor)
				}
			}
		case !fibre.IsDirector(f) && !f.Integer:
			unscaled = append(unscaled, f.Name)
		}
	}
	if unscaled != nil {
		slices.Sort(unscaled)
		warnf(warn)("these fields are not scaled: %s", strings.Join(slices.Compact(unscaled), ", "))
	}
	return err
}

// warnf lets a listener, if there is one, hear of findings that have no place in a file.
func warnf(warn func(diag.Error)) fibre.Warnf {
	if warn == nil {
		return fibre.Quiet
	}
	return func(format string, args ...any) { warn(diag.Errorf(diag.Position{}, format, args...)) }
}

package gmsh

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/fibre"
)

// chooseKinds settles, for the nodal fields that have no view yet, whether their views are given per element. That holds
// for all time steps, so it is so for a field that jumps in any of these, or that mayJump in one that is still to come.
func (w *writer) chooseKinds(fields []mesh.Field, mayJump func(name string) bool) {
	for _, f := range fields {
		if f.Location == mesh.OnNodes && !w.settled[f.Name] {
			w.perElement[f.Name] = w.perElement[f.Name] || mayJump(f.Name) || w.jumps(f)
		}
	}
	for _, f := range fields {
		w.settled[f.Name] = true
	}
}

// jumps reports whether a nodal field differs between the sides of some node.
func (w *writer) jumps(f mesh.Field) bool {
	const roundOff = 1e-12 // of the row's largest value; each side works its axes out for itself
	for point, original := range w.original {
		if point == original {
			continue
		}
		size := 0.0
		for _, v := range f.Row(original) {
			if math.Abs(v) > size && !math.IsInf(v, 0) {
				size = math.Abs(v)
			}
		}
		same := func(a, b float64) bool {
			return a == b || math.Abs(a-b) <= roundOff*size || math.IsNaN(a) && math.IsNaN(b)
		}
		if !slices.EqualFunc(f.Row(point), f.Row(original), same) {
			return true
		}
	}
	return false
}

// acrossSides suits a nodal field to a mesh that has a point for each side of a node, where Gmsh has one node.
// Motions are the same on every side and reactions add up.
func (w *writer) acrossSides(f mesh.Field) mesh.Field {
	switch {
	case f.Name == "displacement", f.Name == "rotation":
	case f.Name == "reaction_force", f.Name == "reaction_moment":
		f.Values = slices.Clone(f.Values)
		for point, original := range w.original {
			for i := 0; i < f.Width && original != point; i++ {
				f.Row(original)[i] += f.Row(point)[i]
			}
		}
	case w.perElement[f.Name]:
		return fibre.OnCellNodes(w.mesh, f)
	case w.jumps(f): // an imperfection has made a new fold
		w.warnf("step %d of the view %q shows only one side of the nodes where it jumps; a .pvd holds each side", f.Step, f.Name)
	}
	return f
}

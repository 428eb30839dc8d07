package mend

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/recast"
	"github.com/lamina/lamina/internal/stray"
)

// Merged says what Merge did.
type Merged struct {
	Nodes     int      // how many went
	Tolerance float64  // within which
	Differing []string // the fields in which they had other values than those kept
}

// Merge joins the nodes that lie within tolerance of one another. A tolerance of 0 means a millionth of the mesh's extent.
// The first node keeps its id, its place and its values, and each face keeps the directors and the thickness that it had.
// Merge refuses to collapse a cell, and then changes nothing. Warn hears of directors and thicknesses that cannot be used, and may be nil.
func Merge(m *mesh.Mesh, tolerance float64, warn func(diag.Error)) (Merged, error) {
	if !(tolerance >= 0) || math.IsInf(tolerance, 0) {
		return Merged{}, fmt.Errorf("the tolerance is %g; give a positive distance", tolerance)
	}
	if err := stray.Measurable(m); err != nil {
		return Merged{}, err
	}
	heirs, tolerance := stray.Heirs(m, tolerance)
	for _, c := range m.Cells {
		for i, a := range c.Nodes {
			for _, b := range c.Nodes[:i] {
				if a != b && heirs[a] == heirs[b] {
					return Merged{}, fmt.Errorf("merging within %g would collapse element %d; give a smaller tolerance", tolerance, c.ID)
				}
			}
		}
	}
	var directors []fibre.Director
	if fibre.IsResult(m) {
		keepSides(m, heirs)
	} else {
		directors = fibre.Directors(&model.Model{Mesh: m}, warnf(warn))
	}
	thickness := fibre.Thickness(m, warnf(warn))
	done := Merged{Tolerance: tolerance}
	for _, f := range m.Fields {
		restored := fibre.IsFibre(f)
		if f.Location == mesh.OnNodes && inherit(f, heirs) && !restored && !slices.Contains(done.Differing, f.Name) {
			done.Differing = append(done.Differing, f.Name)
		}
	}
	index := recast.ReplaceNodes(m, heirs)
	for i := range directors {
		if directors[i].Aimed {
			directors[i].Fictitious = index[directors[i].Fictitious]
		}
	}
	restoreThickness(m, thickness)
	restoreDirectors(m, directors)
	done.Nodes = len(heirs) - len(m.Points)
	return done, nil
}

// keepSides moves a result's fields of directors and their lean to the nodes of cells, if merging would lose a side's.
func keepSides(m *mesh.Mesh, heirs []int) {
	differs := func(f mesh.Field) bool {
		f.Values = slices.Clone(f.Values)
		return inherit(f, heirs)
	}
	nodal := func(f mesh.Field) bool {
		return (fibre.IsDirector(f) || f.Name == fibre.LeanField) && f.Location == mesh.OnNodes
	}
	if !slices.ContainsFunc(m.Fields, func(f mesh.Field) bool { return nodal(f) && differs(f) }) {
		return
	}
	for i, f := range m.Fields {
		if nodal(f) {
			m.Fields[i] = fibre.OnCellNodes(m, f)
		}
	}
}

// restoreThickness gives the faces of a merged mesh the thickness that they had. One that had none keeps what it has gained.
func restoreThickness(m *mesh.Mesh, before []float64) {
	now := fibre.Thickness(m, fibre.Quiet)
	changed := false
	for row, h := range before {
		if !math.IsNaN(h) && !fibre.SameThickness(h, now[row]) {
			now[row] = h
			changed = true
		}
	}
	if changed {
		recast.StoreThickness(m, now)
	}
}

// restoreDirectors gives the faces of a merged mesh the directors that they had. A node that had none on any face keeps
// what it has gained, as from a line to a fictitious node that has only now been joined to the shell.
func restoreDirectors(m *mesh.Mesh, before []fibre.Director) {
	if before == nil {
		return
	}
	doubtful := false
	now := fibre.Directors(&model.Model{Mesh: m}, func(string, ...any) { doubtful = true })
	if now == nil {
		now = make([]fibre.Director, len(before))
	}
	directed := make([]bool, len(m.Points))
	for c := range fibre.Corners(m) {
		directed[c.Node] = directed[c.Node] || before[c.Row].Given()
	}
	for c := range fibre.Corners(m) {
		if !directed[c.Node] {
			before[c.Row] = now[c.Row]
		}
	}
	if doubtful || !slices.EqualFunc(before, now, fibre.SameDirection) {
		recast.StoreDirectors(m, before)
	}
}

// roundOff is the relative difference up to which two nodes have the same value.
const roundOff = 1e-9

// inherit fills the gaps in the heirs' rows from the nodes that they replace, and reports whether any value is lost.
func inherit(f mesh.Field, heirs []int) (lost bool) {
	for n, heir := range heirs {
		kept := f.Row(heir)
		for i, v := range f.Row(n) {
			if math.IsNaN(kept[i]) {
				kept[i] = v
			}
			lost = lost || math.Abs(v-kept[i]) > roundOff*math.Abs(v)+roundOff*math.Abs(kept[i])
		}
	}
	return lost
}

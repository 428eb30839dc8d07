package mend

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// Bounds returns the corners of the box that holds the points.
func Bounds(points [][3]float64) (low, high [3]float64) {
	if len(points) > 0 {
		low, high = points[0], points[0]
	}
	for _, p := range points {
		for i, x := range p {
			low[i], high[i] = min(low[i], x), max(high[i], x)
		}
	}
	return low, high
}

// Tolerance is the usual distance within which points coincide: a millionth of their extent, which
// allows for coordinates that were once stored in single precision.
func Tolerance(points [][3]float64) float64 {
	low, high := Bounds(points)
	return 1e-6 * vec.Of(high).Sub(vec.Of(low)).Norm()
}

// Coincident returns for each point the first one within tolerance of it, among those that are their own first.
func Coincident(points [][3]float64, tolerance float64) []int {
	// Points are filed in a grid of boxes that are much wider than the tolerance, so most have only one box to search.
	low, _ := Bounds(points)
	width := max(16*tolerance, 1e-9*Tolerance(points), math.SmallestNonzeroFloat64)
	box := func(p [3]float64, shift float64) (b [3]int) {
		for i := range b {
			b[i] = int((p[i]-low[i]+shift)/width + 0.382) // the offset keeps round coordinates off the walls
		}
		return b
	}
	latest := make(map[[3]int]int32, len(points)) // a box's last point, plus 1
	previous, first := make([]int32, len(points)), make([]int, len(points))
	for n, p := range points {
		first[n] = n
		from, to := box(p, -tolerance), box(p, tolerance)
		for corner := range 8 {
			b, ok := from, true
			for i := range b {
				b[i] += corner >> i & 1
				ok = ok && b[i] <= to[i]
			}
			if !ok {
				continue
			}
			for other := latest[b]; other > 0; other = previous[other-1] {
				if vec.Of(points[other-1]).Sub(vec.Of(p)).Norm() <= tolerance {
					first[n] = min(first[n], int(other-1))
				}
			}
		}
		if first[n] == n {
			b := box(p, 0)
			previous[n], latest[b] = latest[b], int32(n+1)
		}
	}
	return first
}

// Heirs returns for each node the one that Merge would put in its place, and the tolerance, which is the usual one if it
// is given as 0. A fictitious node only marks a direction, so it neither merges nor counts towards the extent.
func Heirs(m *mesh.Mesh, tolerance float64) (heirs []int, within float64) {
	fictitious := fibre.FictitiousNodes(m)
	points := keepRows(m.Points, 1, func(n int) bool { return !fictitious[n] })
	if tolerance == 0 {
		tolerance = Tolerance(points)
	}
	first := Coincident(points, tolerance)
	heirs = make([]int, len(m.Points))
	nodes := make([]int, 0, len(points))
	for n := range heirs {
		heirs[n] = n
		if !fictitious[n] {
			nodes = append(nodes, n)
			heirs[n] = nodes[first[len(nodes)-1]]
		}
	}
	return heirs, tolerance
}

// Merged says what Merge did.
type Merged struct {
	Nodes     int      // how many went
	Tolerance float64  // within which
	Differing []string // the fields in which they had other values than those kept
}

// Merge joins the nodes that lie within tolerance of one another; the first keeps its id and its place.
// Each face keeps the directors and the thickness that it had.
func Merge(m *mesh.Mesh, tolerance float64, warnf fibre.Warnf) (Merged, error) {
	heirs, tolerance := Heirs(m, tolerance)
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
		directors = fibre.Directors(&model.Model{Mesh: m}, warnf)
	}
	thickness := fibre.Thickness(m, warnf)
	done := Merged{Tolerance: tolerance}
	for _, f := range m.Fields {
		restored := fibre.IsFibre(f)
		if f.Location == mesh.OnNodes && inherit(f, heirs) && !restored && !slices.Contains(done.Differing, f.Name) {
			done.Differing = append(done.Differing, f.Name)
		}
	}
	index := replaceNodes(m, heirs)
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
	now, changed := fibre.Thickness(m, fibre.Quiet), false
	for row, h := range before {
		if !math.IsNaN(h) && !fibre.SameThickness(h, now[row]) {
			now[row] = h
			changed = true
		}
	}
	if changed {
		storeThickness(m, now)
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
		storeDirectors(m, before)
	}
}

// inherit fills the gaps in the heirs' rows from the nodes that they replace, and reports whether any value is lost.
func inherit(f mesh.Field, heirs []int) (lost bool) {
	for n, heir := range heirs {
		kept := f.Row(heir)
		for i, v := range f.Row(n) {
			if math.IsNaN(kept[i]) {
				kept[i] = v
			}
			lost = lost || math.Abs(v-kept[i]) > 1e-9*math.Abs(v)+1e-9*math.Abs(kept[i])
		}
	}
	return lost
}

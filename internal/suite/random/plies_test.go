package random_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/random"
	"github.com/lamina/lamina/internal/vec"
)

// plies adds up the stresses of a laminate's plies in a linear step, and compares them with N. They come from the node's
// own thickness and axes, and N from the faces'. So as much as those vary over a face is not counted as an error.
func plies(t *trial) (g gap) {
	if !t.Has("plies") {
		t.pass()
	}
	f, compared := t.solveSteps(t.structure(), t.loadCase(t.loadedStep(), 1)).end(0), false
	for _, s := range t.InPlace.Sections {
		if s.Plies == nil || slices.ContainsFunc(s.Plies, func(p model.Ply) bool { return p.Orientation != nil }) {
			continue
		}
		var miss, size, uneven float64
		for c, cell := range f.Mesh.Cells {
			if !slices.Contains(s.Cells, f.Cells[c]) {
				continue
			}
			uneven = max(uneven, unevenness(f, cell))
			for _, point := range cell.Nodes {
				sum, largest := plyForces(f, s.Plies, point)
				miss, size = max(miss, sum.Sub(vector(f, "stress_resultant", point)).Norm()), max(size, largest)
			}
		}
		g.widen(miss/size-uneven, "the sum of the plies of %q", s.Name)
		compared = true
	}
	if !compared {
		t.leaveOut("each laminate has a ply with axes of its own")
	}
	return g
}

// unevenness returns how far the axes turn in a face, in radians, plus the part by which its depth varies.
func unevenness(f *model.Frame, face mesh.Cell) (most float64) {
	first := face.Nodes[0]
	axis2 := vector(f, "normal", first).Cross(vector(f, "axis_1", first))
	for _, point := range face.Nodes {
		most = max(most, math.Abs(vector(f, "axis_1", point).Dot(axis2))+math.Abs(depth(f, point)/depth(f, first)-1))
	}
	return most
}

// depth returns the thickness along the normal.
func depth(f *model.Frame, point int) float64 {
	h := field(f, "thickness").Values[point]
	if lean := field(f, "director_lean"); lean != nil {
		h *= math.Cos(lean.Values[point])
	}
	return h
}

// plyForces returns N11 N22 N12 from the plies' stresses, and the largest of those times the depth.
func plyForces(f *model.Frame, stack []model.Ply, point int) (sum vec.V, largest float64) {
	h, total := depth(f, point), 0.0
	for _, p := range stack {
		total += p.Thickness
	}
	for k, p := range stack {
		for _, surface := range []string{"bottom", "top"} {
			s := vector(f, fmt.Sprintf("ply_%d_stress_%s", k+1, surface), point)
			n := random.TurnTensor([6]float64{s.X, s.Y, 0, s.Z}, vec.Exp(vec.V{Z: p.Angle * math.Pi / 180}))
			sum = sum.Plus(h*p.Thickness/total/2, vec.V{X: n[0], Y: n[1], Z: n[3]})
			largest = max(largest, h*s.Norm())
		}
	}
	return sum, largest
}

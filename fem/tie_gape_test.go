package fem_test

import (
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
)

// Two plates are tied end to end, and each is propped along one side. The second one's prop meets the first plate at an inset.
// Without an inset the props match. With a large one the tie holds the first plate there too. A small one makes it let go.
func TestATieThatGivesWayToMismatchedSupportsGetsAWarning(t *testing.T) {
	const width = 0.25 // of the first plate's faces
	for _, c := range []struct {
		inset float64 // as a part of that width
		gapes bool
	}{{0, false}, {0.1, true}, {0.4, false}} {
		s := build.New()
		y := c.inset * width
		left := addPart(s, build.Grid{Shape: mesh.Quad4, U: 4, V: 4}, flatPart(0, 0, 0, 1, 1))
		right := addPart(s, build.Grid{Shape: mesh.Quad4, U: 4, V: 7}, flatPart(1, y, 0, 1, 1-y))
		s.Isotropic(1e6, 0.3, 0.01)
		s.Ties = []model.Tie{{Nodes: right.on(build.X, 1), Cells: left.faces}}
		s.Clamp(left.on(build.X, 0))
		s.Fix(left.on(build.Y, 0), model.UZ)
		s.Fix(right.on(build.Y, y), model.UZ)
		s.Pressure(1e-3)
		r := solve(t, s)
		if warned := r.warned("the tie gives way"); warned != c.gapes || !c.gapes && len(r.Warnings) > 0 {
			t.Errorf("at an inset of %g the warnings are %q", c.inset, r.Warnings)
		}
	}
}

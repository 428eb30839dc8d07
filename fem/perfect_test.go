package fem_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// On a wall normal to X the default direction is Z, so to name it changes nothing, with an imperfection too.
func TestAnImperfectionLeavesTheFibres(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		var results [2]result
		for i, orientation := range []*model.Orientation{nil, {Axis: 2}} {
			s := build.Square(shape, 2).Mesh(build.Parallelogram(vec.V{}, vec.V{Y: 100}, vec.V{Z: 100}).Averaged())
			s.Laminate(&model.Material{Lamina: &model.Lamina{E1: 140e3, E2: 10e3, Nu12: 0.3, G12: 5e3, G13: 5e3, G23: 3e3}}, 1, 0)
			s.Sections[0].Orientation = orientation
			s.Clamp(s.On(2, 0))
			s.Force(s.At(vec.V{Z: 100}), vec.V{X: 1})
			s.Then(model.Static).Imperfections = []model.Imperfection{{Scale: 0.1}}
			s.Step().Loads = s.Steps[0].Loads
			results[i] = solve(t, s)
		}
		for _, name := range []string{"displacement", "stress_couple", "stress_top", "axis_1"} {
			want := results[1].field(name).Values
			for i, got := range results[0].field(name).Values {
				if !(math.Abs(got-want[i]) <= 1e-8*slices.Max(want)) {
					t.Fatalf("%s[%d] is %g by default, and %g with the direction named", name, i, got, want[i])
				}
			}
		}
	})
}

// A kink of 18° is smooth and one of 22° is a fold, whatever an imperfection makes of them.
func TestAnImperfectionLeavesTheFolds(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		perfect, imperfect float64
		points             int
	}{{18, 22, 6}, {22, 18, 8}} {
		kinked := func(degrees float64) *build.Shell {
			sin, cos := math.Sincos(degrees * build.Degree)
			walls := build.Walls(vec.V{Y: 1}, vec.V{X: -1}, vec.V{}, vec.V{X: cos, Z: sin})
			return build.Square(mesh.Quad4, 1).Mesh(walls[0].Averaged(), walls[1].Averaged())
		}
		s := kinked(c.imperfect)
		s.PerfectPoints = kinked(c.perfect).Mesh.Points
		s.Isotropic(1e5, 0.3, 0.01)
		s.Clamp(s.On(0, -1))
		s.Pressure(1e-3)
		if got := len(solve(t, s).Mesh.Points); got != c.points {
			t.Errorf("a kink of %g° has %d sides, want %d", c.perfect, got, c.points)
		}
	}
}

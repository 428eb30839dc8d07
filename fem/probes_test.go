package fem_test

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// A post 2 high carries an arm 3 long, with a unit force per width pressing down its tip. By statics the post has
// N11 = −1 and no shear, the arm Q1 = 1 and no normal force, and both M11 = −3 at the corner, whose top is its inside.
// The strip is in plane strain, so by Hooke's law N22 = ν N11, M22 = ν M11 and Δh/h = −ν (N11 + N22)/Eh.
func TestProbesGiveEachSideOfAFold(t *testing.T) {
	const young, poisson, h = 1e7, 0.25, 0.1
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		walls := build.Walls(vec.V{Y: 0.1}, vec.V{}, vec.V{Z: 2}, vec.V{X: 3, Z: 2})
		s := build.Grid{Shape: shape, U: 2, V: 60}.Mesh(walls...)
		s.Isotropic(young, poisson, h)
		s.Mirror(s.On(build.Y, 0, 0.1), build.Y)
		s.Clamp(s.On(build.Z, 0))
		s.LineForce(s.On(build.X, 3), vec.V{Z: -1})
		hub := s.AddNode(vec.V{X: -1})
		s.Links = append(s.Links, model.Link{Kind: model.Rigid, Reference: hub, Nodes: s.At(vec.V{Y: 0.05})})
		s.Probes = []model.Probe{
			{Name: "corner", Node: s.At(vec.V{Y: 0.05, Z: 2})[0]},
			{Name: "arm", Node: s.At(vec.V{X: 2, Y: 0.05, Z: 2})[0]},
			{Name: "hub", Node: hub},
		}
		side := func(n, m, q float64) model.Side {
			return model.Side{
				Resultant:       [3]float64{n, poisson * n, 0},
				Couple:          [3]float64{m, poisson * m, 0},
				Shear:           [2]float64{q, 0},
				ThicknessChange: -poisson * (1 + poisson) * n / (young * h),
			}
		}
		tolerance := 1e-4
		switch build.Order(shape) {
		case 1:
			tolerance = 0.05 // M is constant in a face, across which it truly changes by this
		case 3:
			tolerance = 0.01 // tri10 does not hold this state exactly
		}
		r := solve(t, s)
		for probe, wanted := range [][]model.Side{{side(-1, -3, 0), side(0, -3, 1)}, {side(0, -1, 1)}, nil} {
			name, sides := s.Probes[probe].Name, r.ProbeSides[probe]
			if len(sides) != len(wanted) {
				t.Fatalf("%s has %d sides, want %d", name, len(sides), len(wanted))
			}
			for i, got := range sides {
				want := wanted[i]
				nearVector(t, name+": N", vec.Of(got.Resultant), vec.Of(want.Resultant), tolerance)
				nearVector(t, name+": M", vec.Of(got.Couple), vec.Of(want.Couple), tolerance)
				if shape != mesh.Tri3 { // whose shear force is only right in the mean
					nearVector(t, name+": Q", vec.V{X: got.Shear[0], Y: got.Shear[1]}, vec.V{X: want.Shear[0]}, tolerance)
				}
				if !(math.Abs(got.ThicknessChange-want.ThicknessChange) <= tolerance/(young*h)) {
					t.Errorf("%s: the thickness changes by %g, want %g", name, got.ThicknessChange, want.ThicknessChange)
				}
				if r.Frame.Nodes[got.Point] != s.Probes[probe].Node || i > 0 && got.Element <= sides[i-1].Element {
					t.Errorf("%s: side %d is point %d in element %d", name, i, got.Point, got.Element)
				}
			}
		}
	})
}

// A strip along a slanting direction d is pulled by a unit force and bent by a moment of −2, each per width.
// By statics N = d ⊗ d and M = −2 d ⊗ d.
func TestTensorsAndPrincipalValues(t *testing.T) {
	along, across := vec.V{X: 2, Y: 2, Z: 1}.Unit(), vec.V{X: -1, Y: 2, Z: -2}.Unit()
	s := build.Grid{Shape: mesh.Quad9, U: 2, V: 1}.Mesh(build.Parallelogram(vec.V{}, along.Scale(4), across))
	s.Isotropic(1e6, 0, 0.1)
	s.Clamp(s.Along(vec.V{}, across))
	tip := s.Along(along.Scale(4), along.Scale(4).Add(across))
	s.LineForce(tip, along)
	s.LineMoment(tip, across.Scale(-2))
	r := solve(t, s)
	dyad := func(size float64) []float64 {
		a := along.Scale(size)
		b := along
		return []float64{a.X * b.X, a.Y * b.Y, a.Z * b.Z, a.X * b.Y, a.Y * b.Z, a.X * b.Z}
	}
	for name, want := range map[string][]float64{
		"resultant_tensor": dyad(1), "principal_resultant": {1, 0},
		"couple_tensor": dyad(-2), "principal_couple": {0, -2},
	} {
		if off := r.deviation(name, want...); !(off < 1e-8) {
			t.Errorf("%s is %g from %v", name, off, want)
		}
	}
}

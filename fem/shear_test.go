package fem_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// Navier: a simply supported square plate under the pressure cos πx cos πy has Q = −(sin πx cos πy, cos πx sin πy)/2π.
func TestShearForceOfThinIrregularTriangles(t *testing.T) {
	for shape, limits := range map[mesh.Shape][2]float64{mesh.Tri6: {0.12, 0.04}, mesh.Tri10: {0.06, 0.04}} {
		for i, spacings := range []int{18, 36} {
			s := irregular(shape, spacings, spacings).Mesh(build.Rectangle(0.5, 0.5))
			s.Isotropic(1e9, 0.3, 0.001)
			s.Symmetry(build.X, build.Y)
			s.Fix(s.On(build.X, 0.5), model.UZ, model.RX)
			s.Fix(s.On(build.Y, 0.5), model.UZ, model.RY)
			s.Load(model.Load{Kind: model.Pressure, Cells: s.Faces(), ValueAt: func(p [3]float64) [3]float64 {
				return [3]float64{math.Cos(math.Pi*p[0]) * math.Cos(math.Pi*p[1])}
			}})
			flat := slices.Clone(s.Mesh.Points)
			r := solve(t, s.Turn(tilt))
			worst := 0.0
			for point, node := range r.Frame.Nodes {
				sinX, cosX := math.Sincos(math.Pi * flat[node][0])
				sinY, cosY := math.Sincos(math.Pi * flat[node][1])
				q := r.field("shear_resultant").Row(point)
				worst = max(worst, math.Hypot(2*math.Pi*q[0]+sinX*cosY, 2*math.Pi*q[1]+cosX*sinY))
			}
			nearVector(t, fmt.Sprint("the worst error of ", shape, " with ", spacings, " spacings"), vec.V{X: worst}, vec.V{}, limits[i])
		}
	}
}

// Statics: a ring plate under a unit pressure has Q = (r₀² − r²)/2r, where r₀ is the radius of its free rim. Round the hole
// M varies as 1/r², though Q does not. The axes are radial, so they turn from node to node.
func TestShearForceRoundAHole(t *testing.T) {
	for shape, limit := range map[mesh.Shape]float64{mesh.Tri6: 0.35, mesh.Tri10: 0.15} {
		for _, free := range []float64{0.1, 1} {
			s := build.Grid{Shape: shape, U: 9, V: 6, Shake: 0.1}.Mesh(func(u, v float64) (vec.V, vec.V) {
				return build.Annulus(0, 1, 90*build.Degree)(0.1*math.Pow(10, u), v)
			})
			s.Isotropic(1e9, 0.3, 0.004)
			s.Sections[0].Orientation = &model.Orientation{Axes: &model.Axes{B: [3]float64{0, 0, 1}, Cylindrical: true}}
			s.Symmetry(build.X, build.Y)
			s.Clamp(s.Where(func(p vec.V) float64 { return p.Norm() - (1.1 - free) }))
			s.Pressure(1)
			r := solve(t, s)
			exact := func(radius float64) float64 { return (free*free - radius*radius) / (2 * radius) }
			worst, peak := 0.0, math.Abs(exact(1.1-free))
			for _, node := range s.All() {
				worst = max(worst, math.Abs(r.at("shear_resultant", node)[0]-exact(s.Point(node).Norm()))/peak)
			}
			nearVector(t, fmt.Sprint("the worst error of ", shape, " with the rim ", free, " free"), vec.V{X: worst}, vec.V{}, limit)
		}
	}
}

// Statics: loads in the plane of a cantilever add nothing to Q, although an offset gives them a moment about the
// mid-surface or the nodes, and a taper tilts the mid-surface.
func TestShearForceOfAnOffsetStrip(t *testing.T) {
	loads := map[string]func(s *build.Shell){
		"traction": func(s *build.Shell) { s.Traction(vec.V{X: 100}) },
		"weight": func(s *build.Shell) {
			s.Load(model.Load{Kind: model.Gravity, Cells: s.Faces(), Value: [3]float64{1000}})
		},
		"taper": func(s *build.Shell) {
			s.Sections[0].ThicknessAt = func(p [3]float64) float64 { return 0.1 - p[0]/200 }
			s.LineForce(s.On(build.X, 10), vec.V{X: 1000})
		},
	}
	for name, load := range loads {
		s := strip(mesh.Tri6, 12)
		s.Sections[0].Offset = 0.5
		s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
		load(s)
		node := s.At(vec.V{X: 5, Y: 0.5})[0]
		near(t, name+": Q1", solve(t, s.Turn(tilt)).at("shear_resultant", node)[0], 1, 0.03)
	}
}

// Statics: a cantilever under a transverse force has no N11, which a leaning director makes depend on Q.
func TestLeaningThinTriangles(t *testing.T) {
	s := build.Grid{Shape: mesh.Tri10, U: 16, V: 1}.Mesh(build.Rectangle(10, 1))
	s.Isotropic(1e6, 0, 0.2)
	s.Mirror(s.On(build.Y, 0, 1), build.Y)
	s.Clamp(s.On(build.X, 0))
	s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
	r := solve(t, lean(s, 0.6, 0))
	for _, node := range s.All() {
		nearVector(t, "N11", vec.V{X: r.at("stress_resultant", node)[0]}, vec.V{}, 0.05)
	}
}

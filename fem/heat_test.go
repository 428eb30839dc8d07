package fem_test

import (
	"math"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// A free body that is evenly heated keeps its shape, whatever its curvature, directors and offset: u = αT x.
func TestHeatedShellKeepsItsShape(t *testing.T) {
	t.Parallel()
	for _, element := range fem.Elements() {
		if strings.HasSuffix(element.Name, "-printed") || element.Name == "vu-quoc-kf0" { // they keep their flaws
			continue
		}
		for _, shape := range element.Shapes {
			for _, lean := range []float64{0, 0.4} {
				for _, kind := range []model.Kind{model.Static, model.Nonlinear} {
					if kind == model.Nonlinear && !element.Nonlinear {
						continue
					}
					s := build.Grid{Shape: shape, U: 2, V: 6 / build.Order(shape)}.Mesh(func(u, v float64) (vec.V, vec.V) {
						x, n := build.Cylinder(1, 0.5, math.Pi/2)(u, v)
						return x, n.Plus(lean, vec.V{X: u, Y: v * n.Z, Z: -v * n.Y})
					})
					s.Isotropic(2e5, 0.3, 0.02).Expansion = [3]float64{1e-5, 1e-5, 1e-5}
					s.Using(element.Name).Step().Kind = kind
					s.Step().Increments.First = 1
					s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: 10}}
					origin := vec.V{Z: 1}
					s.Clamp(s.At(origin))
					s.Fix(s.At(vec.V{X: 0.5, Z: 1}), model.UY)
					r, err := try(t, s.Model, fem.Options{})
					if err != nil {
						t.Error(element.Name, shape, lean, kind, err)
						continue
					}
					corner := r.vector("displacement", s.At(vec.V{Y: 1})[0])
					nearVector(t, element.Name+" "+shape.String()+": the free corner's motion", corner, vec.V{Y: 1e-4, Z: -1e-4}, 1e-6)
					if stress := r.deviation("von_mises", 0); !(stress <= 0.02) { // a thousandth of EαT
						t.Errorf("%s %v, lean %g: a stress of %g is left", element.Name, shape, lean, stress)
					}
				}
			}
		}
	}
}

// Statics: a cantilever under a transverse force has no normal force, however its directors lean.
func TestResultantsUnderSkewDirectors(t *testing.T) {
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad9, mesh.Tri6} {
		s := strip(shape, 4)
		for _, node := range s.All() {
			s.SetDirector(node, vec.V{X: 1, Z: 1})
		}
		s.LineForce(s.On(build.X, 10), vec.V{Z: 1})
		r := solve(t, s)
		if n, q := r.deviation("stress_resultant", 0), r.deviation("shear_resultant", 1, 0); !(n <= 1e-6 && q <= 1e-6) {
			t.Errorf("%v: N is off by %g, and Q by %g", shape, n, q)
		}
	}
}

package fem_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var shapes = fem.Elements()[0].Shapes

// result is a run's summary and frames. Its own frame is the last.
type result struct {
	*fem.Summary
	frame
	frames []frame
}

type frame struct{ *model.Frame }

func try(t *testing.T, m *model.Model, options fem.Options) (r result, err error) {
	t.Helper()
	r.Summary, err = fem.Solve(t.Context(), m, options, func(f *model.Frame) error {
		r.frame = frame{f}
		r.frames = append(r.frames, frame{f})
		return nil
	})
	return r, err
}

func solve(t *testing.T, s *build.Shell) result {
	t.Helper()
	r, err := try(t, s.Model, fem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (f frame) field(name string) *mesh.Field { return f.Mesh.Field(name, mesh.OnNodes) }

// at returns a field's row at the first point of a node.
func (f frame) at(name string, node int) []float64 {
	return f.field(name).Row(slices.Index(f.Nodes, node))
}

func (f frame) vector(name string, node int) vec.V { return vec.Of([3]float64(f.at(name, node))) }

// deviation returns the largest difference of a field from the same row at every point.
func (f frame) deviation(name string, want ...float64) (worst float64) {
	for i, value := range f.field(name).Values {
		worst = max(worst, math.Abs(value-want[i%len(want)]))
	}
	return worst
}

// strays returns the largest distance of a tilted shell's displacement from a motion that is given in the axes before the tilt.
func (f frame) strays(motion func(vec.V) vec.V) (worst float64) {
	for i, p := range f.Mesh.Points {
		u := vec.Of([3]float64(f.field("displacement").Row(i)))
		worst = max(worst, untilted(u).Sub(motion(untilted(vec.Of(p)))).Norm())
	}
	return worst
}

// reactions returns the sum of the reaction forces, their moment about the origin, and the sum of the reaction moments.
func (f frame) reactions() (sum, ofForces, ofMoments vec.V) {
	for i, p := range f.Mesh.Points {
		force := vec.Of([3]float64(f.field("reaction_force").Row(i)))
		sum = sum.Add(force)
		ofForces = ofForces.Add(vec.Of(p).Cross(force))
		ofMoments = ofMoments.Add(vec.Of([3]float64(f.field("reaction_moment").Row(i))))
	}
	return sum, ofForces, ofMoments
}

func (r result) warned(text string) bool {
	return slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, text) })
}

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %.9g, want %.9g within %g of it", what, got, want, relative)
	}
}

func nearVector(t *testing.T, what string, got, want vec.V, absolute float64) {
	t.Helper()
	if !(got.Sub(want).Norm() <= absolute) {
		t.Errorf("%s is %v, want %v within %g", what, got, want, absolute)
	}
}

func nearAll(t *testing.T, what string, got, want []float64, absolute float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= absolute }) {
		t.Errorf("%s is %.9g, want %.9g within %g", what, got, want, absolute)
	}
}

func atMost(t *testing.T, what string, got, limit float64) {
	t.Helper()
	if !(math.Abs(got) <= limit) {
		t.Errorf("%s is %.3g, want at most %g", what, got, limit)
	}
}

func eachShape(t *testing.T, test func(t *testing.T, shape mesh.Shape)) {
	t.Helper()
	for _, shape := range shapes {
		t.Run(shape.String(), func(t *testing.T) {
			t.Parallel()
			test(t, shape)
		})
	}
}

// tilt takes the global axes out of every coordinate plane.
var tilt = &model.Axes{A: [3]float64{2, 1, -2}, B: [3]float64{1, 3, 4}}

func tilted(v vec.V) vec.V { return vec.FrameOf(tilt.At([3]float64{})).Global(v) }

func untilted(v vec.V) vec.V { return vec.FrameOf(tilt.At([3]float64{})).Local(v) }

// shaken is a rectangle in the plane z = 0 with a small irregular mesh, and no section.
func shaken(shape mesh.Shape, length, width float64) *build.Shell {
	return build.Grid{Shape: shape, U: 3, V: 2, Shake: 0.2}.Mesh(build.Rectangle(length, width))
}

// strip is a cantilever 10 × 1 × 0.1 along x with EI = 100 and ν = 0, clamped at x = 0.
func strip(shape mesh.Shape, cells int) *build.Shell {
	s := build.Grid{Shape: shape, U: cells, V: 2}.Mesh(build.Rectangle(10, 1))
	s.Isotropic(1.2e6, 0, 0.1).Density = 1
	s.Clamp(s.On(build.X, 0))
	return s
}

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
		r.frame, r.frames = frame{f}, append(r.frames, frame{f})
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

func eachShape(t *testing.T, test func(t *testing.T, shape mesh.Shape)) {
	t.Helper()
	for _, shape := range shapes {
		t.Run(shape.String(), func(t *testing.T) {
			t.Parallel()
			test(t, shape)
		})
	}
}

// strip is a cantilever 10 × 1 × 0.1 along x with EI = 100 and ν = 0, clamped at x = 0.
func strip(shape mesh.Shape, cells int) *build.Shell {
	s := build.Grid{Shape: shape, U: cells, V: 2}.Mesh(build.Rectangle(10, 1))
	s.Isotropic(1.2e6, 0, 0.1).Density = 1
	s.Clamp(s.On(build.X, 0))
	return s
}

// Package stagetest sets up stages for tests, so that each part of the solver can be tried without the others.
package stagetest

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/internal/discrete"
	"github.com/lamina/lamina/fem/internal/faces"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// The strip as a beam.
const (
	Length   = 10
	Rigidity = 100 // EI
	LineMass = 0.1 // per length
)

// Strip returns a cantilever 10 × 1 × 0.1 along x, with ν = 0 and an irregular mesh, clamped at x = 0.
func Strip() *build.Shell {
	s := build.Grid{Shape: mesh.Quad9, U: 8, V: 2, Shake: 0.1}.Mesh(build.Rectangle(Length, 1))
	s.Isotropic(1.2e6, 0, 0.1).Density = 1
	s.Clamp(s.On(build.X, 0))
	return s
}

// Start returns the stage of a shell's first step, started from the undeformed shell, on one thread.
func Start(t *testing.T, s *build.Shell, needs system.Needs) *stage.Stage {
	t.Helper()
	r := &run.Run{Context: t.Context(), Model: s.Model, Threads: 1}
	solver := system.NewSolver(r)
	solver.Open(sparse.NewLDLT(1, func(float64) {}), run.SmallerModel)
	var x []vec.V
	for _, p := range s.Mesh.Points {
		x = append(x, vec.Of(p))
	}
	scene, err := stage.Builder{Run: r, Solver: solver, Blocks: []stage.BlockMaker{faces.New, discrete.NewMasses}}.Build(x)
	Must(t, err)
	st := stage.New(scene, stage.Plan{Needs: needs, Finite: s.Steps[0].LargeDisplacement()})
	Must(t, r.Errs.Err())
	Must(t, st.Start())
	return st
}

// Must ends a test that has met an error.
func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Near fails a test unless a number is within a share of what it should be.
func Near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %.9g, want %.9g within %g of it", what, got, want, share)
	}
}

// Package fem solves shell models.
package fem

import (
	"context"
	"io"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// Options tunes a run. The zero value is a good default.
type Options struct {
	Element string    // replaces the element of every face whose shape it fits
	Threads int       // 0 means one per core
	Matrix  io.Writer // receives the first constrained stiffness, in symmetric Matrix Market form
	MUMPS   *MUMPS    // hands factorisation and solution to MUMPS instead of the built-in solver
	Strains bool      // adds the fields strain_top, strain_bottom, shear_strain and normal

	Warn     func(diag.Error) // hears each warning as it arises
	Progress func(Progress)   // hears when a phase begins, and how far a long one has come
}

// MUMPS says how to start the lamina-mumps worker.
type MUMPS struct {
	Launcher  []string // the command that starts the ranks, such as mpirun -np 8; nil runs one rank
	Worker    string   // its path; "" looks beside this program, then on PATH
	OutOfCore string   // a folder in which to keep the factor, or ""
}

// Progress says what a run is doing.
type Progress struct {
	Step     int     // index into the model's steps
	Phase    string  // "order", "assemble", "factor", "solve" or "recover"
	Fraction float64 // of the phase; 0 at its start

	Nodes, Elements, Equations int // the model's size
}

// Failure is the error of a sound input whose analysis failed: it is singular, does not converge or does not fit in memory.
type Failure struct {
	Step    int // index into the model's steps
	Message string
}

// Error returns the message.
func (f *Failure) Error() string { return f.Message }

// Solve runs the model's steps and hands each frame to emit as it converges. It does not change the model,
// whose functions it may call from several goroutines at once.
//
// The error is a diag.List if the model is wrong, a *Failure if the analysis failed, or whatever
// ctx or emit gave. The summary is never nil, and covers what was done.
func Solve(ctx context.Context, m *model.Model, options Options, emit func(*model.Frame) error) (*Summary, error) {
	a := newAnalysis(ctx, m, options, emit)
	return a.finish(a.solve())
}

// Check does all that Solve does short of solving.
func Check(ctx context.Context, m *model.Model, options Options) (*Summary, error) {
	a := newAnalysis(ctx, m, options, nil)
	return a.finish(a.check())
}

// Element describes a formulation that can be picked by name.
type Element struct {
	Name        string
	Shapes      []mesh.Shape
	Nonlinear   bool // it works in nonlinear and buckling steps
	Description string
}

// Elements lists the formulations.
func Elements() (elements []Element) {
	for _, f := range shell.Catalogue() {
		elements = append(elements, Element{f.Name, f.Shapes, f.Nonlinear, f.Description})
	}
	return elements
}

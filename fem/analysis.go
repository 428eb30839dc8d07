package fem

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/discrete"
	"github.com/lamina/lamina/fem/internal/faces"
	"github.com/lamina/lamina/fem/internal/mumps"
	"github.com/lamina/lamina/fem/internal/output"
	"github.com/lamina/lamina/fem/internal/procedure"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// blocks is the table of the kinds of element, in the order in which they are assembled.
func blocks() []stage.BlockMaker {
	return []stage.BlockMaker{faces.New, discrete.NewMasses}
}

// observers is the table of what writes a frame.
func observers(options Options) []output.Observer {
	return []output.Observer{&output.Shell{Strains: options.Strains}}
}

// analysis takes a model through its steps, and holds what each leaves to the next.
type analysis struct {
	run     *run.Run
	options Options
	emit    func(*model.Frame) error
	start   time.Time
	summary Summary

	solver  *system.Solver
	builder stage.Builder
	output  *output.Output

	scene  *stage.Scene
	last   *stage.Stage // the last general step
	shapes shapes
}

func newAnalysis(ctx context.Context, m *model.Model, options Options, emit func(*model.Frame) error) *analysis {
	a := &analysis{options: options, emit: emit, start: time.Now(), summary: Summary{Steps: []StepSummary{}}}
	a.run = &run.Run{Context: ctx, Model: m, Threads: options.Threads, OnWarning: options.Warn, OnProgress: a.progress}
	if options.Threads <= 0 {
		a.run.Threads = runtime.GOMAXPROCS(0)
	}
	a.solver = system.NewSolver(a.run)
	a.solver.Export = options.Matrix
	a.builder = stage.Builder{Run: a.run, Solver: a.solver, Blocks: blocks(), Family: options.Element}
	a.output = &output.Output{Emit: a.send, Shape: a.keepShape}
	return a
}

func (a *analysis) check() error {
	first, loose, err := a.prepare()
	if err := cmp.Or(err, loose); err != nil {
		return err
	}
	if err := a.openSolver(); err != nil {
		return err
	}
	return first.System.Analyse()
}

func (a *analysis) solve() error {
	st, _, err := a.prepare() // a loose step fails in its turn, so that those before it keep their results
	if err != nil {
		return err
	}
	if err := a.openSolver(); err != nil {
		return err
	}
	for a.run.Step = range a.run.Model.Steps {
		a.summary.addStep(a.step())
		if a.run.Step > 0 {
			st, err = a.handOver()
			if err != nil {
				return err
			}
		}
		p, _ := procedure.For(st.Step) // prepare has refused a step without one
		if err := a.perform(st, func(st *stage.Stage) error { return p.Solve(st, a.output) }); err != nil {
			return err
		}
	}
	return nil
}

// step returns the one in hand.
func (a *analysis) step() *model.Step { return &a.run.Model.Steps[a.run.Step] }

// perform solves a stage, which if general becomes the last.
func (a *analysis) perform(st *stage.Stage, solve func(*stage.Stage) error) error {
	defer st.Stop()
	if err := st.Start(); err != nil {
		return err
	}
	if err := solve(st); err != nil {
		return err
	}
	if st.Step.General() {
		a.last = st
	}
	return nil
}

func (a *analysis) openSolver() error {
	m, threads := a.options.MUMPS, a.run.Threads
	if m == nil {
		ldlt := sparse.NewLDLT(threads, func(fraction float64) { a.progress(run.Factor, fraction) })
		a.solver.Open(ldlt, run.SmallerModel+", or --solver mumps, which spreads the factor over machines or keeps it on disk")
		return nil
	}
	worker, err := mumps.New(mumps.Config{Launcher: m.Launcher, Worker: m.Worker, OutOfCore: m.OutOfCore, Threads: threads})
	if err != nil {
		return diag.List{{Message: err.Error()}}
	}
	a.solver.Open(worker, "launch ranks on more machines, or keep the factor on disk with --out-of-core")
	return nil
}

// send enters a frame in the summary, and emits it.
func (a *analysis) send(frame *model.Frame, applied vec.V) error {
	a.solver.Reserved = 0
	a.summary.addFrame(frame, applied)
	if a.emit == nil {
		return nil
	}
	defer a.run.Time(run.Write).Stop()
	return a.emit(frame)
}

func (a *analysis) progress(phase run.Phase, fraction float64) {
	if a.options.Progress != nil {
		a.options.Progress(Progress{a.run.Step, phase.String(), fraction, a.summary.Nodes, a.summary.Elements, a.summary.Equations})
	}
}

// finish ends an analysis that has come to some error, or to none.
func (a *analysis) finish(err error) (*Summary, error) {
	err = cmp.Or(err, a.solver.Close())
	if failure, ok := errors.AsType[*run.Failure](err); ok {
		err = &Failure{failure.Step, failure.Message}
	}
	summary := a.summary
	summary.FactorNonzeros = a.solver.Nonzeros
	summary.Warnings = append([]string{}, a.run.Warnings...)
	summary.Seconds = secondsOf(a.run)
	summary.Seconds.Total = time.Since(a.start).Seconds()
	return &summary, err
}

package verify

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
)

// analysis is a model, built when it is needed, and what is to be read from its solution.
type analysis struct {
	build   func() build.Problem
	probes  []probe
	expects func(error) bool // if set, picks the errors that are a result, for the probes to see

	solved chan struct{} // closed once values and err are set
	values []float64     // one per probe
	err    error
}

func analyse(shell func() *build.Shell) *analysis {
	return pose(func() build.Problem { return build.Problem{Shell: shell()} })
}

func pose(problem func() build.Problem) *analysis { return &analysis{build: problem} }

func (a *analysis) solve(ctx context.Context) {
	defer close(a.solved)
	a.err = ctx.Err()
	if a.err != nil {
		return
	}
	p := a.build()
	a.values, a.err = a.measure(ctx, p, p.Model)
}

// measure solves a model, which is the problem's own or a copy with its nodes in the same order, and reads the probes.
func (a *analysis) measure(ctx context.Context, p build.Problem, m *model.Model) (values []float64, err error) {
	s := &solution{Problem: p}
	s.summary, err = fem.Solve(ctx, m, fem.Options{Threads: 1}, func(f *model.Frame) error {
		s.frames = append(s.frames, f)
		s.frame = f
		return nil
	})
	s.failed = err != nil
	if s.failed && (a.expects == nil || !a.expects(err)) {
		return nil, err
	}
	for _, p := range a.probes {
		values = append(values, p.read(s))
	}
	return values, nil
}

// reading is one probe of one analysis.
type reading struct {
	*analysis
	probe int
}

// quantity is a number that is known once some analyses are solved.
type quantity struct {
	needs   []reading
	value   func(needs []float64) float64
	formula string // the value in print, with a # for each of needs in turn
}

func (a *analysis) read(p probe) quantity {
	a.probes = append(a.probes, p)
	return quantity{[]reading{{a, len(a.probes) - 1}}, func(x []float64) float64 { return x[0] }, "#"}
}

// answer is the one result of a problem.
func answer(problem func() build.Problem) quantity {
	return pose(problem).read(probe{
		read: func(s *solution) float64 { return s.Answer(s.frame) },
		says: func(l *legend) string { return l.motion(l.Weights) },
	})
}

// singular is 1 if the solver reports that it cannot solve the model, and otherwise 0.
func singular(shell func() *build.Shell) quantity {
	return failure(shell, "the analysis fails, with exit status 3", func(err error) bool { return errors.As(err, new(*fem.Failure)) })
}

// refusal is 1 if the solver refuses the model for a reason, and 0 if it solves it.
func refusal(shell func() *build.Shell, reason string) quantity {
	return failure(shell, `the model is refused with the words "`+reason+`"`, func(err error) bool { return strings.Contains(err.Error(), reason) })
}

func failure(shell func() *build.Shell, how string, expects func(error) bool) quantity {
	a := analyse(shell)
	a.expects = expects
	return a.read(described("1 if "+how+", and otherwise 0", func(s *solution) float64 {
		if s.failed {
			return 1
		}
		return 0
	}))
}

// derive is a function of other quantities. Its formula has a # for each of them in turn.
func derive(formula string, f func(x []float64) float64, from ...quantity) (q quantity) {
	between := strings.Split(formula, "#")
	q.formula = between[0]
	for i, part := range from {
		q.needs = append(q.needs, part.needs...)
		if part.formula != "#" {
			part.formula = "(" + part.formula + ")"
		}
		q.formula += part.formula + between[i+1]
	}
	q.value = func(needs []float64) float64 {
		x := make([]float64, len(from))
		for i, part := range from {
			x[i] = part.value(needs[:len(part.needs)])
			needs = needs[len(part.needs):]
		}
		return f(x)
	}
	return q
}

func (q quantity) over(unit float64) quantity {
	return derive("# / "+precise(unit), func(x []float64) float64 { return x[0] / unit }, q)
}

func (q quantity) size() quantity {
	return derive("|#|", func(x []float64) float64 { return math.Abs(x[0]) }, q)
}

func ratio(a, b quantity) quantity {
	return derive("# / #", func(x []float64) float64 { return x[0] / x[1] }, a, b)
}

func discrepancy(a, b quantity) quantity {
	return derive("|# / # - 1|", func(x []float64) float64 { return math.Abs(x[0]/x[1] - 1) }, a, b)
}

// from evaluates the quantity, given each analysis's values.
func (q quantity) from(values func(*analysis) []float64) float64 {
	x := make([]float64, len(q.needs))
	for i, r := range q.needs {
		x[i] = values(r.analysis)[r.probe]
	}
	return q.value(x)
}

func (q quantity) await() (float64, error) {
	var err error
	for _, a := range q.needs {
		<-a.solved
		if err == nil {
			err = a.err
		}
	}
	if err != nil {
		return math.NaN(), err
	}
	return q.from(func(a *analysis) []float64 { return a.values }), nil
}

// Package mumps is a sparse.Solver that hands factorisation and solution to MUMPS, in the ranks of cmd/lamina-mumps.
package mumps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/lamina/lamina/fem/internal/order"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/internal/mumpswire"
	"github.com/lamina/lamina/internal/vec"
)

// Config says how to start the worker.
type Config struct {
	Launcher  []string // the command that starts the ranks, such as mpirun -np 8; nil runs one rank
	Worker    string   // its path; "" looks beside this program, then on PATH
	OutOfCore string   // a folder in which to keep the factor, or ""
	Threads   int      // for the ranks of each host to share; 0 means one per core
}

type solver struct {
	config   Config
	job      *job // nil until the first analysis, and after a failure
	pattern  *sparse.Pattern
	scale    []float64 // MUMPS factors S A S, with this diagonal S
	factored bool
}

// New checks that the worker, the launcher and the folder exist. The ranks start at the first Analyse, and run until
// Close, a cancellation or a failure of one of them. The solver's methods must not be called concurrently.
//
// MUMPS does not give its pivots, so Factor reports Pivots.Smallest as 1, or a *sparse.SingularError for a pivot
// below about 1e-14 of its diagonal entry.
func New(config Config) (sparse.Solver, error) {
	if err := config.resolve(); err != nil {
		return nil, err
	}
	return &solver{config: config}, nil
}

func (s *solver) Analyse(ctx context.Context, p *sparse.Pattern) (sparse.Analysis, error) {
	n := p.Equations()
	s.pattern = p
	s.scale = make([]float64, n)
	s.factored = false
	if n == 0 {
		return sparse.Analysis{}, nil
	}
	places, err := eliminationPlaces(ctx, p, s.config.Threads)
	if err == nil && s.job == nil {
		s.job, err = start(ctx, s.config)
	}
	if err != nil {
		return sparse.Analysis{}, err
	}
	shape := sparse.NewMatrix(p)
	entries := 0
	for range shape.Entries() {
		entries++
	}
	reply, err := s.call(ctx, mumpswire.Request{Op: mumpswire.Analyse, Equations: n, Entries: entries}, nil, func(c *mumpswire.Conn) {
		for _, place := range places {
			c.PutWord(uint64(place + 1))
		}
		for e := range shape.Entries() {
			c.PutWord(uint64(e.Row+1)<<32 | uint64(e.Column+1))
		}
	})
	return sparse.Analysis{Nonzeros: reply.Nonzeros, Flops: reply.Flops, Bytes: reply.Bytes + 8*int64(n)}, err
}

// eliminationPlaces returns the place of each equation in a nested dissection.
// Debian's MUMPS has neither METIS nor Scotch to make one.
func eliminationPlaces(ctx context.Context, p *sparse.Pattern, threads int) ([]int32, error) {
	sizes := make([]int32, len(p.First)-1)
	for b := range sizes {
		sizes[b] = p.First[b+1] - p.First[b]
	}
	blocks, err := order.NestedDissection(ctx, p.Start, p.Neighbours, sizes, cmp.Or(threads, runtime.GOMAXPROCS(0)))
	p.Postpone(blocks)
	places := make([]int32, p.Equations())
	next := int32(0)
	for _, b := range blocks {
		for i := p.First[b]; i < p.First[b+1]; i++ {
			places[i] = next
			next++
		}
	}
	return places, err
}

func (s *solver) Factor(ctx context.Context, a *sparse.Matrix) (sparse.Pivots, error) {
	if !a.Equal(s.pattern) {
		panic("mumps: the matrix is not on the pattern analysed")
	}
	s.factored = false
	for e := range a.Entries() {
		if !vec.Finite(e.Value) {
			return sparse.Pivots{}, &sparse.SingularError{Equation: e.Column}
		}
	}
	// A diagonal near 1 makes the test for null pivots blind to units. Powers of two bring no round-off.
	a.Diagonal(s.scale)
	for i, d := range s.scale {
		_, exponent := math.Frexp(d)
		s.scale[i] = math.Ldexp(1, -(exponent >> 1))
	}
	reply, err := s.call(ctx, mumpswire.Request{Op: mumpswire.Factor}, nil, func(c *mumpswire.Conn) {
		for e := range a.Entries() {
			c.PutFloat(e.Value * s.scale[e.Row] * s.scale[e.Column])
		}
	})
	if err != nil {
		return sparse.Pivots{}, err
	}
	if reply.Null > 0 {
		return sparse.Pivots{}, &sparse.SingularError{Equation: reply.Null - 1}
	}
	s.factored = true
	return sparse.Pivots{Negative: reply.Negative, Smallest: 1}, nil
}

func (s *solver) Solve(ctx context.Context, x []float64) error {
	n := len(s.scale)
	if len(x) == 0 {
		return nil
	}
	if !s.factored {
		return errors.New("MUMPS holds no factor to solve with")
	}
	if len(x)%n != 0 {
		panic("mumps: the vectors do not fit the matrix")
	}
	_, err := s.call(ctx, mumpswire.Request{Op: mumpswire.Solve, Vectors: len(x) / n}, x, func(c *mumpswire.Conn) {
		for i, v := range x {
			c.PutFloat(v * s.scale[i%n])
		}
	})
	for i := range x {
		x[i] *= s.scale[i%n]
	}
	return err
}

// call sends a request and the arrays that put writes, and reads the reply and the results.
func (s *solver) call(ctx context.Context, request mumpswire.Request, results []float64, put func(*mumpswire.Conn)) (mumpswire.Reply, error) {
	if len(s.scale) == 0 {
		return mumpswire.Reply{}, nil
	}
	if s.job == nil {
		return mumpswire.Reply{}, errors.Join(ctx.Err(), errors.New("the MUMPS worker is not running"))
	}
	reply, err := s.job.call(ctx, request, results, put)
	if err != nil {
		s.job = nil
		return reply, err
	}
	return reply, explain(reply)
}

func (s *solver) Close() error {
	j := s.job
	s.job, s.factored = nil, false
	if j == nil {
		return nil
	}
	return j.quit()
}

// explain returns the error in a reply, if any. The codes are those of "Error diagnostics" in the MUMPS users' guide.
func explain(reply mumpswire.Reply) error {
	advice := "look the code up in the MUMPS users' guide"
	switch reply.Code {
	case -5, -7, -13, -19:
		advice = "a rank ran out of memory; use more hosts, or --out-of-core"
	case -8, -9, -11, -12, -14, -15, -17, -20:
		advice = "its work space stayed too small, though it was grown many times; use fewer ranks for each host"
	case -6, -10:
		advice = "the matrix is singular; check the supports"
	case -51:
		advice = "the model is too large for a MUMPS built with 32-bit integers"
	case -90:
		advice = "it could not write or read the factor; check the space and permissions of the --out-of-core folder"
	}
	if reply.Code >= 0 {
		return nil
	}
	return fmt.Errorf("MUMPS failed with INFOG(1) = %d, INFOG(2) = %d: %s", reply.Code, reply.Detail, advice)
}

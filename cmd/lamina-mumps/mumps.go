//go:build mumps

package main

/*
#cgo LDFLAGS: -ldmumps
#include <stdlib.h>
#include <dmumps_c.h>
*/
import "C"

import (
	"slices"
	"unsafe"

	"github.com/lamina/lamina/internal/mumpswire"
)

// The phases of MUMPS.
const (
	jobEnd     = -2
	jobStart   = -1
	jobAnalyse = 1
	jobFactor  = 2
	jobSolve   = 3
)

// nullPivot is the size below which a pivot marks a mechanism, in a matrix that Lamina has scaled to a diagonal near 1.
// It lies between round-off and the 1e-13 of a sound but very thin shell.
const nullPivot = 1e-14

// mostSpare is the spare work space, in per cent, beyond which more will not help.
const mostSpare = 1e5

type index = C.MUMPS_INT

// solver is an instance of MUMPS. Its arrays are in C's memory, since MUMPS keeps pointers to them, and only the host has any.
type solver struct {
	id                    *C.DMUMPS_STRUC_C
	places, rows, columns []index
	values, b, x          []float64
}

func newSolver(world communicator, scratch string) *solver {
	s := &solver{id: (*C.DMUMPS_STRUC_C)(C.calloc(1, C.sizeof_DMUMPS_STRUC_C))}
	s.id.comm_fortran = index(world)
	s.id.sym = 2 // symmetric and perhaps indefinite
	s.id.par = 1 // the host works too
	s.run(jobStart)

	for control, value := range map[int]index{
		1: 0, 2: 0, 3: 0, 4: 0, // print nothing
		6: 0, 7: 1, 12: 1, // take Lamina's order as it is
		8:  0,  // and its scaling
		13: 1,  // factor the root without ScaLAPACK, which would not count its negative pivots
		14: 20, // per cent of spare work space
		24: 1,  // detect null pivots
	} {
		*s.icntl(control) = value
	}
	s.id.cntl[3-1] = -nullPivot // negative makes it absolute
	if scratch != "" {
		*s.icntl(22) = 1
		for i := range min(len(scratch), len(s.id.ooc_tmpdir)-1) {
			s.id.ooc_tmpdir[i], s.id.ooc_tmpdir[i+1] = C.char(scratch[i]), 0
		}
	}
	return s
}

// icntl and infog count from 1, as the manual does.
func (s *solver) icntl(i int) *index { return &s.id.icntl[i-1] }
func (s *solver) infog(i int) int    { return int(s.id.infog[i-1]) }

func (s *solver) run(job index) {
	s.id.job = job
	C.dmumps_c(s.id)
}

// reallocate replaces an array in C's memory by one of n items, and returns its start.
func reallocate[T any](array *[]T, n int) *T {
	if n != len(*array) {
		C.free(unsafe.Pointer(unsafe.SliceData(*array)))
		*array = unsafe.Slice((*T)(C.malloc(C.size_t(n)*C.size_t(unsafe.Sizeof(*new(T))))), n)
	}
	return unsafe.SliceData(*array)
}

func (s *solver) resize(equations, entries int) {
	s.id.n = index(equations)
	s.id.nnz = C.MUMPS_INT8(entries)
	s.id.perm_in = reallocate(&s.places, equations)
	s.id.irn = reallocate(&s.rows, entries)
	s.id.jcn = reallocate(&s.columns, entries)
	s.id.a = (*C.double)(reallocate(&s.values, entries))
}

func (s *solver) resizeVectors(vectors int) {
	s.id.nrhs = index(vectors)
	s.id.lrhs = s.id.n
	reallocate(&s.b, vectors*int(s.id.n))
	s.id.rhs = (*C.double)(reallocate(&s.x, len(s.b)))
}

// grow doubles the spare work space, and reports true, after the errors for which the manual prescribes that.
// Every rank sees the same error, so all decide alike.
func (s *solver) grow() bool {
	if !slices.Contains([]int{-8, -9, -11, -12, -14, -15, -17, -20}, s.infog(1)) || *s.icntl(14) > mostSpare {
		return false
	}
	*s.icntl(14) *= 2
	return true
}

// bytes is the analysis's estimate of what this rank will need to factor, with the host's copy of the values.
func (s *solver) bytes() int64 {
	megabytes := s.id.info[15-1]
	if *s.icntl(22) == 1 {
		megabytes = s.id.info[17-1]
	}
	return 1e6*int64(megabytes) + 8*int64(len(s.values))
}

func (s *solver) factor() {
	s.run(jobFactor)
	for s.grow() {
		s.run(jobFactor)
	}
}

// solve sets x from b. Its work space is what the factorisation left, so more of it means factoring again.
func (s *solver) solve() {
	for {
		copy(s.x, s.b)
		s.run(jobSolve)
		if !s.grow() {
			return
		}
		s.factor()
		if s.infog(1) < 0 {
			return
		}
	}
}

// reply describes the outcome of the last phase.
func (s *solver) reply(op mumpswire.Op) mumpswire.Reply {
	r := mumpswire.Reply{Code: s.infog(1), Detail: s.infog(2)}
	switch {
	case r.Code < 0:
	case op == mumpswire.Analyse:
		r.Nonzeros = int64(s.infog(20))
		r.Flops = float64(s.id.rinfog[0])
		if r.Nonzeros < 0 { // then it counts millions
			r.Nonzeros *= -1e6
		}
	case op == mumpswire.Factor:
		r.Negative = s.infog(12)
		if nulls := s.infog(28); nulls > 0 {
			r.Null = int(slices.Min(unsafe.Slice(s.id.pivnul_list, nulls)))
		}
	}
	return r
}

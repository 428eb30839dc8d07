package sparse

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/lamina/lamina/fem/internal/memory"
)

// Border gives the last unknowns p of a pattern in terms of its equations q, a row for each: (q, p) = E q, or C (q, p) = 0.
// A matrix H over all the unknowns then stands for EᵀH E, which would be dense if it were formed.
//
// The unknowns p have blocks of their own. A row may refer to those of later blocks, and the pattern must couple its block to
// all that it refers to.
type Border [][]Term

// Term is a multiple of an unknown.
type Term struct {
	Unknown int32
	Value   float64
}

// spare holds the work space of Apply between calls.
var spare = sync.Pool{New: func() any { return new([]float64) }}

// Apply sets y = EᵀH E x for vectors of n equations stored one after another. multiply sets y = H x likewise.
func (b Border) Apply(y, x []float64, n int, multiply func(y, x []float64)) {
	if len(b) == 0 {
		multiply(y, x)
		return
	}
	all := n + len(b)
	work := spare.Get().(*[]float64)
	defer spare.Put(work)
	*work = memory.Resize(*work, 2*all)
	z, hz := (*work)[:all], (*work)[all:]
	for v := 0; v < len(x); v += n {
		copy(z, x[v:v+n])
		for i, row := range slices.Backward(b) {
			sum := 0.0
			for _, t := range row {
				sum += t.Value * z[t.Unknown]
			}
			z[n+i] = sum
		}
		multiply(hz, z)
		for i, row := range b {
			force := hz[n+i]
			for _, t := range row {
				hz[t.Unknown] += t.Value * force
			}
		}
		copy(y[v:v+n], hz)
	}
}

// borderEntries yields C, with its rows numbered after all the unknowns.
func (p *Pattern) borderEntries() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for i, row := range p.Border {
			for _, t := range row {
				if !yield(Entry{p.unknowns() + i, int(t.Unknown), -t.Value}) {
					return
				}
			}
			if !yield(Entry{p.unknowns() + i, p.Equations() + i, 1}) {
				return
			}
		}
	}
}

// bordered factors EᵀH E by way of the sparse matrix [H Cᵀ; C 0], which has a multiplier μ for each row of the border
// (theory.md, "Wide rows").
// That has the same negative eigenvalues, and one more for each row (Gould, "On practical conditions for the existence
// and uniqueness of solutions to the general equality quadratic programming problem", 1985).
//
// A solver that does not pivot could not pass its zeros. So its unknowns are μ′ and p′, where μ = μ′/s and p = s (p′ − μ′):
//
//	⎡0  1 ⎤ becomes ⎡s²h − 2  1 − s²h⎤
//	⎣1  h ⎦         ⎣1 − s²h    s²h  ⎦,  with a scale s for which s²h ≤ 1.
//
// Each block holds its μ′ and then its p′, and may come anywhere in the order. Before it its p are held at zero, and after
// it its rows are met. So no pivot is zero, unless those rows are all that supports some equations which have been
// eliminated by then. The pattern's Late blocks must see to that.
type bordered struct {
	Solver
	pattern *Pattern // without a border; nil if the matrices have none to begin with
	matrix  *Matrix
	n       int     // equations
	block   []int32 // of each unknown of pattern
	images  []image // of each row of the border
	x       []float64
}

// image says where μ′ and p′ are.
type image struct {
	multiplier, pivot int32
	scale             float64
	equation          int // that stands for the row in a report
}

// Bordered makes a solver take matrices that have a Border too.
func Bordered(solver Solver) Solver { return &bordered{Solver: solver} }

func (s *bordered) Analyse(ctx context.Context, p *Pattern) (Analysis, error) {
	*s = bordered{Solver: s.Solver, n: p.Equations()}
	if len(p.Border) == 0 {
		return s.Solver.Analyse(ctx, p)
	}
	s.pattern = &Pattern{First: make([]int32, len(p.First)), Start: p.Start, Neighbours: p.Neighbours, Late: p.Late}
	for b := range p.blocks() {
		first, size := s.pattern.First[b], int32(p.size(b))
		if int(p.First[b]) >= s.n {
			for i := range size {
				s.images = append(s.images, image{multiplier: first + i, pivot: first + size + i})
			}
			size *= 2
		}
		s.pattern.First[b+1] = first + size
		for range size {
			s.block = append(s.block, b)
		}
	}
	cost, err := s.Solver.Analyse(ctx, s.pattern)
	cost.Bytes += s.pattern.Bytes()
	return cost, err
}

func (s *bordered) Factor(ctx context.Context, a *Matrix) (Pivots, error) {
	if s.pattern == nil {
		return s.Solver.Factor(ctx, a)
	}
	if s.matrix == nil {
		s.matrix = NewMatrix(s.pattern)
	}
	s.scale(a)
	s.load(a)
	pivots, err := s.Solver.Factor(ctx, s.matrix)
	if singular, ok := errors.AsType[*SingularError](err); ok {
		return Pivots{}, &SingularError{s.equation(singular.Equation)}
	} else if err != nil {
		return Pivots{}, err
	}
	pivots.Negative = pivots.Negative - len(s.images)
	pivots.Equation = s.equation(pivots.Equation)
	if pivots.Negative < 0 { // only round-off can have given a multiplier the wrong sign
		return Pivots{}, &SingularError{pivots.Equation}
	}
	return pivots, nil
}

// equation returns the equation that stands for an unknown of the pattern.
func (s *bordered) equation(unknown int) int {
	for _, im := range s.images {
		if unknown == int(im.multiplier) || unknown == int(im.pivot) {
			return im.equation
		}
	}
	return unknown
}

// scale sets each s² to the flexibility of its row, as the diagonal has it, or less if the pivot itself is stiffer.
func (s *bordered) scale(a *Matrix) {
	stiffness := make([]float64, a.unknowns())
	a.storedDiagonal(stiffness)
	stiffest := 0.0
	for i, d := range stiffness {
		stiffness[i] = math.Abs(d)
		stiffest = max(stiffest, stiffness[i])
	}
	for i, row := range slices.Backward(a.Border) {
		im, flexibility, most := &s.images[i], 0.0, 0.0
		for _, t := range row {
			if k := stiffness[t.Unknown]; k > 0 {
				flexibility += t.Value * t.Value / k
			}
			if math.Abs(t.Value) > most && int(t.Unknown) < s.n {
				most = math.Abs(t.Value)
				im.equation = int(t.Unknown)
			}
		}
		// No eigenvalue of a block of H, scaled by its diagonal, is above its size.
		k := float64(a.size(s.block[im.pivot])) * stiffness[s.n+i]
		if flexibility > 0 {
			k += 1 / flexibility
		}
		stiffness[s.n+i] = cmp.Or(k, stiffest, 1)
		im.scale = 1 / math.Sqrt(stiffness[s.n+i])
	}
}

// load sets the matrix that is factored.
func (s *bordered) load(a *Matrix) {
	m := s.matrix
	m.Zero()
	for b := range a.blocks() {
		s.loadBlock(a, b, b, a.diagonal[b], m.diagonal[b])
		for link := a.Start[b]; link < a.Start[b+1]; link++ {
			if c := a.Neighbours[link]; c > b {
				s.loadBlock(a, b, c, a.coupling[link], m.coupling[link])
			}
		}
	}
	for e := range a.borderEntries() {
		im := s.images[e.Row-a.unknowns()]
		s.couple(im.multiplier, e.Column, e.Value/im.scale)
	}
}

// loadBlock takes a block of H, whose values start at from, to the block of the matrix that starts at to.
func (s *bordered) loadBlock(a *Matrix, b, c int32, from, to int) {
	rows, columns := a.size(b), a.size(c)
	values, into := a.Values[from:][:rows*columns], s.matrix.Values[to:]
	if int(a.First[c]) < s.n {
		copy(into, values)
		return
	}
	for i := range rows {
		for j, im := range s.images[int(a.First[c])-s.n:][:columns] {
			value := values[i*columns+j] * im.scale
			if b == c && j < i {
				value = values[j*columns+i] * im.scale
			}
			if row := int(a.First[b]) + i; row >= s.n {
				value *= -s.images[row-s.n].scale
				into[(rows+i)*2*columns+j], into[(rows+i)*2*columns+columns+j] = value, -value
			}
			into[i*2*columns+j], into[i*2*columns+columns+j] = -value, value
		}
	}
}

// couple adds an entry between a multiplier μ′ and an unknown of H, and its mirror image.
func (s *bordered) couple(multiplier int32, unknown int, value float64) {
	if unknown < s.n {
		s.add(multiplier, int32(unknown), value)
		return
	}
	im := s.images[unknown-s.n]
	s.add(multiplier, im.multiplier, -im.scale*value)
	s.add(multiplier, im.pivot, im.scale*value)
}

// add adds a value at (i, j) and at (j, i).
func (s *bordered) add(i, j int32, value float64) {
	i, j = min(i, j), max(i, j)
	m, b, c := s.matrix, s.block[i], s.block[j]
	at := m.diagonal[b]
	if c != b {
		at = m.coupling[m.link(b, c)]
	} else if i == j {
		value *= 2
	}
	m.Values[at+int(i-m.First[b])*m.size(c)+int(j-m.First[c])] += value
}

func (s *bordered) Solve(ctx context.Context, x []float64) error {
	if s.pattern == nil {
		return s.Solver.Solve(ctx, x)
	}
	all := len(s.block)
	for batch := range slices.Chunk(x, maxColumns*s.n) {
		columns := len(batch) / s.n
		s.x = memory.Resize(s.x, columns*all)
		for c := range columns {
			copy(s.x[c*all:], batch[c*s.n:][:s.n])
			clear(s.x[c*all+s.n : (c+1)*all])
		}
		if err := s.Solver.Solve(ctx, s.x); err != nil {
			return err
		}
		for c := range columns {
			copy(batch[c*s.n:][:s.n], s.x[c*all:])
		}
	}
	return nil
}

package system

import (
	"iter"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/eigen"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/sparse"
)

// unassembled is a matrix that is applied piece by piece.
type unassembled struct {
	members []*member
	element func(w *worker, directions []element.Direction) // stores an element's force along each direction
	others  iter.Seq[*motion.Piece]                         // may be nil
}

// multiply adds to each force, over all degrees of freedom, the product of a matrix with a direction.
func (s *System) multiply(forces [][]float64, a unassembled, directions []element.Direction) error {
	commit := func(w *worker) { w.commitVectors(forces...) }
	err := s.each(a.members, func(w *worker) { a.element(w, directions) }, commit)
	s.eachOther(a.others, func(w *worker, p *motion.Piece) { w.addProducts(p.Nodes, p.K, directions) }, commit)
	return err
}

// product returns the product with a matrix as the equations see it.
func (s *System) product(a unassembled) eigen.Product {
	const batch = 8 // the vectors that share one pass over the elements
	n, total := s.Constraints.Equations(), s.State.Nodes.Total()
	return func(y, x []float64) error {
		directions := make([]element.Direction, min(batch, len(x)/n))
		forces := make([][]float64, len(directions))
		for len(x) > 0 {
			directions = directions[:min(batch, len(x)/n)]
			for i := range directions {
				directions[i].Y = memory.Resize(directions[i].Y, total)
				s.Constraints.Expand(directions[i].Y, x[i*n:][:n], 0, 0)
				forces[i] = memory.Resize(forces[i], total)
				clear(forces[i])
			}
			if err := s.multiply(forces, a, directions); err != nil {
				return err
			}
			for i := range directions {
				s.reduce(y[:n], nil, forces[i])
				x, y = x[n:], y[n:]
			}
		}
		return nil
	}
}

// Momenta returns M y for some motions y, over all degrees of freedom, the supported ones too.
func (s *System) Momenta(motions []element.Direction) ([][]float64, error) {
	momenta := make([][]float64, len(motions))
	for i := range momenta {
		momenta[i] = s.NewVector()
	}
	mass := func(w *worker, motions []element.Direction) { w.addProducts(w.own(), w.work().Mass(), motions) }
	return momenta, s.multiply(momenta, unassembled{members: s.members, element: mass}, motions)
}

// Lend hands K and the sparse solver to a search for modes, which leaves another factor in it.
func (s *System) Lend() (sparse.Solver, *sparse.Matrix) {
	s.solver.factored = 0
	return s.solver.sparse, s.solver.k
}

// ByStrains tells the search for modes how to apply the symmetric part of the tangent by way of the strains, which
// keeps the digits that its entries lose.
func (s *System) ByStrains() eigen.Option {
	forces := func(w *worker, directions []element.Direction) {
		w.along(directions, func(k int, e element.Stiff) { w.addVector(w.own(), k, e.Force()) })
	}
	tangent := s.product(unassembled{s.stiff, forces, s.othersInTangent()})
	skew := s.TangentSkew()
	symmetric := func(y, x []float64) error {
		if err := tangent(y, x); err != nil || skew == nil {
			return err
		}
		part := make([]float64, len(y))
		err := skew(part, x)
		dense.Axpy(y, -1, part)
		return err
	}
	return eigen.ByStrains(symmetric, s.loss())
}

// TangentSkew returns the product with the skew part of the tangent, or nil if it has none.
func (s *System) TangentSkew() eigen.Product {
	if s.solver.skew.none() {
		return nil
	}
	n := s.Constraints.Equations()
	return func(y, x []float64) error {
		for at := 0; at < len(x); at += n {
			s.solver.skew.mulVec(y[at:at+n], x[at:at+n])
		}
		return nil
	}
}

// GeometricSkew returns the product with the skew part of G, which Geometric leaves out. Only loads have any.
func (s *System) GeometricSkew(r Response) eigen.Product {
	forces := func(w *worker, directions []element.Direction) {
		if w.loaded() {
			g, _ := w.perturb(r.Direction).Geometric()
			w.addProducts(w.own(), keepSkew(g), directions)
		}
	}
	others := func(yield func(*motion.Piece) bool) {
		for p := range s.others(loading.Blend{Rate: 1}, r.Multipliers) {
			if p.Skew && !yield(&motion.Piece{Nodes: p.Nodes, K: keepSkew(p.K)}) {
				return
			}
		}
	}
	return s.product(unassembled{s.stiff, forces, others})
}

// keepSkew overwrites the square part of a matrix with its skew part.
func keepSkew(k dense.Matrix) dense.Matrix {
	for i := range k.Rows {
		for j := range i + 1 {
			half := (k.At(i, j) - k.At(j, i)) / 2
			k.Set(i, j, half)
			k.Set(j, i, -half)
		}
	}
	return k
}

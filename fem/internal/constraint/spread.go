package constraint

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/memory"
)

// spread is the wide rows of U whose pivots are on the shell. Such a pivot has only a small share in its row: to close
// a gap by itself it would move by that gap times the number of nodes, and a force read from it would have as many times
// the round-off. So gaps and forces are shared among all the row's unknowns by least squares, with the weights W that
// make rotations comparable with translations.
type spread struct {
	rows   []int32
	norms  []float64    // the diagonal of U W² Uᵀ
	shifts [2][]float64 // y₀ and y₁ where there is no pivot; empty without rows
	z      []float64    // work space over all degrees of freedom
}

// Spread reports whether any wide row has its pivot on the shell. Reduce then needs the forces at all nodes to find
// the multipliers, and not only those at the pivots.
func (e *Elimination) Spread() bool { return len(e.spread.rows) > 0 }

// spreadGaps finds the spread rows, and the least motion W² Uᵀλ that closes their gaps or follows their rates.
func (e *Elimination) spreadGaps() {
	s := &e.spread
	s.rows, s.norms = s.rows[:0], s.norms[:0]
	for _, i := range e.wide {
		r := &e.reduced[i]
		if r.pivot < 0 || e.bare[e.node[r.pivot]] {
			continue
		}
		norm := e.squareWeight(r.pivot)
		for _, u := range r.upper {
			norm += e.squareWeight(u.index) * u.value * u.value
		}
		s.rows, s.norms = append(s.rows, i), append(s.norms, norm)
	}
	if !e.Spread() {
		return
	}
	n := len(e.node)
	s.z = memory.Resize(s.z, n)
	gaps := make([]float64, len(s.rows))
	for c := range s.shifts {
		for k, i := range s.rows {
			gaps[k] = e.reduced[i].gap[c]
		}
		s.shifts[c] = memory.Resize(s.shifts[c], n)
		e.scatter(s.shifts[c], e.solveNormal(gaps))
		e.clearPivots(s.shifts[c])
	}
}

// fitForces corrects the forces f of the spread rows so that Uᵀf fits best, given what they leave of r. It spoils r.
func (e *Elimination) fitForces(f, r []float64) {
	if !e.Spread() {
		return
	}
	e.clearPivots(r)
	for dof := range r {
		r[dof] *= e.squareWeight(int32(dof))
	}
	work := make([]float64, len(e.spread.rows))
	e.gather(work, r)
	for k, change := range e.solveNormal(work) {
		f[e.spread.rows[k]] += change
	}
}

// solveNormal returns λ, where U W² Uᵀλ = g, by conjugate gradients. It spoils g. It need not converge, since it only
// chooses among answers that are the same but for round-off.
func (e *Elimination) solveNormal(g []float64) []float64 {
	const (
		steps     = 100   // one block of rows takes as many as it has rows, and blocks that lie apart take little more
		reduction = 1e-10 // below one over the square of the number of nodes, by which an error here can grow
	)
	s := &e.spread
	lambda := make([]float64, len(g))
	direction := make([]float64, len(g))
	image := make([]float64, len(g))
	var first, last float64
	for step := range steps {
		size := 0.0
		for k, norm := range s.norms {
			size += g[k] * g[k] / norm
		}
		if step == 0 {
			first, last = size, size
		}
		if !(size > reduction*reduction*first) {
			break
		}
		for k, norm := range s.norms {
			direction[k] = g[k]/norm + size/last*direction[k]
		}
		e.scatter(s.z, direction)
		e.gather(image, s.z)
		length := size / dense.Dot(direction, image)
		dense.Axpy(lambda, length, direction)
		dense.Axpy(g, -length, image)
		last = size
	}
	return lambda
}

// scatter sets z = W² Uᵀλ.
func (e *Elimination) scatter(z, lambda []float64) {
	clear(z)
	for k, i := range e.spread.rows {
		r := &e.reduced[i]
		z[r.pivot] += lambda[k]
		for _, u := range r.upper {
			z[u.index] += lambda[k] * u.value
		}
	}
	for dof := range z {
		z[dof] *= e.squareWeight(int32(dof))
	}
}

// gather sets g = U z.
func (e *Elimination) gather(g, z []float64) {
	for k, i := range e.spread.rows {
		r := &e.reduced[i]
		sum := z[r.pivot]
		for _, u := range r.upper {
			sum += u.value * z[u.index]
		}
		g[k] = sum
	}
}

func (e *Elimination) squareWeight(dof int32) float64 { return e.weight(dof, e.weight(dof, 1)) }

func (e *Elimination) clearPivots(y []float64) {
	for i := range e.reduced {
		if pivot := e.reduced[i].pivot; pivot >= 0 {
			y[pivot] = 0
		}
	}
}

// shift returns y₀ and y₁ at a degree of freedom.
func (e *Elimination) shift(dof int32) [2]float64 {
	switch j := e.rowOf[dof]; {
	case j >= 0:
		return e.reduced[j].shift
	case e.Spread():
		return [2]float64{e.spread.shifts[0][dof], e.spread.shifts[1][dof]}
	}
	return [2]float64{}
}

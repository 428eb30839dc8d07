package fem

import (
	"iter"
	"math"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/sparse"
	"github.com/lamina/lamina/internal/parallel"
	"github.com/lamina/lamina/internal/vec"
)

// worker is one goroutine's scratch space, and what it has computed of its batch of faces.
type worker struct {
	shell.Work
	element     shell.Element
	transformer constraint.Transformer
	y           []float64
	axes        []vec.Frame

	matrices []entry // for the equations
	vectors  []entry // for all degrees of freedom
	nodes    []int32
	values   []float64
	results  []shell.Nodal
	exerted  []shell.Exerted
	total    vec.Resultant
	flaw     flaw
	move     float64
}

// entry is a worker's nodes[from:to] and its values from at, to be added to the target'th matrix or vector.
type entry struct{ from, to, at, target int }

// flaw is the worst found in a state, and the face where it is.
type flaw struct {
	shell.Flaw
	face int
}

// eachFace calls compute on every face, in parallel, and then commit on each batch in turn. So sums come out the same
// for any number of threads.
func (st *stage) eachFace(compute func(w *worker, face int), commit func(w *worker, from, to int)) error {
	return parallel.Ordered(st.ctx, st.workers, len(st.s.Faces), 64, func(w *worker, from, to int) error {
		w.reset()
		for face := from; face < to; face++ {
			compute(w, face)
		}
		return nil
	}, commit)
}

func (w *worker) reset() {
	w.matrices, w.vectors, w.nodes, w.values, w.results = w.matrices[:0], w.vectors[:0], w.nodes[:0], w.values[:0], w.results[:0]
	w.exerted = w.exerted[:0]
	w.total, w.flaw, w.move = vec.Resultant{}, flaw{}, 0
}

// elementOf returns a face in the stage's state, under its loads.
func (st *stage) elementOf(w *worker, face int) *shell.Element {
	e := &w.element
	st.s.Element(e, &st.s.Faces[face], &st.state)
	st.loads.Apply(e, face)
	if st.preload != nil {
		st.preload.Apply(e, face)
	}
	if st.condensed != nil {
		e.Condensed = st.condensed[st.condensedAt[face]:st.condensedAt[face+1]]
	}
	if st.inner != nil {
		e.Deformed, e.Inner = true, st.inner[st.innerAt[face]:st.innerAt[face+1]]
	}
	if st.stress != nil {
		e.Stress = st.stress[st.stressAt[face]:st.stressAt[face+1]]
	}
	return e
}

// direction is a change y of all degrees of freedom, with the weights of the residual and of its rate.
type direction struct {
	y    []float64
	a, b float64
}

// gather returns the part of a direction that some nodes see.
func (w *worker) gather(layout *motion.Layout, nodes []int32, d direction) []float64 {
	w.y = w.y[:0]
	for _, node := range nodes {
		w.y = append(w.y, layout.Of(d.y, node)...)
	}
	w.y = append(w.y, d.a, d.b)
	return w.y
}

// perturb takes a face along a direction.
func (st *stage) perturb(w *worker, face int, d direction) {
	w.Perturb(st.elementOf(w, face), w.gather(st.state.Layout, st.s.Faces[face].Nodes, d))
}

// begin starts an entry, whose values the caller appends.
func (w *worker) begin(nodes []int32, target int) entry {
	w.nodes = append(w.nodes, nodes...)
	return entry{len(w.nodes) - len(nodes), len(w.nodes), len(w.values), target}
}

func (w *worker) addVector(nodes []int32, values []float64) {
	w.vectors, w.values = append(w.vectors, w.begin(nodes, 0)), append(w.values, values...)
}

// addPiece stores a piece: its symmetric and skew parts as the equations see them, and its two columns.
func (w *worker) addPiece(constraints *constraint.Elimination, p *motion.Piece, stiff bool) {
	if stiff {
		blocks, k := w.transformer.Transform(constraints, p)
		w.addMatrix(blocks, k, p.Skew)
	}
	for column := p.K.Rows; column < p.K.Cols; column++ {
		w.vectors = append(w.vectors, w.begin(p.Nodes, column-p.K.Rows))
		for i := range p.K.Rows {
			w.values = append(w.values, p.K.At(i, column))
		}
	}
}

func (w *worker) addMatrix(blocks []int32, k dense.Matrix, skew bool) {
	w.matrices = append(w.matrices, w.begin(blocks, 0))
	for i := range k.Rows {
		w.values = append(w.values, k.Row(i)...)
	}
	if !skew {
		return
	}
	symmetric, part, largest := len(w.values)-k.Rows*k.Rows, w.begin(blocks, 1), 0.0
	for i := range k.Rows {
		for j, value := range k.Row(i) {
			half := (value - k.At(j, i)) / 2
			w.values[symmetric+i*k.Rows+j] -= half
			w.values, largest = append(w.values, half), max(largest, math.Abs(half))
		}
	}
	if largest > 0 {
		w.matrices = append(w.matrices, part)
	}
}

// commitVectors adds a worker's vectors to their targets.
func (st *stage) commitVectors(w *worker, targets ...[]float64) {
	for _, e := range w.vectors {
		values := w.values[e.at:]
		for _, node := range w.nodes[e.from:e.to] {
			sum := st.state.Of(targets[e.target], node)
			for i := range sum {
				sum[i] += values[i]
			}
			values = values[len(sum):]
		}
	}
}

// assemble sums the pieces of the faces and some others into a matrix, and their columns into rhs.
// Only the tangent keeps its skew part. It returns the worst flaw of the state.
func (st *stage) assemble(m *sparse.Matrix, ofFace func(w *worker, face int) (k dense.Matrix, symmetric bool), others iter.Seq[*motion.Piece]) (worst flaw, err error) {
	defer st.begin("assemble", &st.analysis.summary.Seconds.Assemble).stop()
	commit := func(w *worker, _, _ int) {
		for _, e := range w.matrices {
			blocks, n := w.nodes[e.from:e.to], 0
			for _, block := range blocks {
				n += int(st.constraints.Sizes[block])
			}
			if e.target == 0 {
				m.Add(blocks, w.values[e.at:], n)
			} else if m == st.system.k {
				st.system.skew.add(st.constraints, m.Pattern, blocks, w.values[e.at:], n)
			}
		}
		st.commitVectors(w, st.rhs[0], st.rhs[1])
		if w.flaw.Flaw > worst.Flaw {
			worst = w.flaw
		}
	}
	err = st.eachFace(func(w *worker, face int) {
		k, symmetric := ofFace(w, face)
		w.addPiece(st.constraints, &motion.Piece{Nodes: st.s.Faces[face].Nodes, K: k, Skew: !symmetric}, true)
		if w.Flaw() > w.flaw.Flaw {
			w.flaw = flaw{w.Flaw(), face}
		}
	}, commit)
	w := st.workers[0]
	for p := range others {
		w.reset()
		w.addPiece(st.constraints, p, !zero(p.K.Slice(0, p.K.Rows, 0, p.K.Rows)))
		commit(w, 0, 0)
	}
	return worst, err
}

func zero(k dense.Matrix) bool {
	for i := range k.Rows {
		for _, value := range k.Row(i) {
			if value != 0 {
				return false
			}
		}
	}
	return true
}

// others yields the pieces of the nodal loads and the constraints. Their stiffness is that of a times the loads,
// b times their rates, and the multipliers.
func (st *stage) others(a, b float64, multipliers []float64) iter.Seq[*motion.Piece] {
	return func(yield func(*motion.Piece) bool) {
		for p := range st.loads.Pieces(&st.state, a, b, &st.piece) {
			if !yield(p) {
				return
			}
		}
		if st.preload != nil {
			for p := range st.preload.Pieces(&st.state, a, b, &st.piece) {
				if !yield(p) {
					return
				}
			}
		}
		if multipliers == nil {
			return
		}
		for i, part := range st.constraints.Parts() {
			if multipliers[i] != 0 && part.Stiffness(&st.state, multipliers[i], &st.piece) && !yield(&st.piece) {
				return
			}
		}
	}
}

// othersInTangent yields their share of the tangent. Without stress they have columns only.
func (st *stage) othersInTangent() iter.Seq[*motion.Piece] {
	if st.stress == nil {
		return st.others(0, 0, nil)
	}
	return st.others(1, 0, st.multipliers)
}

// residual sets unbalance to [K r r′] along a direction, with also called on every face.
// If that is nil and not all is wanted, it is right only at the nodes that constraints hold.
func (st *stage) residual(d direction, all bool, also func(w *worker, face int), commit func(w *worker, from, to int)) error {
	clear(st.unbalance)
	all = all || st.constraints.Spread()
	err := st.eachFace(func(w *worker, face int) {
		nodes := st.s.Faces[face].Nodes
		wanted := all || !st.constraints.Free(nodes)
		if wanted || also != nil {
			st.perturb(w, face, d)
		}
		if wanted {
			w.addVector(nodes, w.Force())
		}
		if also != nil {
			also(w, face)
		}
	}, func(w *worker, from, to int) {
		if st.commitVectors(w, st.unbalance); commit != nil {
			commit(w, from, to)
		}
	})
	w := st.workers[0]
	for p := range st.othersInTangent() {
		w.reset()
		y := w.gather(st.state.Layout, p.Nodes, d)
		w.vectors = append(w.vectors, w.begin(p.Nodes, 0))
		for i := range p.K.Rows {
			w.values = append(w.values, dense.Dot(p.K.Row(i), y))
		}
		st.commitVectors(w, st.unbalance)
	}
	return err
}

// sumLoads returns the resultant of the step's own loads, at a times their factors plus b times their rates.
func (st *stage) sumLoads(a, b float64) (total vec.Resultant, err error) {
	st.loads.Sum(&st.state, a, b, &total)
	err = st.eachFace(func(w *worker, face int) {
		if st.loads.OnFace(face) {
			w.SumLoads(st.elementOf(w, face), a, b, &w.total)
		}
	}, func(w *worker, _, _ int) {
		total = vec.Resultant{Force: total.Force.Add(w.total.Force), Moment: total.Moment.Add(w.total.Moment), Size: total.Size + w.total.Size}
	})
	return total, err
}

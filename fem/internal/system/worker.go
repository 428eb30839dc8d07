package system

import (
	"math"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/parallel"
	"github.com/lamina/lamina/internal/vec"
)

// batchSize is how many elements a worker computes before it adds them up: enough to hide the wait for its turn,
// and few enough for their matrices to stay in the cache.
const batchSize = 64

// worker is one goroutine's scratch space, and what it has computed of its batch of elements.
type worker struct {
	sys    *System
	works  []element.Work // for each member
	member *member        // with i, the element in hand
	i      int

	setting     element.Setting
	transformer constraint.Transformer
	y           []float64
	watchers    []element.Watcher

	matrices []entry // over the equations
	vectors  []entry // over all degrees of freedom
	nodes    []int32
	values   []float64
	loads    vec.Resultant
	flaw     element.Flaw
	strain   float64
}

// entry is a worker's nodes[from:to] and its values from at, to be added to the target'th matrix or vector.
type entry struct{ from, to, at, target int }

// The targets among matrices.
const (
	toSymmetric = iota
	toSkew
)

func newWorker(s *System) *worker {
	w := &worker{sys: s}
	for _, p := range s.members {
		w.works = append(w.works, p.block.NewWork())
	}
	return w
}

// each calls compute on every element of some members, in parallel, and commit, unless that is nil, on each batch in turn.
// So sums come out the same for any number of threads.
func (s *System) each(members []*member, compute, commit func(w *worker)) error {
	for _, p := range members {
		computeBatch := func(w *worker, from, to int) error {
			w.reset()
			w.member = p
			for w.i = from; w.i < to; w.i++ {
				compute(w)
			}
			return nil
		}
		commitBatch := func(w *worker, _, _ int) {
			if commit != nil {
				commit(w)
			}
		}
		if err := parallel.Ordered(s.run.Context, s.workers, p.block.Len(), batchSize, computeBatch, commitBatch); err != nil {
			return err
		}
	}
	return nil
}

// reset starts a batch, in the system's present state and under its loads.
func (w *worker) reset() {
	s := w.sys
	w.setting = element.Setting{Nodes: &s.State.Nodes, Loads: s.Loads, Deformed: s.State.Deformed}
	w.matrices = w.matrices[:0]
	w.vectors = w.vectors[:0]
	w.nodes = w.nodes[:0]
	w.values = w.values[:0]
	w.loads = vec.Resultant{}
	w.flaw = element.Flaw{}
	w.strain = 0
}

// own returns the nodes of the element in hand.
func (w *worker) own() []int32 { return w.member.block.Nodes(w.i) }

// loaded reports whether the element in hand bears any of the step's own loads.
func (w *worker) loaded() bool { return w.member.block.Loaded(w.i, w.setting.Loads.Own) }

// work selects the element in hand.
func (w *worker) work() element.Work {
	work := w.works[w.member.index]
	work.Select(w.i, &w.setting, w.sys.memory(w.member, w.i))
	return work
}

// stiff is work for an element of a stiff member.
func (w *worker) stiff() element.Stiff { return w.work().(element.Stiff) }

// perturb selects the element in hand and takes it along a direction.
func (w *worker) perturb(d element.Direction) element.Stiff {
	e := w.stiff()
	if d.Y == nil {
		e.Observe()
	} else {
		e.Perturb(w.gather(w.own(), d))
	}
	return e
}

// along takes the element in hand along each of some directions in turn.
func (w *worker) along(directions []element.Direction, visit func(k int, e element.Stiff)) {
	e := w.perturb(directions[0])
	for k, d := range directions {
		if k > 0 {
			e.Redirect(w.gather(w.own(), d))
		}
		visit(k, e)
	}
}

// gather returns the part of a direction that some nodes see.
func (w *worker) gather(nodes []int32, d element.Direction) []float64 {
	w.y = w.y[:0]
	for _, node := range nodes {
		w.y = append(w.y, w.sys.State.Nodes.Of(d.Y, node)...)
	}
	w.y = append(w.y, d.Residual, d.Rate)
	return w.y
}

// begin starts an entry, whose values the caller appends.
func (w *worker) begin(nodes []int32, target int) entry {
	w.nodes = append(w.nodes, nodes...)
	return entry{len(w.nodes) - len(nodes), len(w.nodes), len(w.values), target}
}

func (w *worker) addVector(nodes []int32, target int, values []float64) {
	w.vectors = append(w.vectors, w.begin(nodes, target))
	w.values = append(w.values, values...)
}

// addProduct stores the vector k y.
func (w *worker) addProduct(nodes []int32, target int, k dense.Matrix, y []float64) {
	w.vectors = append(w.vectors, w.begin(nodes, target))
	for i := range k.Rows {
		w.values = append(w.values, dense.Dot(k.Row(i)[:len(y)], y))
	}
}

// addProducts stores the product of the square part of a matrix with each direction.
func (w *worker) addProducts(nodes []int32, k dense.Matrix, directions []element.Direction) {
	for target, d := range directions {
		w.addProduct(nodes, target, k, w.gather(nodes, d)[:k.Rows])
	}
}

// addPiece stores a piece: its square part as the equations see it, and then its columns.
func (w *worker) addPiece(p *motion.Piece) {
	blocks, k := w.transformer.Transform(w.sys.Constraints, p)
	w.addMatrix(blocks, k, p.Skew)
	w.addColumns(p)
}

// addColumns stores a piece's r and r′, if it has them.
func (w *worker) addColumns(p *motion.Piece) {
	for column := p.K.Rows; column < p.K.Cols; column++ {
		w.vectors = append(w.vectors, w.begin(p.Nodes, column-p.K.Rows))
		for i := range p.K.Rows {
			w.values = append(w.values, p.K.At(i, column))
		}
	}
}

// addMatrix stores a matrix, or if it may have a skew part, that and the symmetric one.
func (w *worker) addMatrix(blocks []int32, k dense.Matrix, skew bool) {
	symmetric := w.begin(blocks, toSymmetric)
	w.matrices = append(w.matrices, symmetric)
	for i := range k.Rows {
		w.values = append(w.values, k.Row(i)...)
	}
	if !skew {
		return
	}
	rest := w.begin(blocks, toSkew)
	largest := 0.0
	for i := range k.Rows {
		for j, value := range k.Row(i) {
			half := (value - k.At(j, i)) / 2
			w.values[symmetric.at+i*k.Rows+j] -= half
			w.values = append(w.values, half)
			largest = max(largest, math.Abs(half))
		}
	}
	if largest > 0 {
		w.matrices = append(w.matrices, rest)
	}
}

// commitVectors adds the worker's vectors to their targets.
func (w *worker) commitVectors(targets ...[]float64) {
	for _, e := range w.vectors {
		values := w.values[e.at:]
		for _, node := range w.nodes[e.from:e.to] {
			sum := w.sys.State.Nodes.Of(targets[e.target], node)
			for i := range sum {
				sum[i] += values[i]
			}
			values = values[len(sum):]
		}
	}
}

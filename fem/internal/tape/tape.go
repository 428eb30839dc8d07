// Package tape differentiates a formula twice, by recording how it was evaluated. Gradients go forwards with the values,
// and the Hessian of any weighted sum of the results follows from one sweep backwards.
//
// A value is held as an initial one and its change, so that a small change keeps all its digits.
package tape

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
)

// Var is a value on a tape.
type Var int32

// The constants, which cost nothing to calculate with.
const (
	Zero Var = iota
	One
)

// Term is a number times two values.
type Term struct {
	scale float64
	a, b  Var
}

// Scale returns s a.
func (a Var) Scale(s float64) Term { return Term{s, a, One} }

// Times returns a b. Hessian is fastest when many terms share their first factor.
func (a Var) Times(b Var) Term { return Term{1, a, b} }

// Scale returns s t.
func (t Term) Scale(s float64) Term { return Term{s * t.scale, t.a, t.b} }

// Tape is the record of one evaluation. Reset starts it, in the storage of the last.
type Tape struct {
	unknowns  int
	values    []value
	gradients []float64 // a row for each value
	steps     []step

	weights     []float64
	rowOf       []int
	left, right dense.Matrix
}

type value struct{ initial, change float64 }

// step is the share of a and b in a result, with the derivatives ∂/∂a, ∂/∂b and ∂²/∂a∂b.
type step struct {
	result, a, b Var
	da, db, dab  float64
}

// Reset empties the tape, for functions of so many unknowns.
func (t *Tape) Reset(unknowns int) {
	t.unknowns, t.values, t.gradients, t.steps = unknowns, t.values[:0], t.gradients[:0], t.steps[:0]
	t.Input(0, 0)
	t.Input(1, 0)
}

// Input adds a value whose Gradient is zero until the caller fills it.
func (t *Tape) Input(initial, change float64) Var {
	v := Var(len(t.values))
	t.values = append(t.values, value{initial, change})
	t.gradients = slices.Grow(t.gradients, t.unknowns)[:len(t.gradients)+t.unknowns]
	clear(t.Gradient(v))
	return v
}

// Initial returns the initial value of v.
func (t *Tape) Initial(v Var) float64 { return t.values[v].initial }

// Change returns the value of v less its initial one.
func (t *Tape) Change(v Var) float64 { return t.values[v].change }

// Value returns the value of v.
func (t *Tape) Value(v Var) float64 { return t.values[v].initial + t.values[v].change }

// Gradient returns the derivatives of v. The slice is good until the next value is added.
func (t *Tape) Gradient(v Var) []float64 { return t.gradients[int(v)*t.unknowns:][:t.unknowns] }

// Sum returns the sum of the terms.
func (t *Tape) Sum(terms ...Term) Var {
	sum := Zero
	for _, term := range terms {
		if term.scale == 0 || term.a == Zero || term.b == Zero {
			continue
		}
		if sum == Zero {
			sum = t.Input(0, 0)
		}
		s, a, b := term.scale, t.values[term.a], t.values[term.b]
		t.values[sum].initial += s * a.initial * b.initial
		t.values[sum].change += s * (a.change*(b.initial+b.change) + a.initial*b.change)
		t.record(step{sum, term.a, term.b, s * (b.initial + b.change), s * (a.initial + a.change), s})
	}
	return sum
}

// InverseRoot returns 1/√a.
func (t *Tape) InverseRoot(a Var) Var {
	x := t.Value(a)
	root, initial := math.Sqrt(x), math.Sqrt(t.Initial(a))
	v := t.Input(1/initial, -t.Change(a)/(root*initial*(root+initial)))
	t.record(step{v, a, a, -0.25 / (x * root), -0.25 / (x * root), 0.375 / (x * x * root)}) // half for each of the two places of a
	return v
}

func (t *Tape) record(s step) {
	t.steps = append(t.steps, s)
	if s.a > One {
		dense.Axpy(t.Gradient(s.result), s.da, t.Gradient(s.a))
	}
	if s.b > One {
		dense.Axpy(t.Gradient(s.result), s.db, t.Gradient(s.b))
	}
}

// Hessian adds the second derivatives of Σ weightᵢ resultᵢ to h, as far as the inputs are linear in the unknowns.
// It returns the derivative of that sum with respect to each value: an input that is not linear lacks that many times
// its own Hessian.
func (t *Tape) Hessian(h dense.Matrix, results []Var, weights []float64) []float64 {
	t.weights = append(t.weights[:0], make([]float64, len(t.values))...)
	t.rowOf = append(t.rowOf[:0], make([]int, len(t.values))...)
	for i, v := range results {
		t.weights[v] += weights[i]
	}

	// Half the Hessian is Σ ∇a ⊗ ∇b over the products. Those with the same a share a row of the two factors.
	left := t.left.Reshape(len(t.values), t.unknowns)
	right := t.right.Reshape(len(t.values), t.unknowns)
	rows := 0
	for _, s := range slices.Backward(t.steps) {
		weight := t.weights[s.result]
		t.weights[s.a] += weight * s.da
		t.weights[s.b] += weight * s.db
		if s.a <= One || s.b <= One {
			continue
		}
		if t.rowOf[s.a] == 0 {
			copy(left.Row(rows), t.Gradient(s.a))
			clear(right.Row(rows))
			rows++
			t.rowOf[s.a] = rows
		}
		dense.Axpy(right.Row(t.rowOf[s.a]-1), weight*s.dab, t.Gradient(s.b))
	}
	if rows > 0 {
		left = left.Slice(0, rows, 0, t.unknowns)
		right = right.Slice(0, rows, 0, t.unknowns)
		h = h.Slice(0, t.unknowns, 0, t.unknowns)
		dense.MulTransAdd(h, left, right)
		dense.MulTransAdd(h, right, left)
	}
	return t.weights
}

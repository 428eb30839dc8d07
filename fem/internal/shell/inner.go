package shell

import "github.com/lamina/lamina/internal/vec"

// innerState is Element.Inner unpacked. A formulation stores only the parts that it has, in this order.
type innerState struct {
	u        vec.V        // of the inner node, if it has a position
	rotation vec.Rotation // of its director
	enhanced [4]float64   // the strain parameters
}

// The lengths of the first two parts when they are stored.
const displacementSize, rotationSize = 3, 4

func (f *Formulation) hasInnerPosition() bool { return f.positions > f.Shape.Nodes() }
func (f *Formulation) hasInnerDirector() bool { return f.directors > f.Shape.Nodes() }

// innerUnknowns returns the number of unknowns that the kernel condenses.
func (f *Formulation) innerUnknowns() int {
	n := f.Shape.Nodes()
	return 3*(f.positions-n) + 2*(f.directors-n) + f.enhanced
}

// InnerSize returns the length of Element.Inner.
func (f *Formulation) InnerSize() int {
	n := f.Shape.Nodes()
	return displacementSize*(f.positions-n) + rotationSize*(f.directors-n) + f.enhanced
}

// inner unpacks e.Inner.
func (e *Element) inner() (state innerState) {
	from := e.Inner
	if len(from) == 0 {
		return state
	}
	if e.hasInnerPosition() {
		state.u = vec.Of([displacementSize]float64(from))
		from = from[displacementSize:]
	}
	if e.hasInnerDirector() {
		state.rotation = vec.RotationOf([rotationSize]float64(from))
		from = from[rotationSize:]
	}
	copy(state.enhanced[:], from[:e.enhanced])
	return state
}

// setInner packs a state into e.Inner.
func (e *Element) setInner(state innerState) {
	to := e.Inner
	if e.hasInnerPosition() {
		state.u.Store(to)
		to = to[displacementSize:]
	}
	if e.hasInnerDirector() {
		*(*[rotationSize]float64)(to) = state.rotation.Array()
		to = to[rotationSize:]
	}
	copy(to[:e.enhanced], state.enhanced[:])
}

// innerNode returns the inner node in the element's state.
func (e *Element) innerNode() Node {
	node, state := e.placeInner(e.Nodes), e.inner()
	a, b := node.D.Unit().Triad()
	node.U, node.Turn = state.u, state.rotation.Change(node.D)
	node.Axes = [3]vec.V{state.rotation.Apply(a), state.rotation.Apply(b)}
	node.Rotations = 2
	return node
}

// advanceInner moves the inner unknowns along the direction.
func (w *Work) advanceInner() {
	state, last := w.inner(), len(w.Nodes)
	if w.hasInnerPosition() {
		state.u = state.u.Add(vec.Of([3]float64(w.y[w.columns[last].u:])))
	}
	if w.hasInnerDirector() {
		turn := vec.Combine(w.y[w.columns[last].rotation:][:2], w.nodes[last].Axes[:])
		state.rotation = state.rotation.Then(vec.Exp(turn))
	}
	for i, change := range w.y[w.n-w.enhanced : w.n] {
		state.enhanced[i] += change
	}
	w.setInner(state)
}

package rigid

import (
	"cmp"
	"iter"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// Gauges yields a basis of some motions, each with a row that removes it and that a state meets. The rows of one body share their source.
//
// A row keeps the mean of the displacements along its motion. But a turn that forces at the nodes hold or topple must keep
// their moment at zero, as the true solution does, so that is its row. The forces may be nil.
func Gauges(motions []Motion, state *motion.State, forces []vec.V) iter.Seq2[Motion, constraint.Row] {
	return func(yield func(Motion, constraint.Row) bool) {
		for group := range byBody(motions) {
			source := &constraint.Source{Name: "the removal of a free motion"}
			hinged := len(group) == 1
			for m, stiffness := range principal(group, state, forces) {
				terms := m.mean(state)
				// Supports that take a resultant have their part in the moment too, unless they cannot move.
				if stiffness != 0 && (hinged || m.balanced(state, forces)) {
					terms = m.moment(state, forces)
				}
				lead := slices.MaxFunc(terms, func(a, b constraint.Linear) int { return cmp.Compare(a.Along.Norm(), b.Along.Norm()) })
				row := constraint.Row{Linear: terms, Node: lead.Node, Rotation: lead.Rotation, Source: source}
				row.Target = row.Value(state)
				if !yield(m, row) {
					return
				}
			}
		}
	}
}

// mean returns the terms of ∫ v·u dA over the faces, or for an idle motion those of its dot product with the nodes' own.
func (m Motion) mean(state *motion.State) (terms []constraint.Linear) {
	for node, v := range m.Velocities(state) {
		radius := m.places[m.bodies.of[node]].radius
		switch {
		case m.Idle():
			terms = append(terms, constraint.Linear{Node: node, Along: v.Linear})
			if v.Angular != (vec.V{}) {
				terms = append(terms, constraint.Linear{Node: node, Rotation: true, Along: v.Angular.Scale(radius * radius)})
			}
		case !m.bodies.s.Bare[node]:
			terms = append(terms, constraint.Linear{Node: node, Along: v.Linear.Scale(m.bodies.area(node) / (radius * radius))})
		}
	}
	return terms
}

// moment returns the terms of Σ (f × ω)·u, the change of the forces' moment about the motion's axis.
func (m Motion) moment(state *motion.State, forces []vec.V) (terms []constraint.Linear) {
	for node, v := range m.Velocities(state) {
		if along := forces[node].Cross(v.Angular); along != (vec.V{}) {
			terms = append(terms, constraint.Linear{Node: node, Along: along})
		}
	}
	return terms
}

// balanced reports whether the forces on the nodes that move sum to nothing.
func (m Motion) balanced(state *motion.State, forces []vec.V) bool {
	var sum vec.V
	var size float64
	for node := range m.Velocities(state) {
		sum = sum.Add(forces[node])
		size = size + forces[node].Norm()
	}
	return sum.Norm() <= leastStiffness*size
}

// area returns a node's even share of its faces.
func (b *Bodies) area(node int32) (area float64) {
	for _, corner := range b.s.CornersAt(node) {
		f := &b.s.Faces[corner.Face]
		x := func(i int) vec.V { return b.s.X[f.Nodes[i%f.Shape.Corners()]] }
		area += x(2).Sub(x(0)).Cross(x(3).Sub(x(1))).Norm() / 2 / float64(len(f.Sectors))
	}
	return area
}

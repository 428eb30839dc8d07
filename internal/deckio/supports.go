package deckio

import (
	"iter"
	"maps"
	"math"
	"reflect"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Prescribed is the value of one degree of freedom in its node's axes.
type Prescribed struct {
	Support *model.Support // whose amplitude it follows; nil if it is free
	Value   float64
}

// Supports yields the nodes that a step supports, in order, each with its degrees of freedom from UX on.
func (a *NodeAxes) Supports(s *model.Step) iter.Seq2[int, [model.StretchGradient]Prescribed] {
	return func(yield func(int, [model.StretchGradient]Prescribed) bool) {
		for n, at := range a.fixities(s) {
			var dofs [model.StretchGradient]Prescribed
			a.resolve(n, at[translations], dofs[model.UX-1:])
			a.resolve(n, at[rotations], dofs[model.RX-1:])
			for _, f := range at[stretches] {
				dofs[f.Dof-1] = Prescribed{f.Support, f.value}
			}
			if !yield(n, dofs) {
				return
			}
		}
	}
}

// resolve sets the three translations or rotations of a node that some supports prescribe.
func (a *NodeAxes) resolve(node int, fixed []fixity, dofs []Prescribed) {
	const spanned = 10 * sameDirection // what is left of an axis among the fixed directions, each of which may be off
	basis, motion := a.span(fixed)
	for i, e := range a.At(node) {
		axis := vec.Of(e)
		free := axis
		for _, b := range basis {
			free = free.Reject(b)
		}
		if own := slices.IndexFunc(fixed, func(f fixity) bool { return parallel(f.along, axis) }); own >= 0 {
			dofs[i] = Prescribed{fixed[own].Support, fixed[own].value * math.Round(fixed[own].along.Dot(axis))}
		} else if free.Norm() < spanned {
			dofs[i] = Prescribed{fixed[0].Support, motion.Dot(axis)}
		}
	}
}

// fixity is a support at one node.
type fixity struct {
	*model.Support
	along vec.V // for a translation or rotation
	value float64
}

// fixities holds a node's supports, by what they fix.
type fixities [3][]fixity

const (
	translations = iota
	rotations
	stretches
)

// fixities yields a step's supports node by node, in order.
func (a *NodeAxes) fixities(s *model.Step) iter.Seq2[int, *fixities] {
	at := map[int]*fixities{}
	for i := range s.Supports {
		support := &s.Supports[i]
		block := (support.Dof - 1) / 3
		for _, n := range support.Nodes {
			if a.absent[n] {
				continue
			}
			f := fixity{support, a.direction(n, support.Dof, support.Axes), support.Value}
			if support.ValueAt != nil {
				f.value = support.ValueAt(a.mesh.Points[n])
			}
			if at[n] == nil {
				at[n] = &fixities{}
			}
			at[n][block] = append(at[n][block], f)
		}
	}
	return func(yield func(int, *fixities) bool) {
		for _, n := range slices.Sorted(maps.Keys(at)) {
			if !yield(n, at[n]) {
				return
			}
		}
	}
}

// span returns an orthonormal basis of the directions that are fixed, and the motion in it (Gram-Schmidt).
func (a *NodeAxes) span(fixed []fixity) (basis []vec.V, motion vec.V) {
	for _, f := range fixed {
		along := f.along
		for _, e := range basis {
			along = along.Reject(e)
		}
		left := f.value - motion.Dot(f.along)
		if along.Norm() > sameDirection {
			basis = append(basis, along.Unit())
			motion = motion.Plus(left/along.Norm(), along.Unit())
		} else if math.Abs(left) > sameDirection*motion.Norm() {
			a.faults.Addf(f.Origin, "this support contradicts another at the same node; give them one value")
		}
	}
	return basis, motion
}

// neededAxes returns the directions that must be axes of a node, for a deck to fix what these supports fix.
func (a *NodeAxes) neededAxes(fixed []fixity) (needed []vec.V) {
	if slices.ContainsFunc(fixed, func(f fixity) bool { return !reflect.DeepEqual(f.Amplitude, fixed[0].Amplitude) }) {
		for _, f := range fixed {
			needed = append(needed, f.along)
		}
		return needed
	}
	switch basis, _ := a.span(fixed); len(basis) {
	case 1:
		return basis
	case 2:
		return []vec.V{basis[0].Cross(basis[1])}
	}
	return nil
}

// Package structuretest makes structures and states, for the tests of the packages that build on them.
package structuretest

import (
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Of returns the structure of a sound model. An error or a warning fails the test.
func Of(t testing.TB, m *model.Model) *structure.Structure {
	t.Helper()
	if err := structure.Validate(m); err != nil {
		t.Fatal(err)
	}
	x := make([]vec.V, len(m.Mesh.Points))
	for node, p := range m.Mesh.Points {
		x[node] = vec.Of(p)
	}
	s, err := structure.New(t.Context(), m, x, structure.Options{Threads: 1, Warn: func(e diag.Error) { t.Error(e) }})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// AtRest returns the undeformed state of a structure without thickness unknowns, with six degrees of freedom at each node.
func AtRest(s *structure.Structure) *motion.State {
	state := motion.New(len(s.X))
	state.Layout = &motion.Layout{Directors: s.Director}
	for node := range int32(len(s.X) + 1) {
		state.First = append(state.First, motion.Rigid*node)
	}
	return &state
}

// Turned returns AtRest after a rigid turn about the origin, by a rotation vector, and then a shift.
func Turned(s *structure.Structure, turn, shift vec.V) *motion.State {
	state := AtRest(s)
	for node, x := range s.X {
		state.R[node] = vec.Exp(turn)
		state.U[node] = state.R[node].Change(x).Add(shift)
		state.Turn[node] = turn
	}
	return state
}

package structuretest_test

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure/structuretest"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// Other tests ask that a rigid motion break no constraint, which a state that stood still would pass too.
func TestTurnedMovesAndTurnsTheNodes(t *testing.T) {
	shell := build.Square(mesh.Tri3, 1).Mesh(build.Rectangle(2, 1))
	shell.Isotropic(1, 0.3, 0.1)
	state := structuretest.Turned(structuretest.Of(t, shell.Model), vec.V{Z: math.Pi / 2}, vec.V{Z: 5})
	node := shell.At(vec.V{X: 2})[0]
	u, x := state.U[node], state.R[node].Apply(vec.V{X: 1})
	if !(u.Sub(vec.V{X: -2, Y: 2, Z: 5}).Norm()+x.Sub(vec.V{Y: 1}).Norm() < 1e-14) || state.Total() != 4*motion.Rigid {
		t.Errorf("the node moves by %v and takes x to %v, with %d degrees of freedom in all", u, x, state.Total())
	}
}

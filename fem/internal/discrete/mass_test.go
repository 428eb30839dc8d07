package discrete

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// A quarter turn about z takes x to y and y to −x, so R J Rᵀ has the entries of J in other places.
func TestInertiaTurnsWithItsNode(t *testing.T) {
	point := model.PointMass{Mass: 2, Inertia: [6]float64{10, 20, 30, 1, 2, 3}}
	s := &structure.Structure{Model: &model.Model{Masses: []model.PointMass{point}}}
	block := NewMasses(s)
	if element.HasStiffness(block) || !block.Spins(0) {
		t.Error("a point with inertia should have no stiffness, and act on every rotation")
	}
	nodes := motion.New(1)
	nodes.Layout = &motion.Layout{First: []int32{0, motion.Rigid}}
	nodes.R[0] = vec.Exp(vec.V{Z: math.Pi / 2})
	work := block.NewWork()
	work.Select(0, &element.Setting{Nodes: &nodes}, element.Memory{})
	want := [6][6]float64{{0: 2}, {1: 2}, {2: 2}, {3: 20, -1, -2}, {3: -1, 10, 3}, {3: -2, 3, 30}}
	m := work.Mass()
	for i := range want {
		for j := range want {
			if !(math.Abs(m.At(i, j)-want[i][j]) < 1e-13) {
				t.Errorf("M[%d][%d] is %g, want %g", i, j, m.At(i, j), want[i][j])
			}
		}
	}
}

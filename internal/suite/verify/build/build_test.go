package build

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

func TestGridsShareTheirNodes(t *testing.T) {
	for shape, want := range map[mesh.Shape]int{
		mesh.Tri3: 4 * 3, mesh.Tri6: 7 * 5, mesh.Tri10: 10 * 7, mesh.Quad4: 4 * 3, mesh.Quad8: 7*5 - 6, mesh.Quad9: 7 * 5,
	} {
		for _, shake := range []float64{0, 0.25} {
			s := Grid{Shape: shape, U: 3, V: 2, Shake: shake}.Mesh(Cylinder(2, 5, 1))
			if got := len(s.Mesh.Points); got != want {
				t.Errorf("%v shaken by %g has %d nodes, want %d", shape, shake, got, want)
			}
			if got := len(s.Edges(s.On(X, 5))); got != 2 {
				t.Errorf("%v shaken by %g has %d edges on its end, want 2", shape, shake, got)
			}
		}
	}
}

func TestPatchesAreGlued(t *testing.T) {
	s := Square(mesh.Quad4, 4).Mesh(Octant(3, func(x float64) float64 { return x })...)
	if got, want := len(s.Mesh.Points), 3*4*4+3*4+1; got != want {
		t.Errorf("the octant has %d nodes, want %d", got, want)
	}
}

func TestDirectorsAreNormals(t *testing.T) {
	surfaces := append(Octant(3, func(x float64) float64 { return x }), Cylinder(2, 5, 1), Sphere(2, 1, 1), Helicoid(12, 1.1, 1.5))
	for i, f := range surfaces {
		p, director := f(0.3, 0.8)
		pu, _ := f(0.3+1e-7, 0.8)
		pv, _ := f(0.3, 0.8+1e-7)
		if normal := pu.Sub(p).Cross(pv.Sub(p)).Unit(); !(normal.Sub(director).Norm() <= 1e-6) {
			t.Errorf("surface %d has the director %v and the normal %v", i, director, normal)
		}
	}
}

func TestTurnTakesLoadsAlong(t *testing.T) {
	s := Square(mesh.Tri3, 1).Mesh(Rectangle(2, 1))
	corner := s.At(vec.V{X: 2, Y: 1})
	s.Load(model.Load{Kind: model.Force, Nodes: corner, ValueAt: func(p [3]float64) [3]float64 { return p }})
	s.Turn(&model.Axes{A: [3]float64{1, 2, 3}, B: [3]float64{0, 1, -1}})
	load := s.Step().Loads[0]
	p := s.Mesh.Points[corner[0]]
	value := load.ValueAt(p)
	e := load.Axes.At(p)
	force := vec.Combine(value[:], []vec.V{vec.Of(e[0]), vec.Of(e[1]), vec.Of(e[2])})
	if !(force.Sub(vec.Of(p)).Norm() <= 1e-14) || math.Abs(p[2]) < 0.1 {
		t.Errorf("a force equal to its position became %v at %v", force, p)
	}
}

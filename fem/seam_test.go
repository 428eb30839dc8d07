package fem_test

import (
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// sides returns a component of a field on each side of a node, in rising order.
func (f frame) sides(name string, node, component int) (values []float64) {
	for point, n := range f.Nodes {
		if n == node {
			values = append(values, f.field(name).Row(point)[component])
		}
	}
	slices.Sort(values)
	return values
}

func irregular(shape mesh.Shape, u, v int) build.Grid {
	return build.Grid{Shape: shape, U: u / build.Order(shape), V: v / build.Order(shape), Shake: 0.2}
}

// twoSpans is a strip from x = −1 to 1, with a line of nodes across its middle.
func twoSpans(grid build.Grid) *build.Shell {
	along, width := vec.V{X: 1}, vec.V{Y: 0.25}
	return grid.Mesh(build.Parallelogram(vec.V{X: -1}, along, width), build.Parallelogram(vec.V{}, along, width))
}

// By antisymmetry the rib's couple of 1 divides evenly between the halves of the plate.
func TestSidesEndAtABranch(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		grid := build.Grid{Shape: shape, U: 24 / build.Order(shape), V: 2}
		s := twoSpans(grid)
		s.Add(build.Parallelogram(vec.V{}, vec.V{Z: 1}, vec.V{Y: 0.25}), grid)
		s.Isotropic(1e6, 0, 0.05)
		s.Sections[0].Orientation = &model.Orientation{Axes: &model.Axes{A: [3]float64{1, 0, 1}}}
		s.Clamp(s.On(build.X, -1, 1))
		s.LineForce(s.On(build.Z, 1), vec.V{X: 1})
		node := s.At(vec.V{Y: 0.125})[0]
		r := solve(t, s.Turn(tilt))
		nearAll(t, "M11", r.sides("stress_couple", node, 0), []float64{-0.5, 0.5, 1}, 0.03)
	})
}

// A beam over two equal spans has Q = ±5qL/8 and M = −qL²/8 at its middle support.
func TestSidesEndAtASupportedLine(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := twoSpans(build.Grid{Shape: shape, U: 24 / build.Order(shape), V: 2})
		s.Isotropic(1e6, 0, 0.02)
		s.Pin(s.On(build.X, -1, 0, 1))
		s.Pressure(1)
		node := s.At(vec.V{Y: 0.125})[0]
		r := solve(t, s.Turn(tilt))
		nearAll(t, "Q1", r.sides("shear_resultant", node, 0), []float64{-0.625, 0.625}, 0.04)
		nearAll(t, "M11", r.sides("stress_couple", node, 0), []float64{-0.125, -0.125}, 0.001)
	})
}

// Statics: a force across the middle of a beam gives Q = ±P/2, be it a line load or the same on the nodes.
func TestSidesEndAtALoadedLine(t *testing.T) {
	for _, nodal := range []bool{false, true} {
		s := twoSpans(build.Grid{Shape: mesh.Quad4, U: 4, V: 1})
		s.Isotropic(1e6, 0, 0.02)
		s.Pin(s.On(build.X, -1, 1))
		if nodal {
			s.Force(s.On(build.X, 0), vec.V{Z: 0.125})
		} else {
			s.LineForce(s.On(build.X, 0), vec.V{Z: 1})
		}
		nearAll(t, "Q1", solve(t, s).sides("shear_resultant", s.At(vec.V{})[0], 0), []float64{-0.5, 0.5}, 1e-6)
	}
}

// What acts on a border, or on the whole shell, makes no jump. Nor does a second layer over all of it.
func TestAPlainPlateHasOneSideAtEachNode(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := irregular(shape, 12, 12).Mesh(build.Rectangle(1, 1))
		s.Isotropic(1e6, 0.3, 0.02)
		border := slices.Concat(s.On(build.X, 0, 1), s.On(build.Y, 0, 1))
		s.Fix(border, model.UZ)
		s.Fix(build.Without(s.All(), border), model.UX, model.UY)
		for _, dof := range []model.Dof{model.UX, model.UY} {
			s.Support(model.Support{Nodes: border, Dof: dof, Axes: &model.Axes{A: [3]float64{1, 1, 0}, B: [3]float64{0, 1, 0}}})
		}
		s.LineMoment(s.On(build.X, 1), vec.V{Y: 1})
		s.Force(s.All(), vec.V{Z: 1})
		if points := len(solve(t, s).Frame.Nodes); points != len(s.Mesh.Points) {
			t.Errorf("%d nodes have %d sides", len(s.Mesh.Points), points)
		}
		s.Mesh.Cells = append(s.Mesh.Cells, s.Mesh.Cells...)
		for i := range s.Mesh.Cells {
			s.Mesh.Cells[i].ID = i + 1
		}
		s.Sections[0].Cells = s.Faces()
		if points := len(solve(t, s).Frame.Nodes); points != len(s.Mesh.Points) {
			t.Errorf("%d nodes of two layers have %d sides", len(s.Mesh.Points), points)
		}
	})
}

// Statics: a hub that pulls on the middle of a beam through a link gives Q = ±P/2.
func TestSidesEndAtALink(t *testing.T) {
	s := twoSpans(build.Grid{Shape: mesh.Quad4, U: 4, V: 1})
	s.Isotropic(1e6, 0, 0.02)
	s.Pin(s.On(build.X, -1, 1))
	middle := s.On(build.X, 0)
	hub := s.AddNode(vec.V{Y: 0.125, Z: 1})
	s.Links = []model.Link{{Reference: hub, Nodes: middle}}
	s.Force([]int{hub}, vec.V{Z: 0.25})
	nearAll(t, "Q1", solve(t, s).sides("shear_resultant", middle[0], 0), []float64{-0.5, 0.5}, 1e-6)
}

package verify

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// averaged makes the same meshes without directors.
type averaged struct{ build.Mesher }

func (m averaged) Mesh(surfaces ...build.Surface) *build.Shell {
	var plain []build.Surface
	for _, surface := range surfaces {
		plain = append(plain, surface.Averaged())
	}
	return m.Mesher.Mesh(plain...)
}

func averagedNormals() *Table {
	t := newTable("averaged", "Averaged normals on planes of symmetry", "Averaged normals lean out of a plane of symmetry, which must not "+
		"turn it into a clamp. Each result is over that with exact normals, with 17 nodes a side.")
	for _, shape := range shapes {
		for _, p := range classics[:3] {
			grid := spaced(shape, 16, 16)
			q := ratio(answer(func() build.Problem { return p.pose(averaged{grid}) }), answer(func() build.Problem { return p.pose(grid) }))
			t.check(shape.String(), p.name, q, itself("result with exact normals").within(1, 0.001))
		}
	}
	return t
}

func ridges() *Table {
	t := newTable("ridge", "A ridge in a plane of symmetry",
		"The arch of the kinked strips, h = 0.01: the deflection of one half over that of the whole.")
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad9} {
		for _, degrees := range []float64{5, 15, 25, 90, 150, 165, 175} {
			sin, cos := math.Sincos(degrees / 2 * build.Degree)
			arch := func(half bool) quantity {
				return answer(func() build.Problem {
					frame := []vec.V{{X: -cos}, {Z: sin}, {X: cos}}
					share := 1.0
					if half {
						frame = frame[1:]
						share = 2
					}
					s := strip{0.01}.mesh(spaced(shape, 1, 4), frame...)
					s.Clamp(s.On(build.Z, 0))
					if half {
						s.Symmetry(build.X)
					}
					return s.Tip(s.On(build.X, 0), down, share)
				})
			}
			t.check(shape.String(), short(degrees)+"°", ratio(arch(true), arch(false)), itself("whole model").percent(1, 0.5))
		}
	}
	return t
}

func aboutTheNormal() *Table {
	t := newTable("drilling", "Supports and moments about the normal", "The roof with rz fixed at every node, over the roof without. "+
		"A 10 × 1 cantilever bent in its plane by a moment at one node of its tip, and the same with rz fixed and a force: "+
		"the deflection over beam theory's.")
	const length, h = 10.0, 0.1
	const bending, shear = steel * h / 12, steel * h * 5 / 12
	tip := vec.V{X: length, Y: 0.5}
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad8, mesh.Quad9, mesh.Tri6, mesh.Tri10} {
		row := shape.String()
		grid := spaced(shape, 16, 16)
		t.check(row, "roof", ratio(answer(func() build.Problem {
			p := build.Roof(grid)
			p.Fix(p.All(), model.RZ)
			return p
		}), answer(func() build.Problem { return build.Roof(grid) })), itself("model without that support").within(1, 0.001))

		beam := func() *build.Shell {
			s := build.Grid{Shape: shape, U: 20, V: 2}.Mesh(build.Rectangle(length, 1))
			s.Isotropic(steel, 0, h)
			s.Clamp(s.On(build.X, 0))
			return s
		}
		t.check(row, "moment", answer(func() build.Problem {
			s := beam()
			s.Moment(s.At(tip), up)
			return s.Asking(tip, vec.V{Y: 1}, length*length/(2*bending))
		}), closedForm.percent(1, 1))
		t.check(row, "force", answer(func() build.Problem {
			s := beam()
			s.Fix(s.All(), model.RZ)
			return s.Tip(s.On(build.X, length), vec.V{Y: 1}, length*length*length/(3*bending)+length/shear)
		}), closedForm.percent(1, 1))
	}
	return t
}

func hinges() *Table {
	t := newTable("hinges", "Joints at a single node", "Nothing holds a flat part against spinning about its normal at one node. "+
		"1 means that the solver refuses the model as a mechanism.")
	square := build.Rectangle(1, 1)
	corner := vec.V{X: 1, Y: 1}
	for _, shape := range shapes {
		refused := func(column string, second ...build.Surface) {
			t.check(shape.String(), column, singular(func() *build.Shell {
				s := build.Square(shape, 2).Mesh(append(second, square)...)
				s.Isotropic(steel, 0.3, 0.01)
				if second == nil {
					s.Clamp(s.At(corner))
				} else {
					s.Clamp(s.On(build.X, 0))
				}
				s.Traction(vec.V{X: 1, Z: 1})
				return s
			}), theory.within(1, 0))
		}
		refused("clamped at a node")
		refused("plates that share a corner", build.Parallelogram(corner, vec.V{X: 1}, vec.V{Y: 1}))
		refused("fin on a corner", build.Parallelogram(corner, vec.V{X: 1}, up))
	}
	return t
}

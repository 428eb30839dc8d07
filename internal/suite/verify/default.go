package verify

import (
	"strconv"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// shapes are those that have a default element.
var shapes = []mesh.Shape{mesh.Quad4, mesh.Quad8, mesh.Quad9, mesh.Tri3, mesh.Tri6, mesh.Tri10}

// byShape holds a row of reference values for each shape.
type byShape = map[mesh.Shape][]float64

// threeDecimals is the tolerance of a normalised result that another program gives to three decimals. It covers their
// rounding, and details that its author leaves open, such as the rule that integrates a load.
const threeDecimals = 0.003

func defaultElements() Chapter {
	return Chapter{
		Name: "default", Title: "The default elements",
		About: "Each result is divided by the accepted solution, so 1 is exact. Meshes are regular, with exact normals, " +
			"and columns count the nodes along a side unless they say otherwise.",
		Tables: []*Table{
			convergence("roof", "Scordelis-Lo roof",
				"A quarter under its own weight: the drop of the free edge at mid-span over 0.3024.", 1, build.Roof, byShape{
					mesh.Quad4: {1.007, 0.998, 0.996}, mesh.Quad8: {0.992, 0.995, 0.996}, mesh.Quad9: {0.992, 0.995, 0.996},
					mesh.Tri3: {0.859, 0.955, 0.985}, mesh.Tri6: {0.978, 0.994, 0.996},
				}),
			convergence("cylinder", "Pinched cylinder",
				"An octant between diaphragms: the displacement under the load over 1.8248e-5.", 1, build.PinchedCylinder, byShape{
					mesh.Quad4: {0.761, 0.934, 0.990}, mesh.Quad8: {0.969, 0.999, 1.009}, mesh.Quad9: {0.969, 0.999, 1.009},
					mesh.Tri3: {0.787, 0.932, 0.985}, mesh.Tri6: {0.725, 0.926, 0.991},
				}),
			convergence("hemisphere", "Pinched hemisphere",
				"A quarter with an 18° hole, R/h = 250: the mean displacement under the two loads over 0.094.", 1, hemisphere, byShape{
					mesh.Quad4: {1.003, 0.994, 0.994}, mesh.Quad8: {0.983, 0.990, 0.994}, mesh.Quad9: {0.987, 0.990, 0.994},
					mesh.Tri3: {1.019, 0.994, 0.992}, mesh.Tri6: {0.949, 0.979, 0.992},
				}),
			convergence("thin-hemisphere", "Thin pinched hemisphere",
				"The same at R/h = 2500, over 91.7, which the independent implementation gives on a fine mesh: a test of membrane locking.",
				1, thinHemisphere, byShape{
					mesh.Quad4: {1.019, 1.000, 0.997}, mesh.Quad8: {0.992, 0.993, 0.995}, mesh.Quad9: {0.999, 0.994, 0.995},
					mesh.Tri3: {1.042, 1.013, 1.000}, mesh.Tri6: {0.752, 0.974, 0.990},
				}).aim(independentFine.near(1)),
			convergence("plate", "Thin clamped plate",
				"A quarter under pressure, L/h = 10,000: the deflection over 0.00126 qL⁴/D, a test of shear locking.", 2, thinPlate, byShape{
					mesh.Quad4: {0.993, 1.001, 1.003}, mesh.Quad8: {1.013, 1.005, 1.004}, mesh.Quad9: {1.013, 1.005, 1.004},
					mesh.Tri3: {1.012, 1.007, 1.005}, mesh.Tri6: {0.775, 0.959, 0.994},
				}),
			tenNodes(), pressedSphere(), straightBeam(), curvedBeam(), twistedBeam(),
		},
	}
}

// classics are the problems of the first five tables.
var classics = []struct {
	name string
	pose func(build.Mesher) build.Problem
}{{"roof", build.Roof}, {"cylinder", build.PinchedCylinder}, {"hemisphere", hemisphere}, {"thin hemisphere", thinHemisphere}, {"plate", thinPlate}}

func hemisphere(m build.Mesher) build.Problem     { return build.Hemisphere(m, 0.04, 0.094) }
func thinHemisphere(m build.Mesher) build.Problem { return build.Hemisphere(m, 0.004, 91.7) }
func thinPlate(m build.Mesher) build.Problem      { return build.ClampedPlate(m, 1e-4) }

// convergence solves a problem with 8, 16 and 32 node spacings a side, each divided by coarser.
func convergence(name, title, about string, coarser int, problem func(build.Mesher) build.Problem, rows byShape) *Table {
	t := newTable(name, title, about)
	t.plot = &axes{x: "nodes a side", y: "result over reference"}
	for _, shape := range shapes {
		for i, value := range rows[shape] {
			spacings := (8 << i) / coarser
			q := answer(func() build.Problem { return problem(build.Square(shape, spacings/build.Order(shape))) })
			t.check(shape.String(), strconv.Itoa(spacings+1), q, independent.within(value, threeDecimals))
		}
	}
	return t.normalised()
}

func tenNodes() *Table {
	t := newTable("ten-nodes", "Ten-node triangle", "The default element on the meshes of Sze and Zhu's Tables 7 to 9.")
	szeRow(t, "roof", "", szeRoof, independent, 0.996, 0.999, 0.998, 0.998, 0.997, 0.997)
	szeRow(t, "cylinder", "", szeCylinder, independent, 0.651, 0.848, 0.925, 0.962, 0.980, 0.996)
	szeRow(t, "hemisphere", "", szeHemisphere, independent, 0.829, 0.971, 0.989, 0.995, 0.998, 0.998)
	return t.normalised()
}

// sphereError is the largest error of the radial displacement at a node, in percent.
func sphereError(m build.Mesher, slenderness float64) quantity {
	a := analyse(func() *build.Shell { return build.PressedSphere(m, slenderness) })
	return a.read(worst("100 (u·(x, y, z) / 10 - 1), with u the displacement", func(s *solution, node int) float64 {
		return 100 * (s.vector("displacement", node).Dot(s.Point(node).Unit()) - 1)
	}))
}

func pressedSphere() *Table {
	t := newTable("sphere", "Sphere under pressure",
		"The largest nodal error of the radial displacement, in percent, with 17 nodes a side.")
	rows := byShape{mesh.Quad4: {0.7, 2.7, 4}, mesh.Quad8: {0.02, 0.4, 2.4}, mesh.Quad9: {0.02, 0.03, 0.03}}
	for _, shape := range shapes {
		for i, value := range rows[shape] {
			slenderness := []float64{100, 1000, 10000}[i]
			q := sphereError(build.Square(shape, 16/build.Order(shape)), slenderness)
			lastDigit := 0.1
			if value < 0.1 {
				lastDigit = 0.01
			}
			t.check(shape.String(), "R/h = "+short(slenderness), q, independent.within(value, lastDigit))
		}
	}
	return t.aim(closedForm.small())
}

func straightBeam() *Table {
	t := newTable("straight-beam", "Straight beam",
		"MacNeal and Harder's cantilever of 6 × 1 cells, bent in its plane: the tip deflection over 0.1081.")
	layouts := []struct {
		name string
		lean func(edge int) float64 // of each inner edge: ±1 is 45°
	}{
		{"rectangles", func(int) float64 { return 0 }},
		{"parallelograms", func(int) float64 { return 1 }},
		{"trapezoids", func(edge int) float64 { return float64(1 - 2*(edge%2)) }},
	}
	rows := byShape{mesh.Quad4: {0.993, 0.632, 0.052}, mesh.Quad8: {0.994, 0.990, 0.962}, mesh.Quad9: {0.994, 0.990, 0.962}}
	for _, shape := range shapes {
		for i, value := range rows[shape] {
			q := answer(func() build.Problem {
				vertex := func(edge int, y float64) build.UV {
					if edge%6 == 0 {
						return build.UV{float64(edge), y}
					}
					return build.UV{float64(edge) + layouts[i].lean(edge)*(y-0.1), y}
				}
				s := build.New()
				for k := range 6 {
					s.Face(build.Rectangle(1, 1), shape, vertex(k, 0), vertex(k+1, 0), vertex(k+1, 0.2), vertex(k, 0.2))
				}
				s.Isotropic(1e7, 0.3, 0.1)
				s.Clamp(s.On(build.X, 0))
				return s.Tip(s.On(build.X, 6), vec.V{Y: 1}, 0.1081)
			})
			t.check(shape.String(), layouts[i].name, q, independent.within(value, threeDecimals))
		}
	}
	return t.normalised()
}

var planes = []string{"in plane", "out of plane"}

func curvedBeam() *Table {
	t := newTable("curved-beam", "Curved beam",
		"MacNeal and Harder's quarter ring of 6 × 1 cells: the tip deflection over 0.08734 and 0.5022.")
	rows := byShape{
		mesh.Quad4: {0.888, 0.942}, mesh.Quad8: {1.012, 0.958}, mesh.Quad9: {1.012, 0.958}, mesh.Tri3: {0.025}, mesh.Tri6: {1.000},
	}
	for _, shape := range shapes {
		for i, value := range rows[shape] {
			q := answer(func() build.Problem { return build.CurvedBeam(build.Grid{Shape: shape, U: 1, V: 6}, i == 0) })
			t.check(shape.String(), planes[i], q, independent.within(value, threeDecimals))
		}
	}
	return t.normalised()
}

func twistedBeam() *Table {
	t := newTable("twisted-beam", "Twisted beam",
		"MacNeal and Harder's strip of 12 × 2 cells: the tip deflection over 0.005424 and 0.001754, or 5256 and 1294 if thin.")
	rows := byShape{
		mesh.Quad4: {0.997, 0.990, 1.006, 0.989}, mesh.Quad8: {0.998, 0.999, 0.996, 0.998}, mesh.Quad9: {0.998, 0.999, 0.996, 0.998},
	}
	for _, shape := range shapes {
		for i, value := range rows[shape] {
			q := answer(func() build.Problem {
				return build.TwistedBeam(build.Grid{Shape: shape, U: 12, V: 2}, i >= 2, i%2 == 0)
			})
			t.check(shape.String(), planes[i%2]+[]string{", h = 0.32", ", h = 0.0032"}[i/2], q, independent.within(value, threeDecimals))
		}
	}
	return t.normalised()
}

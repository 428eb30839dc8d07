package verify

import (
	"fmt"
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var sanders = outside("Sanders' shell theory")

func modes() Chapter {
	return Chapter{
		Name: "modes", Title: "Buckling and vibration",
		About:  "The default elements. Frequencies are in Hz, and their columns count modes.",
		Tables: []*Table{buckling(), freePlate(), supportedPlate(), cylindricalPanel()},
	}
}

// supportedRectangle has w held on its edges, and just enough supports in its plane.
func supportedRectangle(grid build.Grid, a, b float64) *build.Shell {
	s := grid.Mesh(build.Rectangle(a, b))
	s.Fix(append(s.On(build.X, 0, a), s.On(build.Y, 0, b)...), model.UZ)
	s.Fix(s.At(vec.V{}), model.UX, model.UY)
	s.Fix(s.At(vec.V{X: a}), model.UY)
	return s
}

// compress pushes on the ends x = 0 and x = a with a force per length.
func compress(s *build.Shell, a, force float64) {
	s.LineForce(s.On(build.X, 0), vec.V{X: force})
	s.LineForce(s.On(build.X, a), vec.V{X: -force})
}

func buckling() *Table {
	t := newTable("buckling", "Buckling",
		"For simply supported plates with b/h = 1000, and the walls of a square tube with ν = 0, k in N = kπ²D/b². For the cylinder, "+
			"with R = 1, L = 2 and h = 0.01 under a uniform axial stress, that stress in MPa.")
	unit := math.Pi * math.Pi * build.Rigidity(steel, 0.3, 1e-3)
	for _, shape := range shapes {
		plate := func(a float64, load func(*build.Shell)) quantity {
			return analyse(func() *build.Shell {
				s := supportedRectangle(fine(shape, 24), a, 1)
				s.Isotropic(steel, 0.3, 1e-3)
				load(s)
				return s.Modes(model.Buckling, 1)
			}).read(bucklingFactor(1))
		}
		row := shape.String()
		t.check(row, "square, compressed", plate(1, func(s *build.Shell) { compress(s, 1, unit) }), closedForm.percent(4, 1))
		t.check(row, "3 : 2, compressed", plate(1.5, func(s *build.Shell) { compress(s, 1.5, unit) }), closedForm.percent(math.Pow(2/1.5+1.5/2, 2), 1))
		t.check(row, "square, sheared", plate(1, func(s *build.Shell) {
			for _, side := range []float64{0, 1} {
				s.LineForce(s.On(build.X, side), vec.V{Y: (2*side - 1) * unit})
				s.LineForce(s.On(build.Y, side), vec.V{X: (2*side - 1) * unit})
			}
		}), outside("double sine series").percent(9.325, 1))
		t.check(row, "square tube", analyse(func() *build.Shell { return compressedTube(shape) }).read(bucklingFactor(1)), closedForm.percent(4, 1))
		t.check(row, "cylinder", analyse(func() *build.Shell { return compressedCylinder(shape) }).read(bucklingFactor(1)), sanders.percent(1178, 3))
	}
	return t
}

// compressedTube is an eighth of a unit cube without its ends, under N = π²D. Each fold is a simple support for its two walls.
func compressedTube(shape mesh.Shape) *build.Shell {
	s := fine(shape, 12).Mesh(build.Walls(vec.V{X: 0.5}, vec.V{Y: 0.5}, vec.V{Y: 0.5, Z: 0.5}, vec.V{Z: 0.5})...)
	s.Isotropic(steel, 0, 1e-3)
	s.Symmetry(build.X, build.Y, build.Z)
	s.Fix(s.On(build.X, 0.5), model.UY, model.UZ)
	s.LineForce(s.On(build.X, 0.5), vec.V{X: -math.Pi * math.Pi * build.Rigidity(steel, 0, 1e-3)})
	return s.Modes(model.Buckling, 1)
}

// compressedCylinder is half the length and half the circumference, under 1 MPa. Its end is held radially
// where the Poisson expansion puts it, so that the stress is uniform.
func compressedCylinder(shape mesh.Shape) *build.Shell {
	grid := fine(shape, 18)
	grid.V *= 3
	s := grid.Mesh(build.Cylinder(1, 1, math.Pi))
	s.Isotropic(steel, 0.3, 0.01)
	s.Symmetry(build.X, build.Y)
	end := s.On(build.X, 1)
	s.Support(model.Support{Nodes: end, Dof: model.UX, Axes: aboutX, Value: 0.3 * 1e6 / steel})
	s.Support(model.Support{Nodes: end, Dof: model.UY, Axes: aboutX})
	s.LineForce(end, vec.V{X: -1e6 * 0.01})
	return s.Modes(model.Buckling, 1)
}

// frequencies adds a row of frequencies, the first of them that of the given mode.
func frequencies(t *Table, shape mesh.Shape, a *analysis, first int, from source, values ...float64) {
	for i, value := range values {
		t.check(shape.String(), fmt.Sprint(first+i), a.read(frequency(first+i)), from.percent(value, 1))
	}
}

func freePlate() *Table {
	t := newTable("free-plate", "NAFEMS FV12: free square plate", "The six rigid modes come first; the largest of their frequencies is shown.")
	for _, shape := range shapes {
		a := analyse(func() *build.Shell {
			s := fine(shape, 24).Mesh(build.Rectangle(10, 10))
			s.Isotropic(200e9, 0.3, 0.05).Density = 8000
			return s.Modes(model.Frequency, 14)
		})
		t.check(shape.String(), "6", a.read(frequency(6)).size(), nafems.atMost(1e-3))
		frequencies(t, shape, a, 7, nafems, 1.622, 2.360, 2.922, 4.190, 4.190, 7.356, 7.356, 7.668)
	}
	return t
}

func supportedPlate() *Table {
	t := newTable("supported-plate", "Simply supported square plate",
		"The plate of FV12. The last column is its lowest frequency under half its buckling load.")
	rigidity := build.Rigidity(200e9, 0.3, 0.05)
	unit := math.Pi / 2 * math.Sqrt(rigidity/(8000*0.05)) / 100 // f = unit (m² + n²)
	for _, shape := range shapes {
		plate := func() *build.Shell {
			s := supportedRectangle(fine(shape, 24), 10, 10)
			s.Isotropic(200e9, 0.3, 0.05).Density = 8000
			s.Fix(s.On(build.X, 0), model.UX) // against slow modes in the plane
			s.Fix(s.On(build.Y, 0), model.UY)
			return s
		}
		unloaded := analyse(func() *build.Shell { return plate().Modes(model.Frequency, 6) })
		frequencies(t, shape, unloaded, 1, closedForm, 2*unit, 5*unit, 5*unit, 8*unit, 10*unit, 10*unit)
		preloaded := analyse(func() *build.Shell {
			s := plate()
			compress(s, 10, 2*math.Pi*math.Pi*rigidity/100)
			s.Then(model.Frequency).Preloaded = true
			return s.Modes(model.Frequency, 1)
		})
		t.check(shape.String(), "preloaded", preloaded.read(frequency(1)), closedForm.percent(math.Sqrt2*unit, 1))
	}
	return t
}

func cylindricalPanel() *Table {
	t := newTable("panel", "Cylindrical panel", "R = 2, sides 1 and h = 0.01, with each edge held radially and along itself.")
	for _, shape := range shapes {
		frequencies(t, shape, analyse(func() *build.Shell {
			s := fine(shape, 24).Mesh(build.Cylinder(2, 1, 0.5))
			s.Isotropic(steel, 0.3, 0.01).Density = 7800
			s.Fix(s.On(build.X, 0, 1), model.UY, model.UZ)
			for _, dof := range []model.Dof{model.UX, model.UZ} {
				s.Support(model.Support{Nodes: s.On(build.Y, 0, 2*math.Sin(0.5)), Dof: dof, Axes: aboutX})
			}
			return s.Modes(model.Frequency, 6)
		}), 1, sanders, 147.32, 210.22, 249.02, 284.51, 343.75, 351.73)
	}
	return t
}

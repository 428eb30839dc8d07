package verify

import (
	"fmt"
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var zhongPaper = elementPaper("Zhong, Tan and Li")

func zhongTanLi() Chapter {
	return Chapter{
		Name: "zhong", Title: "Zhong, Tan and Li",
		About: "The tables and figures of *An accurate and efficient shell element with improved reduced integration rules*: " +
			"`zhong-printed`, with five points through the thickness and α = 1.1 unless stated.",
		Tables: []*Table{zhongTable1(), zhongTable2(), zhongTable3(), zhongBeam(), zhongRoof(), zhongCure()},
	}
}

// zhongPrinted sets no constant that is the default, so that a deck can be solved with another element as it stands.
func zhongPrinted(alpha float64) model.Element {
	if alpha == 1.1 {
		alpha = 0
	}
	return model.Element{Name: "zhong-printed", Alpha: alpha}
}

// zhongPatch adds the stresses in the four elements of the bent patch, for each place of its middle node.
func zhongPatch(t *Table, alpha float64, paper [5][4]float64) {
	const young, h, level = 1e10, 0.01, 0.5384693101         // the inner pair of five Gauss points
	exact := closedForm.near(level * 6 * 20 / (h * h) / 1e6) // ζ 6M/h²
	for i, middle := range [][3]float64{{0.1, 0.1}, {0.1, 0.15}, {0.105, 0.105}, {0.11, 0.11}, {0.12, 0.12}} {
		a := analyse(func() *build.Shell {
			s := build.Plate(build.Square(mesh.Quad4, 2), young, 0, h, build.Rectangle(0.2, 0.2))
			s.Mesh.Points[s.At(vec.V{X: 0.1, Y: 0.1})[0]] = middle
			s.Clamp(s.On(build.X, 0))
			s.LineMoment(s.On(build.X, 0.2), vec.V{Y: 20})
			return s.UsingElement(zhongPrinted(alpha))
		})
		for element, value := range paper[i] {
			text := fmt.Sprintf("%s ∂ry/∂x at the centre of element %d, from its nodes' rotations", precise(young*level*h/2/1e6), element+1)
			q := a.read(described(text, func(s *solution) float64 {
				kxx, _ := s.plateCurvature(s.Mesh.Cells[element], []float64{-1, 1, 1, -1}, []float64{-1, -1, 1, 1})
				return young * level * h / 2 * kxx / 1e6
			}))
			t.check(fmt.Sprintf("(%g, %g)", middle[0], middle[1]), fmt.Sprint("element ", element+1), q, zhongPaper.percent(value, 0.03).aiming(exact))
		}
	}
}

func zhongTable1() *Table {
	t := newTable("table-1", "Bending patch, α = 1", "σxx/10⁶ at each element's centre and ζ = 0.53847, from the nodes' rotations, for each place "+
		"of the middle node; the paper's other three levels are multiples. Since α must exceed 1, it is 1 + 1e-9. Four entries look like copying errors.")
	zhongPatch(t, 1+1e-9, [5][4]float64{
		{0.6462, 0.6462, 0.6462, 0.6462}, {0.6462, 0.6462, 0.6462, 0.6462}, {0.6466, 0.6466, 0.6466, 0.6462},
		{0.6478, 0.6426, 0.6401, 0.6512}, {0.6478, 0.6274, 0.6162, 0.6664},
	})
	for i, value := range map[int]float64{9: 0.64533, 10: 0.64474, 11: 0.64739, 19: 0.66458} {
		e := t.Entries[i]
		e.Reference = independent.percent(value, 0.03).unreproduced(zhongPaper, e.value).aiming(*e.goal)
	}
	return t
}

func zhongTable2() *Table {
	t := newTable("table-2", "Bending patch, α = 1.1", "As Table 1.")
	zhongPatch(t, 1.1, [5][4]float64{
		{0.6462, 0.6462, 0.6462, 0.6462}, {0.6461, 0.6461, 0.6461, 0.6461}, {0.6464, 0.6451, 0.6446, 0.6471},
		{0.6472, 0.6419, 0.6398, 0.6502}, {0.6460, 0.6256, 0.6157, 0.6611},
	})
	return t
}

var squareCentre = vec.V{X: 0.5, Y: 0.5}

func zhongSquare(n int, poisson, h float64) *build.Shell {
	return build.Plate(build.Square(mesh.Quad4, n), 2e11, poisson, h, build.Rectangle(1, 1))
}

// zhongSupportedPlate carries a central force. The answer is its deflection over that of thin-plate theory.
func zhongSupportedPlate(n int, h float64) build.Problem {
	s := zhongSquare(n, 0.3, h)
	s.Fix(s.On(build.X, 0, 1), model.UZ)
	s.Fix(s.On(build.Y, 0, 1), model.UZ)
	s.Force(s.At(squareCentre), vec.V{Z: 1e4})
	return s.Asking(squareCentre, up, 6.3333e-3*math.Pow(0.01/h, 3))
}

func zhongTable3() *Table {
	t := newTable("table-3", "Square plate", "1000 times the deflection at the centre, on 10 × 10 elements. "+
		"The paper's column headed α is α − 1, and its plate on corners has ν = 0.")
	supported := map[float64]float64{1e-5: 6.1662, 1e-4: 6.1654, 1e-3: 6.1679, 0.01: 6.1681, 0.1: 6.1156, 0.2: 5.9766, 0.5: 5.3547, 1: 4.3534}
	corners := map[float64]float64{0.05: 1.6543, 0.1: 1.6533, 0.5: 1.6236, 1: 1.5998, 10: 1.5581, 100: 1.5567, 1000: 1.5574}
	for _, excess := range []float64{1e-5, 1e-4, 1e-3, 0.01, 0.05, 0.1, 0.2, 0.5, 1, 10, 100, 1000} {
		check := func(column string, r Reference, plate func() *build.Shell) {
			a := analyse(func() *build.Shell { return plate().UsingElement(zhongPrinted(1 + excess)) })
			t.check("α − 1 = "+short(excess), column, a.read(displacement(squareCentre, up)).over(1e-3), r)
		}
		if value, ok := supported[excess]; ok {
			r := zhongPaper.percent(value, 0.05).aiming(closedForm.near(6.3333))
			check("simply supported", r, func() *build.Shell { return zhongSupportedPlate(10, 0.01).Shell })
		}
		if value, ok := corners[excess]; ok {
			r := zhongPaper.percent(value, 0.7).aiming(accepted.near(1.59)) // the analytical value that the paper gives
			check("on its corners", r, func() *build.Shell {
				s := zhongSquare(10, 0, 0.01)
				s.Fix(s.At(vec.V{}, vec.V{X: 1}, vec.V{Y: 1}, vec.V{X: 1, Y: 1}), model.UZ)
				s.Pressure(1000)
				return s
			})
		}
	}
	return t
}

func zhongBeam() *Table {
	t := newTable("figures-7-13", "Beam and plate",
		"Deflections over those of beam and plate theory. Columns count elements along the span. The paper gives figures only.")
	const stiffness = 2e11 * 0.1 * 1e-6 / 12 // EI
	strip := func(n int) *build.Shell {
		return build.Plate(build.Grid{Shape: mesh.Quad4, U: n, V: 2}, 2e11, 0.3, 0.01, build.Rectangle(1, 0.1))
	}
	row := func(name string, values [4]float64, problem func(n int) build.Problem) {
		for i, n := range []int{4, 8, 10, 20} {
			if values[i] != 0 {
				q := answer(func() build.Problem {
					p := problem(n)
					p.UsingElement(zhongPrinted(1.1))
					return p
				})
				t.check(name, fmt.Sprint(n), q, independent.percent(values[i], 0.5))
			}
		}
	}
	row("Fig. 7, beam, force", [4]float64{0.929, 0.980, 0.986, 0.995}, func(n int) build.Problem {
		s := strip(n)
		s.Fix(s.On(build.X, 0, 1), model.UZ)
		s.LineForce(s.On(build.X, 0.5), vec.V{Z: 10})
		return s.Asking(vec.V{X: 0.5, Y: 0.05}, up, 1/(48*stiffness))
	})
	row("Fig. 8, beam, moment", [4]float64{0.955, 0.986, 0, 0.993}, func(n int) build.Problem {
		s := strip(n)
		s.Fix(s.On(build.X, 0, 1), model.UZ)
		s.LineMoment(s.On(build.X, 0.5), vec.V{Y: 10})
		return s.Asking(vec.V{X: 0.25, Y: 0.05}, up, 1/(128*stiffness))
	})
	for i, where := range []string{"edge", "centre"} {
		row("Figs. 9 to 11, beam on its corners, "+where, [4]float64{2: []float64{0.994, 0.981}[i]}, func(n int) build.Problem {
			s := strip(n)
			s.Fix(s.At(vec.V{}, vec.V{X: 1}, vec.V{Y: 0.1}, vec.V{X: 1, Y: 0.1}), model.UZ)
			s.Pressure(10)
			return s.Asking(vec.V{X: 0.5, Y: 0.05 * float64(i)}, up, 5/(384*stiffness))
		})
	}
	row("Fig. 13, plate", [4]float64{0.444, 0, 0.965, 1.005}, func(n int) build.Problem { return zhongSupportedPlate(n, 0.01) })
	return t.normalised()
}

// roofOnLooseDiaphragm is the roof whose diaphragm holds no rotation.
func roofOnLooseDiaphragm(grid build.Grid) build.Problem {
	s := build.Roof(grid)
	s.Step().Supports = nil
	s.Symmetry(build.X, build.Y)
	s.Fix(s.On(build.X, 25), model.UY, model.UZ)
	return s
}

func zhongRoof() *Table {
	t := newTable("figures-18-19", "Scordelis-Lo roof", "Columns count elements round the arc and along the span. The paper gives figures only.")
	edge, _ := build.RoofSurface()(0, 1)
	corner, _ := build.RoofSurface()(1, 1)
	for i, values := range [][3]float64{{1.020, 0.0409, 0.01198}, {1.031, 0.0465, 0.01254}, {1.008, 0.0458, 0.01249}} {
		grid := build.Grid{Shape: mesh.Quad4, U: 5 << i, V: 4 << i}
		a := analyse(func() *build.Shell { return roofOnLooseDiaphragm(grid).UsingElement(zhongPrinted(1.1)) })
		column := fmt.Sprintf("%d × %d", grid.V, grid.U)
		drop := a.read(displacement(edge, down)).over(0.3024)
		t.check("drop of the free edge over 0.3024", column, drop, independent.percent(values[0], 0.5).aiming(accepted.near(1)))
		t.check("rise of the crown", column, a.read(displacement(vec.V{Z: 25}, up)), independent.percent(values[1], 0.5))
		t.check("slide of the free corner", column, a.read(displacement(corner, vec.V{X: 1})).size(), independent.percent(values[2], 0.5))
	}
	return t
}

func zhongCure() *Table {
	t := newTable("cure", "Locking and its cure", "Results over the accepted solution. The printed element locks when thin.")
	row := func(name string, printed, cured float64, problem func() build.Problem) {
		for i, element := range []string{"zhong-printed", "zhong"} {
			q := answer(func() build.Problem { return problem().Using(element) })
			t.check(name, element, q, independent.within([]float64{printed, cured}[i], threeDecimals))
		}
	}
	for i, values := range [][4]float64{{0.965, 1.001, 0.940, 0.985}, {0.180, 0.997, 0.126, 0.983}, {0.002, 0.997, 0.001, 0.983}} {
		h := math.Pow10(-2 - i)
		row("supported plate, h = "+short(h), values[0], values[1], func() build.Problem { return zhongSupportedPlate(10, h) })
		row("clamped plate, h = "+short(h), values[2], values[3], func() build.Problem {
			return build.ClampedPlate(build.Square(mesh.Quad4, 5), h).Asking(vec.V{}, up, 0.001265) // the series' sum, which Timoshenko rounds to 0.00126
		})
	}
	row("roof, 8 × 8", 1.024, 1.041, func() build.Problem { return roofOnLooseDiaphragm(build.Square(mesh.Quad4, 8)) })
	row("pinched cylinder, 16 × 16", 0.928, 0.941, func() build.Problem { return build.PinchedCylinder(build.Square(mesh.Quad4, 16)) })
	row("closed hemisphere, 192", 0.862, 0.996, func() build.Problem { return build.ClosedHemisphere(build.Square(mesh.Quad4, 8), 0.04) })
	row("thin twisted beam, 12 × 2", 0.095, 0.996, func() build.Problem {
		return build.TwistedBeam(build.Grid{Shape: mesh.Quad4, U: 12, V: 2}, true, true)
	})
	return t.normalised()
}

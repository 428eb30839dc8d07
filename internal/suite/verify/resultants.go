package verify

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// tilt is where the global axes go when a model is turned out of every coordinate plane.
var tilt = &model.Axes{A: [3]float64{2, 1, -2}, B: [3]float64{1, 3, 4}}

// untilt undoes the tilt.
func untilt(p vec.V) vec.V {
	e := tilt.At([3]float64{})
	return vec.V{X: p.Dot(vec.Of(e[0])), Y: p.Dot(vec.Of(e[1])), Z: p.Dot(vec.Of(e[2]))}
}

// exactField is a closed form for some result field.
type exactField struct {
	name  string
	about string
	value func(p vec.V) []float64
}

// distance is the root mean square of the nodal error over that of the closed form, in percent, on a tilted model.
func (f exactField) distance() probe {
	return described("the root mean square, over all nodes, of the error of "+f.name+", in percent of that of "+f.about+
		"; x runs along (2, 1, -2), and y along the part of (1, 3, 4) that is normal to it", f.percentError)
}

func (f exactField) percentError(s *solution) float64 {
	var err, size float64
	for point, node := range s.frame.Nodes {
		for i, exact := range f.value(untilt(s.Point(node))) {
			err = err + math.Pow(s.row(f.name, point)[i]-exact, 2)
			size = size + exact*exact
		}
	}
	return 100 * math.Sqrt(err/size)
}

func resultants() Chapter {
	shaken := func(shape mesh.Shape, spacings int) build.Mesher {
		grid := spaced(shape, spacings, spacings)
		grid.Shake = 0.25
		return grid
	}
	return Chapter{
		Name: "resultants", Title: "Resultants and couples",
		About: "Nodal values against closed forms, on meshes whose vertices are moved at random by up to a quarter of a cell, with random " +
			"diagonals, and tilted out of every coordinate plane. The error is the root mean square over all nodes and components, in percent " +
			"of that of the closed form. Columns count the nodes along a side. " +
			"The rate is the error's power of the cell size, between the second mesh and the last. " +
			"It must reach the element's degree, less a quarter.",
		Tables: resultantTables(refinements(lameRing, shaken), refinements(navierPlate, shaken), refinements(clampedTank, shaken)),
	}
}

func resultantTables(ring, plate, tank refined) []*Table {
	return []*Table{
		ring.table("ring-n", "Ring under pressure: N", "Lamé's solution, for radii 1 and 2. **Eight and nine nodes fall short of their degree** "+
			"on distorted cells: their assumed membrane strain is corrected only in the mean, which leaves a small error of first order.", lameResultant),
		plate.table("plate-m", "Plate under a sine load: M", "Navier's solution, for L/h = 20. **The ten-node triangle falls short of its degree** "+
			"wherever there is a shear force: Sze and Zhu's assumed shear strain does not keep the element's mean, "+
			"which leaves an error of first order in M and Q. "+
			"For moments on a fine mesh, prefer six or nine nodes.", navierCouple),
		plate.table("plate-q", "Plate under a sine load: Q", "The same plate.", navierShear),
		tank.table("tank-n", "Clamped cylinder under pressure: N", "The edge zone of a long cylinder with R/h = 100.", tankResultant),
		tank.table("tank-m", "Clamped cylinder under pressure: M₁₁",
			"The same cylinder. The hoop couple is left out: it is of relative order h/R, where shell theories differ.", tankCouple),
	}
}

var refinedSpacings = []int{12, 24, 48, 96}

// refined holds a problem on ever finer irregular meshes of each shape.
type refined map[mesh.Shape][]*analysis

func refinements(problem func(build.Mesher) *build.Shell, mesher func(shape mesh.Shape, spacings int) build.Mesher) refined {
	r := refined{}
	for _, shape := range shapes {
		for _, n := range refinedSpacings {
			m := mesher(shape, n)
			r[shape] = append(r[shape], analyse(func() *build.Shell { return problem(m).Turn(tilt) }))
		}
	}
	return r
}

// fullRate demands the element's degree as the rate, less a quarter for what meshes of finite size leave of it.
func fullRate(shape mesh.Shape) Reference { return theory.atLeast(float64(build.Order(shape)) - 0.25) }

// shownError is the reference of an error in percent that a rate is computed from.
var shownError = closedForm.shown(0).aiming(closedForm.small())

// table shows the errors of a field, and holds their rates.
func (r refined) table(name, title, about string, exact exactField) *Table {
	t := newTable(name, title, about)
	t.plot = &axes{x: "nodes a side", y: "error, %", logY: true}
	for _, shape := range shapes {
		var errors []quantity
		for i, a := range r[shape] {
			errors = append(errors, a.read(exact.distance()))
			t.check(shape.String(), fmt.Sprint(refinedSpacings[i]+1), errors[i], shownError)
		}
		rate := derive("log2(# / #) / 2", func(x []float64) float64 { return math.Log2(x[0]/x[1]) / 2 }, errors[1], errors[3])
		t.check(shape.String(), "rate", rate, fullRate(shape))
	}
	return t
}

// lameRing is a quarter of a ring under a unit pressure in its hole.
func lameRing(m build.Mesher) *build.Shell {
	s := m.Mesh(build.Annulus(1, 2, 90*build.Degree))
	s.Isotropic(1000, 0.3, 0.1)
	s.Symmetry(build.X, build.Y)
	s.Fix(s.On(build.X, 0), model.UZ)
	s.Load(model.Load{Kind: model.EdgePressure, Edges: s.Edges(s.Where(func(p vec.V) float64 { return p.Norm() - 1 })), Value: [3]float64{1}})
	return s
}

var lameResultant = exactField{"stress_resultant", "1/3 - 4/3r² radially and 1/3 + 4/3r² round the hoop", func(p vec.V) []float64 {
	r2 := p.Dot(p)
	deviator := -4 / (3 * r2 * r2) // N_rr and N_θθ are 1/3 ∓ 4/3r²
	return []float64{1.0/3 + deviator*(p.X*p.X-p.Y*p.Y), 1.0/3 - deviator*(p.X*p.X-p.Y*p.Y), deviator * 2 * p.X * p.Y}
}}

// sineLoad holds the outer edges of the quarter 0 ≤ x, y ≤ ½ as simple supports, and applies the pressure cos πx cos πy.
func sineLoad(s *build.Shell) *build.Shell {
	s.Symmetry(build.X, build.Y)
	s.Fix(s.On(build.X, 0.5), model.UZ, model.RX)
	s.Fix(s.On(build.Y, 0.5), model.UZ, model.RY)
	s.Load(model.Load{Kind: model.Pressure, Cells: s.Faces(), ValueAt: func(p [3]float64) [3]float64 {
		return [3]float64{math.Cos(math.Pi*p[0]) * math.Cos(math.Pi*p[1])}
	}})
	return s
}

func navierPlate(m build.Mesher) *build.Shell {
	s := m.Mesh(build.Rectangle(0.5, 0.5))
	s.Isotropic(1e6, 0.3, 0.05)
	return sineLoad(s)
}

var navierCouple = exactField{"stress_couple", "M11 = M22 = 1.3 cos πx cos πy / 4π², M12 = -0.7 sin πx sin πy / 4π²", func(p vec.V) []float64 {
	const unit = 1 / (4 * math.Pi * math.Pi)
	bending := 1.3 * unit * math.Cos(math.Pi*p.X) * math.Cos(math.Pi*p.Y)
	return []float64{bending, bending, -0.7 * unit * math.Sin(math.Pi*p.X) * math.Sin(math.Pi*p.Y)}
}}

var navierShear = exactField{"shear_resultant", "Q1 = -sin πx cos πy / 2π, Q2 = -cos πx sin πy / 2π", func(p vec.V) []float64 {
	return []float64{-math.Sin(math.Pi*p.X) * math.Cos(math.Pi*p.Y) / (2 * math.Pi), -math.Cos(math.Pi*p.X) * math.Sin(math.Pi*p.Y) / (2 * math.Pi)}
}}

// The clamped cylinder has radius 1 and ν = 0, and is modelled up to a plane of symmetry.
const tankLength, tankAngle, tankThickness = 0.4, 0.4, 0.01

func clampedTank(m build.Mesher) *build.Shell {
	surface := build.Cylinder(1, tankLength, tankAngle)
	s := m.Mesh(surface)
	s.Isotropic(1/tankThickness, 0, tankThickness)
	s.Symmetry(build.X, build.Y)
	from, _ := surface(0, 1)
	to, _ := surface(1, 1)
	for _, dof := range []model.Dof{model.UY, model.RX, model.RZ} { // tangential motion; rotations about the radius and the axis
		s.Support(model.Support{Nodes: s.Along(from, to), Dof: dof, Axes: aboutX})
	}
	s.Clamp(s.On(build.X, tankLength))
	s.Pressure(1)
	return s
}

// aboutX are the radial, tangential and axial directions of build.Cylinder.
var aboutX = &model.Axes{B: [3]float64{1, 0, 0}, Cylindrical: true}

// tankSolution solves the wall as a shear-deformable beam on an elastic foundation of modulus Eh/R² = 1:
// Dψ″ = K(w′ + ψ) and K(w′ + ψ)′ = w − 1, with w = ψ = 0 at the clamp. Then w = 1 + Re(c cosh kx), where
// Dk⁴ − (D/K)k² + 1 = 0, and the couple Dψ′ is Re(c cosh(kx)/k²).
func tankSolution(x float64) (w, couple float64) {
	const bending, shear = tankThickness * tankThickness / 12, 5.0 / 12
	k := cmplx.Sqrt((bending/shear + cmplx.Sqrt(bending*bending/(shear*shear)-4*bending)) / (2 * bending))
	deflection := cmplx.Cosh(k * tankLength)
	rotation := cmplx.Sinh(k*tankLength) / (k * k * k)
	c := 1i / rotation // so that the real part of the rotation vanishes
	mode := c * cmplx.Cosh(k*complex(x, 0)) / complex(-real(c*deflection), 0)
	return 1 + real(mode), real(mode / (k * k))
}

const tankBeam = "a Timoshenko beam along x on an elastic foundation"

var tankResultant = exactField{"stress_resultant", "N22 of " + tankBeam + ", with N11 = N12 = 0", func(p vec.V) []float64 {
	w, _ := tankSolution(p.X)
	return []float64{0, w, 0}
}}

var tankCouple = exactField{"stress_couple", "M11 alone, of " + tankBeam, func(p vec.V) []float64 {
	_, couple := tankSolution(p.X)
	return []float64{couple}
}}

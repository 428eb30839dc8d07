package verify

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// rubber is a law with the shear modulus μ = 1.
type rubber struct {
	name    string
	law     model.Law
	poisson float64
}

// cauchy returns the principal stress along the first of three principal stretches; for the incompressible law,
// less the one along the last.
func (r rubber) cauchy(a, b, c float64) float64 {
	j := a * b * c
	lame := 2 * r.poisson / (1 - 2*r.poisson)
	switch {
	case r.poisson == 0.5:
		return a*a - c*c
	case r.law == model.NeoHookean:
		return (a*a-1)/j + lame*(j-1)
	}
	return (2*a*a-b*b-c*c)/(3*math.Pow(j, 5.0/3)) + (lame+2.0/3)*(j-1)
}

// thicknessStretch solves for plane stress, by bisection.
func (r rubber) thicknessStretch(a, b float64) float64 {
	if r.poisson == 0.5 {
		return 1 / (a * b)
	}
	low, high := 0.0, 1.0
	for range 60 {
		if c := (low + high) / 2; r.cauchy(c, a, b) > 0 {
			high = c
		} else {
			low = c
		}
	}
	return low
}

func rubberSheet() *Table {
	t := newTable("rubber-sheet", "Rubber sheet",
		"An irregular patch with μ = 1 and h = 0.01, stretched to 2 × 1.25 times its size: the thickness change, "+
			"and the resultants per current length. The laws are Brank's neo-Hookean and Abaqus's, with ν = 0.45 or incompressible.")
	const a, b, h = 2.0, 1.25, 0.01
	row := func(name, element string, shape mesh.Shape, r rubber) {
		sheet := analyse(func() *build.Shell {
			s := patch(shape)
			s.Isotropic(2*(1+r.poisson), r.poisson, h).Law = r.law
			s.Symmetry(build.X, build.Y)
			s.Fix(s.On(build.X, 0), model.UZ)
			s.Support(model.Support{Nodes: s.On(build.X, 0.24), Dof: model.UX, Value: (a - 1) * 0.24})
			s.Support(model.Support{Nodes: s.On(build.Y, 0.12), Dof: model.UY, Value: (b - 1) * 0.12})
			return s.Using(element).Nonlinear(5)
		})
		c := r.thicknessStretch(a, b)
		row := r.name + ", " + name
		t.check(row, "thickness change", sheet.read(field("thickness_change", inPatch, 0)), closedForm.percent(c-1, 0.01))
		t.check(row, "N₁₁", sheet.read(field("stress_resultant", inPatch, 0)), closedForm.percent(r.cauchy(a, b, c)*c*h, 0.01))
		t.check(row, "N₂₂", sheet.read(field("stress_resultant", inPatch, 1)), closedForm.percent(r.cauchy(b, a, c)*c*h, 0.01))
	}
	neoHookean := rubber{"Brank", model.NeoHookean, 0.45}
	for _, shape := range shapes {
		row(shape.String(), "", shape, neoHookean)
	}
	for _, element := range []string{"brank-6ea", "brank-6em", "brank-7e", "brank-7r"} {
		row(element, element, mesh.Quad4, neoHookean)
	}
	for _, r := range []rubber{{"Abaqus", model.AbaqusNeoHooke, 0.45}, {"incompressible", model.AbaqusNeoHooke, 0.5}} {
		for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Tri6} {
			row(shape.String(), "", shape, r)
		}
	}
	return t
}

func rubberBalloon() *Table {
	t := newTable("balloon", "Rubber balloon", "An incompressible sphere with R/h = 100 under a pressure that follows it, by arc length. "+
		"At the stretch λ, pR/μh = 2(1/λ − 1/λ⁷) and the thickness change is 1/λ² − 1.")
	const radius, h = 10.0, 0.1
	pressure := func(λ float64) float64 { return 2 * (1/λ - math.Pow(λ, -7)) }
	equator := vec.V{X: radius}
	for _, shape := range shapes {
		a := analyse(func() *build.Shell {
			s := fine(shape, 6).Mesh(build.Octant(radius, func(t float64) float64 { return math.Tan(t * math.Pi / 4) })...)
			s.Isotropic(3, 0.5, h).Law = model.AbaqusNeoHooke
			s.Symmetry(build.X, build.Y, build.Z)
			s.Pressure(h / radius)
			step := s.Step()
			step.Kind = model.ArcLength
			step.Increments = model.Increments{First: 0.5, Max: 0.7, Limit: 100}
			step.Stop = model.Stop{Node: s.At(equator)[0], Dof: model.UX, Value: 0.55 * radius}
			return s
		})
		row := shape.String()
		grown := displacement(equator, vec.V{X: 1 / radius})
		t.check(row, "greatest pressure", a.read(limitLoad(0)), closedForm.percent(pressure(math.Pow(7, 1.0/6)), 1))
		t.check(row, "pressure, λ = 1.5", a.read(loadFactor.where(grown, 0.5)), closedForm.percent(pressure(1.5), 1))
		t.check(row, "thickness change, λ = 1.5", a.read(field("thickness_change", equator, 0).where(grown, 0.5)), closedForm.percent(1/2.25-1, 1))
	}
	return t
}

package verify

import (
	"fmt"
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// brankThick are the paper's elements that have a thickness of their own.
var brankThick = []string{"6ea", "6em", "7e-printed", "7r-printed"}

// histories are Figures 7 to 10.
func (cylinders brankCylinders) histories() []*Table {
	thinning := newTable("figures-8-9", "Thick cylinder: thinning against load",
		"100 t at the top of the free end, with h = 2; columns give the total load. "+
			"The figures' curves are not at hand. By the paper's text the wall is thicker than at first after two of the five load steps, which is demanded, "+
			"and about 4% thinner after the last.")
	thinning.plot = &axes{x: "total load", y: "100 t"}
	gradient := newTable("figure-10", "Thick cylinder: q against load",
		"100 q at the same point, under NH. The paper has only a figure, so nothing is demanded.")
	point := vec.V{X: 15, Z: 9}
	for _, law := range []model.Law{svk, nh} {
		for _, element := range brankThick {
			a := cylinders[brankCylinder{element, law, 2}]
			for step := 1.0; step <= 5; step++ {
				history := func(name string) quantity {
					return a.read(field(name, point, 0).where(loadFactor, 6000*step/thickCylinderLoad))
				}
				r := alone
				if step <= 2 {
					r = brankPaper.atMost(0)
				}
				thinning.check(element+", "+lawNames[law], short(6000*step), history("thickness_change").over(-0.01), r.showing(2))
				if law == nh && element[0] == '7' {
					gradient.check(element, short(6000*step), history("stretch_gradient").over(0.01), alone)
				}
			}
		}
	}

	extremes := newTable("figure-7", "Thick cylinder: the range of t", "With SVK, under the total load 30,000. The paper's least value is not explained.")
	last := analyse(func() *build.Shell { return brankCylinder{"6ea", svk, 2}.under(30000).Nonlinear(5) })
	extremes.check("6ea", "greatest", last.read(least("thickness_change")).over(-1), brankPaper.percent(0.0407131, 1))
	unexplained := independent.percent(-0.00878, 1).unreproduced(brankPaper, -0.0115798)
	extremes.check("6ea", "least", last.read(greatest("thickness_change")).over(-1), unexplained)
	return []*Table{extremes, thinning, gradient}
}

// histories are Figures 18 and 19.
func (spheres brankSpheres) histories() []*Table {
	thinning := newTable("figure-18", "Thick sphere: thinning against deflection", "t at the pole; columns give u/R. "+
		"The paper's curves are not at hand, so only their ends are held, in Table 8. The load acts at a point, and the thinning is that of one element.")
	thinning.plot = &axes{x: "u/R", y: "t"}
	gradient := newTable("figure-19", "Thick sphere: q against deflection", "q at the pole, likewise.")
	pole := vec.V{Z: brankRadius}
	for _, element := range brankThick {
		sphere := spheres[element]
		for increment := 2; increment <= sphere.increments; increment += 2 {
			history := func(name string) quantity {
				return sphere.read(field(name, pole, 0).when(float64(increment) / float64(sphere.increments)))
			}
			column := short(float64(increment) / 20)
			thinning.check(element, column, history("thickness_change").over(-1), alone)
			if element[0] == '7' {
				gradient.check(element, column, history("stretch_gradient"), alone)
			}
		}
	}
	return []*Table{thinning, gradient}
}

// stretchedSheet holds every element's history of thickness to an exact one.
func stretchedSheet() *Table {
	t := newTable("stretching", "Sheet in plane strain: thinning against stretch", "t of an irregular patch with ν = 0.3, held at its width; "+
		"columns give its length over the first. This is not in the paper. The stretching is homogeneous, so each element must be exact.")
	const ν, longest = 0.3, 1.5
	exact := map[model.Law]func(λ float64) float64{
		svk: func(λ float64) float64 { return math.Sqrt(1 - ν/(1-ν)*(λ*λ-1)) },
		nh:  func(λ float64) float64 { return rubber{law: nh, poisson: ν}.thicknessStretch(λ, 1) },
	}
	for _, law := range []model.Law{svk, nh} {
		for _, element := range []string{"5e", "6ea", "6em", "7e", "7r", "7e-printed", "7r-printed"} {
			if element == "5e" && law == nh {
				continue
			}
			a := analyse(func() *build.Shell {
				s := patch(mesh.Quad4)
				s.Isotropic(1, ν, 0.01).Law = law
				s.Symmetry(build.X, build.Y)
				s.Fix(s.On(build.X, 0), model.UZ)
				s.Fix(s.On(build.Y, 0.12), model.UY)
				s.Support(model.Support{Nodes: s.On(build.X, 0.24), Dof: model.UX, Value: (longest - 1) * 0.24})
				return s.Using("brank-" + element).Nonlinear(5)
			})
			for step := 1.0; step <= 5; step++ {
				λ := 1 + (longest-1)*step/5
				q := a.read(field("thickness_change", inPatch, 0).when(step / 5)).over(-1)
				t.check(fmt.Sprint(element, ", ", lawNames[law]), short(λ), q, closedForm.percent(1-exact[law](λ), 0.01))
			}
		}
	}
	return t
}

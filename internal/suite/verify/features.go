package verify

import (
	"math"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

func offset() *Table {
	t := newTable("offset", "Offsets", "A shell meshed on its top face, over the same shell meshed on its mid-surface: "+
		"a cantilever plate that is pulled along that face and bent, and the Scordelis-Lo roof. A curved shell differs by about h/R, here 1%, "+
		"since lengths and areas are those of the meshed surface.")
	const h, pull = 0.1, 100.0
	same := itself("mid-surface model")
	for _, shape := range shapes {
		var plates, roofs [2]*analysis
		var edges [2]vec.V
		for i, offset := range []float64{0.5, 0} {
			plates[i] = analyse(func() *build.Shell {
				s := spaced(shape, 24, 12).Mesh(build.Rectangle(2, 1))
				s.Isotropic(1e7, 0.3, h)
				s.Sections[0].Offset = offset
				s.Clamp(s.On(build.X, 0))
				s.LineForce(s.On(build.X, 2), vec.V{X: pull, Z: -1})
				s.LineMoment(s.On(build.X, 2), vec.V{Y: pull * h * (0.5 - offset)})
				return s
			})
			surface := build.Cylinder(25+0.25*offset, 25, 40*build.Degree)
			edges[i], _ = surface(0, 1)
			roofs[i] = analyse(func() *build.Shell {
				s := fine(shape, 12).Mesh(surface)
				s.Isotropic(4.32e8, 0, 0.25)
				s.Sections[0].Offset = offset
				s.Symmetry(build.X, build.Y)
				s.Fix(s.On(build.X, 25), model.UY, model.UZ, model.RX)
				s.Load(model.Load{Kind: model.BodyForce, Cells: s.Faces(), Value: [3]float64{0, 0, -360}})
				return s
			})
		}
		middle := vec.V{X: 1, Y: 0.5}
		for i, p := range []probe{
			displacement(vec.V{X: 2, Y: 0.5}, up), field("stress_couple", middle, 0), field("stress_top", middle, 0), field("stress_bottom", middle, 0),
		} {
			column := []string{"tip deflection", "M₁₁", "top stress", "bottom stress"}[i]
			t.check(shape.String(), column, ratio(plates[0].read(p), plates[1].read(p)), same.percent(1, 0.1))
		}
		drop := ratio(roofs[0].read(displacement(edges[0], down)), roofs[1].read(displacement(edges[1], down)))
		t.check(shape.String(), "roof", drop, same.percent(1, 1))
	}
	return t
}

func rigidArm() *Table {
	t := newTable("rigid-arm", "A rigid arm turned through 90°", "An arm 3 long continues a strip 12 long. A moment at its end bends the strip "+
		"into a quarter circle; or, with the strip's other end free, the arm is swung about the normal and the strip follows.")
	const length, arm, radius = 12.0, 3.0, 24 / math.Pi
	end := vec.V{X: length + arm, Y: 0.5}
	for _, shape := range shapes {
		linked := func() (*build.Shell, []int) {
			s := cantilever(spaced(shape, 24, 1), length)
			reference := s.AddNode(end)
			s.Links = []model.Link{{Kind: model.Rigid, Reference: reference, Nodes: s.On(build.X, length)}}
			return s, []int{reference}
		}
		bent := analyse(func() *build.Shell {
			s, reference := linked()
			s.Moment(reference, vec.V{Y: -cantileverStiffness / radius})
			return s.Nonlinear(4)
		})
		swung := analyse(func() *build.Shell {
			s, reference := linked()
			s.Step().Supports = nil
			s.Fix(reference, model.UX, model.UY, model.UZ, model.RX, model.RY)
			s.Support(model.Support{Nodes: reference, Dof: model.RZ, Value: math.Pi / 2})
			return s.Nonlinear(4)
		})
		row := shape.String()
		t.check(row, "bent, u", bent.read(field("displacement", end, 0)), closedForm.percent(radius-end.X, 0.2))
		t.check(row, "bent, w", bent.read(field("displacement", end, 2)), closedForm.percent(radius+arm, 0.2))
		t.check(row, "bent, degrees", bent.read(field("rotation", end, 1)).over(-build.Degree), closedForm.percent(90, 0.2))
		t.check(row, "swung, u", swung.read(field("displacement", vec.V{}, 0)), closedForm.percent(end.X+end.Y, 0.001))
		t.check(row, "swung, v", swung.read(field("displacement", vec.V{}, 1)), closedForm.percent(end.Y-end.X, 0.001))
	}
	return t
}

func heat() *Table {
	t := newTable("heat", "Heated plate", "A steel patch 0.001 thick, 50° warmer and with a gradient of 10° over its thickness. "+
		"It is clamped all round, or free; then u and w are those of the corner opposite the support.")
	const h, alpha, warmer, gradient = 0.001, 1.2e-5, 50.0, 1e4
	const stress = -steel * alpha / (1 - 0.3) // per degree
	for _, shape := range shapes {
		heated := func(hold func(*build.Shell)) *analysis {
			return analyse(func() *build.Shell {
				s := patch(shape)
				s.Isotropic(steel, 0.3, h).Expansion = [3]float64{alpha, alpha, alpha}
				s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: warmer, Gradient: gradient}}
				hold(s)
				return s
			})
		}
		clamped := heated(func(s *build.Shell) { s.Clamp(append(s.On(build.X, 0, 0.24), s.On(build.Y, 0, 0.12)...)) })
		free := heated(func(s *build.Shell) {
			s.Clamp(s.At(vec.V{}))
			s.Fix(s.At(vec.V{X: 0.24}), model.UY)
		})
		check := func(column string, q quantity, exact float64) {
			t.check(shape.String(), column, q, closedForm.percent(exact, 0.01))
		}
		corner := vec.V{X: 0.24, Y: 0.12}
		check("N₁₁", clamped.read(field("stress_resultant", inPatch, 0)), stress*warmer*h)
		check("M₂₂", clamped.read(field("stress_couple", inPatch, 1)), stress*gradient*h*h*h/12)
		check("thickness change", clamped.read(field("thickness_change", inPatch, 0)), alpha*warmer*(1+0.3)/(1-0.3))
		check("free, u", free.read(field("displacement", corner, 0)), alpha*warmer*corner.X)
		check("free, w", free.read(field("displacement", corner, 2)), -alpha*gradient*corner.Dot(corner)/2)
	}
	return t
}

package verify

import (
	"math"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var statics = outside("statics")

func everyElement() Chapter {
	return Chapter{
		Name: "every-element", Title: "N, M, Q and thickness change of every element",
		About: "Each element, on each shape that it has. Strips and arcs have 49 nodes along them, and a value is the largest error at any node, " +
			"in percent. " +
			"In the columns marked *leaning* the directors lie 30° from the normal, along the strip, and the wall is as thick as before. " +
			"A first-order face has one value, which at an end is off by up to 1.64%, so 2% is allowed. " +
			"The manual's page on elements describes the errors that exceed their bounds.",
		Tables: []*Table{pulledStrip(), shearedStrip(), rolledStrip(), loadedArc(), bentArc(), irregularMeshes()},
	}
}

// variant is an element on one of its shapes.
type variant struct {
	fem.Element
	shape mesh.Shape
}

func variants() (all []variant) {
	for _, e := range fem.Elements() {
		for _, shape := range e.Shapes {
			all = append(all, variant{e, shape})
		}
	}
	return all
}

func (v variant) String() string {
	if len(v.Shapes) == 1 {
		return v.Name
	}
	return v.Name + ", " + v.shape.String()
}

// expectation is the exact first component of a field, and the size that its error is measured by.
type expectation struct {
	field   string
	formula string
	exact   func(p vec.V) float64
	size    float64
}

func constant(field string, value, size float64) expectation {
	return expectation{field, short(value), func(vec.V) float64 { return value }, size}
}

func (e expectation) name() string { return componentName(e.field, 0) }

func (e expectation) percentError() probe {
	return worst("100 ("+e.name()+" - ("+e.formula+")) / "+short(e.size), func(s *solution, node int) float64 {
		return 100 * (s.at(e.field, node)[0] - e.exact(s.Point(node))) / e.size
	})
}

// determinate is a problem whose resultants follow from statics.
type determinate struct {
	model        func(variant, lean) *build.Shell
	nonlinear    bool
	expectations []expectation
	bound        float64 // on the error, in percent
}

const (
	// exactly bounds the error of a state that every element can represent.
	exactly = 0.01
	// halfACell bounds the error of a field that varies. A first-order face has one value, which at the band's end is off
	// by the change over half a cell: 1.04% on the strip, and 1.64% on the arc.
	halfACell = 2
)

// table has a row for each variant, and a column for each lean and expectation.
func (d determinate) table(name, title, about string) *Table {
	t := newTable(name, title, about)
	for _, v := range variants() {
		if d.nonlinear && !v.Nonlinear {
			continue
		}
		for _, l := range leans {
			a := analyse(func() *build.Shell { return d.model(v, l) })
			for _, e := range d.expectations {
				t.check(v.String(), e.name()+l.label, a.read(e.percentError()), statics.atMost(d.bound).showing(2))
			}
		}
	}
	return t
}

func pulledStrip() *Table {
	const pull, thinning = 200, 3.9e-4 // ν(1 + ν)N/Eh
	b := band{straight, 0.2, 0.3}
	return determinate{
		model: func(v variant, l lean) *build.Shell {
			s := b.mesh(v, l)
			s.Clamp(b.end(s, 0))
			s.LineForce(b.end(s, 1), vec.V{X: pull})
			return s
		},
		expectations: []expectation{
			constant("stress_resultant", pull, pull), constant("shear_resultant", 0, pull), constant("thickness_change", -thinning, thinning),
		},
		bound: exactly,
	}.table("tension", "Strip in tension",
		"L/h = 50 and ν = 0.3, in plane strain. N and Q are measured by the pull, and the thickness change by its exact value.")
}

// leverArm is the moment of a unit force along z, at x = 10.
var leverArm = expectation{"stress_couple", "x - 10", func(p vec.V) float64 { return p.X - 10 }, 10}

func shearedStrip() *Table {
	return determinate{
		model:        band{straight, 0.2, 0}.underForce,
		expectations: []expectation{constant("stress_resultant", 0, 1), constant("shear_resultant", 1, 1), leverArm},
		bound:        halfACell,
	}.table("force", "Strip under a transverse force",
		"A cantilever with L/h = 50 and ν = 0. N and Q are measured by the force, and M by its value at the clamp.")
}

func rolledStrip() *Table {
	const moment, radius = 100, 10 / 1.5
	return determinate{
		model: func(v variant, l lean) *build.Shell {
			return band{straight, 0.2, 0}.underMoment(v, l, moment).Nonlinear(3)
		},
		nonlinear:    true,
		expectations: pureBending(moment, radius),
		bound:        halfACell,
	}.table("moment", "Strip rolled by a moment",
		"The same cantilever, rolled through 1.5 radians to a radius R. N and Q vanish, and are measured by M/R.")
}

func pureBending(moment, radius float64) []expectation {
	return []expectation{
		constant("stress_resultant", 0, moment/radius), constant("shear_resultant", 0, moment/radius), constant("stress_couple", moment, moment),
	}
}

func loadedArc() *Table {
	return determinate{
		model: band{quarterCircle, 0.02, 0}.underForce,
		expectations: []expectation{
			{"stress_resultant", "-x / 10", func(p vec.V) float64 { return -p.X / 10 }, 1},
			{"shear_resultant", "z / 10", func(p vec.V) float64 { return p.Z / 10 }, 1},
			leverArm,
		},
		bound: halfACell,
	}.table("arc-force", "Thin arc under a force",
		"A quarter circle with R/h = 500 and ν = 0, as a cantilever. N and Q are measured by the force, and M by its value "+
			"at the clamp. The test is severe: the stress of N is a 3000th of that of M.")
}

func bentArc() *Table {
	const moment, radius = 10, 10
	return determinate{
		model:        func(v variant, l lean) *build.Shell { return band{quarterCircle, 0.2, 0}.underMoment(v, l, moment) },
		expectations: pureBending(moment, radius),
		bound:        halfACell,
	}.table("arc-moment", "Arc under a moment", "The quarter circle with R/h = 50. N and Q vanish, and are measured by M/R.")
}

// lameThinning is −ν(N11 + N22)/Eh in the ring.
var lameThinning = exactField{"thickness_change", "-0.002", func(vec.V) []float64 { return []float64{-0.002} }}

func thinNavierPlate(m build.Mesher) *build.Shell {
	s := navierPlate(m)
	s.Sections[0].Thickness = 0.001
	return s
}

func irregularMeshes() *Table {
	t := newTable("irregular", "Irregular meshes", "N and the thickness change in the ring, and M and Q in the plate, of the chapter on resultants. "+
		"Here the error is the root mean square, as there, with 25 nodes a side and normal directors. "+
		"Its rate, from 13 nodes a side, must reach the element's degree, less a quarter. "+
		"The last column has L/h = 1000 instead of 20.")
	for _, v := range variants() {
		on := func(problem func(build.Mesher) *build.Shell, spacings int) *analysis {
			grid := spaced(v.shape, spacings, spacings)
			grid.Shake = 0.25
			return analyse(func() *build.Shell { return problem(grid).Using(v.Name).Turn(tilt) })
		}
		converge := func(name string, exact exactField, coarse, fine *analysis) {
			err := fine.read(exact.distance())
			rate := derive("log2(# / #)", func(x []float64) float64 { return math.Log2(x[0] / x[1]) }, coarse.read(exact.distance()), err)
			t.check(v.String(), name, err, shownError.showing(2))
			t.check(v.String(), name+", rate", rate, fullRate(v.shape).showing(2))
		}
		coarse, fine := on(lameRing, 12), on(lameRing, 24)
		converge("N", lameResultant, coarse, fine)
		converge("thickness", lameThinning, coarse, fine)
		coarse, fine = on(navierPlate, 12), on(navierPlate, 24)
		converge("M", navierCouple, coarse, fine)
		converge("Q", navierShear, coarse, fine)
		t.check(v.String(), "Q, thin", on(thinNavierPlate, 24).read(navierShear.distance()), shownError.showing(1))
	}
	return t
}

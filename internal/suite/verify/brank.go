package verify

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var brankPaper = elementPaper("Brank, Korelc and Ibrahimbegović")

const (
	svk = model.StVenantKirchhoff
	nh  = model.NeoHookean
)

var (
	lawNames         = map[model.Law]string{svk: "SVK", nh: "NH"}
	brankSlenderness = []float64{5, 10, 100, 1000}
)

func brank() Chapter {
	beams, cylinders, spheres := brankBeams{}, brankCylinders{}, brankSpheres{}
	tables := []*Table{beams.table2(), beams.table3(), beams.table4(), beams.table5(), beams.table6(), cylinders.table7(), spheres.table8()}
	return Chapter{
		Name: "brank", Title: "Brank, Korelc and Ibrahimbegović",
		About: "Tables 2 to 8 of their paper of 2002 on shells with through-the-thickness stretch, and its histories of thickness. " +
			"Row 5e is the element `brank-5e`, and so on. " +
			"SVK is St Venant-Kirchhoff and NH neo-Hookean. t is the thinning, −`thickness_change`, and q is `stretch_gradient`. " +
			"The paper's 7E and 7R are the printed forms, whose results depend on the unit of length.",
		Tables: slices.Concat(tables, cylinders.histories(), spheres.histories(), []*Table{stretchedSheet()}),
	}
}

// brankSource is the paper, except for the two cured elements, which it does not have.
func brankSource(element string) source {
	if element == "7e" || element == "7r" {
		return independent
	}
	return brankPaper
}

// brankClamp holds every unknown that the element has.
func brankClamp(s *build.Shell, nodes []int, element string) {
	s.Clamp(nodes)
	switch {
	case strings.HasPrefix(element, "brank-6"):
		s.Fix(nodes, model.Stretch)
	case strings.HasPrefix(element, "brank-7"):
		s.Fix(nodes, model.Stretch, model.StretchGradient)
	}
}

// brankBeam is the cantilever under a tip force of load × h³.
type brankBeam struct {
	element           string
	law               model.Law
	slenderness, load float64
}

// brankBeams lets several tables share an analysis.
type brankBeams map[brankBeam]*analysis

func (beams brankBeams) read(b brankBeam, p probe) quantity {
	if beams[b] == nil {
		beams[b] = analyse(func() *build.Shell {
			s := build.Grid{Shape: mesh.Quad4, U: 10, V: 1}.Mesh(build.Rectangle(10, 1))
			h := 10 / b.slenderness
			s.Isotropic(1e7, 0.3, h).Law = b.law
			brankClamp(s, s.On(build.X, 0), "brank-"+b.element)
			s.Force(s.On(build.X, 10), vec.V{Z: b.load * h * h * h / 2})
			return s.Using("brank-" + b.element).Nonlinear(5)
		})
	}
	return beams[b].read(p)
}

// tips adds a row of tip deflections and returns its last entry.
func (beams brankBeams) tips(t *Table, element string, law model.Law, load float64, slenderness []float64, values ...float64) *Entry {
	for i, value := range values {
		q := beams.read(brankBeam{element, law, slenderness[i], load}, displacement(vec.V{X: 10}, up))
		t.check(element, "L/h = "+short(slenderness[i]), q, brankSource(element).within(value, 1e-4))
	}
	return t.Entries[len(t.Entries)-1]
}

func (beams brankBeams) table2() *Table {
	t := newTable("table-2", "Cantilever, SVK", "The tip deflection under the force 40,000 h³, on 10 × 1 elements.")
	beams.tips(t, "5e", svk, 4e4, brankSlenderness, 7.3492, 7.1188, 7.0477, 7.0470)
	beams.tips(t, "6ea", svk, 4e4, brankSlenderness, 7.3797, 7.1278, 7.0477, 7.0470)
	beams.tips(t, "6em", svk, 4e4, brankSlenderness, 7.3867, 7.1294, 7.0478, 7.0470)
	beams.tips(t, "7e-printed", svk, 4e4, brankSlenderness, 7.3037, 7.0568, 6.9869, 6.9874)
	beams.tips(t, "7r-printed", svk, 4e4, brankSlenderness, 7.2624, 7.0453, 6.9868, 6.9874)
	beams.tips(t, "7e", svk, 4e4, brankSlenderness, 7.3217, 7.0696, 6.9883, 6.9875)
	beams.tips(t, "7r", svk, 4e4, brankSlenderness, 7.2690, 7.0577, 6.9882, 6.9875)
	return t
}

func (beams brankBeams) table3() *Table {
	t := newTable("table-3", "Cantilever, NH", "As Table 2. The paper's 7.0467 should be the 7.0470 of Table 2, since the laws agree in the thin limit.")
	thinLimit := independent.within(7.04695, 1e-4).unreproduced(brankPaper, 7.0467)
	beams.tips(t, "6ea", nh, 4e4, brankSlenderness, 7.4146, 7.1401, 7.0479, 7.0467).Reference = thinLimit
	beams.tips(t, "6em", nh, 4e4, brankSlenderness, 7.4184, 7.1411, 7.0479, 7.0467).Reference = thinLimit
	beams.tips(t, "7e-printed", nh, 4e4, brankSlenderness, 7.3404, 7.0691, 6.9870, 6.9874)
	beams.tips(t, "7r-printed", nh, 4e4, brankSlenderness, 7.3083, 7.0586, 6.9869, 6.9874)
	beams.tips(t, "7e", nh, 4e4, brankSlenderness, 7.3537, 7.0811, 6.9884, 6.9875)
	beams.tips(t, "7r", nh, 4e4, brankSlenderness, 7.3167, 7.0702, 6.9883, 6.9875)
	return t
}

func (beams brankBeams) table4() *Table {
	t := newTable("table-4", "Cantilever, greater force", "As Table 2, under 50,000 h³.")
	slenderness := []float64{10, 1000}
	beams.tips(t, "5e", svk, 5e4, slenderness, 7.5178, 7.4331)
	beams.tips(t, "6ea", svk, 5e4, slenderness, 7.5276, 7.4331)
	beams.tips(t, "6em", svk, 5e4, slenderness, 7.5294, 7.4331)
	beams.tips(t, "7e-printed", svk, 5e4, slenderness, 7.4560, 7.3751)
	beams.tips(t, "7r-printed", svk, 5e4, slenderness, 7.4435, 7.3751)
	beams.tips(t, "7e", svk, 5e4, slenderness, 7.4709, 7.3753)
	beams.tips(t, "7r", svk, 5e4, slenderness, 7.4578, 7.3753)
	return t
}

func (beams brankBeams) table5() *Table {
	t := newTable("table-5", "Cantilever, thinning", "100 t at the first free node. The paper's last column is L/h = 100, not 1000, "+
		"and eight of its twelve entries are NH results, not SVK. Each stands here under the law that gives it.")
	paper, other := brankPaper.within, independent.within
	for _, row := range []struct {
		element string
		law     model.Law
		values  [3]Reference
	}{
		{"6ea", svk, [3]Reference{other(2.2207, 1e-3), other(0.5228, 1e-3), other(0.0052, 1e-3)}},
		{"6ea", nh, [3]Reference{paper(3.154, 1e-3), paper(0.772, 1e-3), paper(0.008, 1e-3)}},
		{"6em", svk, [3]Reference{paper(2.389, 1e-3), other(0.5567, 1e-3), other(0.0055, 1e-3)}},
		{"6em", nh, [3]Reference{other(3.2722, 1e-3), paper(0.804, 1e-3), paper(0.008, 1e-3)}},
		{"7e-printed", svk, [3]Reference{paper(2.847, 1e-3), paper(0.580, 1e-3), paper(0.005, 1e-3)}},
		{"7e-printed", nh, [3]Reference{other(3.4145, 1e-3), other(0.7920, 1e-3), other(0.0071, 1e-3)}},
		{"7r-printed", svk, [3]Reference{other(3.3326, 1e-3), other(0.5818, 1e-3), other(0.0047, 1e-3)}},
		{"7r-printed", nh, [3]Reference{paper(3.626, 1e-3), paper(0.790, 1e-3), paper(0.007, 1e-3)}},
	} {
		for i, r := range row.values {
			q := beams.read(brankBeam{row.element, row.law, brankSlenderness[i], 4e4}, field("thickness_change", vec.V{X: 1}, 0))
			t.check(row.element+", "+lawNames[row.law], "L/h = "+short(brankSlenderness[i]), q.over(-0.01), r)
		}
	}
	return t
}

func (beams brankBeams) table6() *Table {
	t := newTable("table-6", "Cantilever, iterations", "Linear solves in the five increments of Table 2. Nothing is demanded, since "+
		"Lamina updates rotations and tests convergence in its own way. At L/h = 5 the beam is deeper than wide, and the counts "+
		"include the increments that Lamina divides to find where it could buckle sideways.")
	iterations := described("the sum of the increments' iterations", func(s *solution) (sum float64) {
		for _, increment := range s.summary.Steps[0].Increments {
			sum += float64(increment.Iterations)
		}
		return sum
	})
	for k, row := range [][]float64{{34, 37, 50, 62}, {34, 37, 51, 63}, {34, 37, 51, 63}, {34, 37, 50, 63}, {34, 37, 50, 63}} {
		element := []string{"5e", "6ea", "6em", "7e-printed", "7r-printed"}[k]
		for i, slenderness := range brankSlenderness {
			t.check(element, "L/h = "+short(slenderness), beams.read(brankBeam{element, svk, slenderness, 4e4}, iterations), brankPaper.shown(row[i]))
		}
	}
	return t
}

// brankCylinder is a quarter of the cylinder under a line load.
type brankCylinder struct {
	element string
	law     model.Law
	h       float64
}

// under applies a total load.
func (c brankCylinder) under(load float64) *build.Shell {
	s := build.Grid{Shape: mesh.Quad4, U: 6, V: 16}.Mesh(build.Cylinder(9, 15, math.Pi))
	s.Isotropic(16800, 0.4, c.h).Law = c.law
	s.Symmetry(build.X, build.Y)
	s.Fix(s.On(build.Z, -9), model.UZ)
	s.LineForce(s.On(build.Z, 9), vec.V{Z: -load / 4 / 15})
	return s.Using("brank-" + c.element)
}

// thickCylinderLoad is a little more than Table 7 needs for h = 2.
const thickCylinderLoad = 32000

// brankCylinders keeps the analyses of Table 7 for the histories.
type brankCylinders map[brankCylinder]*analysis

func (cylinders brankCylinders) table7() *Table {
	t := newTable("table-7", "Cylinder under a line load", "The total load at which the top of the free end has dropped by 16, on 16 × 6 elements.")
	row := func(element string, values ...float64) {
		for i, value := range values {
			law := []model.Law{svk, nh}[i/2]
			h := []float64{0.2, 2}[i%2]
			load := []float64{36, thickCylinderLoad}[i%2]
			c := brankCylinder{element, law, h}
			a := analyse(func() *build.Shell { return c.under(load).Nonlinear(12) })
			cylinders[c] = a
			q := a.read(loadFactor.where(displacement(vec.V{X: 15, Z: 9}, down), 16)).over(1 / load)
			t.check(element, fmt.Sprintf("%s, h = %g", lawNames[law], h), q, brankSource(element).percent(value, 0.2))
		}
	}
	row("5e", 35.13, 28961)
	row("6ea", 35.12, 28935, 35.12, 29731)
	row("6em", 35.13, 28706, 35.13, 29530)
	row("7e-printed", 35.43, 28561, 35.47, 29445)
	row("7r-printed", 35.46, 30027, 35.49, 30805)
	row("7e", 35.549, 29378, 35.553, 30216)
	row("7r", 35.571, 30792, 35.574, 31509)
	return t
}

// brankSphere is a quarter of the thick hemisphere, with its normal inward, whose pole is pushed down by so many twentieths of the radius.
func brankSphere(element string, increments int) *build.Shell {
	s := build.New()
	for _, patch := range build.Octant(brankRadius, func(t float64) float64 { return t }) {
		s.Add(func(u, v float64) (vec.V, vec.V) {
			point, outward := patch(v, u)
			return point, outward.Scale(-1)
		}, build.Square(mesh.Quad4, 8))
	}
	s.Isotropic(4000, 0.49, 4.4)
	s.Symmetry(build.X, build.Y)
	brankClamp(s, s.On(build.Z, 0), "brank-"+element)
	s.Support(model.Support{Nodes: s.On(build.Z, brankRadius), Dof: model.UZ, Value: -brankRadius * float64(increments) / 20})
	return s.Using("brank-" + element).Nonlinear(increments)
}

const brankRadius = 26.3

// brankSpheres keeps the analyses of Table 8 for the histories, by element.
type brankSpheres map[string]pushedSphere

type pushedSphere struct {
	*analysis
	increments int
}

func (spheres brankSpheres) table8() *Table {
	t := newTable("table-8", "Thick sphere under a point load", "Values at the pole, pushed down by u, on 192 elements; and the ranges of t at u = R "+
		"and of q at u = 0.3 R, from the paper's figures. Its q = −0.021 is probably a misprint of −0.21.")
	pole := vec.V{Z: brankRadius}
	row := func(element string, increments int, thinning, load float64) (string, *analysis) {
		name := fmt.Sprintf("%s, u = %g R", element, float64(increments)/20)
		a := analyse(func() *build.Shell { return brankSphere(element, increments) })
		spheres[element] = pushedSphere{a, increments}
		t.check(name, "t", a.read(field("thickness_change", pole, 0)).over(-1), brankPaper.within(thinning, 0.01))
		t.check(name, "load", a.read(field("reaction_force", pole, 2)).over(-0.25), independent.percent(load, 0.2))
		return name, a
	}
	row("6ea", 20, 0.89, 47940)
	row("6em", 14, 0.78, 32872)
	name, a := row("7e-printed", 16, 0.64, 39720)
	t.check(name, "q", a.read(field("stretch_gradient", pole, 0)), independent.within(-0.2089, 0.005).unreproduced(brankPaper, -0.021))
	name, a = row("7r-printed", 20, 0.81, 53663)
	t.check(name, "q", a.read(field("stretch_gradient", pole, 0)), brankPaper.within(0.002, 0.001))
	t.check("7r-printed, least", "t", a.read(greatest("thickness_change")).over(-1), brankPaper.within(-0.0595818, 1e-4))
	t.check("7r-printed, greatest", "t", a.read(least("thickness_change")).over(-1), brankPaper.within(0.808241, 1e-4))
	t.check("7r-printed, least", "q", a.read(least("stretch_gradient").when(0.3)), brankPaper.within(-0.0617193, 1e-4))
	t.check("7r-printed, greatest", "q", a.read(greatest("stretch_gradient").when(0.3)), brankPaper.within(0.0113285, 1e-4))
	return t
}

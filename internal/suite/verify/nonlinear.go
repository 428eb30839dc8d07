package verify

import (
	"fmt"
	"math"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var szeLiuLo = outside("Sze, Liu and Lo")

func nonlinear() Chapter {
	return Chapter{
		Name: "nonlinear", Title: "Large rotations and large strains",
		About: "The default elements on the problems of Sze, Liu and Lo, Finite Elements in Analysis and Design 40 (2004), whose values " +
			"are taken from public transcriptions. They are finite-element results themselves, so 2% is asked. Numbers that head a column are load factors.",
		Tables: []*Table{
			endShear(), endMoment(), slitAnnulus(), nonlinearHemisphere(), pulledCylinder(), semiCylinder(), crushedCylinder(),
			hingedRoof(), thinHingedRoof(), laminatedRoof(), rubberSheet(), rubberBalloon(),
		},
	}
}

// stations are the load factors at which paths are compared. Twenty equal increments meet them all.
var stations = []float64{0.1, 0.25, 0.5, 0.75, 1}

func pathTable(name, title, about string) *Table {
	t := newTable(name, title, about)
	t.plot = &axes{x: "load factor", y: "displacement", references: true}
	return t
}

// on names the meshes in the table's text.
func (t *Table) on(grids ...build.Grid) []build.Grid {
	var names []string
	for _, grid := range grids {
		names = append(names, fmt.Sprintf("%v %d × %d", grid.Shape, grid.U, grid.V))
	}
	t.About += " Cells: " + strings.Join(names, ", ") + "."
	return grids
}

// follow adds a row of values at the stations.
func follow(t *Table, shape mesh.Shape, name string, a *analysis, p probe, from source, values ...float64) {
	for i, value := range values {
		t.check(shape.String()+", "+name, short(stations[i]), a.read(p.when(stations[i])), from.percent(value, 2))
	}
}

const cantileverStiffness = 100 // EI

// cantilever is a strip of width 1 along x, clamped at x = 0.
func cantilever(grid build.Grid, length float64) *build.Shell {
	s := grid.Mesh(build.Rectangle(length, 1))
	s.Isotropic(1.2e6, 0, 0.1)
	s.Clamp(s.On(build.X, 0))
	return s
}

func endShear() *Table {
	t := newTable("end-shear", "Cantilever under an end force", "The tip's displacements, with 17 nodes along the strip.")
	for _, shape := range shapes {
		a := analyse(func() *build.Shell {
			s := cantilever(spaced(shape, 16, 1), 10)
			s.LineForce(s.On(build.X, 10), vec.V{Z: 4})
			return s.Nonlinear(20)
		})
		follow(t, shape, "−u", a, displacement(vec.V{X: 10}, vec.V{X: -1}), szeLiuLo, 0.103, 0.563, 1.604, 2.541, 3.286)
		follow(t, shape, "w", a, displacement(vec.V{X: 10}, up), szeLiuLo, 1.309, 3.015, 4.933, 6.031, 6.698)
	}
	return t
}

func endMoment() *Table {
	t := newTable("roll-up", "Cantilever rolled into a circle", "The tip's displacements under an end moment, with 49 nodes along the strip.")
	const length = 12
	var back, rise []float64
	for _, f := range stations {
		φ := 2 * math.Pi * f
		back = append(back, length*(1-math.Sin(φ)/φ))
		rise = append(rise, length*(1-math.Cos(φ))/φ)
	}
	for _, shape := range shapes {
		a := analyse(func() *build.Shell {
			s := cantilever(spaced(shape, 48, 1), length)
			s.LineMoment(s.On(build.X, length), vec.V{Y: -2 * math.Pi * cantileverStiffness / length})
			return s.Nonlinear(20)
		})
		follow(t, shape, "−u", a, displacement(vec.V{X: length}, vec.V{X: -1}), closedForm, back...)
		follow(t, shape, "w", a, displacement(vec.V{X: length}, up), closedForm, rise...)
		t.Entries[len(t.Entries)-1].Reference = closedForm.within(0, 0.02)
	}
	return t
}

func slitAnnulus() *Table {
	t := pathTable("slit-annulus", "Slit annular plate", "The lift of the inner end A and the outer end B of the loaded edge.")
	surface := build.Annulus(6, 10, 2*math.Pi-1e-4) // the gap keeps the slit open
	inner, _ := surface(0, 1)
	outer, _ := surface(1, 1)
	for _, grid := range t.on(
		build.Grid{Shape: mesh.Quad4, U: 10, V: 80}, build.Grid{Shape: mesh.Quad9, U: 4, V: 32}, build.Grid{Shape: mesh.Tri6, U: 4, V: 40},
	) {
		a := analyse(func() *build.Shell {
			s := grid.Mesh(surface)
			s.Isotropic(21e6, 0, 0.03)
			s.Clamp(s.Along(vec.V{X: 6}, vec.V{X: 10}))
			s.LineForce(s.Along(inner, outer), vec.V{Z: 0.8})
			return s.Nonlinear(20)
		})
		follow(t, grid.Shape, "A", a, displacement(inner, up), szeLiuLo, 4.277, 7.602, 10.468, 12.310, 13.891)
		follow(t, grid.Shape, "B", a, displacement(outer, up), szeLiuLo, 5.876, 10.288, 13.768, 15.842, 17.528)
	}
	return t
}

func nonlinearHemisphere() *Table {
	t := pathTable("hemisphere", "Pinched hemisphere", "The displacements under the outward and the inward force.")
	for _, grid := range t.on(
		build.Square(mesh.Quad4, 24), build.Square(mesh.Quad8, 10), build.Square(mesh.Quad9, 10),
		build.Square(mesh.Tri3, 40), build.Square(mesh.Tri6, 14), build.Square(mesh.Tri10, 8),
	) {
		a := analyse(func() *build.Shell { return build.PinchedHemisphere(grid, 0.04, 200).Nonlinear(20) })
		follow(t, grid.Shape, "out", a, displacement(vec.V{X: 10}, vec.V{X: 1}), szeLiuLo, 1.499, 2.596, 3.406, 3.816, 4.067)
		follow(t, grid.Shape, "in", a, displacement(vec.V{Y: 10}, vec.V{Y: -1}), szeLiuLo, 1.840, 3.833, 5.902, 7.234, 8.178)
	}
	return t
}

func pulledCylinder() *Table {
	t := pathTable("pull-out", "Open cylinder pulled out",
		"A is the loaded point. B at mid-length and C at the free end lie 90° from it, and move inward. "+
			"Load control crosses a slight snap just above 0.5.")
	const radius, length = 4.953, 5.175
	for _, grid := range t.on(build.Grid{Shape: mesh.Quad9, U: 8, V: 12}, build.Grid{Shape: mesh.Tri6, U: 8, V: 12}) {
		a := analyse(func() *build.Shell {
			s := grid.Mesh(build.Cylinder(radius, length, 90*build.Degree))
			s.Isotropic(10.5e6, 0.3125, 0.094)
			s.Symmetry(build.X, build.Y, build.Z)
			s.Force(s.At(vec.V{Z: radius}), vec.V{Z: 10000})
			return s.Nonlinear(20)
		})
		follow(t, grid.Shape, "A", a, displacement(vec.V{Z: radius}, up), szeLiuLo, 1.707, 2.180, 2.473, 2.692, 2.768)
		follow(t, grid.Shape, "B", a, displacement(vec.V{Y: radius}, vec.V{Y: -1}), szeLiuLo, 2.217, 3.087, 3.653, 4.423, 4.551)
		follow(t, grid.Shape, "C", a, displacement(vec.V{X: length, Y: radius}, vec.V{Y: -1}), szeLiuLo, 2.293, 3.310, 3.718, 3.353, 3.269)
	}
	return t
}

func semiCylinder() *Table {
	t := pathTable("semi-cylinder", "Pinched semi-cylinder",
		"The displacement under the load. The laminates, on 32 × 32 cells, have no published values at hand, "+
			"and are held to Brank's five-parameter element in the independent implementation.")
	const radius, length, h = 101.6, 304.8, 3
	ply := &model.Material{Lamina: &model.Lamina{E1: 2068.5, E2: 517.125, Nu12: 0.3, G12: 795.6, G13: 795.6, G23: 795.6}}
	row := func(grid build.Grid, name string, angles []float64, from source, values ...float64) {
		a := analyse(func() *build.Shell {
			s := grid.Mesh(build.Cylinder(radius, length, 90*build.Degree))
			s.Isotropic(2068.5, 0.3, h)
			if angles != nil {
				s.Laminate(ply, h, angles...)
			}
			s.Symmetry(build.Y)
			s.Clamp(s.On(build.X, length))
			s.Fix(s.On(build.Z, 0), model.UZ, model.RX)
			s.Force(s.At(vec.V{Z: radius}), vec.V{Z: -1000})
			return s.Nonlinear(20)
		})
		follow(t, grid.Shape, name, a, displacement(vec.V{Z: radius}, down), from, values...)
	}
	for _, grid := range t.on(build.Square(mesh.Quad9, 14), build.Square(mesh.Tri6, 16)) {
		row(grid, "isotropic", nil, szeLiuLo, 16.100, 48.537, 132.653, 156.584, 171.505)
	}
	row(build.Square(mesh.Quad4, 32), "0-90-0", []float64{0, 90, 0}, independentFine, 37.72, 154.52, 180.89, 193.24, 200.81)
	row(build.Square(mesh.Quad4, 32), "90-0-90", []float64{90, 0, 90}, independentFine, 22.39, 79.26, 138.44, 161.58, 178.02)
	return t
}

func crushedCylinder() *Table {
	t := newTable("pinched-cylinder", "Pinched cylinder between diaphragms", "The inward displacements under the load (A) and 90° from it (B), "+
		"against Brank's five-parameter element in the independent implementation, on 56 × 56 cells. "+
		"Under greater loads the result depends strongly on the mesh.")
	for _, grid := range t.on(build.Square(mesh.Quad9, 20), build.Square(mesh.Tri6, 20)) {
		a := analyse(func() *build.Shell {
			s := grid.Mesh(build.Cylinder(100, 100, 90*build.Degree))
			s.Isotropic(3e4, 0.3, 1)
			s.Symmetry(build.X, build.Y, build.Z)
			s.Fix(s.On(build.X, 100), model.UY, model.UZ, model.RX)
			s.Force(s.At(vec.V{Z: 100}), vec.V{Z: -3000 * 0.1})
			return s.Nonlinear(4)
		})
		for i, values := range [][2]float64{{9.581, 0.236}, {23.468, 2.434}} {
			f := 0.05 * float64(i+1)
			t.check(grid.Shape.String()+", A", short(f), a.read(displacement(vec.V{Z: 100}, down).when(f/0.1)), independentFine.percent(values[0], 2))
			t.check(grid.Shape.String()+", B", short(f), a.read(displacement(vec.V{Y: 100}, vec.V{Y: -1}).when(f/0.1)), independentFine.percent(values[1], 2))
		}
	}
	return t
}

var (
	roofCrown = vec.V{Z: 2540}
	roofGrids = []build.Grid{build.Square(mesh.Quad4, 12), build.Square(mesh.Quad9, 5), build.Square(mesh.Tri3, 16), build.Square(mesh.Tri6, 6)}
)

// snapRoof is a quarter of the hinged roof, followed by arc length until its crown has dropped so far.
func snapRoof(grid build.Grid, h, arc, drop float64) *build.Shell {
	s := grid.Mesh(build.Cylinder(2540, 254, 0.1))
	s.Isotropic(3102.75, 0.3, h)
	s.Symmetry(build.X, build.Y)
	s.Pin(s.On(build.Y, 2540*math.Sin(0.1)))
	s.Force(s.At(roofCrown), vec.V{Z: -750})
	step := s.Step()
	step.Kind = model.ArcLength
	step.Increments = model.Increments{First: arc, Max: arc, Limit: 500}
	step.Stop = model.Stop{Node: s.At(roofCrown)[0], Dof: model.UZ, Value: -drop}
	return s
}

// snapPoint is a load factor and the drop of the crown, on the branch that follows so many limit points.
type snapPoint struct {
	branch  int
	f, drop float64
}

func snapRows(t *Table, h, arc, drop float64, greatest, least float64, trough probe, points ...snapPoint) *Table {
	for _, grid := range t.on(roofGrids...) {
		a := analyse(func() *build.Shell { return snapRoof(grid, h, arc, drop) })
		row := grid.Shape.String()
		t.check(row, "greatest load", a.read(limitLoad(0)), szeLiuLo.percent(greatest, 2))
		t.check(row, "least load", a.read(trough), szeLiuLo.percent(least, 2))
		for _, p := range points {
			q := a.read(displacement(roofCrown, down).where(loadFactor, p.f).branch(p.branch))
			t.check(row, []string{"up, ", "down, ", "up again, "}[p.branch]+short(p.f), q, szeLiuLo.percent(p.drop, 2))
		}
	}
	return t
}

func hingedRoof() *Table {
	t := newTable("snap-through", "Hinged roof: snap-through", "h = 12.7, by arc length: the load factors at the two limit points, "+
		"then the drop of the crown where the load passes a given factor. The least load in the paper's list lies a little beyond "+
		"the limit point, so it is compared where the paper has it, at a drop of 19.852.")
	return snapRows(t, 12.7, 0.1, 30, 0.7421, 0.1729, loadFactor.where(displacement(roofCrown, down), 19.852),
		snapPoint{0, 0.3473, 3.087}, snapPoint{0, 0.6381, 7.057}, snapPoint{1, 0.4442, 15.676}, snapPoint{2, 0.9643, 28.663})
}

func thinHingedRoof() *Table {
	t := newTable("snap-back", "Hinged roof: snap-back",
		"The same with h = 6.35, whose crown moves back up on the way down. Both extreme loads are those of the limit points.")
	return snapRows(t, 6.35, 0.025, 39, 0.1953, -0.1288, limitLoad(1),
		snapPoint{0, 0.1182, 5.271}, snapPoint{1, 0.0083, 17.008}, snapPoint{1, -0.1142, 14.451},
		snapPoint{2, -0.0006, 24.824}, snapPoint{2, 1.0313, 38.450})
}

func laminatedRoof() *Table {
	t := newTable("laminated-roof", "Hinged roof: laminates", "The load factor at four points of the rising branch, where the crown has dropped by "+
		"1.956, 4.548, 6.892 and 8.959 (0-90-0) or by 1.581, 5.794, 8.654 and 11.231 (90-0-90).")
	ply := &model.Material{Lamina: &model.Lamina{E1: 3300, E2: 1100, Nu12: 0.25, G12: 660, G13: 660, G23: 660}}
	grids := t.on(roofGrids[1], roofGrids[3])
	for i, points := range [][4][2]float64{
		{{0.1245, 1.956}, {0.2494, 4.548}, {0.3244, 6.892}, {0.3582, 8.959}},
		{{0.1299, 1.581}, {0.3914, 5.794}, {0.5070, 8.654}, {0.5716, 11.231}},
	} {
		outer := 90 * float64(i)
		for _, grid := range grids {
			a := analyse(func() *build.Shell {
				s := snapRoof(grid, 12.7, 0.05, points[3][1]+0.5)
				s.Laminate(ply, 12.7, outer, 90-outer, outer)
				return s
			})
			for k, p := range points {
				q := a.read(loadFactor.where(displacement(roofCrown, down), p[1]))
				t.check([]string{"0-90-0, ", "90-0-90, "}[i]+grid.Shape.String(), "point "+short(float64(k+1)), q, szeLiuLo.percent(p[0], 2))
			}
		}
	}
	return t
}

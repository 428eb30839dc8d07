package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// station is a point of a profile.
type station struct {
	label float64
	point vec.V
}

// profiled is one mesh of a problem whose profiles are plotted.
type profiled struct {
	name string
	*analysis
	held bool // to the exact profile; the others are only shown
}

// profiles adds a row for each mesh and each of a field's first two components, over a unit.
func profiles(t *Table, meshes []profiled, name string, unit float64, stations []station, from source, exact [2][]float64) {
	const visible = 2 // percent of the largest value: about what the eye can tell in a figure
	largest := 0.0
	for _, value := range slices.Concat(exact[:]...) {
		largest = max(largest, math.Abs(value))
	}
	part := func(percent float64) float64 {
		rounded, _ := number(significant(percent/100*largest, 2))
		return rounded
	}
	for component, exact := range exact {
		for _, m := range meshes {
			for i, at := range stations {
				r := from.shown(exact[i]).aiming(from.within(exact[i], part(far)).showing(3))
				if m.held {
					r = from.within(exact[i], part(visible))
				}
				t.check(componentName(name, component)+", "+m.name, short(at.label), m.read(field(name, at.point, component)).over(unit), r.showing(3))
			}
		}
	}
}

func profileTable(name, title, about, x, y string) *Table {
	t := newTable(name, title, about)
	t.plot = &axes{x: x, y: y, references: true}
	return t
}

// cylinderProfiles are Figures 6.7f to 6.7k.
func cylinderProfiles() (tables []*Table) {
	on := func(m build.Mesher) *analysis {
		return pose(func() build.Problem { return build.PinchedCylinder(m).Using("vu-quoc-kf1") })
	}
	meshes := []profiled{
		{"16", on(nineNodes(4)), false},
		{"64", on(nineNodes(8)), false},
		{"graded", on(build.Graded{Shape: mesh.Quad9, Lines: finerAtFirst(4)}), true},
	}
	series := flugge(0.5) // the nearest station is 19 times its inverse from the force
	for _, line := range []struct {
		name, where, measure string
		u, v, end            float64 // the far end: its parameters, and its label
	}{
		{"BC", "round the middle", "degrees from the force", 0, 1, 90},
		{"DC", "from the force to the diaphragm", "distance from the force", 1, 0, 300},
	} {
		var stations []station
		var n11, n22, m11, m22 []float64
		for i := 1.0; i <= 8-line.u; i++ { // at the diaphragm all is 0
			point, _ := build.Cylinder(pinchedRadius, pinchedLength/2, 90*build.Degree)(line.u*i/8, line.v*i/8)
			stations = append(stations, station{line.end * i / 8, point})
			exact := sumAt(series, point.X, math.Atan2(point.Y, point.Z))
			n11 = append(n11, 100*exact.n11)
			n22 = append(n22, 100*exact.n22)
			m11 = append(m11, 10*exact.m11)
			m22 = append(m22, 10*exact.m22)
		}
		for _, figure := range []struct {
			letter, field string
			scale         float64
			exact         [2][]float64
		}{{"N", "stress_resultant", 100, [2][]float64{n11, n22}}, {"M", "stress_couple", 10, [2][]float64{m11, m22}}} {
			scaled := short(figure.scale) + " " + figure.letter
			t := profileTable("figure-6.7-"+plain(figure.letter+" "+line.name), fmt.Sprintf("Pinched cylinder: %s along %s", figure.letter, line.name),
				fmt.Sprintf("%s %s, with diaphragms and kf1; axis 1 is axial, and columns give the %s. ", scaled, line.where, line.measure)+
					"The paper has only figures, against Flügge's equations, so the reference is our sum of their Fourier series. "+
					"Its meshes of 16 and 64 elements are shown, and one of 2500 that is graded towards the force is held to 2% of the table's largest value.",
				line.measure, scaled)
			profiles(t, meshes, figure.field, 1/figure.scale, stations, outside("Flügge's equations"), figure.exact)
			tables = append(tables, t)
		}
	}
	return tables
}

// The rhombus of the profiles has an obtuse corner at the origin, and its short diagonal along x.
var (
	rhombusCentre = vec.V{X: 100 * math.Cos(obtuseHalf)}
	rhombusReach  = vec.V{Y: 100 * math.Sin(obtuseHalf)} // from the centre to an acute corner
)

var morleySeries = outside("Morley's series")

// rhombusUnit is qa²/1000.
const rhombusUnit = 0.01 * 100 * 100 / 1000

func uprightRhombus(m build.Mesher) *build.Shell {
	return supportedRhombus(m, vec.V{}, rhombusCentre.Sub(rhombusReach), rhombusCentre.Add(rhombusReach)).Using("vu-quoc-kf2")
}

// quarterPoints is the paper's mesh B: the three nodes next to each obtuse corner move halfway towards it.
func quarterPoints(s *build.Shell) *build.Shell {
	for _, face := range []struct{ cell, corner int }{{0, 0}, {len(s.Mesh.Cells) - 1, 2}} {
		nodes := s.Mesh.Cells[face.cell].Nodes
		for _, k := range []int{4 + face.corner, 4 + (face.corner+3)%4, 8} {
			s.Mesh.Points[nodes[k]] = s.Point(nodes[k]).Add(s.Point(nodes[face.corner])).Scale(0.5).Array()
		}
	}
	return s
}

// finerAtFirst divides 0 to 1 in 32 parts, and the first six of those in so many more.
func finerAtFirst(parts int) (lines []float64) {
	for i := range 32*parts + 1 {
		if i < 6*parts || i%parts == 0 {
			lines = append(lines, float64(i)/float64(32*parts))
		}
	}
	return lines
}

// towardsCorners also divides the outermost cells again and again, since the error of the singularity spreads over the plate.
func towardsCorners() build.Graded {
	lines := slices.DeleteFunc(finerAtFirst(2), func(u float64) bool { return u > 0.5 })
	for range 7 {
		lines = slices.Insert(lines, 1, lines[1]/3)
	}
	for i := len(lines) - 2; i >= 0; i-- {
		lines = append(lines, 1-lines[i])
	}
	return build.Graded{Shape: mesh.Quad9, Lines: lines}
}

func rhombusMoments() *Table {
	t := newTable("moments-6.5", "Rhombic plate: M at the centre", "1000 M/qa² with kf2, on 256 elements. Morley has 19.1 and 10.8.")
	a := analyse(func() *build.Shell { return uprightRhombus(nineNodes(16)) })
	for i, value := range []float64{18.55, 10.20} {
		q := a.read(field("stress_couple", rhombusCentre, i)).over(rhombusUnit)
		t.check("kf2", componentName("stress_couple", i), q, independent.percent(value, 0.5).aiming(morleySeries.near([]float64{19.1, 10.8}[i])))
	}
	return t
}

// rhombusProfiles are Figures 6.5c to 6.5f.
func rhombusProfiles() (tables []*Table) {
	meshes := []profiled{
		{"A 64", analyse(func() *build.Shell { return uprightRhombus(nineNodes(8)) }), false},
		{"B 64", analyse(func() *build.Shell { return quarterPoints(uprightRhombus(nineNodes(8))) }), false},
		{"graded", analyse(func() *build.Shell { return uprightRhombus(towardsCorners()) }), true},
	}
	w := morley(10) // more terms change the moments by less than 0.1% of the largest
	for _, diagonal := range []struct {
		name   string
		corner vec.V // from the centre
	}{{"short", rhombusCentre.Scale(-1)}, {"long", rhombusReach}} {
		var stations []station
		var exact [2][]float64
		for _, part := range []float64{0, 0.25, 0.5, 0.75} {
			point := rhombusCentre.Plus(part, diagonal.corner)
			stations = append(stations, station{part, point})
			for i, m := range w.couples(complex(point.X/100, point.Y/100)) {
				exact[i] = append(exact[i], 1000*m)
			}
		}
		t := profileTable("figure-6.5-"+diagonal.name, "Rhombic plate: M along the "+diagonal.name+" diagonal",
			"1000 M/qa² with kf2; axis 1 is the short diagonal, and columns give the part of the way from the centre to the corner. "+
				"The paper has only figures, against Morley's solution, so the reference is our sum of his series. "+
				"Its meshes of 64 elements are shown: A is uniform, and B has quarter points at the obtuse corners, where the moments are singular. "+
				"A mesh of 3364 elements that is graded towards the corners is held to 2% of the table's largest value.",
			"part of the way to the corner", "1000 M/qa²")
		profiles(t, meshes, "stress_couple", rhombusUnit, stations, morleySeries, exact)
		tables = append(tables, t)
	}
	return tables
}

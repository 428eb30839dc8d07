package verify

import (
	"fmt"
	"math"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

const steel = 210e9

func folds() Chapter {
	return Chapter{
		Name: "folds", Title: "Folds and branches",
		About: "The default elements, with averaged normals and nothing to tune.",
		Tables: []*Table{
			zSection(), thinWalledBeams(), raaschHook(), kinks(), pinchedPolygon(), twistedPolygon(),
			averagedNormals(), ridges(), aboutTheNormal(), hinges(),
		},
	}
}

// spaced is the grid with about so many node spacings along u and v.
func spaced(shape mesh.Shape, u, v int) build.Grid {
	order := build.Order(shape)
	return build.Grid{Shape: shape, U: (u + order - 1) / order, V: (v + order - 1) / order}
}

func zSection() *Table {
	t := newTable("z-section", "NAFEMS LE5: Z-section in torsion", "The axial stress in MPa at the edge of a flange. Columns count cells. "+
		"The target is beam theory's, and shells converge to about −111: 3% is allowed. "+
		"Triangles of three and six nodes are held to the independent values.")
	target := nafems.percent(-108, 3)
	for _, shape := range shapes {
		for i, n := range []int{1, 2, 4} {
			a := analyse(func() *build.Shell {
				walls := build.Walls(vec.V{X: 10}, vec.V{Y: -1, Z: -1}, vec.V{Y: -1}, vec.V{Y: 1}, vec.V{Y: 1, Z: 1})
				s := build.Grid{Shape: shape, U: 8 * n, V: n}.Mesh(walls...)
				s.Isotropic(steel, 0.3, 0.1)
				s.Pin(s.On(build.X, 0))
				for _, side := range []float64{-1, 1} {
					s.LineForce(s.Along(vec.V{X: 10, Y: side}, vec.V{X: 10, Y: side, Z: side}), vec.V{Z: side * 0.6e6})
				}
				return s
			})
			r := target
			switch shape {
			case mesh.Tri3:
				r = independent.within([]float64{-30, -69, -93}[i], 1).aiming(target)
			case mesh.Tri6:
				r = independent.within([]float64{-112.4, -110.8, -110.8}[i], 0.1).aiming(target)
			}
			q := a.read(field("stress_resultant", vec.V{X: 2.5, Y: 1, Z: 1}, 0)).over(0.1e6)
			t.check(shape.String(), fmt.Sprintf("%d × %d", 8*n, 3*n), q, r)
		}
	}
	return t
}

func thinWalledBeams() *Table {
	t := newTable("beams", "Box and I-section", "Cantilevers 20 × 1 × 1 with walls 0.02 thick: "+
		"the tip deflection over Timoshenko's, and the twist over Bredt's or Vlasov's. The twist of the I-section is allowed 2%.")
	const length, h, shear = 20.0, 0.02, steel / 2.6
	at := func(y, z float64) vec.V { return vec.V{X: length, Y: y, Z: z} }
	beam := func(shape mesh.Shape, walls ...[]build.Surface) *build.Shell {
		s := build.New()
		for _, part := range walls {
			for _, wall := range part {
				s.Add(wall, spaced(shape, 20, 2))
			}
		}
		s.Isotropic(steel, 0.3, h)
		s.Clamp(s.On(build.X, 0))
		return s
	}
	sweep := vec.V{X: -length}
	corners := []vec.V{at(-0.5, -0.5), at(0.5, -0.5), at(0.5, 0.5), at(-0.5, 0.5), at(-0.5, -0.5)}
	box := build.Walls(sweep, corners...)
	web := build.Walls(sweep, at(0, -0.5), at(0, 0.5))
	top := build.Walls(sweep, corners[3], at(0, 0.5), corners[2])
	bottom := build.Walls(sweep, corners[0], at(0, -0.5), corners[1])
	timoshenko := func(inertia, webArea float64) float64 {
		return length*length*length/(3*steel*inertia) + length/(shear*webArea)
	}
	torsion := shear * h * h * h // GJ of the I-section
	warping := steel * h / 24    // its EI_w
	decay := math.Sqrt(torsion / warping)
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad8, mesh.Quad9, mesh.Tri6, mesh.Tri10} {
		t.check(shape.String(), "box, force", answer(func() build.Problem {
			s := beam(shape, box)
			return s.Tip(append(s.Along(corners[1], corners[2]), s.Along(corners[3], corners[4])...), up, timoshenko(2*h/3, 2*h))
		}), closedForm.percent(1, 1))
		t.check(shape.String(), "box, torque", answer(func() build.Problem {
			s := beam(shape, box)
			for i := range 4 {
				s.LineForce(s.Along(corners[i], corners[i+1]), corners[i+1].Sub(corners[i]).Scale(0.5))
			}
			return s.Asking(corners[1], up, 0.5*length/(shear*h))
		}), closedForm.percent(1, 1))
		t.check(shape.String(), "I, force", answer(func() build.Problem {
			s := beam(shape, web, top, bottom)
			return s.Tip(s.Along(at(0, -0.5), at(0, 0.5)), up, timoshenko(7*h/12, h))
		}), closedForm.percent(1, 1))
		t.check(shape.String(), "I, torque", answer(func() build.Problem {
			s := beam(shape, web, top, bottom)
			s.LineForce(s.Along(corners[0], corners[1]), vec.V{Y: 1})
			s.LineForce(s.Along(corners[2], corners[3]), vec.V{Y: -1})
			return s.Asking(at(0, -0.5), vec.V{Y: 1}, 0.5*(length-math.Tanh(decay*length)/decay)/torsion)
		}), closedForm.percent(1, 2))
	}
	return t
}

func raaschHook() *Table {
	t := newTable("raasch", "Raasch hook", "The tip displacement over 5.027, the value of a fine solid model. Columns count cells. "+
		"On nine four-node facets the independent value, 0.917, cannot be compared: the result moves by 0.01 with their division between the two arcs.")
	// arc starts at a point with a heading, and turns left about z, or right if its radius and angle are negative.
	arc := func(start vec.V, heading, radius, angle float64) build.Surface {
		return func(u, v float64) (vec.V, vec.V) {
			now := heading + u*angle
			return start.Add(vec.V{X: radius * (math.Sin(now) - math.Sin(heading)), Y: radius * (math.Cos(heading) - math.Cos(now)), Z: 20 * v}), vec.V{}
		}
	}
	first := arc(vec.V{}, 0, 14, 60*build.Degree)
	joint, _ := first(1, 0)
	second := arc(joint, 60*build.Degree, -46, -150*build.Degree)
	tip, _ := second(1, 0)
	solid := outside("solid model")
	rows := byShape{mesh.Quad4: {0.917, 0.962, 0.970}, mesh.Quad9: {0.954, 0.979, 0.991}}
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad9} {
		for i, across := range []int{1, 3, 5, 10} {
			along := 9 << i
			var r Reference
			switch {
			case i == 3:
				r = solid.percent(1, 2)
			case i == 0 && shape == mesh.Quad4:
				r = solid.near(1)
			default:
				r = independent.within(rows[shape][i], threeDecimals).aiming(solid.near(1))
			}
			t.check(shape.String(), fmt.Sprintf("%d × %d", across, along), answer(func() build.Problem {
				s := build.Grid{Shape: shape, U: 2 * along / 9, V: across}.Mesh(first)
				s.Add(second, build.Grid{Shape: shape, U: 7 * along / 9, V: across})
				s.Isotropic(3300, 0.35, 2)
				s.Clamp(s.Along(vec.V{}, vec.V{Z: 20}))
				return s.Tip(s.Along(tip, tip.Add(vec.V{Z: 20})), up, 5.027)
			}), r)
		}
	}
	return t
}

// strip is a frame of unit width and ν = 0 in the plane y = 0.
type strip struct{ h float64 }

func (f strip) stiffnesses() (axial, shear, bending float64) {
	return steel * f.h, steel * f.h * 5 / 12, build.Rigidity(steel, 0, f.h)
}

// mesh sweeps a polyline along y.
func (f strip) mesh(grid build.Grid, polyline ...vec.V) *build.Shell {
	s := grid.Mesh(build.Walls(vec.V{Y: 1}, polyline...)...)
	s.Isotropic(steel, 0, f.h)
	return s
}

// flexibility is the displacement under a unit force along z whose line of action is x = line, by virtual work.
func (f strip) flexibility(line float64, polyline ...vec.V) (sum float64) {
	axial, shear, bending := f.stiffnesses()
	for i, to := range polyline[1:] {
		a := polyline[i].X - line
		b := to.X - line
		side := to.Sub(polyline[i])
		t := side.Unit()
		sum += side.Norm() * ((a*a+a*b+b*b)/(3*bending) + t.Z*t.Z/axial + t.X*t.X/shear)
	}
	return sum
}

func across(s *build.Shell, at vec.V) []int { return s.Along(at, at.Add(vec.V{Y: 1})) }

func kinks() *Table {
	t := newTable("kinks", "Kinked strips", "Two unit squares that meet at an angle, as a cantilever and as a clamped arch: "+
		"the deflection over that of frame theory.")
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad9} {
		for _, f := range []strip{{0.01}, {0.001}} {
			for _, degrees := range []float64{5, 15, 25, 165, 175} {
				row := fmt.Sprintf("%v, h = %g, ", shape, f.h)
				column := short(degrees) + "°"
				r := closedForm.percent(1, 0.5)
				if degrees > 90 {
					r = closedForm.percent(1, 2)
				}
				t.check(row+"cantilever", column, answer(func() build.Problem {
					sin, cos := math.Sincos(degrees * build.Degree)
					frame := []vec.V{{}, {X: 1}, {X: 1 + cos, Z: sin}}
					s := f.mesh(spaced(shape, 1, 4), frame...)
					s.Clamp(across(s, frame[0]))
					return s.Tip(across(s, frame[2]), up, f.flexibility(1+cos, frame...))
				}), r)
				t.check(row+"arch", column, answer(func() build.Problem {
					sin, cos := math.Sincos(degrees / 2 * build.Degree)
					s := f.mesh(spaced(shape, 1, 4), vec.V{X: -cos}, vec.V{Z: sin}, vec.V{X: cos})
					s.Clamp(s.On(build.Z, 0))
					axial, shear, bending := f.stiffnesses()
					return s.Tip(s.On(build.X, 0), down, 0.5/(axial*sin*sin+cos*cos/(1/(12*bending)+1/shear)))
				}), r)
			}
		}
	}
	return t
}

var facetCounts = []int{8, 12, 16, 18, 20, 24}

// polygon lists the vertices of a regular polygon of radius 1 in the plane y = 0, from the top round to the top.
func polygon(facets int) (vertices []vec.V) {
	for i := range facets + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(facets))
		vertices = append(vertices, vec.V{X: sin, Z: cos})
	}
	return vertices
}

func pinchedPolygon() *Table {
	t := newTable("ring", "Pinched polygonal ring", "One element a facet: the change of diameter over that of frame theory. "+
		"Columns count facets; up to 16 their edges are folds, and from 18 they are smoothed.")
	rows := byShape{mesh.Quad4: {0.719, 0.877, 0.931, 0.990, 0.992, 0.995}, mesh.Quad9: {1.000, 1.000, 1.000, 1.017, 1.013, 1.009}}
	for _, shape := range shapes {
		for i, value := range rows[shape] {
			n := facetCounts[i]
			t.check(shape.String(), fmt.Sprint(n), answer(func() build.Problem {
				f := strip{0.01}
				vertices := polygon(n)
				centroid := 0.0 // of each half, through which its half of the force acts
				for _, v := range vertices[:n/2] {
					centroid += v.X / float64(n/2)
				}
				s := f.mesh(build.Square(shape, 1), vertices...)
				s.Clamp(across(s, down))
				return s.Tip(across(s, up), down, f.flexibility(centroid, vertices[:n/2+1]...)/2)
			}), independent.within(value, 0.005))
		}
	}
	return t.aim(closedForm.near(1))
}

func twistedPolygon() *Table {
	t := newTable("tube", "Polygonal tube in torsion", "The same sections, 4 long: the twist over Bredt's.")
	for _, shape := range []mesh.Shape{mesh.Quad4, mesh.Quad9} {
		for _, n := range facetCounts {
			t.check(shape.String(), fmt.Sprint(n), answer(func() build.Problem {
				const length, h = 4, 0.01
				vertices := polygon(n)
				s := build.Grid{Shape: shape, U: 8, V: 1}.Mesh(build.Walls(vec.V{Y: length}, vertices...)...)
				s.Isotropic(steel, 0, h)
				s.Clamp(s.On(build.Y, length))
				for i := range n {
					s.LineForce(s.Along(vertices[i], vertices[i+1]), vertices[i+1].Sub(vertices[i]).Unit())
				}
				apothem := math.Cos(math.Pi / float64(n))
				return s.Asking(up, vec.V{X: 1}, length/(steel/2*h*apothem))
			}), closedForm.percent(1, 2))
		}
	}
	return t
}

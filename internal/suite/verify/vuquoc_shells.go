package verify

import (
	"fmt"
	"math"
	"strconv"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

func vuQuocTwistedBeam() *Table {
	t := newTable("table-6.6", "Twisted beam", "1000 times the tip deflection, on 6 × 1 elements. The authors' strip is not a helicoid: "+
		"its cosine and sine are parabolas through three stations. The gap of up to 0.5% out of plane is unexplained.")
	strip := func(u, v float64) (vec.V, vec.V) {
		stations := []float64{0, 0.5, 1}
		cos := lagrange(stations, []float64{1, math.Sqrt(0.5), 0}, u)
		sin := lagrange(stations, []float64{0, math.Sqrt(0.5), 1}, u)
		return vec.V{X: 12 * u}.Plus(1.1*(v-0.5), vec.V{Y: cos, Z: sin}), vec.V{Y: -sin, Z: cos}
	}
	for k, paper := range [][2]float64{{5.4177, 1.8061}, {5.4110, 1.8056}, {5.4110, 1.8056}, {5.2797, 1.7876}} {
		filter := []string{"kf0", "kf1", "kf3", "full"}[k]
		for i, direction := range []vec.V{{Z: 1}, {Y: 1}} {
			t.check(filter, planes[i], answer(func() build.Problem {
				s := build.Grid{Shape: mesh.Quad9, U: 6, V: 1}.Mesh(strip)
				s.Isotropic(29e6, 0.22, 0.32)
				s.Clamp(s.On(build.X, 0))
				s.LineForce(s.On(build.X, 12), direction.Scale(1/1.1))
				return s.Using("vu-quoc-"+filter).Asking(vec.V{X: 12}, direction, 1e-3)
			}), vuQuocPaper.percent(paper[i], []float64{0.02, 0.7}[i]).aiming(accepted.near([]float64{5.424, 1.754}[i])))
		}
	}
	return t
}

// pinchFreeCylinder loads an octant of a cylinder with free ends. The answer is the displacement under the load.
func pinchFreeCylinder(s *build.Shell, radius, h float64) build.Problem {
	s.Isotropic(3e6, 0.3, h)
	s.Symmetry(build.X, build.Y, build.Z)
	s.Force(s.At(vec.V{Z: radius}), vec.V{Z: -0.25})
	return s.Asking(vec.V{Z: radius}, down, 1)
}

// formula63 is 0.0745 FR³/2DL, for a short, thin cylinder with free ends.
var formula63 = outside("the paper's formula (6.3)")

func vuQuocCylinder() *Table {
	t := newTable("table-6.7a", "Pinched cylinder with free ends", "The displacement under the load, with kf1; R = L = 300 and h = 3 but for the "+
		"change named. The last row has diaphragms, and is divided by 1.8248e-5.")
	shortAndThin := formula63.near(0.45197)
	for _, row := range []struct {
		name              string
		radius, length, h float64
		paper             [3]float64
		goal              Reference
	}{
		{"h = 0.3", 300, 300, 0.3, [3]float64{0.40782, 0.44976, 0.45276}, shortAndThin},
		{"h = 30", 300, 300, 30, [3]float64{4.8458e-7, 5.2917e-7, 5.3778e-7}, finestMesh.near(5.3778e-7)},
		{"R = 30", 30, 300, 3, [3]float64{18.005e-6, 9.3667e-6, 5.3312e-6}, independentFine.near(2.70e-6)},
		{"R = 3000", 3000, 300, 3, [3]float64{0.40809, 0.45566, 0.46088}, shortAndThin},
		{"L = 30", 300, 30, 3, [3]float64{4.3440e-3, 4.8033e-3, 4.8520e-3}, finestMesh.near(4.8520e-3)},
		{"L = 3000", 300, 3000, 3, [3]float64{8.9260e-5, 9.1821e-5, 8.5949e-5}, independentFine.near(8.85e-5)},
	} {
		for i, value := range row.paper {
			t.check(row.name, strconv.Itoa(1<<(2*i)), answer(func() build.Problem {
				s := nineNodes(1 << i).Mesh(build.Cylinder(row.radius, row.length, 90*build.Degree))
				return pinchFreeCylinder(s, row.radius, row.h).Using("vu-quoc-kf1")
			}), vuQuocPaper.percent(value, 0.05).aiming(row.goal))
		}
	}
	for i, value := range []float64{0.084, 0.767, 0.979, 1.009} {
		q := answer(func() build.Problem { return build.PinchedCylinder(nineNodes(1 << i)).Using("vu-quoc-kf1") })
		t.check("diaphragms", strconv.Itoa(1<<(2*i)), q, independent.within(value, threeDecimals).aiming(accepted.near(1)))
	}
	return t
}

func vuQuocDistortedCylinder() *Table {
	t := newTable("table-6.7b", "Pinched cylinder on a distorted mesh", "10,000 times the displacement, with four elements. The paper's "+
		"distortion is not known; ours turns both inner mesh lines about the middle node, in the developed surface.")
	for i, r := range []Reference{
		otherMesh(3.818, 4.435),
		vuQuocPaper.percent(4.481, 4).unreproduced(independent, 4.620),
		vuQuocPaper.percent(4.626, 1).unreproduced(independent, 4.630),
		vuQuocPaper.percent(4.5577, 0.05),
		vuQuocPaper.percent(4.444, 1).unreproduced(independent, 4.480),
		vuQuocPaper.percent(4.254, 4).unreproduced(independent, 4.375),
		otherMesh(3.759, 4.182),
	} {
		degrees := float64(10*i - 30)
		t.check("kf1", short(degrees)+"°", answer(func() build.Problem {
			const aspect = math.Pi / 2 // of the developed octant: arc over length
			slope := math.Tan(degrees * build.Degree)
			du, dv := slope*aspect/2, slope/aspect/2
			ring := []build.UV{{0, 0}, {0.5 + du, 0}, {1, 0}, {1, 0.5 + dv}, {1, 1}, {0.5 - du, 1}, {0, 1}, {0, 0.5 - dv}}
			s := build.New()
			for k := 0; k < 8; k += 2 {
				s.Face(build.Cylinder(300, 300, 90*build.Degree), mesh.Quad9, ring[k], ring[k+1], build.UV{0.5, 0.5}, ring[(k+7)%8])
			}
			return pinchFreeCylinder(s, 300, 3).Using("vu-quoc-kf1")
		}).over(1e-4), r)
	}
	return t.aim(formula63.near(4.5197))
}

func vuQuocRoof() *Table {
	t := newTable("table-6.8", "Scordelis-Lo roof",
		"The drop of the free edge over 0.3024. As the authors did, we leave the rotations free where crown and diaphragm meet.")
	t.plot = &axes{x: "elements", y: "result over reference"}
	for k, row := range [][]float64{
		{1.2336, 1.0339, 1.0028, 0.9985}, {1.2472, 1.0339, 1.0027, 0.9985}, {1.2035, 1.0312, 1.0025, 0.9984}, {0.0940, 0.2650, 0.8132, 0.9807},
	} {
		filter := []string{"kf0", "kf1", "kf3", "full"}[k]
		for i, value := range row {
			t.check(filter, strconv.Itoa(1<<(2*i)), answer(func() build.Problem {
				s := build.Roof(nineNodes(1 << i))
				s.Step().Supports = nil
				s.Symmetry(build.X)
				s.Mirror(build.Without(s.On(build.Y, 0), s.On(build.X, 25)), build.Y)
				s.Fix(s.On(build.X, 25), model.UY, model.UZ)
				return s.Using("vu-quoc-" + filter)
			}), vuQuocPaper.within(value, 0.0002))
		}
	}
	return t.normalised()
}

func vuQuocHemisphere() *Table {
	t := newTable("table-6.9", "Closed hemisphere", "The displacement under the load. The paper's mesh is not known. With kf0 the matrix is singular, "+
		"which Lamina must report (1 for yes): the mid-side nodes are free to move along the axis. The loads do no work on that mode, "+
		"so the row kf0 holds it at one node. The last row is Table 6.9b: the relative difference between the two loaded points.")
	shell := func(n int, filter string) func() *build.Shell {
		return func() *build.Shell {
			return build.ClosedHemisphere(nineNodes(n), 0.04).Shell.Using("vu-quoc-" + filter)
		}
	}
	outward := displacement(vec.V{X: 10}, vec.V{X: 1})
	inward := displacement(vec.V{Y: 10}, vec.V{Y: -1})
	for _, row := range []struct {
		filter       string
		paper, other [3]float64
	}{
		{"kf1", [3]float64{0.10269, 0.09099, 0.09081}, [3]float64{0.10452, 0.09121, 0.09283}},
		{"kf3", [3]float64{0.09130, 0.08865, 0.08958}, [3]float64{0.09351, 0.08935, 0.09231}},
		{"kf0", [3]float64{0.10626, 0.09136, 0.09112}, [3]float64{0.10718, 0.09157, 0.09292}},
		{"full", [3]float64{8.98e-5, 1.158e-3, 0.0106}, [3]float64{9.01e-5, 1.255e-3, 0.0160}},
	} {
		for i, value := range row.paper {
			n := 1 << i
			r := vuQuocPaper.percent(value, 3.5).unreproduced(independent, row.other[i])
			problem := shell(n, row.filter)
			switch row.filter {
			case "kf0":
				t.check("kf0, singular", strconv.Itoa(3*n*n), singular(problem), ownRule.within(1, 0))
				r = otherMesh(value, row.other[i])
				problem = func() *build.Shell {
					s := shell(n, row.filter)()
					s.Fix(s.Mesh.Cells[0].Nodes[4:5], model.UZ)
					return s
				}
			case "full":
				r = otherMesh(value, row.other[i])
			}
			t.check(row.filter, strconv.Itoa(3*n*n), analyse(problem).read(outward), r.aiming(accepted.near(0.0924)))
		}
	}
	coarse := analyse(shell(1, "kf1"))
	t.check("kf1, asymmetry", "3", discrepancy(coarse.read(outward), coarse.read(inward)), itself("other loaded point").atMost(1e-6))
	return t
}

func vuQuocUnitFree() *Table {
	t := newTable("unit-free", "The unit-free filter", "The element `vu-quoc` where the printed filter locks: the clamped plate of Table 6.3 under "+
		"a force, the closed hemisphere and the roof, each over its accepted solution. Columns divide the thickness 0.01, 0.04 or 0.25.")
	check := func(row string, thinner float64, value float64, problem func() build.Problem) {
		q := answer(func() build.Problem { return problem().Using("vu-quoc") })
		t.check(row, "h/"+short(thinner), q, independent.within(value, threeDecimals))
	}
	for i, value := range []float64{1.005, 0.931, 0.538} {
		thinner := math.Pow10(i)
		check("quad9, hemisphere, 48", thinner, value, func() build.Problem { return build.ClosedHemisphere(nineNodes(4), 0.04/thinner) })
	}
	for _, row := range []struct {
		grid   build.Grid
		values []float64
	}{{nineNodes(4), []float64{0.999, 0.998, 0.998}}, {build.Square(mesh.Quad4, 8), []float64{0.967, 0.967, 0.967}}} {
		for i, thinner := range []float64{1, 100, 1000} {
			check(fmt.Sprintf("%v, plate, %d", row.grid.Shape, row.grid.U*row.grid.V), thinner, row.values[i], func() build.Problem {
				s := vuQuocRectangle(row.grid, 0.01/thinner, false)
				vuQuocClamp(s)
				return s.Asking(vec.V{}, up, 7.23*math.Pow(thinner/100, 3))
			})
		}
	}
	check("quad4, hemisphere, 192", 1, 0.978, func() build.Problem { return build.ClosedHemisphere(build.Square(mesh.Quad4, 8), 0.04) })
	check("quad8, hemisphere, 48", 1, 0.982, func() build.Problem { return build.ClosedHemisphere(build.Square(mesh.Quad8, 4), 0.04) })
	check("quad4, roof, 64", 1, 1.029, func() build.Problem { return roofOnLooseDiaphragm(build.Square(mesh.Quad4, 8)) })
	check("quad8, roof, 16", 1, 1.003, func() build.Problem { return roofOnLooseDiaphragm(build.Square(mesh.Quad8, 4)) })
	return t.normalised()
}

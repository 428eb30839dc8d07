package verify

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var vuQuocPaper = elementPaper("Vu-Quoc and Mora")

// otherMesh is the reference of a paper's entry whose mesh is not known, and which is too far from ours to be held to.
func otherMesh(paper, independentValue float64) Reference {
	return independent.percent(independentValue, 0.5).unreproduced(vuQuocPaper, paper)
}

func vuQuocMora() Chapter {
	return Chapter{
		Name: "vu-quoc", Title: "Vu-Quoc and Mora",
		About: "The examples of *A Class of Simple and Efficient Degenerated Shell Elements* (1987), with nine nodes. " +
			"Rows kf0 to kf3 and full are the elements `vu-quoc-kf0` to `vu-quoc-full`. Numbers that head a column count elements, except in the profiles.",
		Tables: slices.Concat([]*Table{
			vuQuocPatch(), vuQuocSliver(), vuQuocDisc(), vuQuocThinPlate(), vuQuocCornerPlate(), vuQuocRhombus(),
			vuQuocTwistedBeam(), vuQuocCylinder(), vuQuocDistortedCylinder(), vuQuocRoof(), vuQuocHemisphere(), vuQuocUnitFree(),
			rhombusMoments(),
		}, rhombusProfiles(), cylinderProfiles()),
	}
}

// finestMesh stands in for the exact answer, where the paper has none.
var finestMesh = outside("the paper's finest mesh")

func nineNodes(n int) build.Grid { return build.Square(mesh.Quad9, n) }

func vuQuocPatch() *Table {
	t := newTable("example-6.1", "Bending patch test",
		"Five elements: the largest error of the deflection over the largest deflection. Only kf2 is meant to pass.")
	patchError := func(filter string, h float64) quantity {
		return analyse(func() *build.Shell {
			patch := build.Patch{Shape: mesh.Quad9, Inner: [4]build.UV{{0.2, 0.2}, {0.8, 0.3}, {0.8, 0.7}, {0.4, 0.7}}}
			s := build.Plate(patch, 2.1e6, 0.3, h, build.Rectangle(10, 10))
			s.Fix(s.On(build.X, 0), model.RY)
			s.Fix(s.At(vec.V{}, vec.V{Y: 10}), model.UZ)
			s.LineMoment(s.On(build.X, 10), vec.V{Y: -2 * 2.1e6 * h * h * h / 12}) // w,xx = 2
			return s.Using("vu-quoc-" + filter)
		}).read(worst("(uz - x² - 0.3 y (10 - y)) / 107.5", func(s *solution, node int) float64 {
			p := s.Point(node)
			return (s.vector("displacement", node).Z - p.X*p.X - 0.3*p.Y*(10-p.Y)) / 107.5
		}))
	}
	t.check("kf2", "h = 1", patchError("kf2", 1), closedForm.atMost(1e-6))
	t.check("kf2", "h = 0.01", patchError("kf2", 0.01), closedForm.atMost(1e-6))
	t.check("kf2", "h = 0.0001", patchError("kf2", 1e-4), closedForm.atMost(1e-3))
	failing := independent.within(0.58, 0.01).aiming(closedForm.atMost(1e-6))
	t.check("kf1", "h = 0.01", patchError("kf1", 0.01), failing)
	t.check("kf3", "h = 0.01", patchError("kf3", 0.01), failing)
	return t
}

func vuQuocSliver() *Table {
	t := newTable("table-6.1b", "A sliver in a bent plate", "Tip deflections over the exact ones. The paper's mesh around the sliver is not known. "+
		"The sliver folds over itself at two of the nine points of full integration, so Lamina must refuse that (1 for yes); "+
		"the paper has 0.007, 0.087 and 0.258. The row before it is the error of kf2 over that of kf3.")
	sliver := func() *build.Shell {
		s := build.New()
		s.FaceAt(mesh.Quad9, []vec.V{
			{X: -2, Y: -2}, {X: -0.99, Y: -1.01}, {X: 2, Y: 2}, {X: 0.99, Y: 1.01},
			{X: -1.485, Y: -1.515}, {X: 1, Y: 1}, {X: 1.485, Y: 1.515}, {X: -1, Y: -1}, {},
		}, nil)
		for _, k := range []float64{1, -1} {
			var points []vec.V
			for _, p := range [][2]float64{{-2, -2}, {2, -2}, {2, 2}, {-0.99, -1.01}, {0, -2}, {2, 0}, {1, 1}, {-1.485, -1.515}, {0.505, -0.505}} {
				points = append(points, vec.V{X: k * p[0], Y: k * p[1]})
			}
			s.FaceAt(mesh.Quad9, points, nil)
		}
		s.Isotropic(1000, 0.3, 0.01)
		s.Fix(s.All(), model.UX, model.UY)
		s.Fix(s.On(build.Y, -2), model.RX)
		s.Fix(s.At(vec.V{X: -2, Y: -2}, vec.V{X: 2, Y: -2}), model.UZ)
		s.LineMoment(s.On(build.Y, 2), vec.V{X: 1.5e-5})
		return s
	}
	var tips [3][]quantity
	for _, row := range []struct {
		filter       string
		paper, other [3]float64
	}{
		{"kf2", [3]float64{1.007, 0.924, 0.828}, [3]float64{1.027, 0.899, 0.801}},
		{"kf3", [3]float64{0.923, 0.725, 0.582}, [3]float64{0.758, 0.776, 0.678}},
	} {
		a := analyse(func() *build.Shell { return sliver().Using("vu-quoc-" + row.filter) })
		for i, exact := range []float64{1.44, 1.548, 1.44} {
			q := a.read(displacement(vec.V{X: float64(2*i - 2), Y: 2}, up)).over(exact)
			r := otherMesh(row.paper[i], row.other[i])
			if row.filter == "kf2" {
				r = vuQuocPaper.percent(row.paper[i], 5).unreproduced(independent, row.other[i])
			}
			t.check(row.filter, fmt.Sprint("x = ", 2*i-2), q, r.aiming(closedForm.near(1)))
			tips[i] = append(tips[i], q)
		}
	}
	for i, tip := range tips {
		q := derive("|# - 1| / |# - 1|", func(x []float64) float64 { return math.Abs(x[0]-1) / math.Abs(x[1]-1) }, tip...)
		t.check("kf2 over kf3", fmt.Sprint("x = ", 2*i-2), q, itself("error with kf3").atMost(1))
	}
	full := func() *build.Shell { return sliver().Using("vu-quoc-full") }
	t.check("full", "refused", refusal(full, "folds over itself"), ownRule.within(1, 0))
	return t
}

func vuQuocDisc() *Table {
	t := newTable("example-6.2", "Thick clamped disc", "The deflection under pressure over qR⁴/64D + qR²/4Gh.")
	const radius, h, young, poisson = 5.0, 2.0, 1.09e6, 0.3
	exact := math.Pow(radius, 4)/(64*build.Rigidity(young, poisson, h)) + radius*radius*2*(1+poisson)/(4*young*h)
	for _, n := range []int{1, 2} {
		t.check("full", strconv.Itoa(3*n*n), answer(func() build.Problem {
			s := build.Plate(nineNodes(n), young, poisson, h, build.QuarterDisc(radius)...)
			s.Symmetry(build.X, build.Y)
			s.Clamp(s.Where(func(p vec.V) float64 { return p.Norm() - radius }))
			s.Pressure(1)
			return s.Using("vu-quoc-full").Asking(vec.V{}, up, exact)
		}), closedForm.percent(1, 1))
	}
	return t
}

// vuQuocRectangle is a quarter of the plate of Example 6.3, with w held on its outer edges and no rotation held yet.
func vuQuocRectangle(grid build.Grid, h float64, pressure bool) *build.Shell {
	s := build.Plate(grid, 1.7472e7, 0.3, h, build.Rectangle(1, 5))
	s.Fix(s.On(build.X, 1), model.UZ)
	s.Fix(s.On(build.Y, 5), model.UZ)
	if pressure {
		s.Pressure(1e-4)
	} else {
		s.Force(s.At(vec.V{}), vec.V{Z: 1e-4})
	}
	return s
}

func vuQuocClamp(s *build.Shell) {
	s.Symmetry(build.X, build.Y)
	s.FixRotations(s.On(build.X, 1))
	s.FixRotations(s.On(build.Y, 5))
}

func vuQuocThinPlate() *Table {
	t := newTable("table-6.3", "Thin rectangular plate", "The deflection at the centre (Tables 6.3a and 6.3b), with the authors' irregular supports.")
	supported := func(s *build.Shell) {
		s.Symmetry(build.X, build.Y)
		s.FixRotations(s.At(vec.V{X: 1, Y: 5}))
	}
	softClamp := func(s *build.Shell) { // only the rotation about each edge, and at the ends of the axes only that about y
		s.Fix(s.On(build.X, 0, 1), model.RY)
		s.Fix(build.Without(s.On(build.Y, 0, 5), s.At(vec.V{X: 1}, vec.V{Y: 5})), model.RX)
	}
	kf0, kf2 := model.Element{Name: "vu-quoc-kf0"}, model.Element{Name: "vu-quoc-kf2"}
	weaker := model.Element{Name: "vu-quoc-kf2", FilterDisplacement: 1e-6, FilterRotation: 1e-8}
	for _, row := range []struct {
		name     string
		element  model.Element
		hold     func(*build.Shell)
		pressure bool
		exact    float64    // as the paper gives it
		paper    [4]float64 // 0 where the paper has none
	}{
		{"clamped, force, kf0", kf0, softClamp, false, 7.23, [4]float64{6.8766, 7.2550}},
		{"clamped, force, kf2", kf2, softClamp, false, 7.23, [4]float64{6.4477, 3.5259, 5.0105, 6.7509}},
		{"clamped, force, kf2, ε_rot = 1e-8", weaker, softClamp, false, 7.23, [4]float64{0, 0, 6.7753, 7.1369}},
		{"clamped, pressure, kf0", kf0, vuQuocClamp, true, 2.56, [4]float64{0, 2.8729}},
		{"clamped, pressure, kf2", kf2, vuQuocClamp, true, 2.56, [4]float64{0, 2.3342, 2.6047, 2.6041}},
		{"supported, force, kf0", kf0, supported, false, 16.96, [4]float64{0, 17.263}},
		{"supported, force, kf2", kf2, supported, false, 16.96, [4]float64{0, 15.655, 16.139, 16.673}},
		{"supported, pressure, kf0", kf0, supported, true, 12.97, [4]float64{0, 12.986}},
		{"supported, pressure, kf2", kf2, supported, true, 12.97, [4]float64{0, 12.790, 13.006, 12.972}},
	} {
		for i, value := range row.paper {
			n := 1 << i
			if value != 0 {
				t.check(row.name, strconv.Itoa(n*n), answer(func() build.Problem {
					s := vuQuocRectangle(nineNodes(n), 1e-4, row.pressure)
					row.hold(s)
					return s.UsingElement(row.element).Asking(vec.V{}, up, 1)
				}), vuQuocPaper.percent(value, 0.02).aiming(accepted.near(row.exact)))
			}
		}
	}
	return t
}

func vuQuocCornerPlate() *Table {
	t := newTable("table-6.4", "Plate on its corners", "Deflections along a centre line, on 2 × 2 elements. The paper's column headed kf = 2 "+
		"is full integration. Its column kf = 0 is the noise of a singular matrix, which Lamina must report (1 for yes).")
	plate := func(n int, filter string) func() *build.Shell {
		return func() *build.Shell {
			s := build.Plate(nineNodes(n), 1e7, 0.3, 0.01, build.Rectangle(5, 5))
			s.Symmetry(build.X, build.Y)
			s.Fix(s.At(vec.V{X: 5, Y: 5}), model.UZ)
			s.Pressure(0.01)
			return s.Using("vu-quoc-" + filter)
		}
	}
	const centre = 2.788811 // on 8 × 8 elements
	line := func(row string, a *analysis, from source, values ...float64) {
		for i, value := range values {
			x := 1.25 * float64(i)
			r := from.percent(value, 0.02)
			if x == 0 {
				r = r.aiming(finestMesh.near(centre))
			}
			t.check(row, "x = "+short(x), a.read(displacement(vec.V{X: x}, up)), r)
		}
	}
	line("full", analyse(plate(2, "full")), vuQuocPaper, 2.5961, 2.5335, 2.3457, 2.0912, 1.8284)
	line("kf2", analyse(plate(2, "kf2")), independent, 2.8423, 2.8171, 2.5723, 2.3409, 2.0118)
	line("kf2, 8 × 8", analyse(plate(8, "kf2")), vuQuocPaper, centre)
	t.check("kf0", "singular", singular(plate(2, "kf0")), outside(vuQuocPaper.name).within(1, 0))
	return t
}

func vuQuocRhombus() *Table {
	t := newTable("example-6.5", "Rhombic plate", "The deflection at the centre over Morley's 0.4455. The paper gives a figure only.")
	a, b := vec.V{X: 100}, vec.V{X: 100 * math.Cos(30*build.Degree), Y: 50}
	for k, row := range [][]float64{{0.635, 0.862, 0.926, 0.954}, {0.716, 0.722, 0.864, 0.918}, {0.369, 0.578, 0.718, 0.805}} {
		filter := []string{"kf2", "kf3", "full"}[k]
		for i, value := range row {
			n := 2 << i
			t.check(filter, strconv.Itoa(n*n), answer(func() build.Problem {
				s := supportedRhombus(nineNodes(n), vec.V{}, a, b)
				return s.Using("vu-quoc-"+filter).Asking(a.Add(b).Scale(0.5), up, 0.4455)
			}), independent.percent(value, 0.5))
		}
	}
	return t.normalised()
}

// supportedRhombus has the sides a and b from a corner, and the pressure 0.01. Its edges turn only about themselves.
func supportedRhombus(m build.Mesher, corner, a, b vec.V) *build.Shell {
	s := m.Mesh(build.Parallelogram(corner, a, b))
	s.Isotropic(1e7, 0.3, 0.1)
	for _, edge := range [][2]vec.V{{{}, a}, {b, a.Add(b)}, {{}, b}, {a, a.Add(b)}} {
		nodes := s.Along(corner.Add(edge[0]), corner.Add(edge[1]))
		s.Pin(nodes)
		s.FixAlong(nodes, model.RX, up.Cross(edge[1].Sub(edge[0])))
	}
	s.Pressure(0.01)
	return s
}

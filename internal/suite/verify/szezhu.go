package verify

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

var szePaper = elementPaper("Sze and Zhu")

var szeModels = []string{"sze-1", "sze-2", "sze-3", "sze-4", "sze-5"}

func szeZhu() Chapter {
	return Chapter{
		Name: "sze-zhu", Title: "Sze and Zhu",
		About: "Tables 1 to 9 of *Assumed Strain and Hybrid Destabilized Ten-node C⁰ Triangular Shell Elements*, " +
			"normalised as there. In plates, models 2 to 5 are one element.",
		Tables: []*Table{szeTable1(), szeTable2(), szeTable3(), szeTable4(), szeTable5(), szeTable6(), szeTable7(), szeTable8(), szeTable9()},
	}
}

// szeValue is a paper's entry, and after it the independent value if the entry is not reproduced.
type szeValue []float64

func (v szeValue) reference() Reference {
	if len(v) == 2 {
		return independent.within(v[1], threeDecimals).unreproduced(szePaper, v[0])
	}
	return szePaper.within(v[0], threeDecimals)
}

func szeTable1() *Table {
	t := newTable("table-1", "Clamped square plate: shear locking", "The deflection under a central force, for three ratios L/h.")
	paper := [2][2][3]szeValue{
		{{{0.672, 0.255}, {0.595, 0.116}, {0.594, 0.114}}, {{0.936}, {0.876}, {0.874}}},
		{{{1.019, 0.989}, {1.009, 0.986}, {1.009, 0.986}}, {{0.996}, {0.992}, {0.992}}},
	}
	for m, element := range szeModels {
		for i, row := range paper[min(m, 1)] {
			for j, slenderness := range []float64{100, 1000, 100000} {
				q := answer(func() build.Problem { return szePointLoadedPlate(i+1, 1/slenderness).Using(element) })
				t.check(element, fmt.Sprintf("%d × %[1]d, %g", i+1, slenderness), q, row[j].reference())
			}
		}
	}
	return t.normalised()
}

func szePointLoadedPlate(n int, thickness float64) build.Problem {
	s := build.ClampedQuadrant(build.Square(mesh.Tri10, n), thickness)
	s.Force(s.At(vec.V{}), vec.V{Z: 0.25})
	return s.Asking(vec.V{}, up, 0.00560)
}

// szePlateRow adds the three results of Tables 2 and 3, for a plate of rigidity 1 under a unit force and a unit pressure.
func szePlateRow(t *Table, row string, plate func() *build.Shell, exact [3]float64, paper [3]szeValue) {
	force := analyse(func() *build.Shell {
		s := plate()
		s.Force(s.At(vec.V{}), vec.V{Z: 0.25})
		return s
	})
	pressure := analyse(func() *build.Shell { return szePressure(plate()) })
	w := displacement(vec.V{}, up)
	moment := described("∂ry/∂x - 0.3 ∂rx/∂y at #, from the rotations of each face's nodes, averaged over the faces there. "+
		"This is the paper's way; M11 is extrapolated from the integration points, and differs", szeCentralMoment, vec.V{})
	for i, q := range []quantity{force.read(w), pressure.read(w), pressure.read(moment)} {
		t.check(row, []string{"w, force", "w, pressure", "M, pressure"}[i], q.over(exact[i]), paper[i].reference())
	}
}

// szePressure loads a plate with a unit pressure, integrated by the paper's six points. Lamina's own rule has twelve,
// which moves the moment in the disc of two elements by 0.002.
func szePressure(s *build.Shell) *build.Shell {
	for _, cell := range s.Mesh.Cells {
		var x []vec.V
		for _, node := range cell.Nodes {
			x = append(x, s.Point(node))
		}
		for _, p := range basis.Triangle(6) {
			shape := basis.At(cell.Shape, p.R, p.S)
			area := vec.Combine(shape.R, x).Cross(vec.Combine(shape.S, x)).Scale(p.Weight)
			for i, n := range shape.N {
				s.Force(cell.Nodes[i:i+1], area.Scale(n))
			}
		}
	}
	return s
}

// szeCentralMoment is Mx as the paper takes it: from the curvature at the centre node, averaged over the faces there.
func szeCentralMoment(s *solution) float64 {
	centre := s.At(vec.V{})[0]
	sum := 0.0
	faces := 0.0
	for _, cell := range s.Mesh.Cells {
		corner := slices.Index(cell.Nodes[:3], centre)
		if corner < 0 {
			continue
		}
		leaving := cell.Shape.Edges()[corner]
		arriving := cell.Shape.Edges()[(corner+2)%3]
		dr, ds := make([]float64, 10), make([]float64, 10)
		for i, slope := range []float64{-5.5, 1, 9, -4.5} { // of the cubics of an edge's nodes, at its start
			dr[leaving[i]] = slope
			ds[arriving[i^1]] = slope
		}
		kxx, kyy := s.plateCurvature(cell, dr, ds)
		sum = sum + kxx + 0.3*kyy
		faces = faces + 1
	}
	return sum / faces
}

func szeTable2() *Table {
	t := newTable("table-2", "Clamped square plate",
		"Deflection and moment at the centre. The paper's 1.003 breaks a smooth run, and is probably a misprint.")
	paper := [2][3][3]szeValue{
		{{{0.876}, {0.895}, {1.107}}, {{0.956}, {0.971}, {1.121}}, {{0.979}, {0.991}, {1.067}}},
		{{{0.992}, {1.006}, {0.947}}, {{0.998}, {1.004}, {0.971}}, {{1.000}, {1.004}, {1.003, 0.982}}},
	}
	for m, element := range szeModels {
		for i, row := range paper[min(m, 1)] {
			plate := func() *build.Shell { return build.ClampedQuadrant(build.Square(mesh.Tri10, i+2), 1e-3).Using(element) }
			szePlateRow(t, fmt.Sprintf("%s, %d × %[2]d", element, i+2), plate, [3]float64{0.00560, 0.00126, 0.0231}, row)
		}
	}
	return t.normalised()
}

func szeTable3() *Table {
	t := newTable("table-3", "Clamped circular plate",
		"Deflection and moment at the centre. The pressure is integrated with the element's six points. "+
			"The paper prints −1.310 without its sign. Its 12-element mesh is not known.")
	paper := [2][3][3]szeValue{
		{{{0.038}, {0.135}, {-1.310}}, {{0.857}, {0.820}, {0.428}}, {{0.974, 0.942}, {0.966, 0.925}, {0.916, 1.192}}},
		{{{0.989}, {1.018}, {0.725}}, {{0.991}, {1.003}, {0.983}}, {{0.998, 0.995}, {1.001, 1.001}, {0.989, 0.978}}},
	}
	// The triangles from 0° to 45°, as (radius, degrees); the rest of the quadrant is their mirror image.
	const a, b = 1.0 / 3, 2.0 / 3
	sectors := [][][3][2]float64{
		{{{0, 0}, {1, 0}, {1, 45}}},
		{{{0, 0}, {0.5, 0}, {0.5, 45}}, {{0.5, 0}, {1, 0}, {1, 45}}, {{0.5, 0}, {1, 45}, {0.5, 45}}},
		{
			{{0, 0}, {a, 0}, {a, 45}}, {{a, 0}, {b, 0}, {b, 45}}, {{a, 0}, {b, 45}, {a, 45}},
			{{b, 0}, {1, 0}, {1, 22.5}}, {{b, 0}, {1, 22.5}, {b, 45}}, {{b, 45}, {1, 22.5}, {1, 45}},
		},
	}
	for m, element := range szeModels {
		for i, row := range paper[min(m, 1)] {
			plate := func() *build.Shell { return szeDisc(sectors[i]).Using(element) }
			exact := [3]float64{1 / (16 * math.Pi), 1.0 / 64, 1.3 / 16}
			szePlateRow(t, fmt.Sprintf("%s, %d elements", element, 2*len(sectors[i])), plate, exact, row)
		}
	}
	return t.normalised()
}

// szeDisc is a quadrant of a clamped disc of radius and rigidity 1. Only the rim's edges are curved,
// and as in the paper node 10 is the mean of the edge nodes.
func szeDisc(sector [][3][2]float64) *build.Shell {
	polar := func(radius, degrees float64) vec.V {
		sin, cos := math.Sincos(degrees * build.Degree)
		return vec.V{X: radius * cos, Y: radius * sin}
	}
	s := build.New()
	for _, c := range sector {
		mirrored := [3][2]float64{{c[0][0], 90 - c[0][1]}, {c[2][0], 90 - c[2][1]}, {c[1][0], 90 - c[1][1]}}
		for _, corners := range [][3][2]float64{c, mirrored} {
			points := make([]vec.V, 10)
			for _, edge := range mesh.Tri10.Edges() {
				from, to := corners[edge[0]], corners[edge[1]]
				points[edge[0]] = polar(from[0], from[1])
				for k, node := range edge[2:] {
					t := float64(k+1) / 3
					points[node] = points[edge[0]].Scale(1-t).Plus(t, polar(to[0], to[1]))
					if from[0] == 1 && to[0] == 1 {
						points[node] = polar(1, from[1]+t*(to[1]-from[1]))
					}
					points[9] = points[9].Plus(1.0/6, points[node])
				}
			}
			s.FaceAt(mesh.Tri10, points, nil)
		}
	}
	s.Isotropic(1/build.Rigidity(1, 0.3, 0.002), 0.3, 0.002)
	s.Symmetry(build.X, build.Y)
	s.Clamp(s.Where(func(p vec.V) float64 { return p.Norm() - 1 }))
	return s
}

func szeTable4() *Table {
	t := newTable("table-4", "Curved beam", "The tip deflection, on 6 × 1 cells.")
	for m, row := range [][2]float64{{1.012, 0.991}, {1.012, 0.988}, {1.032, 0.988}, {1.012, 0.988}, {1.043, 0.988}} {
		for i, value := range row {
			q := answer(func() build.Problem {
				return build.CurvedBeam(build.Grid{Shape: mesh.Tri10, U: 1, V: 6}, i == 0).Using(szeModels[m])
			})
			t.check(szeModels[m], planes[i], q, szePaper.within(value, threeDecimals))
		}
	}
	return t.normalised()
}

func szeTable5() *Table {
	t := newTable("table-5", "Twisted beam", "The tip deflection, with 4 × 10 and 4 × 19 nodes. The paper leaves two entries blank.")
	paper := [][2][4]float64{
		{{0.994, 0.927, 0.996, 0.886}, {0.997, 0.973, 0.999, 0.968}},
		{{0.996, 0.927, 0.997, 0.880}, {0.998, 0.972, 0.999, 0.966}},
		{{0.996, 0.948, 1.004, 0.904}, {0.998, 0.981, 1.002, 0.974}},
		{{0.996, 0.937, 0.999, 0.922}, {0.998, 0.986, 1.000, 0.992}},
		{{0.997, 0.982, 1.008, 0.954}, {0.998, 1.000, 1.003, 0.996}},
	}
	for m, element := range szeModels {
		for k, cells := range []int{3, 6} {
			for i, value := range paper[m][k] {
				thin := i%2 == 1
				from := szePaper
				if element == "sze-3" && cells == 3 && !thin {
					from = independent
				}
				q := answer(func() build.Problem {
					return build.TwistedBeam(build.Grid{Shape: mesh.Tri10, U: cells, V: 1}, thin, i < 2).Using(element)
				})
				column := planes[i/2] + []string{", h = 0.32", ", h = 0.0032"}[i%2]
				t.check(fmt.Sprintf("%s, 4 × %d", element, 3*cells+1), column, q, from.within(value, threeDecimals))
			}
		}
	}
	return t.normalised()
}

func szeTable6() *Table {
	t := newTable("table-6", "Pinched sphere", "Eh w/P at the pole over Koiter's value. The width of the sector, 45°, is inferred. "+
		"Koiter's value leaves out shear, and is no exact answer at R/h = 50.")
	paper := [][3]float64{{1.102, 1.003, 0.999}, {1.097, 1.003, 0.986}, {1.098, 1.005, 0.990}, {1.098, 1.003, 0.984}, {1.100, 1.005, 0.989}}
	for m, element := range szeModels {
		for i, slenderness := range []float64{50, 500, 1000} {
			koiter := []float64{21.200, 207.32, 413.92}[i]
			q := answer(func() build.Problem { return szeSector(slenderness).Using(element).Asking(up, down, koiter) })
			r := szePaper.within(paper[m][i], 0.01)
			if slenderness > 50 {
				r = r.aiming(outside("Koiter").near(1))
			}
			t.check(element, "R/h = "+short(slenderness), q, r)
		}
	}
	return t
}

// szeSector is a sixteenth of the unit sphere with Eh = 1, pinched by unit forces at its poles.
func szeSector(slenderness float64) *build.Shell {
	s := build.New()
	sphere := build.Sphere(1, 45*build.Degree, 90*build.Degree)
	at := func(u, fromPole float64) build.UV { return build.UV{u, 1 - fromPole/90} }
	rings := []float64{90, 67.5, 45, 28, 16, 8, 5, 2}
	for i := range len(rings) - 1 {
		s.Cell(sphere, mesh.Tri10, at(0, rings[i]), at(1, rings[i]), at(1, rings[i+1]), at(0, rings[i+1]))
	}
	var polar []vec.V
	for _, uv := range []build.UV{
		at(0, 2), at(1, 2), at(0, 0), at(1.0/3, 2), at(2.0/3, 2), at(1, 4.0/3), at(1, 2.0/3), at(0, 2.0/3), at(0, 4.0/3), at(0.5, 4.0/3),
	} {
		point, _ := sphere(uv[0], uv[1])
		polar = append(polar, point)
	}
	s.FaceAt(mesh.Tri10, polar, polar)
	s.Isotropic(slenderness, 0.3, 1/slenderness)
	s.Symmetry(build.Y, build.Z)
	meridian := s.Where(func(p vec.V) float64 { return p.X - p.Y })
	for _, dof := range []model.Dof{model.UX, model.RY, model.RZ} {
		s.Support(model.Support{Nodes: meridian, Dof: dof, Axes: &model.Axes{A: [3]float64{1, -1, 0}}})
	}
	s.Force(s.At(up), vec.V{Z: -1.0 / 8})
	return s
}

// szeSeries is a problem on six ever finer meshes.
type szeSeries struct {
	cells   []int
	problem func(cells int) build.Problem
}

var (
	szeRoof     = szeSeries{[]int{2, 3, 4, 5, 6, 8}, func(n int) build.Problem { return build.Roof(build.Square(mesh.Tri10, n)) }}
	szeCylinder = szeSeries{szeRoof.cells, func(n int) build.Problem { return build.PinchedCylinder(build.Square(mesh.Tri10, n)) }}
	// The hemisphere's diagonals are mirrored about the 45° meridian, so that each loaded corner lies in one triangle.
	szeHemisphere = szeSeries{[]int{2, 4, 6, 8, 12, 16}, func(n int) build.Problem {
		grid := build.Grid{Shape: mesh.Tri10, U: n, V: n, Falling: func(i, _ int) bool { return 2*i < n }}
		return build.PinchedHemisphere(grid, 0.04, 1).Asking(vec.V{X: 10}, vec.V{X: 1}, 0.094)
	}}
)

// szeRow adds a row and returns its entries.
func szeRow(t *Table, row, element string, series szeSeries, from source, values ...float64) []*Entry {
	for i, n := range series.cells {
		q := answer(func() build.Problem { return series.problem(n).Using(element) })
		t.check(row, strconv.Itoa(3*n+1), q, from.within(values[i], threeDecimals))
	}
	return t.Entries[len(t.Entries)-len(values):]
}

func szeTable7() *Table {
	t := newTable("table-7", "Pinched hemisphere", "Columns count the nodes along a side. "+
		"On the coarsest mesh the paper's models 3 and 5 depend on the numbering of the nodes, by up to 0.009; ours do not.")
	t.plot = &axes{x: "nodes a side", y: "result over reference"}
	szeRow(t, "sze-1", "sze-1", szeHemisphere, szePaper, 0.090, 0.715, 0.942, 0.981, 0.994, 0.996)
	szeRow(t, "sze-2", "sze-2", szeHemisphere, szePaper, 0.283, 0.779, 0.952, 0.986, 0.997, 0.997)
	szeRow(t, "sze-3", "sze-3", szeHemisphere, szePaper, 0.418, 0.887, 0.984, 0.997, 0.999, 0.998)
	szeRow(t, "sze-4", "sze-4", szeHemisphere, szePaper, 0.872, 0.962, 0.990, 0.996, 0.998, 0.998)
	szeRow(t, "sze-5", "sze-5", szeHemisphere, szePaper, 0.974, 0.997, 1.002, 1.002, 0.999, 0.998)[0].Reference = szeValue{0.974, 0.981}.reference()
	return t.normalised()
}

func szeTable8() *Table {
	t := newTable("table-8", "Scordelis-Lo roof", "Columns count the nodes along a side.")
	szeRow(t, "sze-1", "sze-1", szeRoof, szePaper, 0.944, 0.991, 0.995, 0.996, 0.997, 0.997)
	szeRow(t, "sze-2", "sze-2", szeRoof, szePaper, 0.954, 0.994, 0.997, 0.997, 0.997, 0.997)
	szeRow(t, "sze-3", "sze-3", szeRoof, szePaper, 1.029, 1.005, 1.000, 0.998, 0.998, 0.997)
	szeRow(t, "sze-4", "sze-4", szeRoof, szePaper, 0.995, 0.999, 0.998, 0.998, 0.998, 0.997)
	szeRow(t, "sze-5", "sze-5", szeRoof, szePaper, 1.030, 1.005, 1.000, 0.998, 0.998, 0.997)
	return t.normalised()
}

func szeTable9() *Table {
	t := newTable("table-9", "Pinched cylinder", "Columns count the nodes along a side. The paper's 0.976 is probably a misprint.")
	t.plot = &axes{x: "nodes a side", y: "result over reference"}
	szeRow(t, "sze-1", "sze-1", szeCylinder, szePaper, 0.382, 0.587, 0.757, 0.859, 0.916, 0.969)
	szeRow(t, "sze-2", "sze-2", szeCylinder, szePaper, 0.535, 0.677, 0.831, 0.918, 0.959, 0.990)
	szeRow(t, "sze-3", "sze-3", szeCylinder, szePaper, 0.745, 0.859, 0.928, 0.964, 0.981, 0.997)
	szeRow(t, "sze-4", "sze-4", szeCylinder, szePaper, 0.617, 0.782, 0.900, 0.958, 0.976, 0.998)[4].Reference = szeValue{0.976, 0.981}.reference()
	szeRow(t, "sze-5", "sze-5", szeCylinder, szePaper, 0.767, 0.864, 0.938, 0.975, 0.989, 1.000)
	return t.normalised()
}

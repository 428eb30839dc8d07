package verify

import (
	"math"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

func walls() Chapter {
	return Chapter{
		Name: "walls", Title: "Thick and offset walls",
		About:  "Curved walls of thickness 1, with exact normals, in which the inner face is much shorter than the outer.",
		Tables: []*Table{thickTube(), tightBend(), offsetTube()},
	}
}

// hoop is the component of a stress that goes round build.Cylinder, on its plane y = 0.
const hoop = 1

// pressedTube is a quarter of a free tube with the radii 4.5 and 5.5, under a unit pressure on one face.
func pressedTube(shape mesh.Shape, offset float64, on model.Surface) *build.Shell {
	s := spaced(shape, 12, 24).Mesh(build.Cylinder(5+offset, 4, 90*build.Degree))
	s.Isotropic(1000, 0.3, 1).Density = 1
	s.Sections[0].Offset = offset
	s.Symmetry(build.X, build.Y, build.Z)
	s.Load(model.Load{Kind: model.Pressure, Cells: s.Faces(), Value: [3]float64{1}, On: on})
	return s
}

// cured lists the elements without the printed forms, which keep their papers' flaws.
func cured() (all []variant) {
	for _, v := range variants() {
		if !strings.HasPrefix(v.Name, "vu-quoc-") && !strings.HasSuffix(v.Name, "-printed") {
			all = append(all, v)
		}
	}
	return all
}

func thickTube() *Table {
	lame := outside("Lamé")
	t := newTable("tube", "Thick tube under pressure",
		"R/h = 5 and ν = 0.3, with the pressure on the bore. The hoop stresses are in units of it, and the "+
			"thickness change in thousandths. `brank-7r` cuts its strain after the linear term, which lowers the stress at the bore.")
	at := vec.V{Z: 5}
	for _, v := range cured() {
		a := analyse(func() *build.Shell { return pressedTube(v.shape, 0, model.BottomFace).Using(v.Name) })
		t.check(v.String(), "bore", a.read(field("stress_bottom", at, hoop)), lame.percent(5.05, 2))
		t.check(v.String(), "outside", a.read(field("stress_top", at, hoop)), lame.percent(4.05, 2))
		t.check(v.String(), "thickness change", a.read(field("thickness_change", at, 0)).over(1e-3), lame.percent(-1.8, 5))
	}
	return t
}

func tightBend() *Table {
	winkler := outside("Winkler")
	t := newTable("bend", "Tight bend under a moment", "The stresses at the inner and outer face, for ν = 0 and a unit moment. Columns give R/h. "+
		"Brank's elements have just two points through the thickness, too few for the tighter bend.")
	for _, v := range cured() {
		for _, radius := range []float64{2, 1} {
			a := analyse(func() *build.Shell {
				s := spaced(v.shape, 2, 24).Mesh(build.Cylinder(radius, 0.2, 90*build.Degree))
				s.Isotropic(1000, 0, 1)
				s.Symmetry(build.X, build.Y)
				s.Fix(s.At(vec.V{Z: radius}), model.UZ)
				s.LineMoment(s.On(build.Z, 0), vec.V{X: -1})
				return s.Using(v.Name)
			})
			neutral := 1 / math.Log((radius+0.5)/(radius-0.5))
			stress := func(r float64) Reference { return winkler.percent((r-neutral)/((radius-neutral)*r), 3) }
			t.check(v.String(), "inside, "+short(radius), a.read(field("stress_bottom", vec.V{Z: radius}, hoop)), stress(radius-0.5))
			t.check(v.String(), "outside, "+short(radius), a.read(field("stress_top", vec.V{Z: radius}, hoop)), stress(radius+0.5))
		}
	}
	return t
}

func offsetTube() *Table {
	same := itself("mid-surface model")
	t := newTable("offset", "Offset tube", "The thick tube with its nodes on the bore or outside, over the same tube with its nodes on the mid-surface. "+
		"It collapses under a pressure on the outer face, with both ends on planes of symmetry.")
	for _, shape := range shapes {
		answers := func(offset float64) [3]quantity {
			swelling := analyse(func() *build.Shell { return pressedTube(shape, offset, model.BottomFace) })
			vibration := analyse(func() *build.Shell {
				s := pressedTube(shape, offset, model.BottomFace).Modes(model.Frequency, 1)
				s.Step().Loads = nil
				return s
			})
			collapse := analyse(func() *build.Shell {
				s := pressedTube(shape, offset, model.TopFace).Modes(model.Buckling, 1)
				s.Step().Loads[0].Value[0] = -1
				s.Mirror(s.On(build.X, 4), build.X)
				return s
			})
			return [3]quantity{swelling.read(displacement(vec.V{Z: 5 + offset}, up)), vibration.read(frequency(1)), collapse.read(bucklingFactor(1))}
		}
		middle := answers(0)
		inner, outer := answers(-0.5), answers(0.5)
		for i, name := range []string{"swelling", "frequency", "collapse"} {
			t.check(shape.String(), name+", bore", ratio(inner[i], middle[i]), same.percent(1, 1))
			t.check(shape.String(), name+", outside", ratio(outer[i], middle[i]), same.percent(1, 1))
		}
	}
	return t
}

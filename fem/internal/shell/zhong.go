package shell

import (
	"cmp"
	"fmt"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// zhongTanLi lists the elements of Zhong, Tan and Li, "An accurate and efficient shell element with improved reduced integration rules".
func zhongTanLi() []Family {
	family := func(name string, printed bool, description, caution string) Family {
		return Family{
			Name: name, Shapes: []mesh.Shape{mesh.Quad4}, Description: "Zhong, Tan and Li: " + description, Caution: caution,
			constants: []string{alphaWeight, thicknessPoints},
			New: func(_ mesh.Shape, section *material.Section) (*Formulation, error) {
				return newCrossRule(section, printed)
			},
		}
	}
	return []Family{
		family("zhong", false, "cross reduced integration, cured of locking", ""),
		family("zhong-printed", true, "cross reduced integration, as printed",
			"locks when thin, and strains a curved shell that only turns; use zhong, except to reproduce the paper"),
	}
}

// crossRule integrates along the central fibre, but for the three shear strains of the mid-surface. Those it takes at the
// 2 × 2 Gauss points, each mixed with the opposite one: translations as α to 1, and rotations evenly (eqs. 40 to 44).
//
// Their energy is held as that of a mean, in the rows of the middle level, plus that of the four departures from it
// (theory.md, "Zhong, Tan and Li").
type crossRule struct {
	*continuum
	alpha   float64
	printed bool
	sites   []site
}

func newCrossRule(section *material.Section, printed bool) (*Formulation, error) {
	const mostLevels = 15
	alpha, levels := cmp.Or(section.Element.Alpha, 1.1), cmp.Or(section.Element.ThicknessPoints, 5)
	if !(alpha > 1) || !vec.Finite(alpha) {
		return nil, fmt.Errorf("has alpha = %g, which must be greater than 1 to hold its hourglass modes; the paper advises 1.05 to 1.2", alpha)
	}
	if levels < 3 || levels > mostLevels || levels%2 == 0 {
		return nil, fmt.Errorf("cannot have %d points through the thickness; give an odd number from 3 to %d", levels, mostLevels)
	}
	t, err := newContinuum(section, levels, 5./6)
	if err != nil {
		return nil, err
	}
	f := newFormulation(mesh.Quad4)
	rule := crossRule{t, alpha, printed, f.sites(basis.Square(2))}
	if !printed {
		f.FaceCaution = needsParallelograms("zhong")
	}
	t.stabilise, t.evenShear = rule.addDepartures, !printed
	return t.formulate(f, basis.Square(1), complete(0), 3*len(rule.sites)), nil
}

// addDepartures fills four rows for each shear strain.
//
// The cure is not the paper's. Its mean is the strain at the centre, and its departures ignore rigid rotation. The
// transverse ones are weakened by 30h²/A, to the order of the bending stiffness, and those in the plane have α = 2.
func (c crossRule) addDepartures(w *continuumWork, first int) {
	middle := len(c.levels) / 2
	weight := c.levels[middle].Weight
	centre := w.lamina(&w.points[0], 0)
	var points [4]lamina
	volume := 0.0
	for i := range points {
		points[i] = w.lamina(&c.sites[i], 0)
		volume += points[i].jacobian
	}
	for strain := g12; strain <= g23; strain++ {
		mean, alpha := laminaStrains*middle+strain, c.alpha
		stiffness := weight * c.modulus(strain)
		switch h := centre.depth(); {
		case c.printed:
		case strain == g12:
			alpha = 2
		default:
			stiffness *= min(1, 30*h*h/centre.area())
		}
		for i := range points {
			c.addStrain(w, w.b.Row(first+i), &points[i], strain, alpha/(1+alpha), 0.5)
			c.addStrain(w, w.b.Row(first+i), &points[3-i], strain, 1/(1+alpha), 0.5)
		}
		if c.printed {
			clear(w.b.Row(mean))
			for i := range points {
				dense.Axpy(w.b.Row(mean), points[i].jacobian/volume, w.b.Row(first+i))
			}
			w.spring(mean, stiffness*volume)
		}
		for i := range points {
			dense.Axpy(w.b.Row(first+i), -1, w.b.Row(mean))
			if !c.printed {
				c.ignoreSpin(w, w.b.Row(first+i))
			}
			w.spring(first+i, stiffness*points[i].jacobian)
		}
		first += len(points)
	}
}

package material

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/elastic"
	"github.com/lamina/lamina/internal/vec"
)

func positive(numbers ...float64) bool { return vec.Finite(numbers...) && slices.Min(numbers) > 0 }

// Check lists what makes a section or its materials impossible.
func Check(s *model.Section, errs *diag.List) {
	fail := func(format string, args ...any) { errs.Addf(s.Origin, format, args...) }
	switch {
	case s.ABD != nil:
		checkMatrix(s, fail)
	case len(s.Plies) == 0 && s.Material == nil:
		fail("the section has no material; give it one, or plies, or an ABD matrix")
	case len(s.Plies) == 0:
		checkMaterial(s.Material, cmp.Or(s.Material.Origin, s.Origin), errs)
	}
	for i, p := range s.Plies {
		if p.Material == nil || !positive(p.Thickness) || !vec.Finite(p.Angle) {
			fail("ply %d is incomplete; give it a material, a positive thickness and a finite angle", i+1)
			continue
		}
		checkMaterial(p.Material, cmp.Or(p.Material.Origin, s.Origin), errs)
		checkOrientation(p.Orientation, fail)
		if b, known := behaviourOf(p.Material); known && !b.hookean && len(s.Plies) > 1 {
			fail("ply %d is %s, which a laminate cannot be; use a linear elastic material", i+1, b.Name)
		}
	}
	checkOrientation(s.Orientation, fail)
	if !vec.Finite(s.Offset, s.Thickness, s.AddedMass) || s.Thickness < 0 || s.AddedMass < 0 {
		fail("the section's thickness, offset or added mass is negative or not a finite number; correct it")
	}
	if k := s.TransverseShear; k != nil && !positive(k[0], k[1], k[0]*k[1]-k[2]*k[2]) {
		fail("the transverse shear stiffness is not positive definite; K11, K22 and K11 K22 − K12² must be positive")
	}
}

func checkOrientation(o *model.Orientation, fail func(string, ...any)) {
	if o != nil && (o.Axis < 0 || o.Axis > 2 || !vec.Finite(o.Angle)) {
		fail("the orientation is impossible; project one of its three axes, and turn it by a finite angle")
	}
}

func checkMatrix(s *model.Section, fail func(string, ...any)) {
	m := &s.ABD.Matrix
	if i, j, found := elastic.Asymmetry(m); found {
		fail("the ABD matrix is not symmetric, or not finite; correct row %d, column %d", i+1, j+1)
		return
	}
	sym := mat.NewSymDense(6, nil)
	for i := range m {
		for j := range i + 1 {
			sym.SetSym(i, j, m[i][j])
		}
	}
	if !new(mat.Cholesky).Factorize(sym) {
		fail("the ABD matrix is not positive definite, so some strain would release energy; check its entries and their order")
	}
	if s.Offset != 0 && s.Thickness == 0 {
		fail("an offset counts in thicknesses, and this section given by its ABD matrix has none; give it a thickness")
	}
	if s.ThicknessVaries() {
		fail("a section given by its ABD matrix cannot vary in thickness; use plies")
	}
}

func checkMaterial(m *model.Material, at diag.Position, errs *diag.List) {
	fail := func(what string) { errs.Addf(at, "material %q %s", m.Name, what) }
	behaviour, known := behaviourOf(m)
	switch l := m.Lamina; {
	case !known:
		fail("has an unknown law; choose one of the model's")
	case l != nil && !behaviour.hookean:
		fail("is both orthotropic and " + behaviour.Name + "; choose one")
	case l != nil && (!positive(l.E1, l.E2, l.G12, l.G13, l.G23) || !vec.Finite(l.Nu12, l.E3, l.Nu13, l.Nu23)):
		fail("has a modulus that is not a positive number; give E1, E2, G12, G13 and G23")
	case l != nil && !elastic.PossibleNu12(l.Nu12, l.E1, l.E2):
		fail("is unstable; ν12² must be less than E1/E2")
	case l != nil && l.E3 < 0:
		fail("has a negative modulus through the thickness; give a positive E3")
	case l == nil && !positive(m.Young):
		fail("has a Young's modulus that is not a positive number; correct it")
	case l == nil && !elastic.PossiblePoisson(m.Poisson):
		fail("has an impossible Poisson's ratio; it must be above −1 and at most 0.5")
	case m.Law == model.NeoHookean && m.Poisson < 0:
		fail("is neo-Hookean with a negative Poisson's ratio, which is unstable under large stretch; use one from 0 to 0.5")
	}
	if !vec.Finite(m.Density) || m.Density < 0 || !vec.Finite(m.Expansion[:]...) {
		fail("has a negative density, or a density or expansion that is not a finite number; correct it")
	}
	if s := m.Strength; s != nil && !(positive(s.Xt, s.Xc, s.Yt, s.Yc, s.S) && elastic.PossibleInteraction(s.Interaction)) {
		fail("has impossible strengths; give all five as positive numbers, and an interaction between −1 and 1")
	}
}

package material

import "github.com/lamina/lamina/fem/model"

// hooke is the Response of a linear elastic section, whose Stack holds its stiffness (theory.md, "Laminates").
type hooke struct{}

func newHooke(*model.Material) Response { return hooke{} }

func (hooke) historySize() int { return 0 }

func (hooke) respond(w *Wall, u *unitState, _ History) (moduli *[6][6]float64, ok bool) {
	moduli = &w.Stack.abd
	if w.bend != (Bend{}) {
		moduli = &u.moduli
		w.Stack.curve(w.bend, moduli)
	}
	if strain := &u.strain; *strain != [6]float64{} {
		for i := range moduli {
			u.resultants[i] = PlaneOf(moduli[i][:3]).Dot(PlaneOf(strain[:3])) + PlaneOf(moduli[i][3:]).Dot(PlaneOf(strain[3:]))
		}
	}
	return moduli, true
}

func (hooke) stretch(s *Stack, strain [6]jet) jet {
	var normal jet
	for i := range strain {
		normal = normal.plus(s.thinning[i], strain[i])
	}
	return normal.affine(2, 1).pow(0.5)
}

func (hooke) thicknessChange(w *Wall, p Profile) float64 { return Elongation(w.Stack.NormalStrain(&p)) }

func (hooke) faces(w *Wall, p Profile) (stress [2]Plane, cauchy bool) {
	ply := &w.Stack.plies[0]
	for i, z := range faceHeights {
		stress[i] = ply.turn.Transpose().Stress(w.Stack.plyStress(ply, &p, z))
	}
	return stress, false
}

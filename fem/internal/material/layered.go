package material

// layered is the Response that sums a Law over points through the thickness (theory.md, "Laws and history").
// With the strain e = ε + Aχ at the height z, where A is Bend.arm, and the area det μ there,
//
//	N = ∫ σ det μ dz,    M = ∫ Aᵀσ det μ dz.
type layered struct {
	law  Law
	rule []level // from the bottom face to the top
}

// layeredState is what a layered wall keeps of its last response, for the report.
type layeredState struct {
	faces        [2]Plane // in the axes of the fibres
	normalStrain float64  // the mean
}

// Layered returns the Response of one layer that obeys a law. It takes Simpson's rule, whose points include the faces.
// There must be an odd number of them, and at least three.
func Layered(law Law, points int) Response {
	if points < 3 || points%2 == 0 {
		panic("material: Simpson's rule needs an odd number of points, and at least three")
	}
	rule := make([]level, points)
	intervals := float64(points - 1)
	for i := range rule {
		share := float64(2 + 2*(i%2))
		if i == 0 || i == points-1 {
			share = 1
		}
		rule[i] = level{z: float64(i)/intervals - 0.5, weight: share / (3 * intervals)}
	}
	return &layered{law, rule}
}

func (l *layered) historySize() int { return len(l.rule) * l.law.HistorySize() }

func (l *layered) respond(w *Wall, u *unitState, history History) (moduli *[6][6]float64, ok bool) {
	copy(history.Trial, history.Old)
	u.moduli = [6][6]float64{}
	w.layered = layeredState{}
	toFibres := block(w.Stack.plies[0].turn.StrainMatrix())
	for i, at := range l.rule {
		// The strain in the fibres' axes is the sum of these two maps of ε and hχ.
		maps := [2]block{toFibres, toFibres.times(new(w.bend.arm(at.z)))}
		local := maps[0].apply(PlaneOf(u.strain[:3])).Plus(1, maps[1].apply(PlaneOf(u.strain[3:])))
		own := history.Part(i, l.law.HistorySize())
		state, ok := l.law.Respond(local, own.Old, own.Trial)
		if !ok {
			return &u.moduli, false
		}

		weight := at.weight * w.bend.Area(at.z)
		for a := range maps {
			PlaneOf(u.resultants[3*a:]).Plus(weight, maps[a].weigh(state.Stress)).Store(u.resultants[3*a:])
			left := maps[a].transpose().times(new(block(state.Tangent)))
			for b := range maps {
				for k, row := range left.times(&maps[b]) {
					to := u.moduli[3*a+k][3*b:]
					PlaneOf(to).Plus(weight, row).Store(to)
				}
			}
		}

		w.layered.normalStrain += at.weight * state.NormalStrain
		switch i {
		case 0:
			w.layered.faces[0] = state.Stress
		case len(l.rule) - 1:
			w.layered.faces[1] = state.Stress
		}
	}
	return &u.moduli, true
}

// stretch is that of the elastic constants. A law in plane stress says nothing of what σ33 does.
func (*layered) stretch(s *Stack, strain [6]jet) jet { return hooke{}.stretch(s, strain) }

func (*layered) thicknessChange(w *Wall, p Profile) float64 {
	s := w.Stack
	return Elongation(w.layered.normalStrain + s.plies[0].Expansion[2]*p.Value + s.yielding*p.Squeeze)
}

func (*layered) faces(w *Wall, p Profile) (stress [2]Plane, cauchy bool) {
	ply := &w.Stack.plies[0]
	for i, own := range w.layered.faces {
		stress[i] = ply.turn.Transpose().Stress(ply.squeezed(own, p.Squeeze))
	}
	return stress, false
}

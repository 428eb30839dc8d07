package material

import "math"

// Profile is the state of a wall through its thickness, in the section's axes. Its heights are z/h.
type Profile struct {
	H                 float64 // the undeformed thickness
	Bend              Bend    // hB of the mid-surface
	Strain, Curvature Plane   // ε and χ of the mid-surface, the free strain included
	Action
}

// unit returns the elastic (ε, hχ).
func (s *Stack) unit(p *Profile) [6]float64 {
	strain := join(p.Strain, p.Curvature, [2]float64{})
	if p.Heat != (Heat{}) {
		strain = strain.Plus(-1, s.FreeStrain(p.H, p.Heat))
	}
	return unitStrain(p.H, &strain)
}

// bending returns the elastic hχ.
func (s *Stack) bending(p *Profile) Plane {
	return p.Curvature.Scale(p.H).Plus(-p.Value, PlaneOf(s.free[0][3:])).Plus(-p.H*p.Gradient, PlaneOf(s.free[1][3:]))
}

// StrainAt returns the strain at a height. The free strain is linear, and the rest a hyperbola.
func (s *Stack) StrainAt(p *Profile, z float64) Plane {
	elastic := s.bending(p)
	return p.Strain.Plus(z*p.H, p.Curvature).Plus(1, p.Bend.strainAt(z, elastic).Plus(-z, elastic))
}

// NormalStrain returns the mean ε33 of Hooke's law. The mean of the hyperbola is taken to first order in hB.
func (s *Stack) NormalStrain(p *Profile) float64 {
	mean := p.Strain.Plus(-1./12, p.Bend.Times(s.bending(p)))
	return PlaneOf(s.thinning[:3]).Dot(mean) + p.H*PlaneOf(s.thinning[3:6]).Dot(p.Curvature) +
		s.thinning[6]*p.Value + s.thinning[7]*p.H*p.Gradient + s.yielding*p.Squeeze
}

// Elongation returns λ − 1 for a Green-Lagrange strain, with all its digits.
func Elongation(strain float64) float64 { return 2 * strain / (1 + math.Sqrt(1+2*strain)) }

// plyStress returns the stress of Hooke's law at a height, in the axes of the fibres there.
func (s *Stack) plyStress(ply *ply, p *Profile, z float64) Plane {
	return ply.squeezed(ply.stress(s.StrainAt(p, z), p.Value+z*p.H*p.Gradient), p.Squeeze)
}

// PlyStress is the state of one ply at its bottom and top.
type PlyStress struct {
	Fibre   [2]Plane // in the fibres' axes
	Section [2]Plane // in the section's axes
	Height  [2]float64
	TsaiWu  float64 // the larger of the two faces'; NaN without strengths
}

// Plies appends the state of each ply, by Hooke's law.
func (s *Stack) Plies(to []PlyStress, p *Profile) []PlyStress {
	for i := range s.plies {
		ply := &s.plies[i]
		state := PlyStress{Height: [2]float64{ply.bottom, ply.top}, TsaiWu: math.NaN()}
		for face, z := range state.Height {
			state.Fibre[face] = s.plyStress(ply, p, z)
			state.Section[face] = ply.turn.Transpose().Stress(state.Fibre[face])
		}
		if ply.Strength != nil {
			state.TsaiWu = max(tsaiWu(ply.Strength, state.Fibre[0]), tsaiWu(ply.Strength, state.Fibre[1]))
		}
		to = append(to, state)
	}
	return to
}

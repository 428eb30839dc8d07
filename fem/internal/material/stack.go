package material

import (
	"gonum.org/v1/gonum/mat"
)

// Heat is the temperature Value + Gradient·z above that at which the shell is free of strain.
type Heat struct{ Value, Gradient float64 }

// Plus returns h + s g.
func (h Heat) Plus(s float64, g Heat) Heat {
	return Heat{h.Value + s*g.Value, h.Gradient + s*g.Gradient}
}

// Stack is a section's stiffness at unit thickness, about its mid-surface and in its own axes.
// At thickness h it relates (N/h, M/h²) to (ε, hκ).
type Stack struct {
	section *Section
	plies   []ply
	layers  []layer // the plies, or the homogeneous plate with a given D

	abd   [6][6]float64
	shear Map
	free  [2][6]float64 // the strain that a unit temperature, then a unit gradient, causes without resultants

	relief block // the membrane strain for which a unit curvature causes no normal force

	thinning [8]float64 // the mean ε33 for each unit strain, then for a unit temperature and a unit gradient
	yielding float64    // the same for a unit σ33
	swelling Plane      // the membrane strain that a unit σ33 causes without resultants
}

// layer is the stiffness between two heights, in the section's axes.
type layer struct {
	bottom, top float64
	stiffness   block
}

// laminate integrates the plies through the thickness, by classical lamination theory (theory.md, "Laminates").
func (s *Stack) laminate() {
	var resultants [8][6]float64
	for j := range resultants {
		var cause [8]float64
		cause[j] = 1
		resultants[j], s.thinning[j] = s.integrate(cause)
	}
	abd := mat.NewDense(6, 6, nil)
	for i := range s.abd {
		s.abd[i] = resultants[i]
		abd.SetRow(i, s.abd[i][:])
	}
	var compliance mat.Dense
	_ = compliance.Inverse(abd) // Section.Check has made sure that each ply is positive definite
	for k := range s.free {
		free := mat.NewVecDense(6, s.free[k][:])
		free.MulVec(&compliance, mat.NewVecDense(6, resultants[6+k][:]))
		free.ScaleVec(-1, free)
	}
	s.yielding, s.layers = 0, s.layers[:0]
	for i := range s.plies {
		p := &s.plies[i]
		turn := block(p.turn.StrainMatrix())
		s.layers = append(s.layers, layer{p.bottom, p.top, turn.transpose().times(&p.stiffness).times(&turn)})
		s.yielding += (p.top - p.bottom) * (1/p.e3 - p.thinning.Dot(p.stiffness.apply(p.thinning)))
	}
	s.relieve()
	s.shear = s.shearStiffness([6]float64(compliance.RawRowView(3)), [6]float64(compliance.RawRowView(4)))
}

// relieve finds the membrane strains that leave no normal force.
func (s *Stack) relieve() {
	compliance := blockOf(&s.abd, 0, 0).inverse()
	s.relief = compliance.times(new(blockOf(&s.abd, 0, 3))).scale(-1)
	s.swelling = compliance.apply(PlaneOf(s.thinning[:3]))
}

// integrate returns the resultants and the mean ε33 for six strains, a temperature and its gradient.
func (s *Stack) integrate(cause [8]float64) (resultants [6]float64, thinning float64) {
	for i := range s.plies {
		p := &s.plies[i]
		for _, g := range throughThickness {
			z, dz := p.at(g.z), g.weight*(p.top-p.bottom)
			strain := PlaneOf(cause[:3]).Plus(z, PlaneOf(cause[3:6]))
			temperature := cause[6] + z*cause[7]
			for k, stress := range p.sectionStress(strain, temperature).Array() {
				resultants[k] += stress * dz
				resultants[3+k] += stress * z * dz
			}
			thinning += (p.thinning.Dot(p.stress(strain, temperature)) + p.Expansion[2]*temperature) * dz
		}
	}
	return resultants, thinning
}

// shearStiffness matches the energy of the shear stresses that equilibrium demands under cylindrical bending along
// each axis (Rohwer, "Improved transverse shear stiffnesses for layered finite elements"). A single ply gets 5/6 G.
// The arguments are the strains under a unit M11 and a unit M22 (theory.md, "Transverse shear").
func (s *Stack) shearStiffness(along1, along2 [6]float64) Map {
	var flexibility Map
	var below Map // row k is (τ13, τ23) under a unit Q_k, at the bottom of the ply
	for i := range s.plies {
		p := &s.plies[i]
		shearAt := func(z float64) Map { // τ_α3 = −∫ σ_αβ,β dz
			dz, mid := z-p.bottom, (z+p.bottom)/2
			a := p.sectionStress(PlaneOf(along1[:3]).Plus(mid, PlaneOf(along1[3:])), 0).Scale(dz)
			b := p.sectionStress(PlaneOf(along2[:3]).Plus(mid, PlaneOf(along2[3:])), 0).Scale(dz)
			return Map{{below[0][0] - a.XX, below[0][1] - a.XY}, {below[1][0] - b.XY, below[1][1] - b.YY}}
		}
		for _, g := range throughThickness {
			shear := shearAt(p.at(g.z))
			tau := Map{p.turn.Vector(shear[0]), p.turn.Vector(shear[1])}
			for a := range 2 {
				for b := range 2 {
					flexibility[a][b] += (tau[a][0]*tau[b][0]/p.shear[0] + tau[a][1]*tau[b][1]/p.shear[1]) * g.weight * (p.top - p.bottom)
				}
			}
		}
		below = shearAt(p.top)
	}
	return flexibility.Inverse()
}

// at returns z/h at a height in the ply that runs from −½ to ½.
func (p *ply) at(height float64) float64 { return (p.bottom+p.top)/2 + height*(p.top-p.bottom) }

// level is a point of a rule for the heights from −½ to ½.
type level struct{ z, weight float64 }

// throughThickness is the three-point Gauss rule.
var throughThickness = [3]level{{-0.38729833462074168852, 5. / 18}, {0, 4. / 9}, {0.38729833462074168852, 5. / 18}}

// faceHeights are z/h of the bottom and top.
var faceHeights = [2]float64{-0.5, 0.5}

package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
)

// Sample is the state of the section at a point, about its mid-surface and in axes that turn with the material.
// Under finite strain its stresses are Cauchy's, and its resultants are per current length.
type Sample struct {
	N, M              material.Plane
	Q                 [2]float64
	BodyCouple        [2]float64 // the part of Q that balances the moment of weight and body forces about the nodes
	Strain, Curvature material.Plane
	Heat              material.Heat // whose free strain those include
	Bend              material.Bend // the undeformed curvature times the thickness, where the strain is a hyperbola
	ThicknessChange   float64       // λ − 1 of the fibre that was normal to the surface

	// Excess is the stress at the bottom and top beyond N/h ∓ 6M/h², and Normal is σ33 there.
	Excess [2]material.Plane
	Normal Pressed
}

// Add adds weight times t.
func (s *Sample) Add(weight float64, t *Sample) {
	s.N, s.M = s.N.Plus(weight, t.N), s.M.Plus(weight, t.M)
	s.Strain, s.Curvature = s.Strain.Plus(weight, t.Strain), s.Curvature.Plus(weight, t.Curvature)
	s.Heat = s.Heat.Plus(weight, t.Heat)
	s.Bend = material.Bend(material.Plane(s.Bend).Plus(weight, material.Plane(t.Bend)))
	for i := range 2 {
		s.Q[i] += weight * t.Q[i]
		s.BodyCouple[i] += weight * t.BodyCouple[i]
		s.Excess[i] = s.Excess[i].Plus(weight, t.Excess[i])
		s.Normal[i] += weight * t.Normal[i]
	}
	s.ThicknessChange += weight * t.ThicknessChange
}

// Face returns the stress at the bottom (0) or top (1) of a homogeneous section of current thickness h.
func (s *Sample) Face(face int, h float64) material.Plane {
	return s.Excess[face].Plus(1/h, s.N).Plus(float64(12*face-6)/(h*h), s.M)
}

// Profile returns the state through a wall of undeformed thickness h, at a temperature. A mean of samples may have another
// temperature than its node, so only its elastic strain is kept: that is what its resultants go with.
func (s *Sample) Profile(stack *material.Stack, h float64, heat material.Heat) material.Profile {
	b := s.Bend.Within(-0.5, 0.5) // extrapolation may have taken it too far
	free := stack.FreeStrain(h, heat.Plus(-1, s.Heat))
	return material.Profile{
		H: h, Bend: b, Strain: s.Strain.Plus(1, free.Membrane()), Curvature: s.Curvature.Plus(1, free.Bending()),
		Action: material.Action{Heat: heat, Squeeze: s.Normal.Mean(b)},
	}
}

// setFaces records the stress at the bottom and top, once N and M are there.
func (s *Sample) setFaces(faces [2]material.Plane, h float64) {
	for i := range faces {
		s.Excess[i] = s.Excess[i].Plus(1, faces[i]).Plus(-1, s.Face(i, h))
	}
}

func (s *Sample) turn(a material.Map) {
	s.N, s.M = a.Stress(s.N), a.Stress(s.M)
	s.Q = a.Vector(s.Q)
	s.Strain, s.Curvature = a.Strain(s.Strain), a.Strain(s.Curvature)
	s.BodyCouple = a.Vector(s.BodyCouple)
	s.Bend = material.Bend(a.Stress(material.Plane(s.Bend)))
	s.Excess[0], s.Excess[1] = a.Stress(s.Excess[0]), a.Stress(s.Excess[1])
}

// perLength takes resultants from the undeformed lengths of the nodes' surface to those of the mid-surface, which are
// middle times as long. Their components are along tangents that own has stretched.
func (s *Sample) perLength(middle, own material.Map) {
	shrink := 1 / middle.Det()
	s.N, s.M = middle.Between(s.N, own).Scale(shrink), middle.Between(s.M, own).Scale(shrink)
	s.Q = middle.Vector([2]float64{shrink * s.Q[0], shrink * s.Q[1]})
}

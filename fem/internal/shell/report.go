package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/vec"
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
	s.N, s.M, s.Q = a.Stress(s.N), a.Stress(s.M), a.Vector(s.Q)
	s.Strain, s.Curvature = a.Strain(s.Strain), a.Strain(s.Curvature)
	s.BodyCouple = a.Vector(s.BodyCouple)
	s.Bend = material.Bend(a.Stress(material.Plane(s.Bend)))
	s.Excess[0], s.Excess[1] = a.Stress(s.Excess[0]), a.Stress(s.Excess[1])
}

// Nodal is what an element says about one of its nodes.
type Nodal struct {
	Sample
	Axes [2]vec.V // into which the state has turned the undeformed ones
	Spin vec.V    // the small rotation of the surface along the direction
}

// Add adds weight times m.
func (n *Nodal) Add(weight float64, m *Nodal) {
	n.Sample.Add(weight, &m.Sample)
	n.Axes = [2]vec.V{n.Axes[0].Plus(weight, m.Axes[0]), n.Axes[1].Plus(weight, m.Axes[1])}
	n.Spin = n.Spin.Plus(weight, m.Spin)
}

// Report gives the results of Observe or Perturb at each node, in the given undeformed axes.
func (w *Work) Report(axes []vec.Frame, results []Nodal) {
	finite := w.y[w.n] != 0
	w.samples = resize(w.samples, len(w.points))
	for p := range w.samples {
		w.samples[p] = Sample{Heat: w.heatAlong(&w.points[p])}
	}
	w.report(w, finite, w.samples)
	for p := range w.samples {
		w.straighten(&w.points[p], &w.samples[p])
	}

	var moves [16]vec.V
	for i := range w.positions {
		moves[i] = vec.Of([3]float64(w.y[w.columns[i].u:]))
	}
	r, s := w.Formulation.centre.tangents(w.initial)
	centre := r.Cross(s)
	for i, frame := range axes {
		result := &results[i]
		*result = Nodal{Axes: [2]vec.V{frame.E1, frame.E2}}
		for p, weight := range w.toNodes.Row(i) {
			result.Sample.Add(weight, &w.samples[p])
		}
		e1 := w.centre.E1.Carry(w.centre.N, frame.N)
		result.turn(material.Turn(frame.E1.Dot(e1), -frame.E2.Dot(e1)))

		site := &w.nodeSites[i]
		if r, s = site.tangents(w.initial); !regular(r, s, centre) {
			site = &w.Formulation.centre
			r, s = site.tangents(w.initial)
		}
		own := vec.Polar(r, s)
		toOwn, turned := toAxes(r, s, own), own
		if w.Deformed {
			r, s = site.tangents(w.current)
			turned = vec.Polar(convect(toOwn, r, s))
			result.Axes = [2]vec.V{turned.Global(own.Local(frame.E1)), turned.Global(own.Local(frame.E2))}
			toOwn = toAxes(r, s, turned)
		}
		r, s = site.tangents(moves[:])
		d1, d2 := convect(toOwn, r, s)
		result.Spin = turned.Global(vec.V{X: d2.Dot(turned.N), Y: -d1.Dot(turned.N), Z: (d1.Dot(turned.E2) - d2.Dot(turned.E1)) / 2})
	}
}

// Exerted is the force that a node exerts on an element, and the moment about the mid-surface.
type Exerted struct{ Force, Moment vec.V }

// AppendExerted appends what each node exerts along the direction. Like Report, it leaves out what a prestress adds as it turns.
func (w *Work) AppendExerted(to []Exerted) []Exerted {
	prestress := w.Stress
	w.Stress = nil
	all := w.Force()
	w.Stress = prestress
	for i := range w.Nodes {
		node, c := &w.Nodes[i], &w.columns[i]
		force, arm := vec.Of([3]float64(all[c.u:])), w.current[w.positions+i].Scale(w.Section.Middle(node.H))
		to = append(to, Exerted{force, vec.Combine(all[c.rotation:][:c.rotations], node.Axes[:]).Sub(arm.Cross(force))})
	}
	return to
}

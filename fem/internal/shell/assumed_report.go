package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/vec"
)

func (t *assumedStrain) report(w *Work, finite bool, samples []Sample) {
	var undeformed []material.Vector
	if w.offNormal() {
		undeformed = t.undeformed(w)
	}
	for p := range samples {
		at, s := &w.assumed.points[p], &samples[p]
		strain := ofPointVector(w.strain, p, len(samples))
		stress := material.Vector{}.Plus(1/at.area, ofPointVector(w.stress, p, len(samples)))
		wall := &at.wall
		pressed := w.pressedAlong(&w.points[p])
		profile := wall.Profile(strain, material.Action{Heat: s.Heat, Squeeze: pressed.Mean(wall.Bend())})
		back := wall.Turn().Transpose()
		s.Strain, s.Curvature = back.Strain(profile.Strain), back.Strain(profile.Curvature)
		s.Bend = material.Bend(back.Stress(material.Plane(profile.Bend)))
		s.Normal = pressed
		s.ThicknessChange = wall.ThicknessChange(&profile, finite)

		var lean [2]float64
		if undeformed != nil {
			lean = [2]float64(undeformed[p][6:])
		}
		w.onCut(p, stress, lean, s)
		s.M = s.M.Plus(-w.offset(p), s.N)
		s.BodyCouple = w.bodyCouple(&w.points[p], at.frame)
		if finite {
			s.perLength(material.Stretch(s.Strain).Times(wall.Shifter()), material.Stretch(strain.Membrane()))
			// The squeeze has made up for a pressure that acts as if the wall had kept its thickness.
			s.N = s.N.Plus(profile.Squeeze*at.h*s.ThicknessChange, material.Plane{XX: 1, YY: 1})
		} else if w.Section.Offset != 0 {
			s.perLength(wall.Shifter(), material.Turn(1, 0))
		}
		w.reportFaces(s, wall, &profile, finite)
	}
}

// offNormal reports whether the director at the centre is off the face's own normal, as it is too beside a kink or a border.
func (w *Work) offNormal() bool {
	const least = 0.01 // radians: less leaves under a hundredth of Q in N
	return vec.Combine(w.Formulation.centre.d.N, w.initial[w.positions:]).Reject(w.centre.N).Norm() > least
}

// reportFaces gives a sample the stress at the faces of a single layer, from its law.
func (w *Work) reportFaces(s *Sample, wall *material.Wall, profile *material.Profile, finite bool) {
	if w.Section.Layers() != 1 || !w.Section.Hookean() && !finite && w.Deformed { // only the resultants know that tangent
		return
	}
	back, h := wall.Turn().Transpose(), wall.H
	faces, cauchy := wall.Faces(profile, finite)
	faces = [2]material.Plane{back.Stress(faces[0]), back.Stress(faces[1])}
	if finite {
		h *= 1 + s.ThicknessChange
	}
	if finite && !cauchy { // the same force and couple, on the current lengths and thickness
		u, thinner := material.Stretch(s.Strain), wall.H/h
		mean := u.Stress(faces[1].Plus(1, faces[0])).Scale(thinner / (2 * u.Det()))
		half := u.Stress(faces[1].Plus(-1, faces[0])).Scale(thinner * thinner / (2 * u.Det()))
		faces = [2]material.Plane{mean.Plus(-1, half), mean.Plus(1, half)}
	}
	s.setFaces(faces, h)
}

// onCut gives a sample the forces and couples on cuts through point p, about the nodes. Virtual work gives the force on the
// cut α as nᵅᵝ x,β + qᵅ d + mᵅᵝ d,β. So n alone is off by M/R wherever the shell is curved or bent, and by Q times the lean.
func (w *Work) onCut(p int, stress material.Vector, lean [2]float64, to *Sample) {
	site, at, directors := &w.points[p], &w.assumed.points[p], w.current[w.positions:]
	r, s := site.tangents(w.current)
	x1, x2 := convect(at.toAxes, r, s)
	d1, d2 := convect(at.toAxes, vec.Combine(site.d.R, directors), vec.Combine(site.d.S, directors))
	area := x1.Cross(x2)
	normal, over := area.Unit(), area.Scale(1/area.Dot(area))
	dual1, dual2 := x2.Cross(over), over.Cross(x1)

	m := stress.Bending().Scale(1 / at.lean)
	d := normal.Plus(lean[0], dual1).Plus(lean[1], dual2)
	f1 := d.Scale(stress[6]).Plus(m.XX, d1).Plus(m.XY, d2)
	f2 := d.Scale(stress[7]).Plus(m.XY, d1).Plus(m.YY, d2)
	n := material.Plane{XX: f1.Dot(dual1), YY: f2.Dot(dual2), XY: (f1.Dot(dual2) + f2.Dot(dual1)) / 2}
	to.N = n.Plus(1, stress.Membrane())
	to.M = stress.Bending()
	to.Q = [2]float64{f1.Dot(normal), f2.Dot(normal)}
	if w.offset(p) != 0 && w.Deformed {
		couple := w.squareCouple(p, stress, dual1, dual2)
		to.N, to.M = to.N.Plus(-1, at.wall.Surface().Matrix().Mix(couple)), to.M.Plus(1, couple)
	}
}

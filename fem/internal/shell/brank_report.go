package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/vec"
)

// report integrates the stress of the two layers over their current heights and widths, and extrapolates it to the faces.
func (t *brank) report(work *Work, finite bool, samples []Sample) {
	w := brankWorkOf(work)
	for p := range samples {
		site, at, s := &w.points[p], &w.fibres[p], &samples[p]
		pressed := w.pressedAlong(site)
		curvature, spread := t.curvatures(w, site)
		dz := at.depth / 2
		curvature = curvature.Within(-dz, dz)
		var faces [2]material.Plane
		for l, layer := range at.layers {
			first, z := 6*(2*p+l), at.lean*layer.z
			strain := material.Tensor(w.strain[first:])
			stress := material.Tensor{}.Plus(1/layer.volume, material.Tensor(w.stress[first:]))
			stress[3] += t.imposed(w, p, l, pressed)
			s.Strain, s.Curvature = s.Strain.Plus(0.5, strain.Plane()), s.Curvature.Plus(0.5/z, strain.Plane())

			height, stretch, change := layer.z, 1.0, strain[3]
			if finite {
				stress, stretch = material.Kirchhoff(strain, stress)
				height = w.tape.Value(layer.height)
				change = material.Elongation(strain[3])
			}
			s.M = s.M.Plus(dz*at.lean*height, spread.Widths(height).Mix(stress.Plane()))
			s.N = s.N.Plus(dz, stress.Plane())
			s.Q = [2]float64{s.Q[0] + dz*stress[4], s.Q[1] + dz*stress[5]}
			s.ThicknessChange += change / 2
			for face, top := range [2]float64{-dz, dz} {
				share := (1 + top/z) / (2 * stretch)
				faces[face] = faces[face].Plus(share, curvature.Extend(stress.Plane(), z, top))
				s.Normal[face] += share * stress[3]
			}
		}
		if t.unknowns == 0 {
			s.Normal = pressed
		} else {
			s.ThicknessChange = t.normalStretch(w, at, finite)
		}
		depth := at.depth
		if finite {
			depth *= 1 + s.ThicknessChange
		}
		s.setFaces(faces, depth)
	}
	t.balance(w, finite, samples)
	t.smooth(w, samples)
}

// balance gives N and Q the mean of the forces on cuts, which the stress alone misses where the wall is curved or its
// directors lean. Only that mean works on the nodes, so it says nothing of how they vary over the face.
func (t *brank) balance(w *brankWork, finite bool, samples []Sample) {
	var missing Sample
	area := 0.0
	for p := range samples {
		at, s := &w.fibres[p], &samples[p]
		rows := w.strains / len(samples)
		n, q := w.cut(&w.points[p], w.initial, w.current, rows*p, rows*(p+1))
		share := (at.layers[0].volume + at.layers[1].volume) / at.depth
		missing.Add(share, &Sample{N: n.Plus(-1, s.N), Q: [2]float64{q[0] - s.Q[0], q[1] - s.Q[1]}})
		area += share
	}
	for p := range samples {
		s := &samples[p]
		h := w.fibres[p].depth
		if finite {
			h *= 1 + s.ThicknessChange
		}
		faces := [2]material.Plane{s.Face(0, h), s.Face(1, h)}
		s.Add(1/area, &missing)
		s.setFaces(faces, h)
	}
}

// normalStretch returns λ − 1 of the fibre that was normal to the surface. That is the director's unless it leans.
func (t *brank) normalStretch(w *brankWork, at *brankFibre, finite bool) float64 {
	tp := &w.tape
	change := w.ofState*tp.Change(at.normalSquare) + dense.Dot(tp.Gradient(at.normalSquare), w.y[:w.n])
	strain := change / (2 * tp.Initial(at.normalSquare))
	if finite {
		return material.Elongation(strain)
	}
	return strain
}

// curvatures returns the undeformed curvature of the surface at a point, and the rate at which its directors now spread.
func (t *brank) curvatures(w *brankWork, at *site) (initial, spread material.Bend) {
	r, s := at.tangents(w.initial)
	axes := w.centre.Carry(r.Cross(s).Unit())
	from := toAxes(r, s, axes)
	initial = w.curvature(at, from, axes)

	r, s = at.tangents(w.current)
	turned := vec.Polar(convect(from, r, s))
	directors := w.current[w.positions:]
	return initial, gradient(vec.Combine(at.d.R, directors), vec.Combine(at.d.S, directors), toAxes(r, s, turned), turned)
}

// smooth leaves N only the slopes that a face in equilibrium can have: each of its normal components may vary across
// its own direction (Pian and Sumihara, "Rational approach for assumed stress finite elements"). The rest is false,
// and in a thin, bent face whose directors lean it is as large as the true N.
func (t *brank) smooth(w *brankWork, samples []Sample) {
	r, s := w.Formulation.centre.tangents(w.initial)
	toParent := toAxes(r, s, w.centre).Transpose()
	var mean, alongR, alongS material.Plane
	for p := range samples {
		at, n := &w.points[p], toParent.Stress(samples[p].N)
		mean = mean.Plus(at.Weight/4, n)
		alongR, alongS = alongR.Plus(at.Weight*at.R*3/4, n), alongS.Plus(at.Weight*at.S*3/4, n) // ∫r² = 4/3
	}
	for p := range samples {
		at := &w.points[p]
		samples[p].N = toParent.Inverse().Stress(mean.Plus(1, material.Plane{XX: at.S * alongS.XX, YY: at.R * alongR.YY}))
	}
}

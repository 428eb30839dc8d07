package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/vec"
)

// report gives the forces and couples on a cut, per length of the mid-surface (Vu-Quoc and Mora, eqs. 3.16 and 3.17),
// and the stress at the faces. Strain and Curvature are those of the straight line that fits the stress best.
func (t *continuum) report(work *Work, _ bool, samples []Sample) {
	w := continuumWorkOf(work)
	rows := laminaStrains * len(t.levels)
	for p := range samples {
		s, middle := &samples[p], w.lamina(&w.points[p], 0)
		axes, h := w.centre.Carry(middle.axes.N), middle.depth()
		toMiddle := toAxes(middle.r, middle.s, axes)
		fromParent := toMiddle.Inverse()
		curvature := w.curvature(middle.site, toMiddle, axes).Within(-h/2, h/2)
		var mean, slope material.Plane
		var faces [2]material.Plane
		for k, level := range t.levels {
			l := w.lamina(middle.site, level.R)
			stresses := w.stress[p*rows+k*laminaStrains:]
			weighted := material.PlaneOf(stresses)

			// Where the fibre leans by t, the shear τ has the couple −z(t ⊗ τ + τ ⊗ t) too.
			fibre := l.axes.Local(vec.Combine(l.x.N, w.fibres))
			t1, t2 := fibre.X/fibre.Z, fibre.Y/fibre.Z
			tau1, tau2 := stresses[g13], stresses[g23]
			bending := weighted.Plus(-1, material.Plane{XX: 2 * t1 * tau1, YY: 2 * t2 * tau2, XY: t1*tau2 + t2*tau1})

			// The forces along the lamina on the cuts across the two axes.
			cuts := toAxes(l.r, l.s, l.axes)
			var forces [2]vec.V
			for a := range forces {
				across := cuts.Vector([2]float64{fromParent[0][a], fromParent[1][a]})
				force := vec.V{X: bending.XX, Y: bending.XY}.Scale(across[0]).Plus(across[1], vec.V{X: bending.XY, Y: bending.YY})
				forces[a] = axes.Local(l.axes.Global(force)).Scale(1 / middle.area())
			}
			s.M = s.M.Plus(level.R*h/2, material.Plane{XX: forces[0].X, YY: forces[1].Y, XY: (forces[0].Y + forces[1].X) / 2})

			e1 := l.axes.Local(axes.Carry(l.axes.N).E1)
			stress := material.Turn(e1.X, e1.Y).Stress(weighted).Scale(1 / (l.Weight * level.Weight * l.jacobian))
			mean, slope = mean.Plus(level.Weight/2, stress), slope.Plus(3*level.Weight*level.R/h, stress)
			for face, top := range [2]float64{-h / 2, h / 2} {
				faces[face] = faces[face].Plus(t.faces.At(face, k), curvature.Extend(stress, level.R*h/2, top))
			}
		}
		s.N, s.Q = w.cut(middle.site, w.middle, w.middle, p*rows, (p+1)*rows)
		s.setFaces(faces, h)

		heat := w.heatAlong(middle.site)
		s.Normal = w.pressedAlong(middle.site)
		squeeze := w.squeeze(middle.site, s.Normal)
		s.Strain = t.strain(mean, t.freeStrain(heat.Value, squeeze))
		s.Curvature = t.strain(slope, t.freeStrain(heat.Gradient, 0))
		s.ThicknessChange = t.expansion[2]*heat.Value + (squeeze-t.poisson*(mean.XX+mean.YY))/t.young
	}
}

// strain is Hooke's law in the plane of a lamina.
func (t *continuum) strain(stress material.Plane, free float64) material.Plane {
	return material.Plane{
		XX: (stress.XX-t.poisson*stress.YY)/t.young + free,
		YY: (stress.YY-t.poisson*stress.XX)/t.young + free,
		XY: stress.XY / t.modulus(g12),
	}
}

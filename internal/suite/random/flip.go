package random

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
)

// Flip returns the same structure under the same loads, with every normal reversed. Axis 1 stays, so axis 2 is reversed too.
func Flip(m *model.Model) *model.Model {
	m = Clone(m)
	for c, cell := range m.Mesh.Cells {
		reorder(m.Mesh, c, cell.Shape.Reversed())
	}
	each(m, func(e *model.Edge) { e.Side = m.Mesh.Cells[e.Cell].Shape.Corners() - 1 - e.Side })

	each(m, func(s *model.Section) {
		s.Offset *= -1
		slices.Reverse(s.Plies)
		if s.TransverseShear != nil {
			s.TransverseShear[2] *= -1
		}
	})
	each(m, func(p *model.Ply) { p.Angle *= -1 })
	each(m, func(o *model.Orientation) { o.Angle *= -1 })
	each(m, func(abd *model.ABD) {
		sign := [6]float64{1, 1, -1, -1, -1, 1} // of ε11 ε22 γ12 κ11 κ22 2κ12
		for i := range 6 {
			for j := range 6 {
				abd.Matrix[i][j] *= sign[i] * sign[j]
			}
		}
	})

	each(m, func(t *model.Temperature) { ScaleTemperature(t, 1, -1) })
	each(m, func(s *model.Support) {
		if s.Dof == model.StretchGradient {
			ScaleSupport(s, -1)
		}
	})
	each(m, func(l *model.Load) {
		switch l.Kind {
		case model.Pressure, model.EdgeMoment:
			scaleLoad(l, [3]float64{-1})
		case model.EdgePressure:
			scaleLoad(l, [3]float64{1, -1, -1})
		}
		l.On = map[model.Surface]model.Surface{model.BottomFace: model.TopFace, model.TopFace: model.BottomFace}[l.On]
	})
	return m
}

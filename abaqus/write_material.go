package abaqus

import (
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
)

func (w *writer) writeMaterial(m *model.Material) (name string) {
	name = w.newName("MATERIAL", m.Name)
	w.card("MATERIAL", "NAME="+name)
	switch {
	case m.Lamina != nil:
		l := fibre.Completed(*m.Lamina)
		w.card("ELASTIC", "TYPE=ENGINEERING CONSTANTS")
		w.numbers(8, l.E1, l.E2, l.E3, l.Nu12, l.Nu13, l.Nu23, l.G12, l.G13, l.G23)
	case m.Law == model.AbaqusNeoHooke:
		w.rubber = true
		w.card("HYPERELASTIC", "NEO HOOKE")
		w.line(m.Young/(4*(1+m.Poisson)), 6*(1-2*m.Poisson)/m.Young)
		if m.Poisson == 0.5 {
			w.beyond("an incompressible material", calculix)
		}
	case m.Law == model.NeoHookean:
		w.card("ELASTIC", "LAW=NEO-HOOKEAN")
		w.line(m.Young, m.Poisson)
		w.beyond("LAW=NEO-HOOKEAN, which only Lamina has", abaqus, calculix)
	case m.Law == model.StVenantKirchhoff:
		w.card("ELASTIC")
		w.line(m.Young, m.Poisson)
	default:
		w.lacks(m.Origin, "the law of this material")
	}
	if m.Density != 0 {
		w.card("DENSITY")
		w.line(m.Density)
	}
	if a := m.Expansion; a[0] != a[1] || a[0] != a[2] {
		w.card("EXPANSION", "TYPE=ORTHO")
		w.line(a)
	} else if a[0] != 0 {
		w.card("EXPANSION")
		w.line(a[0])
	}
	if s := m.Strength; s != nil {
		w.card("FAIL STRESS")
		w.line(s.Xt, -s.Xc, s.Yt, -s.Yc, s.S, s.Interaction)
	}
	return name
}

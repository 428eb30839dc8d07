package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Pressed is σ33 at the bottom and top of a wall, from the pressures on those faces (theory.md, "Squeeze and thickness change").
type Pressed [2]float64

// Plus returns p + s q.
func (p Pressed) Plus(s float64, q Pressed) Pressed { return Pressed{p[0] + s*q[0], p[1] + s*q[1]} }

// Mean returns the mean σ33 of a wall whose mid-surface has the curvature b/h. Each face counts with its area.
func (p Pressed) Mean(b material.Bend) float64 {
	if p == (Pressed{}) {
		return 0
	}
	return (p[0]*b.Area(-0.5) + p[1]*b.Area(0.5)) / 2
}

// pressed returns σ33 at the faces over a point, and its rate. A pressure along +n pushes on the bottom and pulls on the top.
func (w *Work) pressed(at *site) (now, rate Pressed) {
	for i := range w.Loads {
		l := &w.Loads[i]
		if l.Kind != model.Pressure || l.On == model.NodeSurface {
			continue
		}
		pressure := w.loadAt(l, at).X
		stress := Pressed{0, pressure}
		if l.On == model.BottomFace {
			stress = Pressed{-pressure, 0}
		}
		now, rate = now.Plus(l.Factor, stress), rate.Plus(l.Rate, stress)
	}
	return now, rate
}

// pressedAlong is pressed for the direction in hand.
func (w *Work) pressedAlong(at *site) Pressed {
	now, rate := w.pressed(at)
	return Pressed{}.Plus(w.ofState, now).Plus(w.ofRate, rate)
}

// squeeze is Mean at a point, for a theory that has no material.Wall to ask for the curvature.
func (w *Work) squeeze(at *site, p Pressed) float64 {
	if p == (Pressed{}) {
		return 0
	}
	b, _ := w.wallCurvature(at)
	return p.Mean(material.Bend(material.Plane(b).Scale(at.depth(w.Nodes))))
}

// lean returns t at a point, in some axes: the director is along n + t. It is zero unless the nodes' directors lean.
func (w *Work) lean(at *site, axes vec.Frame) [2]float64 {
	var t vec.V
	for i, shape := range at.outer {
		if node := &w.Nodes[i]; node.D != node.N {
			t = t.Plus(shape/node.D.Dot(node.N), node.D.Reject(node.N))
		}
	}
	return [2]float64{t.Dot(axes.E1), t.Dot(axes.E2)}
}

// onLeaningFibre returns the resultants of a unit mean σ33 that come from the lean. A director keeps its length, so as
// it tilts it makes the wall thicker by t·εt − t·γ. The wall's own thinning takes that back, and σ33 works on it.
func (w *Work) onLeaningFibre(p int) material.Vector {
	at := &w.assumed.points[p]
	t := w.lean(&w.points[p], at.frame)
	return material.Vector{}.Plus(at.h*w.middleArea(&w.points[p]), material.Vector{t[0] * t[0], t[1] * t[1], t[0] * t[1], 6: -t[0], -t[1]})
}

// straighten takes Q from a cut along the director to one along the normal, which has no σ33 on it.
func (w *Work) straighten(at *site, s *Sample) {
	pressed := w.pressedAlong(at)
	if pressed == (Pressed{}) {
		return
	}
	r, q := at.tangents(w.initial)
	t := w.lean(at, w.centre.Carry(r.Cross(q).Unit()))
	force := w.squeeze(at, pressed) * at.depth(w.Nodes)
	s.Q = [2]float64{s.Q[0] + force*t[0], s.Q[1] + force*t[1]}
}

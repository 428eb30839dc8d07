package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// A pressure acts on the surface through the points yᵢ = xᵢ + (λᵢzᵢ + qᵢzᵢ²) dᵢ, where zᵢ is the undeformed height of the
// face that it is on, or zero. Without thickness unknowns λ = 1 and q = 0, and the squeeze is left to the material.

// pressedPoint is one of the yᵢ.
type pressedPoint struct {
	z, height float64 // undeformed, and now
	unknowns  []int   // those that move it
	rates     []vec.V // and how
}

// press places the surface on which a pressure acts, and returns its points.
func (w *Work) press(on model.Surface) []vec.V {
	lw := &w.loads
	lw.surface = resize(lw.surface, w.positions)
	if missing := w.positions - len(lw.pressed); missing > 0 {
		lw.pressed = append(lw.pressed, make([]pressedPoint, missing)...)
	}
	for i := range lw.surface {
		node, c, p, d := &w.nodes[i], &w.columns[i], &lw.pressed[i], w.current[w.positions+i]
		p.unknowns, p.rates = append(p.unknowns[:0], c.u, c.u+1, c.u+2), append(p.rates[:0], globalAxes[:]...)
		if on == model.NodeSurface {
			p.z, p.height, lw.surface[i] = 0, 0, w.current[i]
			continue
		}
		p.z = w.Section.Middle(node.H) + faceHeight(on)*node.H
		p.height = p.z + node.Stretch*p.z + node.Gradient*p.z*p.z
		lw.surface[i] = w.current[i].Plus(p.height, d)
		for k := range c.rotations {
			p.unknowns, p.rates = append(p.unknowns, c.rotation+k), append(p.rates, c.swing[k].Scale(p.height))
		}
		for k, power := range []float64{p.z, p.z * p.z}[:w.ThicknessUnknowns] {
			p.unknowns, p.rates = append(p.unknowns, w.thicknessColumn(k)+i), append(p.rates, d.Scale(power))
		}
	}
	return lw.surface
}

// faceHeight returns z/h of a face, from the mid-surface.
func faceHeight(on model.Surface) float64 {
	if on == model.BottomFace {
		return -0.5
	}
	return 0.5
}

// pullPressure adds the work of the forces on the pressed points to a row.
func (w *Work) pullPressure(row []float64) {
	for i, p := range w.loads.pressed[:w.positions] {
		for k, unknown := range p.unknowns {
			row[unknown] += w.loads.forces[i].Dot(p.rates[k])
		}
	}
}

// addPressureStiffness takes the derivative of factor times the pressure in hand off k.
// The force on yᵢ is ∫ p Nᵢ y,r × y,s, so its change is Σⱼ aᵢⱼ × δyⱼ with aᵢⱼ = ∫ p Nᵢ (Nⱼ,s y,r − Nⱼ,r y,s).
func (w *Work) addPressureStiffness(factor float64, k dense.Matrix) {
	lw, n := &w.loads, w.positions
	lw.others = resize(lw.others, n*n)
	clear(lw.others)
	for g := range lw.sites {
		site := &lw.sites[g]
		r, s := site.tangents(lw.surface)
		for j := range n {
			a := r.Scale(site.x.S[j]).Plus(-site.x.R[j], s).Scale(factor * lw.values[g].X * site.Weight)
			for i, shape := range site.x.N {
				lw.others[i*n+j] = lw.others[i*n+j].Plus(shape, a)
			}
		}
	}
	for i, p := range lw.pressed[:n] {
		for a, unknown := range p.unknowns {
			row := k.Row(unknown)
			for j, other := range lw.pressed[:n] {
				moment := p.rates[a].Cross(lw.others[i*n+j])
				for b, column := range other.unknowns {
					row[column] -= moment.Dot(other.rates[b])
				}
			}
		}
		if p.z != 0 {
			w.addArmStiffness(i, lw.forces[i].Scale(-factor), k)
		}
	}
}

// addArmStiffness adds force·∂²yᵢ/∂u² to k.
func (w *Work) addArmStiffness(i int, force vec.V, k dense.Matrix) {
	p, c := &w.loads.pressed[i], &w.columns[i]
	w.curl(i, force.Scale(p.height), k)
	for unknown, power := range []float64{p.z, p.z * p.z}[:w.ThicknessUnknowns] {
		column := w.thicknessColumn(unknown) + i
		for j, swing := range c.swing[:c.rotations] {
			k.Row(column)[c.rotation+j] += power * force.Dot(swing)
			k.Row(c.rotation + j)[column] += power * force.Dot(swing)
		}
	}
}

// Pressed is σ33 at the bottom and top of a wall, from the pressures on those faces.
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
		pressure := Value(l.Load, w.Nodes[0].X.Add(vec.Combine(at.x.N, w.initial))).X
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
	return Pressed{}.Plus(w.y[w.n], now).Plus(w.y[w.n+1], rate)
}

// squeeze is Mean at a point, for a theory that has no material.Wall to ask for the curvature.
func (w *Work) squeeze(at *site, p Pressed) float64 {
	if p == (Pressed{}) {
		return 0
	}
	b, h := w.wallCurvature(at), at.depth(w.Nodes)
	middle := w.Section.Middle(h)
	return (p[0]*b.Area(middle-h/2) + p[1]*b.Area(middle+h/2)) / (2 * b.Area(middle))
}

package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// A pressure acts on the surface through the points yᵢ = xᵢ + (λᵢzᵢ + qᵢzᵢ²) dᵢ, where zᵢ is the undeformed height of the
// face that it is on, or zero. Without thickness unknowns λ = 1 and q = 0, and the squeeze is left to the material.
//
// At a fold or a step, the faces of two walls do not meet. So the pressure acts on rims too: the strips from each
// face's edge back to its nodes. They close the surface, and a vessel gets its true end load
// (theory.md, "Loads").

type pressureWork struct {
	points  []pressedPoint // the yᵢ, and then the xᵢ if there is a rim
	surface []vec.V        // where those are
	forces  []vec.V        // on them
	sites   []pressedSite
	values  []float64 // of the pressure at each site
	moments []vec.V
}

// pressedPoint is a point of the surface that a pressure acts on.
type pressedPoint struct {
	z, height float64 // undeformed, and now
	unknowns  []int   // those that move it
	rates     []vec.V // and how
}

// pressedSite is an integration point of that surface, with the shape functions of its points.
type pressedSite struct {
	basis.Values
	weight float64
	below  *site // the point of the nodes' surface where the pressure has its value
}

// rim returns the integration points of the strip along an edge. r runs along the edge, and s from the nodes to the face.
func rim(edge []site) (sites []pressedSite) {
	both := func(face, nodes float64, weights []float64) []float64 {
		all := make([]float64, 2*len(weights))
		for i, weight := range weights {
			all[i], all[len(weights)+i] = face*weight, nodes*weight
		}
		return all
	}
	for i := range edge {
		for _, g := range basis.Gauss(2) {
			at, up := &edge[i], (1+g.R)/2
			shapes := basis.Values{N: both(up, 1-up, at.x.N), R: both(up, 1-up, at.x.R), S: both(1, -1, at.x.N)}
			sites = append(sites, pressedSite{shapes, at.Weight * g.Weight / 2, at})
		}
	}
	return sites
}

// press finds the forces of a pressure on the points of its surface.
func (w *Work) press(l *Load) *pressureWork {
	pw, count := &w.pressure, w.positions
	pw.sites = pw.sites[:0]
	for i := range w.face {
		pw.sites = append(pw.sites, pressedSite{w.face[i].x, w.face[i].Weight, &w.face[i]})
	}
	for edge, sites := range w.rims {
		if l.Rims&(1<<edge) != 0 {
			pw.sites, count = append(pw.sites, sites...), 2*w.positions
		}
	}

	pw.points = memory.Resize(pw.points, count)
	pw.surface = memory.Resize(pw.surface, count)
	pw.forces = memory.Resize(pw.forces, count)
	for i := range count {
		on := l.On
		if i >= w.positions {
			on = model.NodeSurface
		}
		pw.surface[i] = w.placePressed(&pw.points[i], i%w.positions, on)
	}

	clear(pw.forces)
	pw.values = memory.Resize(pw.values, len(pw.sites))
	for g, site := range pw.sites {
		pw.values[g] = w.loadAt(l, site.below).X
		force := vec.Combine(site.R, pw.surface).Cross(vec.Combine(site.S, pw.surface)).Scale(pw.values[g])
		for i, shape := range site.N {
			pw.forces[i] = pw.forces[i].Plus(shape*site.weight, force)
		}
	}
	return pw
}

// placePressed makes p the point of a surface over a node, and returns where it is.
func (w *Work) placePressed(p *pressedPoint, i int, on model.Surface) vec.V {
	node, c, d := &w.nodes[i], &w.columns[i], w.current[w.positions+i]
	p.unknowns = append(p.unknowns[:0], c.u, c.u+1, c.u+2)
	p.rates = append(p.rates[:0], globalAxes[:]...)
	switch on {
	case model.BottomFace:
		p.z = w.Section.Middle(node.H) - node.H/2
	case model.TopFace:
		p.z = w.Section.Middle(node.H) + node.H/2
	default:
		p.z, p.height = 0, 0
		return w.current[i]
	}
	p.height = p.z + node.Stretch*p.z + node.Gradient*p.z*p.z
	for k := range c.rotations {
		p.unknowns, p.rates = append(p.unknowns, c.rotation+k), append(p.rates, c.swing[k].Scale(p.height))
	}
	for k, power := range []float64{p.z, p.z * p.z}[:w.ThicknessUnknowns] {
		p.unknowns, p.rates = append(p.unknowns, w.thicknessColumn(k)+i), append(p.rates, d.Scale(power))
	}
	return w.current[i].Plus(p.height, d)
}

// pullPressure adds the work of a pressure to a row.
func (w *Work) pullPressure(l *Load, row []float64) {
	pw := w.press(l)
	for i, p := range pw.points {
		for k, unknown := range p.unknowns {
			row[unknown] += pw.forces[i].Dot(p.rates[k])
		}
	}
}

// sumPressure adds factor times a pressure to a resultant.
func (w *Work) sumPressure(l *Load, factor float64, sum *vec.Resultant) {
	pw, origin := w.press(l), w.Nodes[0].X.Add(w.Nodes[0].U)
	for i, force := range pw.forces {
		sum.Add(force.Scale(factor), origin.Add(pw.surface[i]))
	}
}

// addPressureStiffness takes the derivative of factor times a pressure off k.
// The force on yᵢ is ∫ p Nᵢ y,r × y,s, so its change is Σⱼ aᵢⱼ × δyⱼ with aᵢⱼ = ∫ p Nᵢ (Nⱼ,s y,r − Nⱼ,r y,s).
func (w *Work) addPressureStiffness(l *Load, factor float64, k dense.Matrix) {
	pw := w.press(l)
	n := len(pw.points)
	pw.moments = memory.Resize(pw.moments, n*n)
	clear(pw.moments)
	for g, site := range pw.sites {
		r, s := vec.Combine(site.R, pw.surface), vec.Combine(site.S, pw.surface)
		for j := range site.N {
			a := r.Scale(site.S[j]).Plus(-site.R[j], s).Scale(factor * pw.values[g] * site.weight)
			for i, shape := range site.N {
				pw.moments[i*n+j] = pw.moments[i*n+j].Plus(shape, a)
			}
		}
	}
	for i, p := range pw.points {
		for a, unknown := range p.unknowns {
			row := k.Row(unknown)
			for j, other := range pw.points {
				moment := p.rates[a].Cross(pw.moments[i*n+j])
				for b, column := range other.unknowns {
					row[column] -= moment.Dot(other.rates[b])
				}
			}
		}
		if p.z != 0 {
			w.addArmStiffness(i, pw.forces[i].Scale(-factor), k)
		}
	}
}

// addArmStiffness adds force·∂²yᵢ/∂u² to k.
func (w *Work) addArmStiffness(i int, force vec.V, k dense.Matrix) {
	p, c := &w.pressure.points[i], &w.columns[i]
	w.curl(i, force.Scale(p.height), k)
	for unknown, power := range []float64{p.z, p.z * p.z}[:w.ThicknessUnknowns] {
		column := w.thicknessColumn(unknown) + i
		for j, swing := range c.swing[:c.rotations] {
			k.Row(column)[c.rotation+j] += power * force.Dot(swing)
			k.Row(c.rotation + j)[column] += power * force.Dot(swing)
		}
	}
}

package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/internal/vec"
)

// quad4Work is the scratch of linearQuad4.
type quad4Work struct {
	samples         dense.Matrix // the gradient of each
	membrane, shear dense.Matrix // from the samples to the Cartesian strains
}

// linearQuad4 is the shortcut for quad4, the commonest element in the commonest state. It spells out its B,
// and leaves the law to the section.
func linearQuad4(w *Work) {
	own := scratchOf[quad4Work](w)
	x, d := w.initial[:4], w.initial[4:8]
	columns, width := w.columns[:4], w.n+2

	// The gradients of the samples: the stretch of the edges s = 1, s = −1, r = 1 and r = −1, the skew at the centre,
	// and the shear of the same edges.
	samples := zeroed(&own.samples, 9, width)
	for i, ends := range [4][2]int{{3, 2}, {0, 1}, {1, 2}, {0, 3}} {
		from, to := &columns[ends[0]], &columns[ends[1]]
		stretch, shear := samples.Row(i), samples.Row(5+i)
		along := x[ends[1]].Sub(x[ends[0]]).Scale(0.25)
		director := d[ends[0]].Add(d[ends[1]]).Scale(0.25)
		along.Store(stretch[to.u:])
		along.Scale(-1).Store(stretch[from.u:])
		director.Store(shear[to.u:])
		director.Scale(-1).Store(shear[from.u:])
		from.store(shear, along)
		to.store(shear, along)
	}
	centre := &w.Formulation.centre
	xr, xs := centre.tangents(x)
	for i := range columns {
		xs.Scale(centre.x.R[i]).Plus(centre.x.S[i], xr).Store(samples.Row(4)[columns[i].u:])
	}

	membrane, shear := own.membrane.Reshape(12, 5), own.shear.Reshape(8, 4)
	k := warping(w)
	clear(w.b.Data[12*width : 24*width])
	for p := range 4 {
		site, at := &w.points[p], &w.assumed.points[p]
		r, s := site.R, site.S
		a, steep := &at.toAxes, 1/at.lean
		strain := a.StrainMatrix()
		for c := range strain {
			m, row := &strain[c], membrane.Row(4*c + p)[:5]
			warp := m.XX*(s*s-1) + m.YY*(r*r-1) + m.XY*2*r*s
			row[0], row[1] = (m.XX*(1+s)+m.XY*r)/2+warp*k[0], (m.XX*(1-s)-m.XY*r)/2+warp*k[1]
			row[2], row[3] = (m.YY*(1+r)+m.XY*s)/2+warp*k[2], (m.YY*(1-r)-m.XY*s)/2+warp*k[3]
			row[4] = m.XY + warp*k[4]
		}
		for c := range 2 {
			row := shear.Row(4*c + p)[:4]
			gr, gs := steep*a[c][0]/2, steep*a[c][1]/2
			row[0], row[1], row[2], row[3] = gr*(1+s), gr*(1-s), gs*(1+r), gs*(1-r)
		}

		// κ_αβ = sym(x,α·d,β) in Cartesian coordinates, where x,α is the axis itself.
		d1, d2 := convect(*a, vec.Combine(site.d.R, d), vec.Combine(site.d.S, d))
		e1, e2 := at.frame.E1, at.frame.E2
		k11, k22, k12 := w.b.Row(12+p), w.b.Row(16+p), w.b.Row(20+p)
		for i := range columns {
			c := &columns[i]
			nr, ns := steep*site.x.R[i], steep*site.x.S[i]
			n1, n2 := a[0][0]*nr+a[0][1]*ns, a[1][0]*nr+a[1][1]*ns
			d1.Scale(n1).Store(k11[c.u:])
			d2.Scale(n2).Store(k22[c.u:])
			d2.Scale(n1).Plus(n2, d1).Store(k12[c.u:])
			for j := range c.rotations {
				s1, s2 := e1.Dot(c.swing[j]), e2.Dot(c.swing[j])
				at := c.rotation + j
				k11[at], k22[at], k12[at] = n1*s1, n2*s2, n1*s2+n2*s1
			}
		}
	}
	dense.Mul(dense.View(12, width, w.b.Data), membrane, dense.View(5, width, samples.Data))
	dense.Mul(dense.View(8, width, w.b.Data[24*width:]), shear, dense.View(4, width, samples.Data[5*width:]))
}

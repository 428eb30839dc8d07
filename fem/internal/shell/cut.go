package shell

import (
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/vec"
)

// cut returns the forces on cuts through a point, per current length, from the stress in the rows from first up to end.
// They are found by virtual work, so they balance the loads however the directors lean and whatever strains are assumed:
// the force across axis a does the work of moving each node in proportion to its coordinate along that axis.
//
// The surface is through the undeformed points x, and now through y. The axes are w.centre's carried to the point, and turn with it.
func (w *Work) cut(at *site, x, y []vec.V, first, end int) (n material.Plane, q [2]float64) {
	r, s := at.tangents(x)
	axes := w.centre.Carry(r.Cross(s).Unit())
	var forces [2]vec.V
	for i := range w.Nodes {
		var force vec.V
		for row := first; row < end; row++ {
			force = force.Plus(w.stress[row], vec.Of([3]float64(w.b.Row(row)[w.columns[i].u:])))
		}
		forces[0] = forces[0].Plus(x[i].Dot(axes.E1), force)
		forces[1] = forces[1].Plus(x[i].Dot(axes.E2), force)
	}

	from := toAxes(r, s, axes)
	r, s = at.tangents(y)
	y1, y2 := convect(from, r, s)
	turned, area := vec.Polar(y1, y2), at.Weight*r.Cross(s).Norm()
	a, b := turned.Local(y1).Scale(1/area), turned.Local(y2).Scale(1/area)
	f, g := turned.Local(forces[0]), turned.Local(forces[1])
	across1, across2 := f.Scale(a.X).Plus(b.X, g), f.Scale(a.Y).Plus(b.Y, g)
	return material.Plane{XX: across1.X, YY: across2.Y, XY: (across1.Y + across2.X) / 2}, [2]float64{across1.Z, across2.Z}
}

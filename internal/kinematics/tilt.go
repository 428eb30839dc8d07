package kinematics

import (
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// findTilts returns cos φ₀/cos φ − 1 at each point, as the mean over its faces. It is taken at their centres,
// where even a flat facet of a bent shell has the true normal.
func (f *Fibres) findTilts(frame *mesh.Mesh) []float64 {
	tilts := make([]float64, len(frame.Points))
	faces := make([]float64, len(frame.Points))
	centres := map[mesh.Shape]basis.Values{}
	for _, c := range frame.Cells {
		if c.Shape.Dimension() != 2 {
			continue
		}
		if _, known := centres[c.Shape]; !known {
			centre := basis.Centre(c.Shape)
			centres[c.Shape] = basis.At(c.Shape, centre.R, centre.S)
		}
		tilt := f.tiltOf(frame, c, centres[c.Shape])
		for _, point := range c.Nodes {
			faces[point]++
			tilts[point] += (tilt - tilts[point]) / faces[point]
		}
	}
	return tilts
}

// tiltOf returns cos φ₀/cos φ − 1 at a place in a face, or for a small motion its linear part.
func (f *Fibres) tiltOf(frame *mesh.Mesh, c mesh.Cell, at basis.Values) float64 {
	var xr, xs, ur, us, d, dd vec.V // the tangents, the director, and their changes
	for i, point := range c.Nodes {
		x := vec.Of(frame.Points[point])
		u := f.Displacement.Vector(point)
		xr, xs = xr.Plus(at.R[i], x), xs.Plus(at.S[i], x)
		ur, us = ur.Plus(at.R[i], u), us.Plus(at.S[i], u)
		d, dd = d.Plus(at.N[i], f.Initial(point)), dd.Plus(at.N[i], f.turn(point))
	}
	n := xr.Cross(xs)
	if f.Large {
		moved := xr.Add(ur).Cross(xs.Add(us))
		return n.Unit().Dot(d.Unit())/moved.Unit().Dot(d.Add(dd).Unit()) - 1
	}
	dn := ur.Cross(xs).Add(xr.Cross(us))
	return n.Dot(dn)/n.Dot(n) + d.Dot(dd)/d.Dot(d) - (dn.Dot(d)+n.Dot(dd))/n.Dot(d)
}

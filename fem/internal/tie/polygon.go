package tie

import (
	"math"
	"slices"

	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// polygon is convex, and lies in a plane through the origin.
type polygon []vec.V

func flatten(x []vec.V, normal vec.V) (p polygon) {
	for _, corner := range x {
		p = append(p, corner.Reject(normal))
	}
	return p
}

// clip returns the part inside another polygon, which runs anticlockwise about the normal (Sutherland and Hodgman).
func (p polygon) clip(by polygon, normal vec.V) polygon {
	for i, from := range by {
		inward := normal.Cross(by[(i+1)%len(by)].Sub(from))
		var kept polygon
		for k, a := range p {
			b := p[(k+1)%len(p)]
			da, db := a.Sub(from).Dot(inward), b.Sub(from).Dot(inward)
			if da >= 0 {
				kept = append(kept, a)
			}
			if (da >= 0) != (db >= 0) {
				kept = append(kept, a.Plus(da/(da-db), b.Sub(a)))
			}
		}
		p = kept
	}
	return p
}

// integrate visits the points of a rule over a fan of triangles, each taken as a square with one edge shrunk to the
// polygon's centre. So they do not depend on which corner comes first. A corner that cuts off less than some area is none.
func (p polygon) integrate(rule []basis.Point, least float64, visit func(point vec.V, weight float64)) {
	for i := 0; i < len(p); i++ {
		before, after := p[(i+len(p)-1)%len(p)], p[(i+1)%len(p)]
		if p[i].Sub(before).Cross(after.Sub(before)).Norm() < 2*least {
			p = slices.Delete(p, i, i+1)
			i = -1
		}
	}
	var centre vec.V
	for _, corner := range p {
		centre = centre.Plus(1/float64(len(p)), corner)
	}
	for i, corner := range p {
		a, b := corner.Sub(centre), p[(i+1)%len(p)].Sub(corner)
		twice := a.Cross(b).Norm()
		for _, out := range rule {
			for _, across := range rule {
				u, v := (1+out.R)/2, (1+across.R)/2
				visit(centre.Plus(u, a).Plus(u*v, b), twice*u*out.Weight*across.Weight/4)
			}
		}
	}
}

// parent returns the parent coordinates of a point of a triangle or a quadrilateral.
func (p polygon) parent(point vec.V) (at basis.Point) {
	if len(p) == 3 {
		at.R, at.S = components(point.Sub(p[0]), p[1].Sub(p[0]), p[2].Sub(p[0]))
		return at
	}
	quarter := func(signs ...float64) vec.V { return vec.Combine(signs, p).Scale(0.25) }
	offset := point.Sub(quarter(1, 1, 1, 1))
	r := quarter(-1, 1, 1, -1)
	s := quarter(-1, -1, 1, 1)
	twist := quarter(1, -1, 1, -1)
	for range mostSteps {
		dr, ds := components(offset.Plus(-at.R, r).Plus(-at.S, s).Plus(-at.R*at.S, twist), r.Plus(at.S, twist), s.Plus(at.R, twist))
		if !(math.Hypot(dr, ds) > converged) {
			break
		}
		at.R, at.S = at.R+dr, at.S+ds
	}
	return at
}

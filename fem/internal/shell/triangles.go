package shell

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
)

// edge is one edge of the parent triangle, directed counter-clockwise.
type edge struct {
	start basis.Point
	along direction
}

var triangleEdges = [3]edge{{basis.Point{}, direction{1, 0}}, {basis.Point{R: 1}, direction{-1, 1}}, {basis.Point{S: 1}, direction{0, -1}}}

// point returns the place that lies at η along the edge, from −1 to 1.
func (e edge) point(eta float64) basis.Point {
	return basis.Point{R: e.start.R + (1+eta)/2*e.along[0], S: e.start.S + (1+eta)/2*e.along[1], Weight: 1}
}

// ties ties the strain along the edge at each η.
func (e edge) ties(etas ...float64) (ties []tie) {
	for _, eta := range etas {
		ties = append(ties, tie{e.along, []basis.Point{e.point(eta)}})
	}
	return ties
}

// rosette assumes the normal strain along each edge's direction, and gets the membrane strain from the three.
func rosette(within space, ties func(edge) []tie) field {
	var normal [3]measure
	for k, e := range triangleEdges {
		normal[k] = assume(stretching, within, ties(e))
	}
	return func(p basis.Point) []form {
		rr, across, ss := normal[0](p, alongR), normal[1](p, alongR), normal[2](p, alongR)
		return []form{rr, ss, rr.plus(1, ss).plus(-1, across)}
	}
}

// vectors is the space whose two components each lie in a scalar one.
func vectors(scalar space) space {
	return func(p basis.Point, along direction) (values []float64) {
		for _, v := range scalar(p, along) {
			values = append(values, v*along[0], v*along[1])
		}
		return values
	}
}

// tri3 is MITC3+ (Lee, Lee and Bathe, "The MITC3+ shell element and its performance"), on three points.
// An inner node gives the director a cubic bubble (theory.md, "Three-node triangle").
func tri3() *Formulation {
	f := newFormulation(mesh.Tri3)
	f.directors = 4
	f.interpolation = func(p basis.Point) site {
		x, t := basis.At(mesh.Tri3, p.R, p.S), 1-p.R-p.S
		with := func(corners []float64, bubble float64) []float64 {
			return []float64{corners[0] - bubble/3, corners[1] - bubble/3, corners[2] - bubble/3, bubble}
		}
		d := basis.Values{N: with(x.N, 27*p.R*p.S*t), R: with(x.R, 27*p.S*(t-p.R)), S: with(x.S, 27*p.R*(t-p.S))}
		return site{Point: p, x: x, d: d, outer: x.N}
	}
	f.placeInner = func(nodes []Node) Node { return Node{D: nodes[0].D.Add(nodes[1].D).Add(nodes[2].D).Scale(1. / 3)} }

	const third = 1. / 3
	const delta = 1e-4 // the paper's distance of the ties that resist twist from the centre
	gr := func(r, s float64) form { return shearing(basis.Point{R: r, S: s}, alongR) }
	gs := func(r, s float64) form { return shearing(basis.Point{R: r, S: s}, alongS) }
	twist := gr(third+delta, third+delta).plus(-1, gr(third+delta, third-2*delta)).
		plus(-1, gs(third+delta, third+delta)).plus(1, gs(third-2*delta, third+delta))
	common := form{}.plus(third, gr(1./6, 1./6)).plus(third, gs(1./6, 1./6))
	points := basis.Triangle(3)
	f.assume(points, func(basis.Point) []form { return plainMembrane(basis.Point{}) }, func(p basis.Point) []form {
		return []form{
			common.plus(2*third, gr(2./3, 1./6)).plus(-third, gs(2./3, 1./6)).plus(p.S-third, twist),
			common.plus(2*third, gs(1./6, 2./3)).plus(-third, gr(1./6, 2./3)).plus(third-p.R, twist),
		}
	})
	return f.finish(points, complete(0))
}

// tri6 ties its strains at the two Gauss points of each edge, as MITC6 does, and in the mean. Tying the mean instead of
// an inner point is what keeps a thin shell from locking (theory.md, "Six- and ten-node triangles").
func tri6() *Formulation {
	f := newFormulation(mesh.Tri6)
	points := basis.Triangle(3)
	eta := 1 / math.Sqrt(3)
	membrane := rosette(complete(1), func(e edge) []tie { return append(e.ties(-eta, eta), moments(points, complete(0), e.along)...) })

	ties := slices.Concat(moments(points, complete(0), alongR), moments(points, complete(0), alongS))
	for _, e := range triangleEdges {
		ties = append(ties, e.ties(-eta, eta)...)
	}
	shear := assume(shearing, func(p basis.Point, along direction) []float64 {
		round := p.S*along[0] - p.R*along[1]
		return append(vectors(complete(1))(p, along), p.R*round, p.S*round)
	}, ties)
	f.assume(points, membrane, components(shear))
	return f.finish(points, complete(1))
}

// tri10 is Sze and Zhu's model 4 with other membrane ties: the Gauss points of each edge, and the moments up to first
// order. Their inner tying points make a doubly curved shell ripple under pressure.
func tri10() *Formulation {
	f := newFormulation(mesh.Tri10)
	points := basis.Triangle(6)
	eta := math.Sqrt(0.6)
	membrane := rosette(complete(2), func(e edge) []tie { return append(e.ties(-eta, 0, eta), moments(points, complete(1), e.along)...) })
	f.assume(points, membrane, cubicShear())
	return f.finish(points, complete(2))
}

// cubicShear is that of Sze and Zhu, "Assumed strain and hybrid destabilized ten-node C⁰ triangular shell elements",
// eqs. 14 to 18, in covariant components. It is quadratic. At the corners it takes the edge strains,
// extrapolated from their three optimal points, and at the stations beside the edges it takes the true strain.
func cubicShear() field {
	eta := math.Sqrt(5) / 3
	var ties []tie
	for k, e := range triangleEdges {
		station := basis.Triangle(6)[k]
		ties = append(ties, at(station.R, station.S, alongR), at(station.R, station.S, alongS))
		// The assumed strain is quadratic along the edge, so its own extrapolation is its value at the corner.
		for _, end := range []float64{-1, 1} {
			before, middle, after := e.point(-eta), e.point(0), e.point(eta)
			x := end / eta
			before.Weight, middle.Weight, after.Weight = x*(x-1)/2, 1-x*x, x*(x+1)/2
			ties = append(ties, tie{e.along, []basis.Point{before, middle, after}})
		}
	}
	return components(assume(shearing, vectors(complete(2)), ties))
}

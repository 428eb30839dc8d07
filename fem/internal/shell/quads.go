package shell

import (
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// tensorProduct assumes the strain along r, and that along s, as a polynomial of degree order − 1 in its own direction
// and order across it. It is tied at the Gauss points of the two edges that it runs along, and by moments for the rest.
func tensorProduct(strain measure, order int) measure {
	var assumed [2]measure
	for axis, along := range []direction{alongR, alongS} {
		pair := func(own, across float64) [2]float64 { return [2][2]float64{{own, across}, {across, own}}[axis] }
		var exponents, inner [][2]float64
		var ties []tie
		for a, g := range basis.Gauss(order) {
			for b := range order + 1 {
				exponents = append(exponents, pair(float64(a), float64(b)))
			}
			inner = append(inner, exponents[len(exponents)-order-1:len(exponents)-2]...)
			for _, across := range []float64{-1, 1} {
				p := pair(g.R, across)
				ties = append(ties, at(p[0], p[1], along))
			}
		}
		ties = append(ties, moments(basis.Square(order+1), monomials(inner...), along)...)
		assumed[axis] = assume(strain, monomials(exponents...), ties)
	}
	return func(p basis.Point, along direction) form { return assumed[int(along[1])](p, along) }
}

// quad4 is MITC4+ (Ko, Lee and Bathe, "A new MITC4+ shell element")
// with the four enhanced membrane modes of Simo and Rifai (theory.md, "Four-node quadrilateral").
func quad4() *Formulation {
	f, points := newFormulation(mesh.Quad4), basis.Square(2)
	f.enhanced = 4
	a, b := stretching(basis.Point{S: 1}, alongR), stretching(basis.Point{S: -1}, alongR)
	c, d := stretching(basis.Point{R: 1}, alongS), stretching(basis.Point{R: -1}, alongS)
	e := skewing(basis.Point{})
	normal := tensorProduct(stretching, 1)
	t := f.assume(points, func(p basis.Point) []form {
		return []form{normal(p, alongR), normal(p, alongS), e.plus(p.R/2, a).plus(-p.R/2, b).plus(p.S/2, c).plus(-p.S/2, d)}
	}, components(tensorProduct(shearing, 1)), a, b, c, d, e)
	t.adjust, t.enhance, t.shortcut = addWarping, enhanceMembrane, linearQuad4
	return f.finish(points, bilinear())
}

// addWarping adds (s² − 1, r² − 1, 2rs) k to the covariant membrane strain, where k is what the five samples
// make of the strain that is quadratic in the element's distortion (p, q).
func addWarping(w *Work, membrane, samples dense.Matrix) {
	var k [5]float64
	for i, share := range warping(w) {
		for j, weight := range samples.Row(i) {
			k[j] += weight * share
		}
	}
	for i := range w.points {
		at := &w.points[i]
		shape := w.assumed.points[i].toAxes.Strain(material.Plane{XX: at.S*at.S - 1, YY: at.R*at.R - 1, XY: 2 * at.R * at.S}).Array()
		for c := range shape {
			row := membrane.Row(c*len(w.points) + i)
			for j := range k {
				row[j] += shape[c] * k[j]
			}
		}
	}
}

// warping returns the weights of the five samples in k.
func warping(w *Work) [5]float64 {
	r, s := w.Formulation.centre.tangents(w.initial)
	p, q := distortion(w.initial, r, s)
	c := 1 / (2 * (p*p + q*q - 1))
	return [5]float64{c * p * (p - 1), c * p * (p + 1), c * q * (q - 1), c * q * (q + 1), c * 2 * p * q}
}

// distortion returns the parts of ∂²x/∂r∂s along the tangents at the centre of four corners. A parallelogram has none.
func distortion(x []vec.V, r, s vec.V) (p, q float64) {
	twist := x[0].Sub(x[1]).Add(x[2]).Sub(x[3]).Scale(0.25)
	normal := r.Cross(s)
	normal = normal.Scale(1 / normal.Dot(normal))
	return twist.Cross(s).Dot(normal), r.Cross(twist).Dot(normal)
}

// enhanceMembrane adds (α₁r, α₂s, α₃r + α₄s), made Cartesian as at the centre and weighted to do no work on a constant stress.
func enhanceMembrane(w *Work, b dense.Matrix) {
	r, s := w.Formulation.centre.tangents(w.initial)
	m := toAxes(r, s, w.centre).StrainMatrix()
	area := r.Cross(s).Norm()
	for p := range w.points {
		at := &w.assumed.points[p]
		scale := area / (at.area * at.lean)
		r, s := scale*w.points[p].R, scale*w.points[p].S
		for c := range m {
			row := b.Row(c*len(w.points) + p)
			row[0], row[1], row[2], row[3] = m[c].XX*r, m[c].YY*s, m[c].XY*r, m[c].XY*s
		}
	}
}

// quad9 ties its strains on the edges and by moments, and then restores their mean. Eight nodes get an inner ninth
// (theory.md, "Eight- and nine-node quadrilaterals").
func quad9(shape mesh.Shape) *Formulation {
	f, points := newFormulation(shape), basis.Square(3)
	if shape == mesh.Quad8 {
		f.positions, f.directors, f.placeInner = 9, 9, placeCentre
		f.interpolation = func(p basis.Point) site {
			v := basis.At(mesh.Quad9, p.R, p.S)
			return site{Point: p, x: v, d: v, outer: basis.At(shape, p.R, p.S).N}
		}
	}
	normal := tensorProduct(stretching, 2)
	skew := assume(func(p basis.Point, _ direction) form { return skewing(p) }, bilinear(), moments(points, bilinear(), alongR))
	plain := make([]form, 3*len(points))
	for p, point := range points {
		for i, strain := range plainMembrane(point) {
			plain[i*len(points)+p] = strain
		}
	}
	f.assume(points, func(p basis.Point) []form { return []form{normal(p, alongR), normal(p, alongS), skew(p, alongR)} },
		components(tensorProduct(shearing, 2)), plain...).adjust = restoreMean
	return f.finish(points, bilinear())
}

// meanWork is the scratch of restoreMean.
type meanWork struct {
	ofPlain, ofAssumed dense.Matrix // take each strain at the points to its Cartesian mean
	lost               dense.Matrix // the first mean less the second, as weights on the products
}

// restoreMean adds the constant that gives the assumed Cartesian strain the mean of the plain one, as the patch test demands
// (theory.md, "Restoring the mean").
func restoreMean(w *Work, membrane, plain dense.Matrix) {
	aw, points := &w.assumed, len(w.points)
	volume := 0.0
	for p := range aw.points {
		volume += aw.points[p].area * aw.points[p].lean
	}
	own := scratchOf[meanWork](w)
	ofPlain := own.ofPlain.Reshape(3, 3*points)
	ofAssumed := zeroed(&own.ofAssumed, 3, 3*points)
	for p := range aw.points {
		at := &aw.points[p]
		share := at.area * at.lean / volume
		for i, row := range at.toAxes.StrainMatrix() {
			ofAssumed.Set(i, i*points+p, share)
			for j, m := range row.Array() {
				ofPlain.Set(i, j*points+p, share*m)
			}
		}
	}
	lost := own.lost.Reshape(3, membrane.Cols)
	dense.Mul(lost, ofPlain, plain)
	dense.MulSub(lost, ofAssumed, membrane)
	for i := range membrane.Rows {
		dense.Axpy(membrane.Row(i), 1, lost.Row(i/points))
	}
}

// centreShares are the eight shape functions at the centre.
var centreShares = [8]float64{-0.25, -0.25, -0.25, -0.25, 0.5, 0.5, 0.5, 0.5}

func serendipityCentre(x []vec.V) vec.V { return vec.Combine(centreShares[:], x) }

// placeCentre puts a ninth node on the quadratic surface that fits the eight best. The eight-node surface itself
// sags between its nodes, and a shell under pressure then ripples (theory.md, "Placing the centre").
func placeCentre(nodes []Node) Node {
	var x, d [8]vec.V
	h := 0.0
	for i := range x {
		x[i], d[i] = nodes[i].X.Sub(nodes[0].X), nodes[i].D
		h += centreShares[i] * nodes[i].H
	}
	centre := serendipityCentre(x[:])
	r, s := x[5].Sub(x[7]), x[6].Sub(x[4])
	frame := vec.Polar(r, s)
	toParent := toAxes(r, s, frame).Transpose() // any affine coordinates give the same fit, and these a well-conditioned one

	// Least squares by modified Gram-Schmidt, on the columns 1, x, y, x², xy, y² and the height. A ninth entry
	// follows along: each column's second-degree part, interpolated to the centre.
	var columns [7][9]float64
	for i := range x {
		local := frame.Local(x[i].Sub(centre))
		p := toParent.Vector([2]float64{local.X, local.Y})
		for j, value := range [7]float64{1, p[0], p[1], p[0] * p[0], p[0] * p[1], p[1] * p[1], local.Z} {
			columns[j][i] = value
			if j >= 3 && j < 6 {
				columns[j][8] += centreShares[i] * value
			}
		}
	}
	dot := func(a, b *[9]float64) (sum float64) {
		for i := range 8 {
			sum += a[i] * b[i]
		}
		return sum
	}
	const leastSize = 1e-12 // keeps a column that the others span from dividing by zero
	for j := range 6 {
		size := math.Max(dot(&columns[j], &columns[j]), leastSize)
		for k := j + 1; k < 7; k++ {
			share := dot(&columns[j], &columns[k]) / size
			for i := range columns[k] {
				columns[k][i] -= share * columns[j][i]
			}
		}
	}
	return Node{X: nodes[0].X.Add(centre).Plus(columns[6][8], frame.N), D: serendipityCentre(d[:]).Unit(), H: h}
}

package recovery

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/spectrum"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// terms is the size of a complete cubic in two variables.
const terms = 10

// cubicPenalty is what the fit pays for its terms of the third degree. They follow a couple that dies out within
// a few faces, but would follow noise as well.
const cubicPenalty = 5e-3

// patch is the faces round one sector, and the cubic that fits their couples best.
type patch struct {
	faces   []int32 // ring after ring
	own     int     // how many of them are at the centre
	corners []int32 // their sectors, the centre first

	place                   // of the centre
	whiten   material.Map   // from its axes to coordinates in which the patch is round, and of unit size
	monomial [terms]bending // the cubic's coefficients
}

// gather finds the rings of faces round a sector that are enough for a fit. They are joined by their sectors,
// so they cross no fold or seam. Nor do they go further round a tube than projection on the centre's plane allows.
func (p *patch) gather(s *structure.Structure, centre int32) {
	const (
		enough      = 14  // more than two rings of triangles on a border, whose fit would reach out too far
		leastCosine = 0.8 // of the angle between the normals
	)
	p.corners = append(p.corners[:0], centre)
	p.faces = p.faces[:0]
	normal := s.Sectors[centre].Axes.N
	for from := 0; from < len(p.corners) && len(p.faces) < enough; {
		ring := p.corners[from:]
		for _, sector := range ring {
			for _, c := range s.CornersAt(s.Sectors[sector].Node) {
				f := &s.Faces[c.Face]
				if f.Sectors[c.Index] != sector || slices.Contains(p.faces, c.Face) {
					continue
				}
				p.faces = append(p.faces, c.Face)
				for _, other := range f.Sectors[:f.Shape.Corners()] {
					if !slices.Contains(p.corners, other) && s.Sectors[other].Axes.N.Dot(normal) > leastCosine {
						p.corners = append(p.corners, other)
					}
				}
			}
		}
		if from == 0 {
			p.own = len(p.faces)
		}
		from += len(ring)
	}
}

// fit finds the cubic by least squares, with near points counting most.
func (p *patch) fit(centre place, faces []sampledFace) {
	p.place = centre
	var spread material.Plane
	count := 0.0
	for _, face := range p.faces {
		for _, sample := range faces[face].samples {
			x := p.axes.Local(sample.x.Sub(p.x))
			spread = spread.Plus(sample.weight, material.Plane{XX: x.X * x.X, YY: x.Y * x.Y, XY: x.X * x.Y})
			count += sample.weight
		}
	}
	p.whiten = spread.Scale(1 / count).Root().Inverse()

	var normal [terms][terms]float64
	p.monomial = [terms]bending{}
	for _, face := range p.faces {
		turn := turning(faces[face].axes, p.axes)
		for _, sample := range faces[face].samples {
			at := p.coordinates(sample.x)
			values, turned := monomials(at), sample.bending.turn(turn)
			weight := sample.weight / (1 + at[0]*at[0] + at[1]*at[1])
			for i, value := range values {
				p.monomial[i] = p.monomial[i].plus(weight*value, turned)
				dense.Axpy(normal[i][:], weight*value, values[:])
			}
		}
	}
	for i := 6; i < terms; i++ {
		normal[i][i] += cubicPenalty * normal[0][0]
	}
	settleQuadratics(&normal)
	solveSymmetric(&normal, p.monomial[:])
}

// settleQuadratics makes a quadratic that the samples hardly see cost as much as a cubic does. On a strip one face wide
// they lie near two lines, and the quadratic that vanishes on those would be fitted to noise. The others stay free.
func settleQuadratics(normal *[terms][terms]float64) {
	rest := *normal // of the quadratics, once the lower terms are eliminated
	for k := range 3 {
		for i := k + 1; i < 6; i++ {
			dense.Axpy(rest[i][:6], -rest[i][k]/rest[k][k], rest[k][:6])
		}
	}
	row := func(i int) vec.V { return vec.Of([3]float64(rest[i][3:])) }
	a, b, c := row(3), row(4), row(5)
	least := cubicPenalty * normal[0][0]
	trace := a.X + b.Y + c.Z
	if 4*a.Dot(b.Cross(c)) > least*trace*trace { // no eigenvalue is below 4 det / trace²
		return
	}
	values, vectors := spectrum.Of(mat.NewSymDense(3, []float64{a.X, a.Y, a.Z, b.X, b.Y, b.Z, c.X, c.Y, c.Z}))
	for k, value := range values {
		v := vectors[k]
		for i := range v {
			dense.Axpy(normal[3+i][3:6], max(least-value, 0)*v[i], v)
		}
	}
}

func (p *patch) coordinates(x vec.V) [2]float64 {
	x = x.Sub(p.x)
	return p.whiten.Vector([2]float64{x.Dot(p.axes.E1), x.Dot(p.axes.E2)})
}

// slope returns the polynomial's derivatives at a place, along the axes there and in them.
func (p *patch) slope(at place) slope {
	c := p.coordinates(at.x)
	x, y, m := c[0], c[1], &p.monomial
	alongX := m[1].plus(2*x, m[3]).plus(root2*y, m[4]).plus(3*x*x, m[6]).plus(2*root3*x*y, m[7]).plus(root3*y*y, m[8])
	alongY := m[2].plus(root2*x, m[4]).plus(2*y, m[5]).plus(root3*x*x, m[7]).plus(2*root3*x*y, m[8]).plus(3*y*y, m[9])
	back := turning(p.axes, at.axes)
	var s slope
	for i, axis := range [2]vec.V{at.axes.E1, at.axes.E2} {
		rates := p.whiten.Vector([2]float64{axis.Dot(p.axes.E1), axis.Dot(p.axes.E2)})
		s[i] = bending{}.plus(rates[0], alongX).plus(rates[1], alongY).turn(back)
	}
	return s
}

const root2, root3 = math.Sqrt2, 1.73205080756887729353

// monomials returns a cubic's terms, scaled so that the sum of the squares of each degree is the same in any axes.
func monomials(at [2]float64) [terms]float64 {
	x, y := at[0], at[1]
	return [terms]float64{1, x, y, x * x, root2 * x * y, y * y, x * x * x, root3 * x * x * y, root3 * x * y * y, y * y * y}
}

// solveSymmetric solves A x = b in place by Cholesky's method, given the lower triangle of a positive definite A.
func solveSymmetric(a *[terms][terms]float64, b []bending) {
	for i := range b {
		for j := range i + 1 {
			sum := a[i][j]
			for k := range j {
				sum -= a[i][k] * a[j][k]
			}
			if j < i {
				a[i][j] = sum / a[j][j]
				b[i] = b[i].plus(-a[i][j], b[j])
			} else {
				a[i][i] = math.Sqrt(sum)
			}
		}
		b[i] = bending{}.plus(1/a[i][i], b[i])
	}
	for i := len(b) - 1; i >= 0; i-- {
		for j := i + 1; j < len(b); j++ {
			b[i] = b[i].plus(-a[j][i], b[j])
		}
		b[i] = bending{}.plus(1/a[i][i], b[i])
	}
}

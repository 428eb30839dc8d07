package shell

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/internal/basis"
)

// Every covariant strain of a shell is a sum of products such as x,r·d − X,r·D, and so is every assumed strain.
// This file is the algebra in which a formulation states its strains. It runs once, and leaves a constant table
// (theory.md, "Tying").

// direction is a tangent of the parent element.
type direction [2]float64

var alongR, alongS = direction{1, 0}, direction{0, 1}

// product is x,a · v at a point, less its undeformed value. v is d if b is zero, or else the derivative of x or d along b.
type product struct {
	r, s     float64
	a, b     direction
	director bool
}

// form is a linear combination of products.
type form map[product]float64

// plus returns f + s g.
func (f form) plus(s float64, g form) form {
	sum := form{}
	maps.Copy(sum, f)
	for p, weight := range g {
		sum[p] += s * weight
	}
	return sum
}

// A measure is one component of a strain at any point.
type measure func(p basis.Point, along direction) form

// stretching is the normal membrane strain ½ x,a·x,a.
func stretching(p basis.Point, a direction) form { return form{{p.R, p.S, a, a, false}: 0.5} }

// shearing is the transverse shear strain x,a·d.
func shearing(p basis.Point, a direction) form { return form{{p.R, p.S, a, direction{}, true}: 1} }

// skewing is the membrane shear strain 2εrs = x,r·x,s.
func skewing(p basis.Point) form { return form{{p.R, p.S, alongR, alongS, false}: 1} }

// A field gives all the covariant components of one kind of strain at any point.
type field func(p basis.Point) []form

func plainMembrane(p basis.Point) []form {
	return []form{stretching(p, alongR), stretching(p, alongS), skewing(p)}
}

func plainBending(p basis.Point) []form {
	term := func(a, b direction) form { return form{{p.R, p.S, a, b, true}: 1} }
	return []form{term(alongR, alongR), term(alongS, alongS), term(alongR, alongS).plus(1, term(alongS, alongR))}
}

// components makes a field of shear strain from a measure of it.
func components(shear measure) field {
	return func(p basis.Point) []form { return []form{shear(p, alongR), shear(p, alongS)} }
}

// A space lists its basis functions at a point. If they are vectors, it gives their components along a direction.
type space func(p basis.Point, along direction) []float64

// monomials is the space of the rᵃsᵇ with these exponents.
func monomials(exponents ...[2]float64) space {
	return func(p basis.Point, _ direction) (values []float64) {
		for _, e := range exponents {
			values = append(values, math.Pow(p.R, e[0])*math.Pow(p.S, e[1]))
		}
		return values
	}
}

// complete is the space of all polynomials up to a degree.
func complete(degree int) space {
	var exponents [][2]float64
	for a := range degree + 1 {
		for b := range degree + 1 - a {
			exponents = append(exponents, [2]float64{float64(a), float64(b)})
		}
	}
	return monomials(exponents...)
}

func bilinear() space {
	return monomials([2]float64{0, 0}, [2]float64{1, 0}, [2]float64{0, 1}, [2]float64{1, 1})
}

// A tie demands that an assumed strain and the true one have the same weighted sum over some points.
type tie struct {
	along  direction
	points []basis.Point
}

// at ties the strains at one point.
func at(r, s float64, along direction) tie { return tie{along, []basis.Point{{R: r, S: s, Weight: 1}}} }

// moments ties the integrals of the strain times each function of a space.
func moments(rule []basis.Point, functions space, along direction) []tie {
	ties := make([]tie, len(functions(rule[0], along)))
	for _, p := range rule {
		for i, value := range functions(p, along) {
			ties[i] = tie{along, append(ties[i].points, basis.Point{R: p.R, S: p.S, Weight: p.Weight * value})}
		}
	}
	return ties
}

// assume returns the member of a space that meets as many ties to a true strain as the space has dimensions.
func assume(strain measure, within space, ties []tie) measure {
	n := len(ties)
	system, sums := mat.NewDense(n, n, nil), make([]form, n)
	for i, t := range ties {
		for _, p := range t.points {
			dense.Axpy(system.RawRowView(i), p.Weight, within(p, t.along))
			sums[i] = sums[i].plus(p.Weight, strain(p, t.along))
		}
	}
	return func(p basis.Point, along direction) (assumed form) {
		var shares mat.VecDense
		if err := shares.SolveVec(system.T(), mat.NewVecDense(n, within(p, along))); err != nil {
			panic("shell: the ties do not determine the assumed strain")
		}
		for i, sum := range sums {
			assumed = assumed.plus(shares.AtVec(i), sum)
		}
		return assumed
	}
}

// extrapolation returns the matrix that takes values at some points to those of their least-squares fit at others.
func extrapolation(within space, from, to []basis.Point) dense.Matrix {
	values := mat.NewDense(len(from), len(within(from[0], alongR)), nil)
	roots := mat.NewDense(len(from), len(from), nil)
	for i, p := range from {
		roots.Set(i, i, math.Sqrt(p.Weight))
		dense.Axpy(values.RawRowView(i), roots.At(i, i), within(p, alongR))
	}
	var coefficients mat.Dense
	if err := coefficients.Solve(values, roots); err != nil {
		panic("shell: the points do not determine the fit")
	}
	e := dense.New(len(to), len(from))
	for i, p := range to {
		for k, value := range within(p, alongR) {
			dense.Axpy(e.Row(i), value, coefficients.RawRowView(k))
		}
	}
	return e
}

// tabulate returns the products that some forms use, in a fixed order, and each form as a row of weights on them.
func tabulate(forms []form) ([]product, dense.Matrix) {
	used := form{}
	for _, f := range forms {
		maps.Copy(used, f)
	}
	products := slices.SortedFunc(maps.Keys(used), func(p, q product) int {
		return cmp.Or(cmp.Compare(p.r, q.r), cmp.Compare(p.s, q.s), slices.Compare(p.a[:], q.a[:]), slices.Compare(p.b[:], q.b[:]))
	})
	table := dense.New(len(forms), len(products))
	for i, f := range forms {
		for j, p := range products {
			table.Set(i, j, f[p])
		}
	}
	return products, table
}

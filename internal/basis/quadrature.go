package basis

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
)

// Gauss returns the n-point Gauss-Legendre rule on the line, in rising order and exactly symmetric.
func Gauss(n int) []Point {
	rule := make([]Point, n)
	for i := range (n + 1) / 2 {
		x := math.Cos(math.Pi * (float64(i) + 0.75) / (float64(n) + 0.5))
		if 2*i+1 == n {
			x = 0
		}
		const steps = 8 // of Newton's method, which doubles the two digits of that guess each time
		for range steps {
			p, slope := legendre(n, x)
			x -= p / slope
		}
		_, slope := legendre(n, x)
		w := 2 / ((1 - x*x) * slope * slope)
		rule[i], rule[n-1-i] = Point{R: -x, Weight: w}, Point{R: x, Weight: w}
	}
	return rule
}

// legendre returns Pₙ(x) and its slope, by Bonnet's recurrence.
func legendre(n int, x float64) (p, slope float64) {
	p, before := 1.0, 0.0
	for k := 1.0; k <= float64(n); k++ {
		p, before = ((2*k-1)*x*p-(k-1)*before)/k, p
	}
	return p, float64(n) * (before - x*p) / (1 - x*x)
}

// Square returns the n × n Gauss rule, with r running fastest.
func Square(n int) []Point {
	var rule []Point
	line := Gauss(n)
	for _, s := range line {
		for _, r := range line {
			rule = append(rule, Point{r.R, s.R, r.Weight * s.Weight})
		}
	}
	return rule
}

// Triangle returns the symmetric rule of 3, 6 or 12 points, exact to degree 2, 4 or 6
// (Dunavant, "High degree efficient symmetrical Gaussian quadrature rules for the triangle").
// The first three of six points lie beside the edges, the others beside the corners.
func Triangle(points int) []Point {
	var rule []Point
	turn := func(a, b, weight float64) {
		c := 1 - a - b
		rule = append(rule, Point{a, b, weight / 2}, Point{c, a, weight / 2}, Point{b, c, weight / 2})
	}
	switch points {
	case 3:
		turn(1./6, 1./6, 1./3)
	case 6:
		turn(0.44594849091596488632, 0.44594849091596488632, 0.22338158967801146570)
		turn(0.09157621350977074346, 0.09157621350977074346, 0.10995174365532186764)
	default:
		turn(0.24928674517091042129, 0.24928674517091042129, 0.11678627572637936603)
		turn(0.06308901449150222834, 0.06308901449150222834, 0.05084490637020681692)
		turn(0.31035245103378440542, 0.05314504984481694735, 0.08285107561837357519)
		turn(0.05314504984481694735, 0.31035245103378440542, 0.08285107561837357519)
	}
	return rule
}

// Rule returns a rule that integrates the product of two shape functions exactly, as loads and mass need.
func Rule(shape mesh.Shape) []Point {
	order := Order(shape)
	switch shape.Corners() {
	case 2:
		return Gauss(order + 1)
	case 3:
		return Triangle(3 << (order - 1))
	}
	return Square(order + 1)
}

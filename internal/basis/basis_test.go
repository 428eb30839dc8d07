package basis

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
)

var shapes = []mesh.Shape{mesh.Line2, mesh.Line3, mesh.Line4, mesh.Tri3, mesh.Tri6, mesh.Tri10, mesh.Quad4, mesh.Quad8, mesh.Quad9}

func TestFunctionsAreOneAtTheirNodeOnly(t *testing.T) {
	for _, shape := range shapes {
		for i, node := range Nodes(shape) {
			for j, n := range At(shape, node.R, node.S).N {
				if i == j {
					n--
				}
				if !(math.Abs(n) <= 1e-14) {
					t.Errorf("%v: function %d at node %d is off by %g", shape, j, i, n)
				}
			}
		}
	}
}

func TestSlopesMatchDifferences(t *testing.T) {
	const r, s, h = 0.21, 0.37, 1e-6
	for _, shape := range shapes {
		v := At(shape, r, s)
		for i := range v.N {
			dr := (At(shape, r+h, s).N[i] - At(shape, r-h, s).N[i]) / (2 * h)
			ds := (At(shape, r, s+h).N[i] - At(shape, r, s-h).N[i]) / (2 * h)
			if !(math.Hypot(dr-v.R[i], ds-v.S[i]) <= 1e-8) {
				t.Errorf("%v: function %d has slopes %g, %g, want %g, %g", shape, i, v.R[i], v.S[i], dr, ds)
			}
		}
	}
}

func integrate(rule []Point, a, b float64) (sum float64) {
	for _, p := range rule {
		sum += p.Weight * math.Pow(p.R, a) * math.Pow(p.S, b)
	}
	return sum
}

func TestRulesAreExactToTheirDegree(t *testing.T) {
	for n := 1; n <= 15; n++ {
		a := float64(2*n - 2)
		if got := integrate(Gauss(n), a, 0); !(math.Abs(got-2/(a+1)) <= 1e-14) {
			t.Errorf("%d Gauss points give %g for r^%g", n, got, a)
		}
	}
	for points, degree := range map[int]float64{3: 2, 6: 4, 12: 6} {
		for a := 0.0; a <= degree; a++ {
			for b := 0.0; a+b <= degree; b++ {
				want := math.Gamma(a+1) * math.Gamma(b+1) / math.Gamma(a+b+3)
				if got := integrate(Triangle(points), a, b); !(math.Abs(got-want) <= 1e-15) {
					t.Errorf("%d points give %g for r^%g s^%g, want %g", points, got, a, b, want)
				}
			}
		}
	}
}

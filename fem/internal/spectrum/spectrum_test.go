package spectrum

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The second difference on three points has the eigenvalues 2 − 2 cos(kπ/4), with the vectors sin(jkπ/4)/√2.
func TestSecondDifference(t *testing.T) {
	values, vectors := Of(mat.NewSymDense(3, []float64{2, -1, 0, -1, 2, -1, 0, -1, 2}))
	for k := range 3 {
		angle := float64(k+1) * math.Pi / 4
		along := floats.Dot(vectors[k], []float64{math.Sin(angle), math.Sin(2 * angle), math.Sin(3 * angle)}) / math.Sqrt2
		if !(math.Abs(values[k]-2+2*math.Cos(angle)) < 1e-14 && math.Abs(math.Abs(along)-1) < 1e-14) {
			t.Errorf("pair %d is %v, %v", k, values[k], vectors[k])
		}
	}
}

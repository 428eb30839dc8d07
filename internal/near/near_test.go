package near

import (
	"math/rand/v2"
	"testing"

	"github.com/lamina/lamina/internal/vec"
)

func TestFirstAgreesWithComparingAllPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	const tolerance = 0.01
	var points [][3]float64
	for range 600 {
		p := vec.V{X: r.Float64(), Y: r.Float64(), Z: r.Float64()}
		points = append(points, p.Array(), p.Plus(tolerance/2, vec.V{X: r.NormFloat64(), Y: r.NormFloat64(), Z: r.NormFloat64()}).Array())
	}
	first := First(points, tolerance)
	for n, p := range points {
		want := 0
		for want < n && (first[want] != want || vec.Of(points[want]).Sub(vec.Of(p)).Norm() > tolerance) {
			want++
		}
		if first[n] != want {
			t.Fatalf("point %d goes with %d, want %d", n, first[n], want)
		}
	}
}

package fibre

import (
	"math"

	"github.com/lamina/lamina/fem/mesh"
)

// Extent returns the diagonal of the box round a mesh's faces.
func Extent(m *mesh.Mesh) (diagonal float64) {
	shell := OnShell(m)
	for axis := range 3 {
		low, high := math.Inf(1), math.Inf(-1)
		for n, p := range m.Points {
			if shell[n] {
				low, high = min(low, p[axis]), max(high, p[axis])
			}
		}
		diagonal = math.Hypot(diagonal, high-low)
	}
	return diagonal
}

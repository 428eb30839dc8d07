package formats_test

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// barrel is a curved grid of quadrilaterals, 1000 across, with two groups that overlap.
func barrel(cells int) *model.Model {
	const across = 1000
	m := &mesh.Mesh{Groups: []mesh.Group{{Name: "all", Dimension: 2}, {Name: "half", Dimension: 2}}}
	for n := range (across + 1) * (cells/across + 1) {
		sin, cos := math.Sincos(float64(n%(across+1)) / across)
		m.Points = append(m.Points, [3]float64{sin, float64(n/(across+1)) / across, cos})
	}
	for c := range cells {
		n := c + c/across
		m.Cells = append(m.Cells, mesh.Cell{Shape: mesh.Quad4, ID: c + 1, Nodes: []int{n, n + 1, n + across + 2, n + across + 1}})
		m.Groups[0].Cells = append(m.Groups[0].Cells, c)
		if c < cells/2 {
			m.Groups[1].Cells = append(m.Groups[1].Cells, c)
		}
	}
	return &model.Model{Mesh: m}
}

// BenchmarkGrowth shows that time and memory grow in proportion to the mesh.
func BenchmarkGrowth(b *testing.B) {
	for _, cells := range []int{100_000, 1_000_000} {
		m := barrel(cells)
		for _, form := range forms {
			path, options := filepath.Join(b.TempDir(), form.file), formats.Options{Settings: form.settings}
			b.Run(fmt.Sprintf("%s/%d/write", form.file, cells), func(b *testing.B) {
				for b.ReportAllocs(); b.Loop(); {
					must(b, formats.WriteFile(path, m, options))
				}
			})
			b.Run(fmt.Sprintf("%s/%d/read", form.file, cells), func(b *testing.B) {
				must(b, formats.WriteFile(path, m, options))
				for b.ReportAllocs(); b.Loop(); {
					_, err := formats.ReadFile(path, options)
					must(b, err)
				}
			})
		}
	}
}

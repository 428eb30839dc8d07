package shell

import (
	"testing"

	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

func BenchmarkKernel(b *testing.B) {
	family, section := defaults(), sections()["Hooke"]
	for _, shape := range family.Shapes {
		f, _ := family.New(shape, section)
		n := shape.Nodes()
		e := &Element{Formulation: f, Section: section, Condensed: make([]float64, f.CondensedSize(5*n))}
		axes, results, y := make([]vec.Frame, n), make([]Nodal, n), make([]float64, 5*n+2)
		for i, p := range basis.Nodes(shape) {
			e.Nodes = append(e.Nodes, Node{
				X: vec.V{X: p.R, Y: p.S, Z: 0.1 * p.R * p.S}, D: vec.Axis(2), N: vec.V{X: -0.1 * p.S, Y: -0.1 * p.R, Z: 1}.Unit(),
				H: 0.1, Depth: 0.1, Axes: globalAxes, Rotations: 2,
			})
			axes[i], y[5*i] = vec.Polar(vec.Axis(0), vec.Axis(1)), 1e-3*p.R
		}
		stressed := *e
		stressed.Deformed, stressed.Inner = true, make([]float64, f.InnerSize())
		stressed.Stress = make([]float64, f.StressSize())
		for i := range stressed.Stress {
			stressed.Stress[i] = 1e-3
		}
		var w Work
		for _, task := range []struct {
			name string
			run  func()
		}{
			{"stiffness", func() { w.Tangent(e) }},
			{"tangent", func() { w.Tangent(&stressed) }},
			{"force", func() { w.Perturb(e, y); w.Force() }},
			{"report", func() { w.Perturb(e, y); w.Report(axes, results) }},
		} {
			b.Run(shape.String()+"/"+task.name, func(b *testing.B) {
				for b.Loop() {
					task.run()
				}
			})
		}
	}
}

package faces_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/faces"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/stage/stagetest"
	"github.com/lamina/lamina/fem/internal/system"
)

// What element.Stiff promises: the force along a direction y is [K r r′] y.
func TestForceIsTheTangentAlongADirection(t *testing.T) {
	s := stagetest.Strip()
	s.Pressure(1000)
	sys := stagetest.Start(t, s, system.Needs{}).System
	block := faces.New(sys.Structure)
	last := block.Len() - 1
	n := motion.Smooth * len(block.Nodes(last))
	work := block.NewWork().(element.Stiff)
	own := element.Memory{Condensed: make([]float64, block.Sizes(last, n).Condensed)}
	work.Select(last, &element.Setting{Nodes: &sys.State.Nodes, Loads: sys.Loads}, own)

	random := rand.New(rand.NewPCG(1, 2))
	y := make([]float64, n+2)
	for i := range y {
		y[i] = random.NormFloat64()
	}
	k, _ := work.Tangent()
	want := make([]float64, n)
	dense.MulVec(want, k, y)
	work.Perturb(y)
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-10*slices.Max(want) }
	if got := work.Force(); !slices.EqualFunc(got, want, near) {
		t.Errorf("the force is %.6g, want %.6g", got, want)
	}
}

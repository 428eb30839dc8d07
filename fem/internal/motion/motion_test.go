package motion_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/internal/vec"
)

// The nodes of the tests' state. The smooth one has its director along z.
const (
	smooth = iota
	unused
	rigid
	scalar
	nodes
)

func newState() *motion.State {
	s := motion.New(nodes)
	s.Layout = &motion.Layout{First: []int32{0, 5, 5, 11, 12}, Directors: []vec.V{smooth: {Z: 1}}}
	return &s
}

// increment returns the vector over all degrees of freedom that moves one node.
func increment(s *motion.State, node int32, u, theta vec.V) []float64 {
	y := make([]float64, s.Total())
	s.AddVectors(s.Of(y, node), node, u, theta)
	return y
}

func near(t *testing.T, what string, got, want vec.V, tolerance float64) {
	t.Helper()
	if !(got.Sub(want).Norm() <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// After a quarter turn about y the director is along x, so the smooth node has lost that rotation.
func TestANodeKeepsTheComponentsThatItHas(t *testing.T) {
	s := newState()
	s.R[smooth] = vec.Exp(vec.V{Y: math.Pi / 2})
	u, theta := vec.V{X: 1, Y: 2, Z: 3}, vec.V{X: 4, Y: 5, Z: 6}
	for node, want := range [][2]vec.V{smooth: {u, {Y: 5, Z: 6}}, unused: {}, rigid: {u, theta}, scalar: {{X: 1}, {}}} {
		gotU, gotTheta := s.Vectors(increment(s, int32(node), u, theta), int32(node))
		near(t, fmt.Sprint("the translation of node ", node), gotU, want[0], 0)
		near(t, fmt.Sprint("the rotation of node ", node), gotTheta, want[1], 1e-14)
	}
	near(t, "the moment on the smooth node", s.Carried(smooth, theta), vec.V{Y: 5, Z: 6}, 1e-14)
	near(t, "the moment on the rigid node", s.Carried(rigid, theta), theta, 0)
}

// A quarter turn about x and then one about z take y to z, and z to x. In the other order y would go to −x.
func TestIncrementsComposeAboutFixedAxes(t *testing.T) {
	s := newState()
	s.Advance(increment(s, rigid, vec.V{X: 1}, vec.V{X: math.Pi / 2}))
	before := newState()
	before.Copy(s)
	s.Advance(increment(s, rigid, vec.V{Y: 2}, vec.V{Z: math.Pi / 2}))
	near(t, "U", s.U[rigid], vec.V{X: 1, Y: 2}, 0)
	near(t, "Turn", s.Turn[rigid], vec.V{X: math.Pi / 2, Z: math.Pi / 2}, 0)
	near(t, "the image of y", s.R[rigid].Apply(vec.V{Y: 1}), vec.V{Z: 1}, 1e-14)
	near(t, "the image of z", s.R[rigid].Apply(vec.V{Z: 1}), vec.V{X: 1}, 1e-14)

	near(t, "the copy's U", before.U[rigid], vec.V{X: 1}, 0)
	near(t, "the copy's Turn", before.Turn[rigid], vec.V{X: math.Pi / 2}, 0)
	near(t, "the copy's image of z", before.R[rigid].Apply(vec.V{Z: 1}), vec.V{Y: -1}, 1e-14)
}

func TestATiltingNodeSpinsButDoesNotCountIt(t *testing.T) {
	s := newState()
	s.Tilting = map[int32]vec.V{rigid: {Z: 1}}
	s.Advance(increment(s, rigid, vec.V{}, vec.V{Y: math.Pi / 2}))
	near(t, "the normal", s.Normal(rigid), vec.V{X: 1}, 1e-14)
	s.Advance(increment(s, rigid, vec.V{}, vec.V{X: math.Pi / 2}))
	near(t, "Turn", s.Turn[rigid], vec.V{Y: math.Pi / 2}, 1e-14)
	near(t, "the image of y", s.R[rigid].Apply(vec.V{Y: 1}), vec.V{Z: 1}, 1e-14)
}

// A stiffness is the rate at which a load falls as the node turns, here by central differences.
func TestStiffnessOfAMomentOfFixedDirection(t *testing.T) {
	const step = 1e-6
	moment := vec.V{X: 2, Y: -3, Z: 5}
	for name, c := range map[string]struct {
		node      int32
		stiffness func(*motion.State, dense.Matrix, int32, vec.V)
		load      func(s *motion.State, turned vec.V) vec.V
	}{
		"two rotations": {smooth, (*motion.State).AddMomentStiffness, func(*motion.State, vec.V) vec.V { return moment }},
		// The work of m on a change of the increment θ is that of m + ½ m × θ, to first order.
		"three rotations": {rigid, (*motion.State).AddMomentStiffness, func(_ *motion.State, theta vec.V) vec.V {
			return moment.Plus(0.5, moment.Cross(theta))
		}},
		"a tilting node": {rigid, (*motion.State).AddTiltStiffness, func(s *motion.State, _ vec.V) vec.V { return moment.Reject(s.Normal(rigid)) }},
	} {
		start := func() *motion.State {
			s := newState()
			s.Tilting = map[int32]vec.V{rigid: {Z: 1}}
			s.R[c.node] = vec.Exp(vec.V{X: 0.4, Y: 0.7, Z: -0.2})
			return s
		}
		axes, n := start().Axes(c.node)
		k := dense.New(n, n)
		c.stiffness(start(), k, c.node, moment)
		loadAfter := func(theta vec.V) []float64 {
			s := start()
			s.Advance(increment(s, c.node, vec.V{}, theta))
			return s.Of(increment(s, c.node, vec.V{}, c.load(s, theta)), c.node)[3:]
		}
		for j, axis := range axes[:n] {
			ahead, behind := loadAfter(axis.Scale(step)), loadAfter(axis.Scale(-step))
			for i := range n {
				if want := (behind[i] - ahead[i]) / (2 * step); !(math.Abs(k.At(i, j)-want) < 1e-8) {
					t.Errorf("%s: entry (%d, %d) is %g, want %g", name, i, j, k.At(i, j), want)
				}
			}
		}
	}
}

func TestAPieceStartsFromZero(t *testing.T) {
	p := motion.Piece{Nodes: []int32{1, 2, 3}, K: dense.View(20, 20, slices.Repeat([]float64{1}, 400)), Skew: true}
	p.Reset(newState().Layout, scalar, smooth)
	if !slices.Equal(p.Nodes, []int32{scalar, smooth}) || p.Skew || p.K.Rows != 6 || !slices.Equal(p.K.Row(5), make([]float64, 8)) {
		t.Errorf("the piece is %+v", p)
	}
}

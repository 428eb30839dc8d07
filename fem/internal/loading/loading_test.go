package loading_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/motion"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/internal/structure/structuretest"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// panel is a rectangle 2 × 3 in the plane z = 0, of two faces side by side along x.
func panel(shape mesh.Shape) *build.Shell {
	s := build.Grid{Shape: shape, U: 2, V: 1}.Mesh(build.Rectangle(2, 3))
	s.Isotropic(1, 0.3, 0.1)
	return s
}

// laid lays out a sound step, which finds some temperatures.
func laid(t *testing.T, shell *build.Shell, found ...material.Heat) (*loading.Loading, *structure.Structure) {
	t.Helper()
	s := structuretest.Of(t, shell.Model)
	var errs diag.List
	l := loading.New(s, shell.Step(), found, &errs)
	if errs != nil {
		t.Fatal(errs)
	}
	return l, s
}

func sum(l *loading.Loading, state *motion.State, blend loading.Blend) (total vec.Resultant) {
	l.Sum(state, blend, func(int32) *vec.Resultant { return &total })
	return total
}

func near(t *testing.T, what string, got, want vec.V) {
	t.Helper()
	if !(got.Sub(want).Norm() < 1e-13) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// The shares are ∫ Nᵢ q ds of q = y along an edge from y = 0 to 3, in order of y.
func TestALineLoadComesAsItsConsistentShares(t *testing.T) {
	for shape, shares := range map[mesh.Shape][]float64{
		mesh.Quad4: {1.5, 3},
		mesh.Quad9: {0, 3, 1.5},
		mesh.Tri10: {0.15, 0.675, 2.7, 0.975},
	} {
		shell := panel(shape)
		edges := shell.Edges(shell.On(build.X, 2))
		shell.Load(model.Load{Kind: model.LineForce, Edges: edges, ValueAt: func(p [3]float64) [3]float64 { return [3]float64{2: p[1]} }})
		l, s := laid(t, shell)
		if len(l.Nodal) != len(shares) {
			t.Fatalf("%v has the nodal loads %+v", shape, l.Nodal)
		}
		for _, n := range l.Nodal {
			i := int(math.Round(s.X[n.Node].Y / 3 * float64(len(shares)-1)))
			near(t, fmt.Sprint("on ", shape, ", share ", i), n.Value, vec.V{Z: shares[i]})
		}
	}
}

// After a quarter turn about z, the corner (2, 0, 0) is at (0, 2, 0), and what was +y is −x.
func TestResultantsAfterATurn(t *testing.T) {
	corner, far := panel(mesh.Quad4).At(vec.V{X: 2}), []model.Edge{{Cell: 1, Side: 1}}
	for name, c := range map[string]struct {
		load          model.Load
		force, moment vec.V
	}{
		"a force":          {model.Load{Kind: model.Force, Nodes: corner, Value: [3]float64{1: 5}}, vec.V{Y: 5}, vec.V{}},
		"a follower force": {model.Load{Kind: model.Force, Nodes: corner, Value: [3]float64{1: 5}, Follower: true}, vec.V{X: -5}, vec.V{Z: 10}},
		"a line moment":    {model.Load{Kind: model.LineMoment, Edges: far, Value: [3]float64{1: 5}}, vec.V{}, vec.V{Y: 15}},
		"an edge moment":   {model.Load{Kind: model.EdgeMoment, Edges: far, Value: [3]float64{5}}, vec.V{}, vec.V{X: -15}},
		"a weight":         {model.Load{Kind: model.Gravity, Nodes: corner, Value: [3]float64{2: -10}}, vec.V{Z: -70}, vec.V{X: -140}},
	} {
		shell := panel(mesh.Quad4)
		shell.Masses = []model.PointMass{{Node: corner[0], Mass: 3}, {Node: corner[0], Mass: 4}}
		shell.Load(c.load)
		l, s := laid(t, shell)
		l.At(1)
		total := sum(l, structuretest.Turned(s, vec.V{Z: math.Pi / 2}, vec.V{}), loading.Blend{Value: 1})
		near(t, "the force of "+name, total.Force, c.force)
		near(t, "the moment of "+name, total.Moment, c.moment)
	}
}

// In a step that lasts for 4, a ramp pushes along x, a table along y, and a released support along z.
func TestFactorsAndRatesThroughAStep(t *testing.T) {
	shell := panel(mesh.Quad4)
	shell.Step().Period = 4
	shell.Force([]int{0}, vec.V{X: 1})
	table := model.Amplitude{Curve: model.Table, Times: []float64{0, 2, 4}, Values: []float64{2, 8, 4}}
	shell.Load(model.Load{Kind: model.Force, Nodes: []int{0}, Value: [3]float64{1: 1}, Amplitude: table})
	l, s := laid(t, shell)
	l.Release(0, vec.V{Z: 1}, vec.V{})
	for name, c := range map[string]struct {
		set       func()
		now, rate vec.V
	}{
		"at a time":     {func() { l.At(1) }, vec.V{X: 0.25, Y: 5, Z: 0.75}, vec.V{X: 1, Y: 12, Z: -1}},
		"at a corner":   {func() { l.At(2) }, vec.V{X: 0.5, Y: 8, Z: 0.5}, vec.V{X: 1, Y: -8, Z: -1}},
		"on a chord":    {func() { l.Chord(1, 3, 2) }, vec.V{X: 0.5, Y: 5.5, Z: 0.5}, vec.V{X: 1, Y: 2, Z: -1}},
		"in proportion": {func() { l.Proportional(2, 2, 4) }, vec.V{X: 1, Y: 16, Z: 1}, vec.V{X: 2, Y: 32, Z: 2}},
		"in an onset":   {func() { l.Onset(0.25, 2) }, vec.V{Y: 0.5, Z: 1}, vec.V{Y: 2}},
	} {
		c.set()
		near(t, "the force "+name, sum(l, structuretest.AtRest(s), loading.Blend{Value: 1}).Force, c.now)
		near(t, "its rate "+name, sum(l, structuretest.AtRest(s), loading.Blend{Rate: 1}).Force, c.rate)
	}
}

func TestSlopeIsTheDerivativeOfAnAmplitude(t *testing.T) {
	const period, step = 4, 1e-6
	for _, curve := range []model.Curve{model.Ramp, model.Hold, model.Fade, model.Table, model.SmoothStep} {
		a := model.Amplitude{Curve: curve, Times: []float64{1, 2.5, 3}, Values: []float64{2, 5, -1}}
		for _, time := range []float64{0.5, 1.3, 2.8, 3.5} {
			want := period * (a.At(time+step, period) - a.At(time-step, period)) / (2 * step)
			if got := loading.Slope(a, time, period); !(math.Abs(got-want) < 1e-6) {
				t.Errorf("curve %d at %g has the slope %g, want %g", curve, time, got, want)
			}
		}
	}
}

// The shell is free of strain at 20, and the step finds it 10 warmer. These are the excesses a quarter of the way through.
func TestTemperaturesStartFromWhatTheStepFinds(t *testing.T) {
	for perturbation, want := range map[bool][]material.Heat{
		false: {{Value: 10 + 70.0/4, Gradient: 2}, {Value: 100 - 20}, {Value: 7.5}},
		true:  {{Value: 25, Gradient: 2}, {Value: 100}, {}}, // its temperatures are changes
	} {
		shell := panel(mesh.Quad4)
		shell.InitialTemperatures = []model.Temperature{{Nodes: shell.All(), Value: 20}}
		shell.Step().Perturbation = perturbation
		shell.Step().Temperatures = []model.Temperature{
			{Nodes: []int{0, 1}, Value: 100, Gradient: 8},
			{Nodes: []int{1}, Value: 100, Amplitude: model.Amplitude{Curve: model.Hold}},
		}
		l, _ := laid(t, shell, slices.Repeat([]material.Heat{{Value: 10}}, 6)...)
		l.At(0.25)
		if now, _ := l.Heat(); !slices.Equal(now[:3], want) {
			t.Errorf("as a perturbation: %v, the temperatures are %v, want %v", perturbation, now[:3], want)
		}
	}
}

func TestAFaceGetsItsOwnLoads(t *testing.T) {
	s := panel(mesh.Quad4)
	s.Load(model.Load{Kind: model.Pressure, Cells: []int{1}, Value: [3]float64{5}})
	s.Load(model.Load{Kind: model.Traction, Cells: []int{1}, Value: [3]float64{7}})
	l, _ := laid(t, s)
	l.At(0.5)
	var e shell.Element
	loading.Acting{Own: l, Earlier: l.Dead()}.Apply(&e, 1)
	var got []float64
	for _, load := range e.Loads {
		got = append(got, load.Factor*load.Value[0])
	}
	if want := []float64{2.5, 3.5, 0, 3.5}; !slices.Equal(got, want) || l.OnFace(0) || !l.OnFace(1) {
		t.Errorf("the loads are %v, want %v, and none on the other face", got, want)
	}
}

// A follower force f is lost from the residual, and changes by θ × f as its node turns.
func TestThePieceOfAFollowerForce(t *testing.T) {
	shell := panel(mesh.Quad4)
	shell.Load(model.Load{Kind: model.Force, Nodes: []int{3}, Value: [3]float64{8}, Follower: true})
	l, s := laid(t, shell)
	l.At(0.25)
	var got [][]float64
	for p := range (loading.Acting{Own: l}).Pieces(structuretest.AtRest(s), loading.Blend{Value: 1}, new(motion.Piece)) {
		if !p.Skew || !slices.Equal(p.Nodes, []int32{3}) {
			t.Errorf("the piece is %+v", p)
		}
		got = append(got, p.K.Row(0), p.K.Row(1), p.K.Row(2))
	}
	if want := [][]float64{{6: -2, 7: -8}, {5: -2, 7: 0}, {4: 2, 7: 0}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the rows of the forces are %v, want %v", got, want)
	}
}

func TestLoadsThatWouldBeLostAreRefused(t *testing.T) {
	for want, load := range map[string]model.Load{
		"belongs to no element":  {Kind: model.Force, Nodes: []int{6}, Value: [3]float64{1}},
		"is not a shell element": {Kind: model.Pressure, Cells: []int{2}, Value: [3]float64{1}},
		"on their axis":          {Kind: model.Force, Nodes: []int{0}, Value: [3]float64{1}, Axes: &model.Axes{B: [3]float64{1}, Cylindrical: true}},
		"not a finite number":    {Kind: model.Moment, Nodes: []int{0}, Value: [3]float64{math.NaN()}},
	} {
		shell := panel(mesh.Quad4)
		shell.AddNode(vec.V{Z: 1})
		shell.Mesh.Cells = append(shell.Mesh.Cells, mesh.Cell{Shape: mesh.Line2, ID: 3, Nodes: []int{0, 1}})
		var errs diag.List
		loading.New(structuretest.Of(t, shell.Model), &model.Step{Loads: []model.Load{load}}, nil, &errs)
		if !strings.Contains(errs.Error(), want) {
			t.Errorf("got %q, want %q", errs, want)
		}
	}
}

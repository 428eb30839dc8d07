package fem_test

import (
	"math"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// A column with an initial bow δ₀ in its first mode deflects by δ₀ P/(P_cr − P) more (Timoshenko and Gere, section 1.12),
// whatever steps and imperfections came before.
func TestAnImperfectionStartsAfresh(t *testing.T) {
	for _, before := range []model.Kind{model.Static, model.Nonlinear, model.ArcLength} {
		for _, kind := range []model.Kind{model.Nonlinear, model.ArcLength} {
			s := strip(mesh.Quad9, 5)
			tip := s.On(build.X, 10)
			s.Modes(model.Buckling, 1).LineForce(tip, vec.V{X: -1})
			for i, kind := range []model.Kind{before, kind} {
				step := s.Then(kind)
				step.Imperfections = []model.Imperfection{{Mode: 1, Scale: 0.01 * float64(i+1)}}
				step.Stop.LoadFactor = 1
				s.LineForce(tip, vec.V{X: -euler / 2})
			}
			r := solve(t, s)
			near(t, "the deflection", r.vector("displacement", tip[0]).Z, 0.02, 2e-3)
			if first := r.Steps[2].Increments[0].LoadFactor; !(first > 0 && first < 0.2) || len(r.Warnings) > 0 {
				t.Errorf("%v after %v: the first load factor is %g, and the warnings are %q", kind, before, first, r.Warnings)
			}
		}
	}
}

// A strip is pulled through an arm, whose end a perturbation step then holds. Holding it in the plane too cannot change a mode across the plane.
func TestAPerturbationStepThatAddsSupportsKeepsTheForces(t *testing.T) {
	for _, kind := range []model.Kind{model.Static, model.Nonlinear} {
		var frequencies []float64
		for _, held := range [][]model.Dof{{model.UZ}, {model.UX, model.UY, model.UZ}} {
			s := strip(mesh.Quad9, 5)
			end := s.AddNode(vec.V{X: 13, Y: 0.5})
			s.Links = []model.Link{{Kind: model.Distributing, Reference: end, Nodes: s.On(build.X, 10)}}
			s.Step().Kind = kind
			s.Force([]int{end}, vec.V{X: 5})
			s.Then(model.Frequency).Preloaded = true
			s.Modes(model.Frequency, 1).Fix([]int{end}, held...)
			frequencies = append(frequencies, solve(t, s).Frequency)
		}
		near(t, "the frequency", frequencies[1], frequencies[0], 1e-8)
	}
}

// A ring swells by pR²/Eh all round, so a link that gives an edge one radial displacement changes nothing.
func TestAnEqualLinkUsesEachNodesOwnAxes(t *testing.T) {
	s := build.Grid{Shape: mesh.Quad9, U: 1, V: 6}.Mesh(build.Cylinder(1, 0.2, 90*build.Degree))
	s.Isotropic(1e5, 0, 0.01)
	s.Symmetry(build.X, build.Y, build.Z)
	edge := s.On(build.X, 0.2)
	axes := &model.Axes{B: [3]float64{1}, Cylindrical: true}
	s.Links = []model.Link{{Kind: model.Equal, Reference: edge[0], Nodes: edge, Dofs: []model.Dof{model.UX, model.RY}, Axes: axes}}
	s.Pressure(1)
	r := solve(t, s)
	for _, node := range edge {
		near(t, "the swelling", r.vector("displacement", node).Norm(), 1e-3, 1e-3)
	}
}

// hinged is the strip on a hub that its first step turns by a rotation vector.
func hinged(shape mesh.Shape, turn vec.V) (s *build.Shell, hub int) {
	s = strip(shape, 4)
	hub = s.AddNode(vec.V{Y: 0.5})
	s.Links = []model.Link{{Reference: hub, Nodes: s.On(build.X, 0)}}
	s.Step().Supports = nil
	s.Nonlinear(3).Pin([]int{hub})
	turnTo(s, []int{hub}, turn)
	return s, hub
}

func turnTo(s *build.Shell, nodes []int, turn vec.V) {
	for i, part := range turn.Array() {
		s.Support(model.Support{Nodes: nodes, Dof: model.RX + model.Dof(i), Value: part})
	}
}

// After a rigid turn, a perturbation step gives the turned answer of the unturned strip: supports, moments and follower loads
// are all judged where the shell is.
func TestPerturbationStepsAfterALargeTurn(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		answer := func(turn vec.V) (vec.V, []string) {
			s, hub := hinged(shape, turn)
			rotation := vec.Exp(turn)
			tip := s.On(build.X, 10)
			step := s.Then(model.Static)
			step.Perturbation = true
			step.Preloaded = true
			step.Supports = nil
			s.Clamp([]int{hub})
			s.FixAlong(tip, model.RX, rotation.Apply(vec.V{Y: 1}))
			s.FixAlong(tip, model.RX, rotation.Apply(vec.V{Z: 1}))
			s.Load(model.Load{Kind: model.Force, Nodes: tip[:1], Value: [3]float64{0, 1, 0.1}, Follower: true})
			s.Moment(s.At(vec.V{X: 5, Y: 0.5}), rotation.Apply(vec.V{Z: 3}))
			r := solve(t, s)
			return rotation.Inverse().Apply(r.vector("displacement", tip[0])), r.Warnings
		}
		want, _ := answer(vec.V{})
		for _, turn := range []vec.V{{Y: math.Pi / 2}, {Z: math.Pi / 2}, {X: 1, Y: -1, Z: 0.7}} {
			got, warnings := answer(turn)
			nearVector(t, "the tip's motion", got, want, 1e-6*want.Norm())
			if len(warnings) > 0 {
				t.Error(warnings)
			}
		}
	})
}

// A tip that is rolled through 90° with rx held is left free to twist about z, and one that was free about x stays so:
// a support that has come to be about the normal holds nothing.
func TestSupportsAreJudgedAsTheShellTurns(t *testing.T) {
	answer := func(increments int, held ...model.Dof) vec.V {
		s := strip(mesh.Quad9, 6)
		tip := s.On(build.X, 10)
		s.Nonlinear(increments).Support(model.Support{Nodes: tip, Dof: model.RY, Value: math.Pi / 2})
		s.Fix(tip, held...)
		s.Force(s.At(vec.V{X: 10}), vec.V{X: 0.01})
		s.Force(s.At(vec.V{X: 10, Y: 1}), vec.V{X: -0.01})
		r := solve(t, s)
		return r.vector("displacement", s.At(vec.V{X: 10})[0]).Sub(r.vector("displacement", s.At(vec.V{X: 10, Y: 1})[0]))
	}
	want := answer(4)
	for _, increments := range []int{1, 12} {
		nearVector(t, "the twist", answer(increments, model.RX), want, 1e-3*want.Norm())
	}
}

// Supports of all three rotations prescribe the rotation vector, so a node that goes round a loop comes back.
func TestThreeRotationsAreARotationVector(t *testing.T) {
	s, hub := hinged(mesh.Quad4, vec.V{X: 1})
	for _, turn := range []vec.V{{X: 1, Y: 1}, {}} {
		s.Then(model.Nonlinear).Supports = nil
		s.Nonlinear(3).Pin([]int{hub})
		turnTo(s, []int{hub}, turn)
	}
	r := solve(t, s)
	nearVector(t, "the rotation", r.frames[5].vector("rotation", hub), vec.V{X: 1, Y: 1}, 1e-9)
	if left := r.deviation("displacement", 0); !(left < 1e-8) || len(r.Warnings) != 1 || !r.warned("a further turn") {
		t.Errorf("a displacement of %g is left, and the warnings are %q", left, r.Warnings)
	}
}

// A held axis that leans out of the surface acts by its part in the surface: the reactions balance the load,
// and a moment that gives the nodes a spin changes nothing.
func TestALeaningAxis(t *testing.T) {
	for _, kind := range []model.Kind{model.Static, model.Nonlinear} {
		var tips []vec.V
		for _, moment := range []float64{0, 1e-12} {
			s := strip(mesh.Quad9, 4)
			root, tip := s.On(build.X, 0), s.At(vec.V{X: 10})
			s.Step().Supports = nil
			s.Step().Kind = kind
			s.Pin(root)
			s.FixAlong(root, model.RX, vec.V{Y: math.Cos(15 * build.Degree), Z: math.Sin(15 * build.Degree)})
			s.Force(tip, vec.V{Z: 0.1})
			s.Moment(root, vec.V{Z: moment})
			r := solve(t, s)
			arm := s.Point(tip[0])
			if kind == model.Nonlinear {
				arm = arm.Add(r.vector("displacement", tip[0]))
			}
			sum := arm.Cross(vec.V{Z: 0.1})
			for _, node := range root {
				sum = sum.Add(r.vector("reaction_moment", node)).Add(s.Point(node).Cross(r.vector("reaction_force", node)))
			}
			nearVector(t, "the sum of moments", sum, vec.V{}, 1e-6)
			tips = append(tips, r.vector("displacement", tip[0]))
		}
		nearVector(t, "the tip's motion", tips[1], tips[0], 1e-7)
	}
}

func TestRotationsThatCannotActGetAWarning(t *testing.T) {
	for want, change := range map[string]func(s *build.Shell){
		"a spin about the shell's normal takes it up": func(s *build.Shell) {
			s.Turn(&model.Axes{A: [3]float64{1}, B: [3]float64{0, 1, 1}})
			s.Fix(s.On(build.X, 10), model.RX)
			s.Support(model.Support{Nodes: s.On(build.X, 10), Dof: model.RY, Value: 0.01})
		},
		"although its rotations are held": func(s *build.Shell) {
			s.FixRotations(s.On(build.X, 10))
			s.LineForce(s.On(build.X, 10), vec.V{Y: 10})
		},
		"does not join the rotation": func(s *build.Shell) {
			s.Links = []model.Link{{Reference: s.AddNode(vec.V{X: 11}), Nodes: s.On(build.X, 10), Dofs: []model.Dof{model.RZ}}}
		},
	} {
		if r := solve(t, spoilt(change)); !r.warned(want) || len(r.Warnings) > 1 {
			t.Errorf("want %q, got %q", want, r.Warnings)
		}
	}
}

// Load control from the unloaded shell would not find the end of an arc that has passed a limit point.
func TestASnappedPreloadIsNotFoundAgain(t *testing.T) {
	s := build.Grid{Shape: mesh.Quad9, U: 8, V: 1}.Mesh(build.Surface(func(u, v float64) (vec.V, vec.V) {
		return vec.V{X: 10 * u, Y: v, Z: 0.1 * math.Sin(math.Pi*u)}, vec.V{Z: 1}
	}).Averaged())
	s.Isotropic(1.2e6, 0, 0.1).Density = 1
	s.Pin(s.On(build.X, 0, 10))
	s.Step().Kind = model.ArcLength
	s.Step().Stop = model.Stop{Node: s.On(build.X, 5)[0], Dof: model.UZ, Value: -0.19}
	s.Traction(vec.V{Z: -0.1})
	step := s.Then(model.Frequency)
	step.Preloaded = true
	step.Imperfections = []model.Imperfection{{Scale: 1e-3}}
	if _, err := try(t, s.Model, fem.Options{}); err == nil || !strings.Contains(err.Error(), "step 1 passed a limit point") {
		t.Error(err)
	}
}

// A smooth amplitude starts flat, which says nothing of how far the load will go. The cantilever is that of Sze, Liu and Lo at a quarter of its load.
func TestAnArcUnderASmoothAmplitude(t *testing.T) {
	s := strip(mesh.Quad4, 16)
	tip := s.On(build.X, 10)
	s.Step().Kind = model.ArcLength
	s.Step().Stop.LoadFactor = 1
	smooth := model.Amplitude{Curve: model.SmoothStep, Times: []float64{0, 1}, Values: []float64{0, 1}}
	s.Load(model.Load{Kind: model.LineForce, Edges: s.Edges(tip), Value: [3]float64{0, 0, 1}, Amplitude: smooth})
	r := solve(t, s)
	near(t, "the deflection", r.vector("displacement", tip[0]).Z, 3.015, 2e-3)
	if len(r.frames) > 20 || len(r.Warnings) > 0 {
		t.Errorf("%d frames, and the warnings %q", len(r.frames), r.Warnings)
	}
}

// A band of frequencies hides neither a buckled preload, nor a mode that a follower load has moved into it.
func TestBandsUnderAPreload(t *testing.T) {
	solved := func(follower bool, least, most float64) result {
		s := strip(mesh.Quad9, 6)
		s.Load(model.Load{Kind: model.LineForce, Edges: s.Edges(s.On(build.X, 10)), Value: [3]float64{-2 * euler}, Follower: follower})
		step := s.Then(model.Frequency)
		step.Preloaded = true
		step.MinFrequency = least
		step.MaxFrequency = most
		step.Modes = 1
		return solve(t, s)
	}
	if r := solved(false, 0.01, 0); !r.warned("beyond a buckling load") {
		t.Error(r.Warnings)
	}
	lowest := solved(true, 0, 0).Frequency
	near(t, "the frequency", solved(true, 0.95*lowest, 1.05*lowest).Frequency, lowest, 1e-6)
}

// A strip that is rolled up by a moment does not move when a support takes that moment over, and Newton's method sees so at once.
func TestASupportTakesOverAMoment(t *testing.T) {
	s := strip(mesh.Quad9, 8)
	tip := s.On(build.X, 10)
	s.Nonlinear(6).LineMoment(tip, vec.V{Y: 15 * math.Pi})
	moment := s.Step().Loads[0]
	moment.Amplitude.Curve = model.Fade
	s.Then(model.Nonlinear)
	s.Nonlinear(1).Load(moment)
	s.Support(model.Support{Nodes: tip, Dof: model.RY, Amplitude: model.Amplitude{Curve: model.Hold}})
	r := solve(t, s)
	near(t, "the rotation", r.vector("rotation", tip[0]).Y, 1.5*math.Pi, 5e-3) // ML/EI
	if r.Iterations > 6 {
		t.Errorf("it took %d iterations", r.Iterations)
	}
}

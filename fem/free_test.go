package fem_test

import (
	"errors"
	"math"
	"strconv"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// sliding is the strip on two rollers, which leave it free along x.
func sliding(shape mesh.Shape) *build.Shell {
	s := strip(shape, 8)
	s.Step().Supports = nil
	s.Fix(s.On(build.X, 0, 10), model.UY, model.UZ)
	return s
}

// Beam theory: the middle drops by 5qL⁴/384EI, and the strut buckles at π²EI/L².
func TestAnUnloadedSlideIsRemoved(t *testing.T) {
	s := sliding(mesh.Quad9)
	s.Pressure(1e-3)
	s.Then(model.Nonlinear)
	s.Nonlinear(2).Traction(vec.V{Z: 1e-3})
	s.Then(model.Buckling).Modes = 1
	s.LineForce(s.On(build.X, 0), vec.V{X: 1})
	s.LineForce(s.On(build.X, 10), vec.V{X: -1})
	r := solve(t, s)
	for _, f := range []frame{r.frames[0], r.frames[2]} {
		nearVector(t, "the middle's motion", f.vector("displacement", s.At(vec.V{X: 5})[0]), vec.V{Z: 5e-3 * 1e4 / 384 / 100}, 2e-6)
	}
	near(t, "the factor", r.BucklingFactor, math.Pi*math.Pi, 1e-3)
	if len(r.Warnings) != 1 || !r.warned("free to move along x (ux);") {
		t.Error(r.Warnings)
	}
}

// A tilted, folded shell without any support swells evenly about the centre of its area when it is heated.
func TestAShellWithoutSupports(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, kind := range []model.Kind{model.Static, model.Nonlinear} {
			s := build.Grid{Shape: shape, U: 2, V: 2}.Mesh(build.Walls(vec.V{X: 3}, vec.V{}, vec.V{Y: 1}, vec.V{Y: 1, Z: 1})...)
			s.Isotropic(1e6, 0.3, 0.1).Expansion = [3]float64{1e-6, 1e-6, 1e-6}
			tilt := &model.Axes{A: [3]float64{1, 1, 0}, B: [3]float64{0, 1, 1}}
			axes := tilt.At([3]float64{})
			centre := vec.Combine([]float64{1.5, 0.75, 0.25}, []vec.V{vec.Of(axes[0]), vec.Of(axes[1]), vec.Of(axes[2])})
			s.Turn(tilt)
			s.Step().Kind = kind
			s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: 10}}
			r := solve(t, s)
			for _, node := range s.All() {
				nearVector(t, "the motion", r.vector("displacement", node), s.Point(node).Sub(centre).Scale(1e-5), 1e-9)
			}
			if len(r.Warnings) != 1 || !r.warned("along x (ux) and y (uy) and z (uz), and to turn about x (rx) and y (ry) and z (rz)") {
				t.Error(r.Warnings)
			}
		}
	})
}

// Two strips lie apart. A link holds the second as far as it joins it to the first, and a load on a free way is a mechanism.
func TestFreeMotionThroughLinks(t *testing.T) {
	for _, c := range []struct {
		dofs []model.Dof
		load vec.V
		want string
	}{
		{nil, vec.V{Y: 1e-3}, ""},
		{[]model.Dof{model.UX, model.UZ, model.RX, model.RY, model.RZ}, vec.V{Z: 1e-3}, "free to move along y (uy);"},
		{[]model.Dof{model.UX, model.UZ, model.RX, model.RY, model.RZ}, vec.V{Y: 1e-6, Z: 1e-3}, "mechanism"},
	} {
		s := build.Square(mesh.Quad4, 2).Mesh(build.Rectangle(1, 1), build.Parallelogram(vec.V{X: 2}, vec.V{X: 1}, vec.V{Y: 1}))
		s.Isotropic(1e6, 0.3, 0.1)
		s.Clamp(s.On(build.X, 0))
		hub := s.AddNode(vec.V{X: 1.5, Y: 0.5})
		s.Links = []model.Link{{Kind: model.Distributing, Reference: hub, Nodes: s.On(build.X, 1)}, {Reference: hub, Nodes: s.On(build.X, 2), Dofs: c.dofs}}
		s.LineForce(s.On(build.X, 3), c.load)
		r, err := try(t, s.Model, fem.Options{})
		misnamed := r.warned("free") != (c.want != "") || c.want != "" && !r.warned(c.want)
		if errors.As(err, new(*fem.Failure)) != (c.want == "mechanism") || err == nil && misnamed {
			t.Errorf("want %q, got %v and %q", c.want, err, r.Warnings)
		}
	}
}

// Coordinates of six digits put the nodes of a hinge off its line, which must not pass for a clamp.
func TestRoundedCoordinatesHideNoHinge(t *testing.T) {
	for _, shift := range []float64{0, 2e4} {
		s := build.Square(mesh.Quad4, 12).Mesh(build.Rectangle(1000, 600))
		s.Isotropic(210e3, 0.3, 2)
		s.Pin(s.On(build.X, 0))
		s.Pressure(1e-4)
		s.Turn(&model.Axes{A: [3]float64{7, 5, 4}, B: [3]float64{-1, 1, 1}})
		for i, p := range s.Mesh.Points {
			for k := range p {
				s.Mesh.Points[i][k], _ = strconv.ParseFloat(strconv.FormatFloat(p[k]+shift, 'g', 6, 64), 64)
			}
		}
		if _, err := fem.Check(t.Context(), s.Model, fem.Options{}); !errors.As(err, new(*fem.Failure)) {
			t.Errorf("want a mechanism, got %v", err)
		}
	}
}

// A force that follows a bent strip comes to push it along its rollers.
func TestAFreeMotionThatComesToBeLoaded(t *testing.T) {
	for _, thinner := range []float64{1, 0.02} {
		s := sliding(mesh.Quad4)
		s.Sections[0].Thickness *= thinner
		s.Nonlinear(2).Load(model.Load{Kind: model.Force, Nodes: s.On(build.X, 2.5), Value: [3]float64{0, 0, math.Pow(thinner, 3)}, Follower: true})
		if _, err := try(t, s.Model, fem.Options{}); !errors.As(err, new(*fem.Failure)) {
			t.Errorf("want a mechanism, got %v", err)
		}
	}
}

func TestCheckFindsALoadedSlideInALaterStep(t *testing.T) {
	s := sliding(mesh.Quad4)
	s.Nonlinear(1).Traction(vec.V{Z: 1e-3})
	s.Then(model.Nonlinear)
	s.Traction(vec.V{X: 1e-3})
	_, err := fem.Check(t.Context(), s.Model, fem.Options{})
	if failure, ok := errors.AsType[*fem.Failure](err); !ok || failure.Step != 1 {
		t.Errorf("want a mechanism in step 2, got %v", err)
	}
}

// A hinged strip under a pull P is no mechanism: a force Q across its end turns it by Q/P.
func TestTensionHoldsAPendulum(t *testing.T) {
	s := strip(mesh.Quad9, 4)
	tip := s.On(build.X, 10)
	s.Step().Supports = nil
	s.Pin(s.On(build.X, 0))
	s.Nonlinear(1).LineForce(tip, vec.V{X: 1})
	step := s.Then(model.Static)
	step.Perturbation = true
	step.Preloaded = true
	s.LineForce(tip, vec.V{Z: 0.01})
	near(t, "the swing", solve(t, s).vector("displacement", tip[0]).Z, 0.1, 1e-3)
}

func TestDoubtfulResults(t *testing.T) {
	for want, change := range map[string]func(s *build.Shell){
		"large against the model's size": func(s *build.Shell) { s.Pressure(1) },
		"the membrane strain passes":     func(s *build.Shell) { s.Nonlinear(2).LineForce(s.On(build.X, 10), vec.V{X: 1e4}) },
	} {
		if r := solve(t, spoilt(change)); !r.warned(want) || len(r.Warnings) > 1 {
			t.Errorf("want %q, got %q", want, r.Warnings)
		}
	}
	for _, change := range []func(s *build.Shell){
		func(s *build.Shell) { s.LineForce(s.On(build.X, 10), vec.V{X: -1e308}) },
		func(s *build.Shell) { s.Sections[0].Material.Young = 1e-160 },
	} {
		if r, err := try(t, spoilt(change).Model, fem.Options{}); err == nil || len(r.frames) > 0 {
			t.Errorf("an overflow gives %d frames and %v", len(r.frames), err)
		}
	}
}

// A pressure on a closed surface sums to nothing, as it should.
func TestBalancedLoadsAreOrdinary(t *testing.T) {
	s := build.Grid{Shape: mesh.Quad9, U: 1, V: 12}.Mesh(build.Cylinder(1, 0.2, 360*build.Degree))
	s.Isotropic(1e5, 0, 0.01)
	s.Pin(s.On(build.X, 0))
	s.Pressure(1)
	if r := solve(t, s); len(r.Warnings) > 0 {
		t.Error(r.Warnings)
	}
}

// A strip that is unloaded as its clamp becomes a hinge ends straight and free of stress, wherever it has turned to.
func TestATurnThatALaterStepSetsFree(t *testing.T) {
	var tips []vec.V
	for _, increments := range []int{1, 5} {
		s := strip(mesh.Quad4, 8)
		tip := s.On(build.X, 10)
		s.Nonlinear(2).LineForce(tip, vec.V{Z: 0.5})
		force := s.Step().Loads[0]
		force.Amplitude.Curve = model.Fade
		s.Then(model.Nonlinear).Supports = nil
		s.Pin(s.On(build.X, 0))
		s.Nonlinear(increments).Load(force)
		r := solve(t, s)
		if stress := r.deviation("von_mises", 0); !(stress < 1e-6) || len(r.Warnings) != 1 || !r.warned("step 2: the shell is free to turn about y") {
			t.Errorf("a stress of %g is left, and the warnings are %q", stress, r.Warnings)
		}
		tips = append(tips, r.vector("displacement", tip[0]))
	}
	nearVector(t, "the tip's motion", tips[1], tips[0], 1e-9)
}

// A strut without supports buckles at Euler's π²EI/L², and then four times that, however its mesh is graded.
func TestAFreeStrut(t *testing.T) {
	s := build.Grid{Shape: mesh.Quad9, U: 12, V: 1}.Mesh(build.Surface(func(u, v float64) (vec.V, vec.V) {
		return vec.V{X: 5 * u * (1 + u), Y: v}, vec.V{Z: 1}
	}))
	s.Isotropic(1.2e6, 0, 0.1)
	s.Modes(model.Buckling, 2).LineForce(s.On(build.X, 0), vec.V{X: 1})
	s.LineForce(s.On(build.X, 10), vec.V{X: -1})
	for i, factor := range solve(t, s).Steps[0].BucklingFactors {
		near(t, "the factor", factor, math.Pow(float64(i+1)*math.Pi, 2), 3e-3)
	}
}

// A reference node may be free in ways that move no face, on a tilted model too. The cantilever is that of Sze, Liu and Lo.
func TestLinksThatLeaveTheirReferenceIdle(t *testing.T) {
	for _, link := range []model.Link{
		{Kind: model.Rigid, Dofs: []model.Dof{model.UX, model.UY, model.UZ}},
		{Kind: model.Distributing, Dofs: []model.Dof{model.UZ}},
	} {
		s := strip(mesh.Quad4, 16)
		tip := s.On(build.X, 10)
		link.Reference = s.AddNode(vec.V{X: 10, Y: 0.5})
		link.Nodes = tip
		s.Links = []model.Link{link}
		s.Nonlinear(2).Force([]int{link.Reference}, vec.V{Z: 1})
		s.Turn(&model.Axes{A: [3]float64{1, 1, 0}, B: [3]float64{-1, 1, 0}})
		r := solve(t, s)
		near(t, "the deflection", r.vector("displacement", tip[0]).Z, 3.015, 2e-3)
		nearVector(t, "the reaction", vec.Of(r.Steps[0].ReactionForce), vec.V{Z: -1}, 1e-6)
		if len(r.Warnings) > 0 {
			t.Error(r.Warnings)
		}
	}
}

// A distributing coupling on the straight edge of a thin, tilted strip is a clamp: the tip drops by PL³/3EI.
func TestACouplingOnAThinEdgeIsNoHinge(t *testing.T) {
	s := strip(mesh.Quad9, 4)
	s.Step().Supports = nil
	s.Sections[0].Thickness = 1e-3
	hub := s.AddNode(vec.V{Y: 0.5})
	tip := s.On(build.X, 10)
	s.Links = []model.Link{{Kind: model.Distributing, Reference: hub, Nodes: s.On(build.X, 0)}}
	s.Clamp([]int{hub})
	s.LineForce(tip, vec.V{Z: 3e-8})
	s.Turn(&model.Axes{A: [3]float64{7, 5, 4}, B: [3]float64{-1, 1, 1}})
	near(t, "the deflection", solve(t, s).vector("displacement", tip[0]).Norm(), 0.1, 0.02)
}

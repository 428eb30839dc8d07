package fem_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// euler is the buckling load of the strip.
const euler = math.Pi * math.Pi / 4

func TestVeryThinShell(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := build.Square(shape, 48/build.Order(shape)).Mesh(build.Rectangle(1, 1))
		s.Isotropic(12e15, 0, 1e-5)
		s.Clamp(s.On(build.X, 0))
		s.LineMoment(s.On(build.X, 1), vec.V{Y: -1})
		s.Turn(&model.Axes{A: [3]float64{1, 1, 0}, B: [3]float64{0, 1, 1}})
		r := solve(t, s)
		largest := 0.0
		for node := range s.Mesh.Points {
			largest = max(largest, r.vector("displacement", node).Norm())
		}
		near(t, "the deflection", largest, 0.5, 1e-5)
	})
}

func TestRotationPastAFullTurn(t *testing.T) {
	for _, folded := range []bool{false, true} {
		walls := []vec.V{{}, {Y: 1}}
		if folded {
			walls = append(walls, vec.V{Y: 1, Z: 1})
		}
		s := build.Grid{Shape: mesh.Quad9, U: 2, V: 1}.Mesh(build.Walls(vec.V{X: 3}, walls...)...)
		s.Isotropic(1e6, 0.3, 0.1)
		hub := s.AddNode(vec.V{X: -1})
		axis := vec.V{X: 1, Y: 2, Z: 2}.Scale(1. / 3)
		s.Links = []model.Link{{Reference: hub, Nodes: s.On(build.X, 0)}}
		s.Nonlinear(8).Pin([]int{hub})
		for i, part := range axis.Array() {
			s.Support(model.Support{Nodes: []int{hub}, Dof: model.RX + model.Dof(i), Value: 7.5 * part})
		}
		r := solve(t, s)
		for node := range s.Mesh.Points {
			nearVector(t, "the motion", r.vector("displacement", node), vec.Exp(axis.Scale(7.5)).Change(s.Point(node).Sub(s.Point(hub))), 1e-8)
			nearVector(t, "the rotation", r.vector("rotation", node), axis.Scale(7.5), 1e-7)
		}
		if stress := r.deviation("von_mises", 0); !(stress <= 1e-3) {
			t.Errorf("a rigid rotation leaves a stress of %g", stress)
		}
	}
}

// With a consistent tangent, four more digits cost about one more iteration, so no increment takes many.
func TestNewtonConvergesQuadratically(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := strip(shape, 6)
		tip := s.On(build.X, 10)
		s.Nonlinear(5).Pressure(0.3)
		s.Load(model.Load{Kind: model.LineForce, Edges: s.Edges(tip), Value: [3]float64{0, 1, 1}, Follower: true})
		s.LineMoment(tip, vec.V{X: 5, Z: 5})
		for _, f := range solve(t, s).frames {
			if f.Iterations > 6 {
				t.Errorf("increment %d took %d iterations", f.Increment, f.Iterations)
			}
		}
	})
}

func TestUnloadingAndReleaseReturnToTheStart(t *testing.T) {
	s := strip(mesh.Quad4, 10)
	tip := s.On(build.X, 10)
	root := s.Step().Supports
	s.LineForce(tip, vec.V{Z: 0.2})
	force := s.Step().Loads[0]
	s.Then(model.Nonlinear)
	force.Amplitude.Curve = model.Fade
	s.Nonlinear(2).Load(force)
	s.Support(model.Support{Nodes: tip, Dof: model.UZ, Value: 6})
	s.Then(model.Nonlinear).Supports = root
	r := solve(t, s.Nonlinear(4))
	near(t, "the prescribed deflection", r.frames[2].vector("displacement", tip[0]).Z, 6, 1e-12)
	if w := r.frames[4].vector("displacement", tip[0]).Z; !(3 <= w && w <= 4.5) {
		t.Errorf("with half of the support's force left the deflection is %g", w)
	}
	if left := r.deviation("displacement", 0); !(left <= 1e-8) || r.Time != 3 {
		t.Errorf("a displacement of %g is left at time %g", left, r.Time)
	}
}

func TestPreload(t *testing.T) {
	for _, kind := range []model.Kind{model.Static, model.Nonlinear} {
		s := strip(mesh.Quad8, 10)
		tip := s.On(build.X, 10)
		s.Step().Kind = kind
		s.LineForce(tip, vec.V{X: -1})
		s.Then(model.Buckling).Preloaded = true
		s.LineForce(tip, vec.V{X: -1e-4})
		step := s.Then(model.Static)
		step.Perturbation = true
		step.Preloaded = true
		s.LineForce(tip, vec.V{Z: 1})
		r := solve(t, s)
		near(t, "the factor", r.Steps[1].BucklingFactors[0], (euler-1)*1e4, 1e-3)
		near(t, "the beam-column's deflection", r.vector("displacement", tip[0]).Z, 10*(math.Tan(1)-1), 1e-3) // Q(tan kL − kL)/Pk
	}
}

func TestLoadControlReportsInstability(t *testing.T) {
	s := strip(mesh.Quad4, 20)
	s.Nonlinear(4).LineForce(s.On(build.X, 10), vec.V{X: -2 * euler})
	if r := solve(t, s); !r.warned("unstable point between load factors 0.5") && !r.warned("unstable point between load factors 0.49") {
		t.Error(r.Warnings)
	}
}

// The elastica: at 1.152 times Euler's load the tip has turned by 60° and moved aside by 0.593 L (Timoshenko and Gere).
func TestImperfectionLeadsOntoTheBuckledBranch(t *testing.T) {
	for _, kind := range []model.Kind{model.Nonlinear, model.ArcLength} {
		s := strip(mesh.Quad9, 8)
		tip := s.On(build.X, 10)
		s.Modes(model.Buckling, 2).LineForce(tip, vec.V{X: -1})
		step := s.Then(kind)
		step.Imperfections = []model.Imperfection{{Mode: 1, Scale: 0.01}}
		step.Stop.LoadFactor = 1
		s.LineForce(tip, vec.V{X: -1.152 * euler})
		r := solve(t, s)
		near(t, "the deflection", r.vector("displacement", tip[0]).Z, 5.93, 5e-3)
		near(t, "the load factor", r.LoadFactor, 1, 1e-12)
		if len(r.Warnings) > 0 {
			t.Error(r.Warnings)
		}
	}
}

// A ring under a pressure that follows it buckles at 3EI/R³, not at the 4EI/R³ of a dead load.
func TestPressureFollowsInBuckling(t *testing.T) {
	s := build.Grid{Shape: mesh.Quad9, U: 1, V: 8}.Mesh(build.Cylinder(1, 0.1, 90*build.Degree))
	s.Isotropic(12e6, 0, 0.01)
	s.Symmetry(build.X, build.Y, build.Z)
	s.Modes(model.Buckling, 1).Pressure(-1)
	near(t, "the factor", solve(t, s).BucklingFactor, 3, 2e-3)
}

// A free plate takes up its thermal strain without stress.
func TestFreeThermalExpansion(t *testing.T) {
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := strip(shape, 4)
		s.Sections[0].Material.Poisson = 0.3
		s.Sections[0].Material.Expansion = [3]float64{1e-5, 1e-5, 1e-5}
		s.Sections[0].Offset = 0.5
		s.Step().Supports = nil
		s.Clamp(s.At(vec.V{}))
		tip := s.At(vec.V{X: 10})
		s.Fix(tip, model.UY)
		s.InitialTemperatures = []model.Temperature{{Nodes: s.All(), Value: 20}}
		s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Value: 120, Gradient: 40}}
		r := solve(t, s)
		nearVector(t, "the tip's motion", r.vector("displacement", tip[0]), vec.V{X: 1e-4 * (100 + 40*0.05), Z: -4e-4 * 50}, 1e-9)
		if stress, change := r.deviation("von_mises", 0), r.deviation("thickness_change", 1e-3); !(stress <= 1e-5 && change <= 1e-12) {
			t.Errorf("the stress is %g, and the thickness change is off by %g", stress, change)
		}
	})
}

func TestThreadsChangeNoBit(t *testing.T) {
	s := build.PinchedHemisphere(build.Square(mesh.Tri6, 8), 0.04, 20).Nonlinear(1)
	one, err := try(t, s.Model, fem.Options{Threads: 1})
	many, errToo := try(t, s.Model, fem.Options{Threads: 5})
	if err != nil || errToo != nil || !reflect.DeepEqual(one.Mesh, many.Mesh) {
		t.Error("the results differ", err, errToo)
	}
}

// Hencky's membrane: a disc of radius a with ν = 0.3 rises by 0.653 a (pa/Eh)^⅓. Linear theory says a thousand times its radius.
func TestFlatMembraneInflates(t *testing.T) {
	s := build.Square(mesh.Quad4, 3).Mesh(build.QuarterDisc(1)...)
	s.Isotropic(1e9, 0.3, 1e-5)
	s.Symmetry(build.X, build.Y)
	s.Pin(s.Where(func(p vec.V) float64 { return p.Norm() - 1 }))
	s.Nonlinear(1).Pressure(1.25)
	near(t, "the rise", solve(t, s).vector("displacement", s.At(vec.V{})[0]).Z, 0.653*0.05, 0.02)
}

// Beck's column flutters and has no buckling load. With its tip propped it has that of a dead load, 20.19 EI/L².
func TestBucklingUnderALoadWithoutAPotential(t *testing.T) {
	for _, propped := range []bool{false, true} {
		s := strip(mesh.Quad9, 6)
		tip := s.On(build.X, 10)
		s.Modes(model.Buckling, 1).Load(model.Load{Kind: model.EdgePressure, Edges: s.Edges(tip), Value: [3]float64{1}})
		if propped {
			s.Fix(tip, model.UZ)
		}
		r := solve(t, s)
		if r.warned("no potential") == propped {
			t.Error(r.Warnings)
		} else if propped {
			near(t, "the factor", r.BucklingFactor, 20.19, 2e-3)
		}
	}
}

// Beam theory: a tip force P in the plane of the strip turns its middle by 3PL²/8EI, which holding rx and ry does not prevent.
func TestRotationAboutTheNormalIsReportedBesideSupports(t *testing.T) {
	for _, held := range [][]model.Dof{{model.RX}, {model.RX, model.RY}} {
		s := strip(mesh.Quad9, 6)
		s.Fix(s.All(), held...)
		s.LineForce(s.On(build.X, 10), vec.V{Y: 1})
		near(t, "the rotation", solve(t, s).vector("rotation", s.At(vec.V{X: 5, Y: 0.5})[0]).Z, 3*100/8e4, 0.01)
	}
}

// A flat neo-Hookean disc is blown through its greatest pressure, although it begins with next to no stiffness.
func TestArcLengthInflatesAFlatDisc(t *testing.T) {
	s := build.Square(mesh.Quad4, 2).Mesh(build.QuarterDisc(1)...)
	s.Isotropic(3, 0.5, 1e-3).Law = model.AbaqusNeoHooke
	s.Symmetry(build.X, build.Y)
	s.Pin(s.Where(func(p vec.V) float64 { return p.Norm() - 1 }))
	s.Pressure(1e-3)
	centre := s.At(vec.V{})[0]
	s.Step().Kind = model.ArcLength
	s.Step().Stop = model.Stop{Node: centre, Dof: model.UZ, Value: 2.5}
	r := solve(t, s)
	near(t, "the rise", r.vector("displacement", centre).Z, 2.5, 1e-9)
	if before := r.frames[len(r.frames)-2]; !(r.LoadFactor < before.LoadFactor) {
		t.Errorf("the pressure still rises, from %g to %g", before.LoadFactor, r.LoadFactor)
	}
}

// The cantilever of Sze, Liu and Lo, "Popular benchmark problems for geometric nonlinear analysis of shells", deflects by 6.698.
func TestLoadThatActsFromTheStart(t *testing.T) {
	s := strip(mesh.Quad4, 16)
	tip := s.On(build.X, 10)
	s.Nonlinear(2).Load(model.Load{Kind: model.LineForce, Edges: s.Edges(tip), Value: [3]float64{0, 0, 4}, Amplitude: model.Amplitude{Curve: model.Hold}})
	r := solve(t, s)
	if len(r.frames) != 2 || len(r.Warnings) > 0 {
		t.Errorf("%d frames, and the warnings %q", len(r.frames), r.Warnings)
	}
	for _, f := range r.frames {
		near(t, "the deflection", f.vector("displacement", tip[0]).Z, 6.698, 1e-3)
	}
}

package fem_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

func TestIncrementsLandOnTimePoints(t *testing.T) {
	s := strip(mesh.Quad4, 4)
	s.LineForce(s.On(build.X, 10), vec.V{Z: 0.1})
	step := s.Step()
	step.Kind = model.Nonlinear
	step.Period = 2
	step.TimePoints = []float64{0, 0.3, 0.3001, 1, 1.7, 2, 5}
	for _, fixed := range []bool{true, false} {
		step.Increments = model.Increments{First: 1, Fixed: fixed}
		var times []float64
		for _, f := range solve(t, s).frames {
			times = append(times, f.StepTime)
		}
		if want := []float64{0.3, 0.3001, 1, 1.7, 2}; !slices.EqualFunc(times, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("fixed %v: frames at %v, want %v", fixed, times, want)
		}
	}
	step.Kind = model.ArcLength
	step.Stop.LoadFactor = 1
	if r := solve(t, s); !r.warned("time points are ignored") {
		t.Error(r.Warnings)
	}
}

// controls are ways to take a step to a load factor of 1.
var controls = map[string]func(*model.Step){
	"automatic": func(s *model.Step) { s.Kind = model.Nonlinear },
	"at once": func(s *model.Step) {
		s.Kind = model.Nonlinear
		s.Increments = model.Increments{First: 1, Min: 1e-5, Limit: 100}
	},
	"fixed": func(s *model.Step) {
		s.Kind = model.Nonlinear
		s.Increments = model.Increments{First: 0.5, Fixed: true}
	},
	"arc": func(s *model.Step) {
		s.Kind = model.ArcLength
		s.Increments = model.Increments{First: 1, Min: 1e-5, Limit: 100}
		s.Stop = model.Stop{LoadFactor: 1}
	},
}

func eachControl(t *testing.T, test func(t *testing.T, control func(*model.Step))) {
	t.Helper()
	for name, control := range controls {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, control)
		})
	}
}

// arch is half of a pinned sine arch of span 200, rise 1.2, width 5 and thickness 1, with its crown at x = 0.
// It is under a multiple of the sine load that makes it snap.
//
// With the height z over the radius of gyration, the load is z₀ − z + z(z₀² − z²)/4 times π⁴EIr/L⁴ (Timoshenko and Gere,
// "Theory of elastic stability", section 7.8). That is greatest at z² = (z₀² − 4)/3.
func arch(shape mesh.Shape, overload float64) *build.Shell {
	const rise, span = 1.2, 200.0
	s := build.Grid{Shape: shape, U: 12 / build.Order(shape), V: 1}.Mesh(func(u, v float64) (vec.V, vec.V) {
		return vec.V{X: span / 2 * u, Y: 5 * v, Z: rise * math.Cos(math.Pi/2*u)}, vec.V{}
	})
	s.Isotropic(2e5, 0, 1)
	s.Mirror(s.On(build.X, 0), build.X)
	s.Pin(s.On(build.X, span/2))
	r := 1 / math.Sqrt(12)
	z0 := rise / r
	z := math.Sqrt((z0*z0 - 4) / 3)
	limit := (z0 - z + z*(z0*z0-z*z)/4) * math.Pow(math.Pi/span, 4) * 2e5 / 12 * r
	s.Load(model.Load{Kind: model.Traction, Cells: s.Faces(), ValueAt: func(p [3]float64) [3]float64 {
		return [3]float64{0, 0, -overload * limit * math.Cos(math.Pi*p[0]/span)}
	}})
	return s
}

// snapLoad returns the load factor at which a run says that the structure snaps, or NaN.
func snapLoad(r result, err error) float64 {
	for _, text := range append(r.Warnings, fmt.Sprint(err)) {
		var factor float64
		if _, rest, found := strings.Cut(text, "a load factor of "); found && strings.Contains(text, "snap") {
			if _, err := fmt.Sscanf(rest, "%g", &factor); err == nil {
				return factor
			}
		}
	}
	return math.NaN()
}

func TestNoIncrementJumpsASnap(t *testing.T) {
	for _, name := range []string{"automatic", "at once", "fixed"} {
		for _, overload := range []float64{1.5, 10, 1000} {
			s := arch(mesh.Quad9, overload)
			controls[name](s.Step())
			near(t, fmt.Sprint(name, ": the snap under ", overload), snapLoad(try(t, s.Model, fem.Options{})), 1/overload, 0.01)
		}
	}
}

func TestArcLengthGoesRoundASnap(t *testing.T) {
	s := arch(mesh.Quad9, 10)
	controls["arc"](s.Step())
	r := solve(t, s)
	if fell := !slices.IsSortedFunc(r.frames, func(a, b frame) int { return int(math.Copysign(1, a.LoadFactor-b.LoadFactor)) }); !fell {
		t.Error("the load never falls")
	}
	if r.LoadFactor != 1 || len(r.Warnings) > 0 {
		t.Errorf("the step ends at %g, with the warnings %q", r.LoadFactor, r.Warnings)
	}
}

// A snap is found wherever its load comes from.
func TestSnapsOutsideTheIncrements(t *testing.T) {
	for name, change := range map[string]func(*build.Shell){
		"of the loads that act from its start": func(s *build.Shell) { s.Nonlinear(1).Step().Loads[0].Amplitude.Curve = model.Hold },
		"of the loads that step 1 leaves": func(s *build.Shell) {
			load := s.Step().Loads[0]
			load.Amplitude.Curve = model.Hold
			s.Then(model.Nonlinear)
			s.Nonlinear(1).Load(load)
		},
		"a load factor of 0.0": func(s *build.Shell) { // a peak between two frames
			s.Nonlinear(1).Step().Loads[0].Amplitude = model.Amplitude{Curve: model.Table, Times: []float64{0, 0.5, 1}, Values: []float64{0, 1, 0}}
		},
	} {
		s := arch(mesh.Quad4, 10)
		change(s)
		r, err := try(t, s.Model, fem.Options{})
		if said := fmt.Sprint(r.Warnings, err); !strings.Contains(said, "snap") || !strings.Contains(said, name) {
			t.Errorf("want a snap at %q, got %s", name, said)
		}
	}
}

// addFlag sets a limp cantilever beside a shell, whose motion is far larger than the shell's.
func addFlag(s *build.Shell, shape mesh.Shape) {
	s.Add(build.Parallelogram(vec.V{X: 200, Y: 50}, vec.V{X: 300}, vec.V{Y: 5}), build.Grid{Shape: shape, U: 4, V: 1})
	s.Sections[0].Cells = s.Faces()
	s.Clamp(s.On(build.X, 200))
	s.LineForce(s.On(build.X, 500), vec.V{Z: 0.2})
}

func TestSnapOfASmallPart(t *testing.T) {
	for _, overload := range []float64{2, 10, 100} {
		s := arch(mesh.Quad9, overload)
		addFlag(s, mesh.Quad9)
		near(t, fmt.Sprint("the snap under ", overload), snapLoad(try(t, s.Nonlinear(1).Model, fem.Options{})), 1/overload, 0.01)
	}
}

// column is the strip, bowed like its first mode, under a multiple of Euler's load.
func column(shape mesh.Shape, bow, load float64) *build.Shell {
	s := build.Grid{Shape: shape, U: 10 / build.Order(shape), V: 1}.Mesh(func(u, v float64) (vec.V, vec.V) {
		return vec.V{X: 10 * u, Y: v, Z: bow * (1 - math.Cos(math.Pi/2*u))}, vec.V{}
	})
	s.Isotropic(1.2e6, 0, 0.1)
	s.Clamp(s.On(build.X, 0))
	s.LineForce(s.On(build.X, 10), vec.V{X: -load * euler})
	return s
}

// The elastica: at 1.884 times Euler's load the tip has turned by 120° and moved aside by 0.803 L (Timoshenko and Gere).
func TestImperfectColumnStaysOnItsStablePath(t *testing.T) {
	eachControl(t, func(t *testing.T, control func(*model.Step)) {
		for _, bow := range []float64{1e-3, -1e-7} {
			s := column(mesh.Quad9, bow, 1.884)
			control(s.Step())
			r := solve(t, s)
			near(t, "the deflection", r.vector("displacement", s.On(build.X, 10)[0]).Z, math.Copysign(8.03, bow), 5e-3)
			if r.LoadFactor != 1 || len(r.Warnings) > 0 {
				t.Errorf("bow %g: the step ends at %g, with the warnings %q", bow, r.LoadFactor, r.Warnings)
			}
		}
	})
}

// Round-off is no imperfection.
func TestPerfectColumnPassesItsBifurcation(t *testing.T) {
	eachControl(t, func(t *testing.T, control func(*model.Step)) {
		s := column(mesh.Quad9, 0, 1.884)
		control(s.Step())
		r := solve(t, s.Turn(&model.Axes{A: [3]float64{1, 1, 0}, B: [3]float64{0, 1, 1}}))
		if moved := r.deviation("displacement", 0); len(r.Warnings) != 1 || !r.warned("unstable") || !r.warned(" 0.53") || !(moved <= 1e-3) {
			t.Errorf("it moves by %g, with the warnings %q", moved, r.Warnings)
		}
	})
}

// ring has free edges, and so a tangent that is not symmetric. It is oval by a share of its radius, with the long axis
// along z, and under a multiple of its buckling pressure 3EI/R³.
func ring(shape mesh.Shape, oval, load float64) *build.Shell {
	s := build.Grid{Shape: shape, U: 1, V: 16 / build.Order(shape)}.Mesh(func(u, v float64) (vec.V, vec.V) {
		sin, cos := math.Sincos(v * math.Pi / 2)
		return vec.V{X: 0.1 * u, Y: (1 - oval) * sin, Z: (1 + oval) * cos}, vec.V{}
	})
	s.Isotropic(12e6, 0, 0.01)
	s.Symmetry(build.Y, build.Z)
	s.Fix(s.At(vec.V{Z: 1 + oval}), model.UX)
	s.Pressure(-3 * load)
	return s
}

func TestPressedRing(t *testing.T) {
	eachControl(t, func(t *testing.T, control func(*model.Step)) {
		round := ring(mesh.Quad4, 0, 1.5)
		control(round.Step())
		if r := solve(t, round); len(r.Warnings) != 1 || !r.warned("unstable") || !r.warned(" 0.6") {
			t.Errorf("the round ring gives the warnings %q", r.Warnings)
		}
		oval := ring(mesh.Quad4, 1e-4, 1.2)
		control(oval.Step())
		r := solve(t, oval)
		if u := r.vector("displacement", oval.At(vec.V{Z: 1 + 1e-4})[0]).Z; !(u > 0.1) || len(r.Warnings) > 0 {
			t.Errorf("the oval ring's long axis grows by %g, with the warnings %q", u, r.Warnings)
		}
	})
}

// Neither a strip under an end moment nor Beck's column has a buckling load. The column flutters at 20.05 EI/L².
func TestFollowerLoadsThatBuckleNothing(t *testing.T) {
	eachControl(t, func(t *testing.T, control func(*model.Step)) {
		rolled, beck := column(mesh.Quad4, 0, 0), column(mesh.Quad4, 0, 0)
		rolled.LineMoment(rolled.On(build.X, 10), vec.V{Y: -20 * math.Pi})
		beck.Load(model.Load{Kind: model.EdgePressure, Edges: beck.Edges(beck.On(build.X, 10)), Value: [3]float64{30}})
		for _, s := range []*build.Shell{rolled, beck} {
			control(s.Step())
			if r := solve(t, s); len(r.Warnings) > 1 || r.warned("unstable") || s == beck && !r.warned("may flutter") {
				t.Error(r.Warnings)
			}
		}
	})
}

// What jumps at the start of a later step is too much for one increment. The strip ends as half a circle in each case.
func TestStepsStartInEquilibrium(t *testing.T) {
	sudden := model.Amplitude{Curve: model.Table, Times: []float64{0, 1}, Values: []float64{0.9, 1}}
	for name, act := range map[string]func(s *build.Shell, tip []int){
		"load": func(s *build.Shell, tip []int) {
			s.Load(model.Load{Kind: model.LineMoment, Edges: s.Edges(tip), Value: [3]float64{0, -10 * math.Pi}, Amplitude: sudden})
		},
		"support": func(s *build.Shell, tip []int) {
			s.Support(model.Support{Nodes: tip, Dof: model.RY, Value: -math.Pi, Amplitude: sudden})
		},
		"temperature": func(s *build.Shell, _ []int) {
			s.Sections[0].Material.Expansion = [3]float64{1e-3}
			s.Step().Temperatures = []model.Temperature{{Nodes: s.All(), Gradient: -100 * math.Pi, Amplitude: sudden}}
			s.Fix(s.All(), model.RX)
		},
	} {
		for _, control := range []string{"fixed", "arc"} {
			s := column(mesh.Quad9, 0, 0)
			tip := s.On(build.X, 10)
			s.Nonlinear(1).LineForce(tip, vec.V{Z: -1})
			controls[control](s.Then(model.Nonlinear))
			act(s, tip)
			r := solve(t, s)
			nearVector(t, name+", "+control+": the tip's motion", r.vector("displacement", tip[0]), vec.V{X: -10, Z: 20 / math.Pi}, 0.1)
			if first := r.frames[1].LoadFactor; !(first > 0) || r.LoadFactor != 1 {
				t.Errorf("%s, %s: the load factor goes from %g to %g", name, control, first, r.LoadFactor)
			}
		}
	}
}

// The goal lies just below the greatest load, so one stride could pass over it and back.
func TestArcLengthStopsBeforeAPeak(t *testing.T) {
	s := arch(mesh.Quad9, 0.99)
	controls["arc"](s.Step())
	if w := solve(t, s).vector("displacement", 0).Z; !(w > -0.7) {
		t.Errorf("the crown has moved by %g, beyond its limit point", w)
	}
}

// Beam theory gives PL³/3EI, under an amplitude that waits, rises, and falls to a half.
func TestArcLengthFollowsATable(t *testing.T) {
	s := column(mesh.Quad9, 0, 0)
	tip := s.On(build.X, 10)
	table := model.Amplitude{Curve: model.Table, Times: []float64{0, 0.2, 0.6, 1}, Values: []float64{0, 0, 1, 0.5}}
	s.Load(model.Load{Kind: model.LineForce, Edges: s.Edges(tip), Value: [3]float64{0, 0, 0.03}, Amplitude: table})
	controls["arc"](s.Step())
	r := solve(t, s)
	near(t, "the deflection", r.vector("displacement", tip[0]).Z, 0.05, 1e-3)
	if r.LoadFactor != 1 || len(r.Warnings) > 0 {
		t.Errorf("the step ends at %g, with the warnings %q", r.LoadFactor, r.Warnings)
	}
}

// A propped column carries eight times the load of a free one.
func TestTakingASupportAwayLeavesAnUnstableState(t *testing.T) {
	s := column(mesh.Quad9, 0, 2)
	root, load := s.Step().Supports, s.Step().Loads[0]
	load.Amplitude.Curve = model.Hold
	s.Nonlinear(1).Fix(s.On(build.X, 10), model.UZ)
	for range 2 {
		s.Then(model.Nonlinear).Supports = root
		s.Nonlinear(1).Load(load)
	}
	if r := solve(t, s); len(r.Warnings) != 1 || !r.warned("step 2: it starts from an unstable state") {
		t.Error(r.Warnings)
	}
}

package fem_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// The roots βL of a uniform beam, whose ω is (βL)² √(EI/mL⁴) (Blevins, Formulas for Natural Frequency and Mode Shape).
const (
	cantileverRoot = 1.87510407
	freeBeamRoot   = 4.73004074
)

// steelPart is a rectangle with ν = 0 and the density of steel.
type steelPart struct {
	x, y, length     float64
	young, thickness float64
}

// steelParts meshes some parts, each 0.1 wide, and clamps them at x = 0.
func steelParts(cells int, parts ...steelPart) *build.Shell {
	s := build.New()
	for _, p := range parts {
		earlier := s.Faces()
		sections := s.Sections
		s.Add(build.Parallelogram(vec.V{X: p.x, Y: p.y}, vec.V{X: p.length}, vec.V{Y: 0.1}), build.Grid{Shape: mesh.Quad4, U: cells, V: 2})
		s.Sections = nil
		s.Isotropic(p.young, 0, p.thickness).Density = 7800
		s.Sections[0].Cells = build.Without(s.Faces(), earlier)
		s.Sections = append(sections, s.Sections...)
	}
	s.Clamp(s.On(build.X, 0))
	return s
}

func lastStep(r result) fem.StepSummary { return r.Steps[len(r.Steps)-1] }

// A cantilever whose outer half is rigid is a beam with a tip body, whose frequency equation gives 1.6786 Hz.
// Round-off in K may lift that mode above those of another part, which do not feel it.
func TestFrequencyBesideAnExtremeStiffness(t *testing.T) {
	for _, young := range []float64{2e14, 2e18, 2e20, 2e22, 2e40} {
		s := steelParts(20, steelPart{0, 0, 0.5, 2e11, 0.002}, steelPart{0.5, 0, 0.5, young, 0.002}, steelPart{0, 1, 1, 2e11, 0.0025})
		r, err := try(t, s.Modes(model.Frequency, 1).Model, fem.Options{})
		switch {
		case young > 1e30 && errors.As(err, new(*fem.Failure)):
		case err != nil:
			t.Fatal(young, err)
		default:
			near(t, fmt.Sprint("the frequency with E = ", young), r.Frequency, 1.6786, 1e-3)
		}
	}
}

// Greenhill's column buckles under its weight at qL³ = 7.837 EI.
func TestModesOfAVeryThinStrip(t *testing.T) {
	along, across := vec.V{X: 0.6, Y: 0.48, Z: 0.64}, vec.V{X: 0.08, Y: -0.036, Z: -0.048}
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		foil := func(thickness float64) *build.Shell {
			s := build.Grid{Shape: shape, U: 60 / build.Order(shape) / build.Order(shape), V: 1, Shake: 0.1}.Mesh(build.Parallelogram(vec.V{}, along, across))
			s.Isotropic(12, 0, thickness).Density = thickness * thickness
			return s
		}
		free := lastStep(solve(t, foil(3e-7).Modes(model.Frequency, 7))).Frequencies
		if slices.Max(free[:6]) != 0 {
			t.Error("the rigid modes have", free[:6])
		}
		near(t, "ω when free", 2*math.Pi*free[6], freeBeamRoot*freeBeamRoot, 1e-3)

		s := foil(3e-7).Modes(model.Frequency, 1)
		s.Clamp(s.Along(vec.V{}, across))
		near(t, "ω", 2*math.Pi*solve(t, s).Frequency, cantileverRoot*cantileverRoot, 1e-3)
	})
	const thickness = 5e-5
	s := steelParts(600, steelPart{0, 0, 1, 2e11, thickness})
	s.Modes(model.Buckling, 1).Traction(vec.V{X: -1})
	near(t, "the factor", solve(t, s).BucklingFactor, 7.837*build.Rigidity(2e11, 0, thickness), 1e-3)
}

// A mass m on a cantilever without any has ω² = 3EI/mL³.
func TestTinyDensity(t *testing.T) {
	for _, density := range []float64{0, 1e-12, 1e-20, 1e-30} {
		s := build.Grid{Shape: mesh.Quad9, U: 4, V: 1}.Mesh(build.Rectangle(1, 0.02))
		s.Isotropic(2e11, 0, 0.002).Density = density
		s.Clamp(s.On(build.X, 0))
		s.Masses = []model.PointMass{{Node: s.At(vec.V{X: 1, Y: 0.01})[0], Mass: 1}}
		r := solve(t, s.Modes(model.Frequency, 3))
		near(t, fmt.Sprint("ω with the density ", density), 2*math.Pi*r.frames[0].Frequency, math.Sqrt(3*0.02*build.Rigidity(2e11, 0, 0.002)), 1e-3)
	}
}

// Euler's cantilever buckles at π²EI/4L², however soon the reversed load would buckle a foil beside it.
func TestColumnBesideAFoilInTension(t *testing.T) {
	for _, foil := range []float64{1e-3, 2e-5, 2e-6} {
		s := steelParts(24, steelPart{0, 0, 1, 2e11, 0.01}, steelPart{0, 1, 1, 2e11, foil}).Modes(model.Buckling, 2)
		s.LineForce(s.Along(vec.V{X: 1}, vec.V{X: 1, Y: 0.1}), vec.V{X: -1000})
		s.LineForce(s.Along(vec.V{X: 1, Y: 1}, vec.V{X: 1, Y: 1.1}), vec.V{X: 1000})
		r := solve(t, s)
		near(t, fmt.Sprint("the factor beside a foil of ", foil), lastStep(r).BucklingFactors[0], math.Pi*math.Pi/4*build.Rigidity(2e11, 0, 0.01)/1000, 1e-3)
		if !r.warned("reversed load") || r.warned("negative ones") {
			t.Error(r.Warnings)
		}
	}
	s := steelParts(6, steelPart{0, 0, 1, 2e11, 2e-5}).Modes(model.Buckling, 1)
	s.LineForce(s.On(build.X, 1), vec.V{X: 1000})
	if r := solve(t, s); !(r.BucklingFactor < 0) || !r.warned("no positive factor") {
		t.Error("in tension alone:", r.BucklingFactor, r.Warnings)
	}
}

func TestLooseParts(t *testing.T) {
	parts := []steelPart{{0, 0, 1, 2e11, 0.002}}
	for i := range 30 {
		parts = append(parts, steelPart{1, float64(i + 1), 0.1, 2e11, 0.01})
	}
	s := steelParts(4, parts...).Modes(model.Frequency, 10)
	if got := lastStep(solve(t, s)).Frequencies; !slices.Equal(got, make([]float64, 10)) {
		t.Error("the rigid modes have", got)
	}
	s.Step().Modes = 1
	s.Step().MinFrequency = 1e-4
	near(t, "the first elastic frequency", solve(t, s).Frequency, solve(t, steelParts(4, parts[0]).Modes(model.Frequency, 1)).Frequency, 1e-6)
}

// beckColumn is a cantilever with EI = L² and EI/mL⁴ = 1, whose tip has a follower load and a dead one.
func beckColumn(follower, dead float64) *build.Shell {
	s := build.Grid{Shape: mesh.Quad9, U: 40, V: 1}.Mesh(build.Rectangle(10, 1))
	s.Isotropic(1.2e9, 0, 0.01).Density = 1
	s.Clamp(s.On(build.X, 0))
	tip := s.On(build.X, 10)
	s.Load(model.Load{Kind: model.EdgePressure, Edges: s.Edges(tip), Value: [3]float64{follower}})
	s.LineForce(tip, vec.V{X: -dead})
	return s
}

// Beck's frequency equation is p² + 2ω² + 2ω² cosh a cos b + pω sinh a sin b = 0, where a², b² = √(p²/4 + ω²) ∓ p/2.
// Its first two roots meet at p = 20.05 (Timoshenko and Gere, Theory of Elastic Stability, section 2.21).
func TestFrequenciesOfBecksColumn(t *testing.T) {
	for _, p := range []float64{0.5, 7, 15, 21} {
		s := beckColumn(p, 0)
		s.Then(model.Frequency).Preloaded = true
		r := solve(t, s.Modes(model.Frequency, 2))
		if flutters := p > 20.05; r.warned("flutters") != flutters || !flutters && len(r.Warnings) > 0 {
			t.Error(p, r.Warnings)
		} else if flutters {
			continue
		}
		equation := func(omega float64) float64 {
			root := math.Hypot(p/2, omega)
			a, b := math.Sqrt(root-p/2), math.Sqrt(root+p/2)
			return p*p + 2*omega*omega*(1+math.Cosh(a)*math.Cos(b)) + p*omega*math.Sinh(a)*math.Sin(b)
		}
		got := lastStep(r).Frequencies
		if len(got) != 2 {
			t.Fatalf("under a load of %g, the frequencies are %v", p, got)
		}
		for _, f := range got {
			if omega := 2 * math.Pi * f; !(equation(0.999*omega)*equation(1.001*omega) < 0) || omega > 23 || got[0] == got[1] {
				t.Errorf("under a load of %g, ω = %g is not one of the first two roots", p, omega)
			}
		}
	}
}

// Under a follower load F and a dead load D, a cantilever is in neutral equilibrium where cos √(F + D) = −F/D,
// in units of EI/L².
func TestBucklingUnderAPartlyFollowingLoad(t *testing.T) {
	for _, follower := range []float64{0.1, 0.4} {
		first := math.Acos(-follower / (1 - follower))
		got := lastStep(solve(t, beckColumn(follower, 1-follower).Modes(model.Buckling, 2))).BucklingFactors
		near(t, "the first factor", got[0], first*first, 1e-3)
		near(t, "the second factor", got[1], math.Pow(2*math.Pi-first, 2), 1e-3)
	}

	const dead = 3.0
	follower := 1.0
	for range 100 {
		follower = (follower - dead*math.Cos(math.Sqrt(follower+dead))) / 2
	}
	s := beckColumn(follower, 0)
	s.Then(model.Buckling).Preloaded = true
	s.Modes(model.Buckling, 1).LineForce(s.On(build.X, 10), vec.V{X: -1})
	near(t, "the factor on top of a follower load", solve(t, s).BucklingFactor, dead, 1e-3)
}

func TestPressureOnASoundShellGivesNoWarning(t *testing.T) {
	for _, angle := range []float64{1, 2 * math.Pi} { // a panel with two free edges, and a tube with one
		s := build.Grid{Shape: mesh.Quad4, U: 4, V: 20}.Mesh(build.Cylinder(1, 2, angle))
		s.Isotropic(2e11, 0.3, 0.01).Density = 7800
		s.Clamp(s.On(build.X, 0))
		if angle == 1 {
			s.Pin(s.On(build.X, 2))
		}
		s.Pressure(-1e3)
		s.Then(model.Frequency).Preloaded = true
		s.Then(model.Buckling).Preloaded = true
		s.Pressure(-1e3)
		if r := solve(t, s); r.warned("potential") {
			t.Error(angle, r.Warnings)
		}
	}
}

// A free ring buckles under an outer pressure of 3D/R³, which is 5.5e4 here, and under no inner one.
func TestPreloadOnAFreeShell(t *testing.T) {
	for _, pressure := range []float64{1e5, -1e5} {
		s := build.Grid{Shape: mesh.Quad4, U: 4, V: 16}.Mesh(build.Cylinder(1, 2, 2*math.Pi))
		s.Isotropic(2e11, 0.3, 0.01).Density = 7800
		s.Pressure(pressure)
		s.Then(model.Frequency).Preloaded = true
		if r := solve(t, s); r.warned("beyond a buckling load") != (pressure < 0) {
			t.Error(pressure, r.Warnings)
		}
	}
}

func TestUnitModes(t *testing.T) {
	var participation [][6]float64
	for _, unit := range []bool{false, true} {
		s := strip(mesh.Quad4, 6).Modes(model.Frequency, 1)
		s.Step().UnitModes = unit
		s.Then(model.Static).Imperfections = []model.Imperfection{{Step: 0, Mode: 1, Scale: 0.01}}
		r := solve(t, s)
		if largest := r.frames[0].deviation("displacement", 0); (math.Abs(largest-1) < 1e-12) != unit || math.IsNaN(largest) {
			t.Errorf("with UnitModes %v, the largest displacement is %g", unit, largest)
		}
		participation = append(participation, r.frames[0].Participation)
		tip := r.Mesh.Points[slices.Index(r.Frame.Nodes, s.At(vec.V{X: 10})[0])]
		near(t, "the imperfection", math.Abs(tip[2]), 0.01, 1e-6)
	}
	if participation[0] != participation[1] {
		t.Error("the participation factors differ:", participation)
	}
}

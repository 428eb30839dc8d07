package shell

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// yielding is a Law with ν = 0 in which each component yields by itself, with linear kinematic hardening.
// It remembers the plastic strains, which keep the volume.
type yielding struct {
	young, yield float64
	hardening    float64 // the slope after yield, over that before
	rupture      float64 // the most strain that it takes
}

func (yielding) HistorySize() int { return 3 }

func (l yielding) Respond(strain material.Plane, old, trial []float64) (state material.PointState, ok bool) {
	var stress [3]float64
	for i, e := range strain.Array() {
		if math.Abs(e) > l.rupture {
			return state, false
		}
		modulus := l.young * [3]float64{1, 1, 0.5}[i]
		var slope [3]float64
		slope[i] = modulus
		relative := modulus * (e - old[i]/(1-l.hardening)) // the elastic stress less the back stress
		const onSurface = 1e-9                             // of the yield stress: a point that has just flowed keeps the tangent of further flow
		if excess := math.Abs(relative) - l.yield; excess > -onSurface*l.yield {
			trial[i] += math.Copysign((1-l.hardening)*max(excess, 0)/modulus, relative)
			slope[i] *= l.hardening
		}
		stress[i] = modulus * (e - trial[i])
		state.Tangent[i] = material.PlaneOf(slope[:])
	}
	state.Stress = material.PlaneOf(stress[:])
	state.NormalStrain = -trial[0] - trial[1]
	return state, true
}

// obeying prepares a section whose material obeys a law, at nine points.
func obeying(law material.Law, given *model.Section) *material.Section {
	response := func(*model.Material) material.Response { return material.Layered(law, 9) }
	return material.NewAs(given, material.Behaviour{Name: "plastic", Response: response})
}

// The specimens yield at so small a strain that the closed forms need no geometric terms.
const (
	young, yieldStrain, hardening = 1000., 1e-8, 0.05
	yieldStress                   = young * yieldStrain
	thickness                     = 0.1
)

func metal() *material.Section {
	law := yielding{young: young, yield: yieldStress, hardening: hardening, rupture: 100 * yieldStrain}
	return obeying(law, &model.Section{Material: &model.Material{Name: "metal", Young: young}})
}

// specimen is a flat element of metal. All its states share one Work.
type specimen struct {
	Element
	work Work
}

func eachSpecimen(t *testing.T, test func(t *testing.T, s *specimen)) {
	t.Helper()
	for _, shape := range defaults().Shapes {
		f, err := defaults().New(shape, metal())
		if err != nil {
			t.Fatal(err)
		}
		s := &specimen{Element: Element{Formulation: f, Section: metal(), Deformed: true}}
		s.Inner = make([]float64, f.InnerSize())
		s.History = make([]float64, f.HistorySize(s.Section))
		for _, p := range basis.Nodes(shape) {
			up := vec.Axis(2)
			s.Nodes = append(s.Nodes, Node{X: vec.V{X: p.R, Y: p.S}, D: up, N: up, H: thickness, Depth: thickness, Axes: globalAxes, Rotations: 3})
		}
		t.Run(shape.String(), func(t *testing.T) { test(t, s) })
	}
}

// deform gives the specimen a uniform strain and curvature along x.
func (s *specimen) deform(strain, curvature float64) *Element {
	motion := func(x float64) innerState {
		return innerState{u: vec.V{X: strain * x, Z: -curvature * x * x / 2}, rotation: vec.Exp(vec.V{Y: curvature * x})}
	}
	for i := range s.Nodes {
		node := &s.Nodes[i]
		node.U = motion(node.X.X).u
		node.Turn = motion(node.X.X).rotation.Change(node.D)
	}
	s.setInner(motion(basis.Centre(s.Shape).R))
	return &s.Element
}

// observe returns what the specimen reports at its first node, at a strain and curvature.
func (s *specimen) observe(strain, curvature float64) Sample {
	s.work.Observe(s.deform(strain, curvature))
	results := make([]Nodal, 1)
	s.work.Report([]vec.Frame{vec.Polar(vec.Axis(0), vec.Axis(1))}, results)
	return results[0].Sample
}

func within(t *testing.T, what string, got, want, scale float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-4*scale) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// The bilinear curve gives the stress. Unloading is elastic, and yields again once the stress has fallen by 2Y.
func TestStretchLeavesAPermanentSet(t *testing.T) {
	const (
		strain = 5 * yieldStrain
		stress = yieldStress + hardening*young*(strain-yieldStrain)
		set    = strain - stress/young
		back   = stress - 2*yieldStress - hardening*young*(strain-2*yieldStrain)
	)
	eachSpecimen(t, func(t *testing.T, s *specimen) {
		within(t, "the stress under load", s.observe(strain, 0).N.XX/thickness, stress, yieldStress)
		s.work.Commit(s.deform(strain, 0))
		within(t, "the stress once committed", s.observe(strain, 0).N.XX/thickness, stress, yieldStress)
		within(t, "the stress at the permanent set", s.observe(set, 0).N.XX/thickness, 0, yieldStress)
		within(t, "the thinning there", s.observe(set, 0).ThicknessChange, -set, yieldStrain)
		within(t, "the stress at the first length", s.observe(0, 0).N.XX/thickness, back, yieldStress)
	})
}

// Without hardening M = Mp(1 − (κy/κ)²/3), by integrating the stress, and hardening mixes that with the elastic couple.
// At κ = 2κy the elastic core ends at a point of Simpson's rule, which is then exact.
func TestBendingSpringsBack(t *testing.T) {
	const (
		curvature = 4 * yieldStrain / thickness
		stiffness = young * thickness * thickness * thickness / 12
		plastic   = yieldStress * thickness * thickness / 4
		couple    = (1-hardening)*plastic*11/12 + hardening*stiffness*curvature
		top       = (1 + hardening) * yieldStress
	)
	eachSpecimen(t, func(t *testing.T, s *specimen) {
		loaded := s.observe(0, curvature)
		within(t, "the couple", loaded.M.XX, couple, plastic)
		within(t, "the stress at the bottom", loaded.Face(0, thickness).XX, -top, yieldStress)
		within(t, "the stress at the top", loaded.Face(1, thickness).XX, top, yieldStress)

		s.work.Commit(s.deform(0, curvature))
		released := s.observe(0, curvature-couple/stiffness)
		within(t, "the couple after spring-back", released.M.XX, 0, plastic)
		within(t, "the residual stress at the top", released.Face(1, thickness).XX, top-6*couple/(thickness*thickness), yieldStress)
	})
}

func TestOnlyCommitLeavesATrace(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, s *specimen) {
		outer := 6 * len(s.Nodes)
		s.Condensed = make([]float64, s.CondensedSize(outer))
		s.Stress = make([]float64, s.StressSize())
		s.work.Commit(s.deform(3*yieldStrain, 0))
		history, before := slices.Clone(s.History), s.observe(2*yieldStrain, 0)

		far := s.deform(20*yieldStrain, 0)
		s.work.Tangent(far)
		s.work.Perturb(far, make([]float64, outer+2))
		s.work.Force()
		s.work.Advance()
		s.observe(20*yieldStrain, 0)
		clear(s.Condensed)
		if after := s.observe(2*yieldStrain, 0); after != before || !slices.Equal(s.History, history) {
			t.Errorf("the force was %g, and is %g", before.N.XX, after.N.XX)
		}

		s.work.Commit(s.deform(3*yieldStrain, 0)) // of its own state, not of the last that was evaluated
		within(t, "the force after a second commit", s.observe(2*yieldStrain, 0).N.XX, before.N.XX, yieldStress*thickness)

		s.History = nil
		for range 2 {
			within(t, "the stress without a history", s.observe(yieldStrain/2, 0).N.XX/thickness, yieldStress/2, yieldStress)
			s.work.Commit(s.deform(20*yieldStrain, 0))
		}
	})
}

// Under an uneven strain, a point that read another's history would find another stress.
func TestEachPointKeepsItsOwnHistory(t *testing.T) {
	e, random := curvedElement(quad4(), sections()["yielding"])
	e.History = make([]float64, e.HistorySize(e.Section))
	for i := range e.Nodes {
		e.Nodes[i].U = random(0.2)
	}
	var w Work
	w.Observe(e)
	before := slices.Clone(w.StressAlong())
	w.Commit(e)
	if slices.Max(e.History) == 0 {
		t.Fatal("nothing has yielded")
	}
	w.Observe(e)
	for i, got := range w.StressAlong() {
		within(t, "a stress once committed", got, before[i], 1e-6*slices.Max(before))
	}
}

func TestALawMayRefuseAStrain(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, s *specimen) {
		broken := [2]float64{80 * yieldStrain, 60 * yieldStrain / thickness} // only near the top
		if got := s.observe(broken[0], broken[1]).N.XX; s.work.Flaw() != Overstrained || !math.IsNaN(got) {
			t.Errorf("the flaw is %v, and the force %g", s.work.Flaw(), got)
		}
		s.work.Commit(s.deform(broken[0], broken[1]))
		if s.work.Flaw() != Overstrained || slices.Max(s.History) != 0 {
			t.Errorf("Commit found the flaw %v, and stored %g", s.work.Flaw(), slices.Max(s.History))
		}
		s.observe(broken[0], 0)
		if s.work.Flaw() != Sound {
			t.Errorf("the flaw of a lesser strain is %v", s.work.Flaw())
		}
	})
}

// A formulation either evaluates the section's law, or names what it cannot take.
func TestNoFormulationIgnoresALaw(t *testing.T) {
	for _, family := range Catalogue() {
		f, err := family.New(family.Shapes[0], metal())
		if err != nil {
			if !strings.Contains(err.Error(), `"metal", which is plastic`) {
				t.Errorf("%s: the error is %v", family.Name, err)
			}
		} else if _, ok := f.theory.(*assumedStrain); !ok {
			t.Errorf("%s takes a law that it does not evaluate", family.Name)
		}
	}
}

// orthotropic is Hooke's law as a Law.
type orthotropic model.Lamina

func (orthotropic) HistorySize() int { return 0 }

func (l orthotropic) Respond(strain material.Plane, _, _ []float64) (state material.PointState, ok bool) {
	s := 1 / (1 - l.Nu12*l.Nu12*l.E2/l.E1)
	q := [3]material.Plane{{XX: s * l.E1, YY: s * l.Nu12 * l.E2}, {XX: s * l.Nu12 * l.E2, YY: s * l.E2}, {XY: l.G12}}
	stress := material.Plane{XX: q[0].Dot(strain), YY: q[1].Dot(strain), XY: q[2].Dot(strain)}
	return material.PointState{Stress: stress, Tangent: q, NormalStrain: -l.Nu13*stress.XX/l.E1 - l.Nu23*stress.YY/l.E2}, true
}

// The two differ only in their rules for the hyperbola, on a wall that is curved, offset, turned, heated and squeezed.
func TestASummedLawIsTheIntegratedStiffness(t *testing.T) {
	lamina := model.Lamina{E1: 200, E2: 20, E3: 20, Nu12: 0.3, Nu13: 0.3, Nu23: 0.4, G12: 10, G13: 10, G23: 7}
	ply := model.Ply{Material: &model.Material{Lamina: &lamina, Expansion: [3]float64{0.001, 0.02, 0.02}}, Thickness: 1, Angle: 20}
	given := &model.Section{Offset: 0.4, Plies: []model.Ply{ply}}
	e, random := curvedElement(quad4(), nil)
	e.Loads = []Load{{Load: &model.Load{Kind: model.Pressure, Value: [3]float64{0.1}, On: model.TopFace}, Factor: 1, Rate: 0.5}}
	for i := range e.Nodes {
		node := &e.Nodes[i]
		node.U = random(0.02)
		node.rotate(vec.Exp(random(0.2)))
		node.Heat = material.Heat{Value: 1, Gradient: 3}
		node.HeatRate = material.Heat{Value: 2, Gradient: -1}
	}

	var tangents [2]dense.Matrix
	var results [2][1]Nodal
	for i, section := range []*material.Section{material.New(given), obeying(orthotropic(lamina), given)} {
		e.Section = section
		tangents[i], _ = new(Work).Tangent(e)
		var w Work
		w.Observe(e)
		w.Report([]vec.Frame{vec.Polar(e.Nodes[0].N.Triad())}, results[i][:])
	}
	k := tangents[0]
	for i := range k.Rows {
		for j, want := range k.Row(i) {
			within(t, "an entry of the tangent", tangents[1].At(i, j), want, 0.01*largest(k, k.Cols))
		}
	}
	got, want := &results[1][0], &results[0][0]
	within(t, "the thickness change", got.ThicknessChange, want.ThicknessChange, math.Abs(want.ThicknessChange))
	for face := range 2 {
		stress := want.Face(face, thickness)
		miss := got.Face(face, thickness).Plus(-1, stress)
		within(t, "the error of a face's stress", math.Sqrt(miss.Dot(miss)), 0, math.Sqrt(stress.Dot(stress)))
	}
}

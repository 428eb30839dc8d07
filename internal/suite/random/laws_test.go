package random_test

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/random"
	"github.com/lamina/lamina/internal/vec"
)

// linear names the quantities that are in proportion to a linear step's loads.
var linear = []string{"displacement", "reaction", "stress", "rotation"}

// loadCase returns a linear step with all that acts at the end of one of the specimen's steps, times a factor.
func (t *trial) loadCase(i int, factor float64) model.Step {
	from := &t.InPlace.Steps[i]
	period := from.Duration()
	s := model.Step{Kind: model.Static, Loads: random.FinalLoads(from, factor, model.Ramp)}
	for _, support := range from.Supports {
		random.ScaleSupport(&support, factor*support.Amplitude.At(period, period))
		support.Amplitude = model.Amplitude{}
		s.Supports = append(s.Supports, support)
	}
	for _, heat := range from.Temperatures {
		end := factor * heat.Amplitude.At(period, period)
		random.ScaleTemperature(&heat, end, end)
		heat.Amplitude = model.Amplitude{}
		s.Temperatures = append(s.Temperatures, heat)
	}
	return s
}

// loadedStep picks a step of the specimen in place that has loads.
func (t *trial) loadedStep() int {
	return t.pickStep(model.Static, model.Nonlinear, model.ArcLength, model.Buckling) - (len(t.Model.Steps) - len(t.InPlace.Steps))
}

// structure returns the specimen in place, without steps and free of strain at a temperature of 0.
func (t *trial) structure() *model.Model {
	m := random.Clone(t.InPlace)
	m.Steps, m.InitialTemperatures = nil, nil
	return m
}

// freeBody is structure without the constraints that resist a rigid motion, and so exert a force or moment from outside.
func (t *trial) freeBody() *model.Model {
	m := t.structure()
	m.Equations = nil
	m.Links = slices.DeleteFunc(m.Links, random.FixedAxes)
	return m
}

func (t *trial) anySupports() []model.Support {
	return resting(&t.InPlace.Steps[t.IntN(len(t.InPlace.Steps))])
}

func (t *trial) needNonlinear() {
	if t.Has("vu-quoc", "zhong") {
		t.leaveOut("its element is linear")
	}
}

func nonlinear(s model.Step, increments float64) model.Step {
	s.Kind, s.Increments = model.Nonlinear, model.Increments{First: 1 / increments, Fixed: true}
	return s
}

// superposition parts a step's loads from its temperatures and prescribed motions.
func superposition(t *trial) gap {
	i := t.loadedStep()
	a, b, sum := t.loadCase(i, 1), t.loadCase(i, 1), t.loadCase(i, 1)
	a.Supports, a.Temperatures = resting(&a), nil
	b.Loads = t.pointLoads(1)
	sum.Loads = append(random.FinalLoads(&a, -2, model.Ramp), b.Loads...)
	got := t.solveSteps(t.structure(), a, b, sum).outcomes()
	return differ(got[2:], []outcome{got[1].plus(-2, got[0]).only(linear...)})
}

// work returns that of constant forces and moments at nodes on a frame's small displacements.
func work(loads []model.Load, f *model.Frame) (sum float64) {
	for _, l := range loads {
		sum += vec.Of(l.Value).Dot(atNode(f, map[model.LoadKind]string{model.Force: "displacement", model.Moment: "rotation"}[l.Kind], l.Nodes[0]))
	}
	return sum
}

// reciprocity is Betti's theorem: each set of loads does the same work on the other's displacements.
func reciprocity(t *trial) (g gap) {
	supports, a, b := t.anySupports(), t.pointLoads(1), t.pointLoads(1)
	a[1].Nodes = b[1].Nodes // where no moment acts, the rotation about the normal is only an estimate
	r := t.solveSteps(t.structure(), model.Step{Supports: supports, Loads: a}, model.Step{Supports: supports, Loads: b})
	ab, ba := work(a, r.end(1)), work(b, r.end(0))
	if ab != ba {
		g.widen(math.Abs(ab-ba)/math.Sqrt(work(a, r.end(0))*work(b, r.end(1))), "the work, %g for %g,", ab, ba)
	}
	return g
}

// balance sums the loads and reactions, and their moments, in a linear step and a nonlinear one.
func balance(t *trial) (g gap) {
	steps := []model.Step{{Supports: t.anySupports(), Loads: t.pointLoads(1)}}
	if !t.Has("vu-quoc", "zhong") {
		steps = append(steps, nonlinear(steps[0], 1))
	}
	r := t.solveSteps(t.freeBody(), steps...)
	for i := range steps {
		f := r.end(i)
		var force, moment vec.V
		add := func(point int, load, couple vec.V) {
			x := vec.Of(f.Mesh.Points[point]).Plus(float64(i), vector(f, "displacement", point))
			force, moment = force.Add(load), moment.Add(couple).Add(x.Cross(load))
		}
		size := t.Force
		for point := range f.Mesh.Points {
			add(point, vector(f, "reaction_force", point), vector(f, "reaction_moment", point))
			size = max(size, vector(f, "reaction_force", point).Norm())
		}
		loads := steps[i].Loads
		add(slices.Index(f.Nodes, loads[0].Nodes[0]), vec.Of(loads[0].Value), vec.Of(loads[1].Value))
		g.widen(force.Norm()/size, "the sum of forces in the %v step", f.Kind)
		g.widen(moment.Norm()/size, "the sum of moments in the %v step", f.Kind)
	}
	return g
}

// rigidTurn turns the model by 1.2 radians, which strains nothing and leaves its frequencies.
func rigidTurn(t *trial) gap {
	t.needNonlinear()
	m := t.freeBody()
	hub := random.Mount(m, t.Root, vec.Of(m.Mesh.Points[t.Root[0]]).Add(random.Direction(t.Rand)))
	modes := model.Step{Kind: model.Frequency, Modes: 3, Preloaded: true, Supports: random.Clamp([]int{hub}, nil)}
	got := t.solveSteps(m, modes, random.TurnStep(hub, random.Direction(t.Rand).Scale(1.2)), modes).outcomes()
	g := differ(got[2:], got[:1])
	const usualStress = 200
	g.widen(got[1].largest("von Mises stress")/usualStress, "the stress after the turn")
	return g
}

// rigidModes finds six modes without stiffness in a free body, and no seventh.
func rigidModes(t *trial) (g gap) {
	f := t.solveSteps(t.freeBody(), model.Step{Kind: model.Frequency, Modes: 8}).Steps[0].Frequencies
	if len(f) != 8 || !(f[6] > 0.01*f[7]) {
		t.failf("the frequencies of the free body are %.3g", f)
	}
	g.widen(f[5]/f[7], "the sixth of the frequencies %.3g", f)
	return g
}

// smallLoad compares a linear step with a nonlinear one under a hundred-thousandth of the load.
func smallLoad(t *trial) gap {
	t.needNonlinear()
	s := t.loadCase(t.loadedStep(), 1e-5)
	got, want := t.solveSteps(t.structure(), nonlinear(s, 1)), t.solveSteps(t.structure(), s)
	return differ(got.outcomes(), []outcome{want.outcomes()[0].only("displacement", "reaction", "stress")})
}

// perturbation compares one with central differences of the nonlinear path, under a five-hundredth of any step's loads.
func perturbation(t *trial) gap {
	i := t.pickStep(model.Nonlinear)
	from := t.pickStep(model.Static, model.Nonlinear, model.ArcLength, model.Buckling)
	last := &t.Model.Steps[i]
	more := random.FinalLoads(&t.Model.Steps[from], 0.002, model.Hold)
	less := random.FinalLoads(&t.Model.Steps[from], -0.002, model.Hold)
	small := model.Step{Kind: model.Static, Perturbation: true, Preloaded: true, Supports: resting(last), Loads: more}
	got := t.needStable(t.solve(inserted(upTo(t.Model, i), i+1, small, holding(last, more...), holding(last, less...)))).outcomes()
	slope := got[i+2].plus(-1, got[i+3]).times(0.5)
	if t.Has("held-rotation") { // the preload's reaction moment there turns with the director, which a perturbation step does not report
		return differ(got[i+1:], []outcome{slope.only("displacement")})
	}
	return differ(got[i+1:], []outcome{slope.only("displacement", "reaction")})
}

// buckledFrequency checks that the lowest frequency vanishes within 1% of the buckling load, under a linear preload.
func buckledFrequency(t *trial) gap {
	t.needNonlinear()
	if t.Has("free-to-slide") {
		t.leaveOut("its lowest frequency is zero from the start")
	}
	i := t.loadedStep()
	conservative := func(factor float64) model.Step {
		s := t.loadCase(i, factor)
		s.Loads = slices.DeleteFunc(s.Loads, func(l model.Load) bool {
			return l.Follower || l.Kind.AlwaysFollows() || l.Kind == model.Moment || l.Kind == model.LineMoment
		})
		s.Loads = append(s.Loads, model.Load{Nodes: t.Free, Value: vec.V{X: factor * t.Force / 10}.Array()})
		return s
	}
	buckling := conservative(1)
	buckling.Kind, buckling.Modes = model.Buckling, 1
	found := t.solveSteps(t.structure(), buckling)
	if slices.ContainsFunc(found.Warnings, noPotential.MatchString) && t.sumsRotations() {
		t.leaveOut("a constraint exerts a moment about a fixed axis, so it may flutter")
	}
	factor := found.Steps[0].BucklingFactors[0]
	modes := model.Step{Kind: model.Frequency, Modes: 1, Preloaded: true, Supports: resting(&buckling)}
	margin := 0.01
	if hasShape(t.Model, mesh.Quad8) {
		margin = 0.1 // a buckling mode moves its inner node only as a static load would, so a short wave comes late
	}
	r := t.solveSteps(t.structure(), conservative((1-margin)*factor), modes, conservative(1.01*factor), modes)
	if below, above := r.Steps[1].Frequencies[0], r.Steps[3].Frequencies[0]; !(below > 0 && above == 0) {
		t.failf("the lowest frequency is %g just below the buckling factor %g, and %g just above", below, factor, above)
	}
	return gap{}
}

// evenHeat warms a shell of one material that is free to grow, which leaves it without stress.
func evenHeat(t *trial) (g gap) {
	const young, expansion, warmth = 1e5, 1e-5, 10
	if t.Has("tied-doubler") {
		t.leaveOut("a tie bridges a gap, which does not grow")
	}
	m := t.freeBody()
	m.Links, m.Masses, m.Probes = nil, nil, nil
	material := &model.Material{Young: young, Poisson: 0.3, Expansion: [3]float64{expansion, expansion, expansion}}
	for i := range m.Sections {
		s := &m.Sections[i]
		for k := range s.Plies {
			s.Plies[k].Material = material
		}
		if s.Plies == nil {
			s.Material, s.ABD = material, nil
		}
	}
	nodes := make([]int, len(m.Mesh.Points))
	for n := range nodes {
		nodes[n] = n
	}
	// Three corners of a face are held in three, two and one directions.
	corners := m.Mesh.Cells[0].Nodes
	from := func(k int) [3]float64 {
		return vec.Of(m.Mesh.Points[corners[k]]).Sub(vec.Of(m.Mesh.Points[corners[0]])).Array()
	}
	step := model.Step{Temperatures: []model.Temperature{{Nodes: nodes, Value: warmth}}}
	for k := range 3 {
		axes := &model.Axes{A: from(1), B: from(2)}
		step.Supports = append(step.Supports, model.Support{Nodes: corners[:k+1], Dof: model.UX + model.Dof(k), Axes: axes})
	}
	g.widen(t.solveSteps(m, step).outcomes()[0].largest("von Mises stress")/(young*expansion*warmth), "the stress over EαT")
	return g
}

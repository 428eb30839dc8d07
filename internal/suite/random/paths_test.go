package random_test

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/random"
)

// inserted returns a model with more steps before one of its own, or after the last.
func inserted(m *model.Model, at int, steps ...model.Step) *model.Model {
	m = random.Clone(m)
	m.Steps = slices.Insert(m.Steps, at, steps...)
	m = random.Clone(m)
	for _, s := range m.Steps {
		for k := range s.Imperfections {
			if i := &s.Imperfections[k]; i.Step >= at {
				i.Step += len(steps)
			}
		}
	}
	return m
}

// upTo returns a model without the steps after one.
func upTo(m *model.Model, last int) *model.Model {
	m = random.Clone(m)
	m.Steps = m.Steps[:last+1]
	return m
}

// pickStep returns one of the specimen's steps of some kinds, but not its large turn.
func (t *trial) pickStep(kinds ...model.Kind) int {
	for _, i := range t.Perm(len(t.Model.Steps)) {
		if s := &t.Model.Steps[i]; slices.Contains(kinds, s.Kind) && s.Name != "turn" {
			return i
		}
	}
	t.leaveOut("it has no such step")
	return 0
}

// resting returns a step's supports without their values, which in a general step takes them to zero.
func resting(s *model.Step) (supports []model.Support) {
	for _, support := range s.Supports {
		supports = append(supports, model.Support{Nodes: support.Nodes, Dof: support.Dof, Axes: support.Axes})
	}
	return supports
}

// holding returns a nonlinear step that keeps all that acts at the end of another, and adds some loads.
func holding(s *model.Step, loads ...model.Load) model.Step {
	next := model.Step{Kind: model.Nonlinear, Increments: model.Increments{First: 1}, Supports: resting(s)}
	for i := range next.Supports {
		next.Supports[i].Amplitude.Curve = model.Hold
	}
	next.Loads = append(random.FinalLoads(s, 1, model.Hold), loads...)
	for _, heat := range s.Temperatures {
		end := heat.Amplitude.At(s.Duration(), s.Duration())
		heat.Amplitude = model.Amplitude{Curve: model.Table, Times: []float64{0}, Values: []float64{end}}
		next.Temperatures = append(next.Temperatures, heat)
	}
	return next
}

// pointLoads returns a force and a moment at corners of the sheet, of some part of the usual size.
// On a model that can slide, the force is along no direction that its root leaves free.
func (t *trial) pointLoads(part float64) []model.Load {
	corner := func() []int { return []int{t.Free[t.IntN(len(t.Free))]} }
	return []model.Load{
		{Kind: model.Force, Nodes: corner(), Value: random.Direction(t.Rand).Reject(t.Slide).Scale(part * t.Force).Array()},
		{Kind: model.Moment, Nodes: corner(), Value: random.Direction(t.Rand).Scale(part * t.Force / 4).Array()},
	}
}

// perturbationSteps puts a perturbation and a frequency step among the steps, which must not notice.
func perturbationSteps(t *trial) gap {
	base, at := t.needStable(t.base()), t.IntN(len(t.Model.Steps))
	supports, preloaded := resting(&t.Model.Steps[at]), !t.Has("vu-quoc", "zhong")
	m := inserted(t.Model, at,
		model.Step{Kind: model.Static, Perturbation: true, Preloaded: preloaded, Supports: supports, Loads: t.pointLoads(1)},
		model.Step{Kind: model.Frequency, Modes: 1, Preloaded: preloaded, Supports: supports})
	return differ(slices.Delete(t.solve(m).outcomes(), at, at+2), base.outcomes())
}

// splitStep stops half way to the loads of a nonlinear step, and then goes on.
func splitStep(t *trial) gap {
	base, i := t.needStable(t.base()), t.pickStep(model.Nonlinear)
	whole := &t.Model.Steps[i]
	half := *whole
	half.Loads = random.FinalLoads(whole, 0.5, model.Ramp)
	for _, l := range whole.Loads {
		start := model.Step{Loads: []model.Load{l}}
		start.Loads[0].Amplitude = model.Amplitude{}
		half.Loads = append(half.Loads, random.FinalLoads(&start, l.Amplitude.At(0, whole.Duration()), model.Fade)...)
	}
	m := inserted(t.Model, i, half)
	m.Steps[i+1].Loads = append(random.FinalLoads(&half, 1, model.Fade), random.FinalLoads(whole, 1, model.Ramp)...)
	m.Steps[i+1].Imperfections = nil
	return t.byPath(differ(slices.Delete(t.needStable(t.solve(m)).outcomes(), i, i+1), base.outcomes()))
}

// sumsRotations reports whether a constraint holds a sum of the increments of a rotation. A support of one or two rotations
// does, and so does an equation or an equal link between components of them.
func (t *trial) sumsRotations() bool {
	turns := func(dof model.Dof) bool { return dof >= model.RX }
	inEquation := func(e model.Equation) bool {
		return slices.ContainsFunc(e.Terms, func(term model.Term) bool { return turns(term.Dof) })
	}
	inLink := func(l model.Link) bool {
		return l.Kind == model.Equal && (l.Dofs == nil && l.Axes != nil || slices.ContainsFunc(l.Dofs, turns))
	}
	return t.Has("held-rotation") || slices.ContainsFunc(t.Model.Equations, inEquation) || slices.ContainsFunc(t.Model.Links, inLink)
}

// byPath allows more to a model whose state rightly depends on its path. Rotations do not commute, so the sum of their
// increments differs between paths by a part of the angle itself.
func (t *trial) byPath(g gap) gap {
	if t.sumsRotations() {
		g.allowed = 0.05
	}
	return g
}

// idleStep follows a nonlinear step with one that changes nothing.
func idleStep(t *trial) gap {
	base, i := t.needStable(t.base()), t.pickStep(model.Nonlinear)
	got := t.solve(inserted(t.Model, i+1, holding(&t.Model.Steps[i]))).outcomes()
	want := base.outcomes()
	return differ(got, slices.Insert(want, i+1, want[i]))
}

// arcLength swaps load control and arc-length control.
func arcLength(t *trial) gap {
	base, i := t.needStable(t.base()), t.pickStep(model.Nonlinear, model.ArcLength)
	m := upTo(t.Model, i)
	s := &m.Steps[i]
	if base.end(i).LoadFactor != 1 && s.Stop.Dof != 0 {
		t.leaveOut("it stops at a displacement")
	}
	s.Increments, s.TimePoints = model.Increments{First: s.Duration() / 2}, nil
	if s.Kind == model.ArcLength {
		s.Kind, s.Stop = model.Nonlinear, model.Stop{}
	} else {
		s.Kind, s.Stop = model.ArcLength, model.Stop{LoadFactor: 1}
	}
	if s.Kind == model.ArcLength && t.Has("timed-loads", "timed-supports", "timed-temperature") {
		t.leaveOut("an arc cannot follow a table")
	}
	// The stresses are left out, since the steps that were cut off may have had a line across which they are not averaged.
	want := base.outcomes()[i].only("load factor", "displacement", "director", "reaction")
	return t.byPath(differ(t.needStable(t.solve(m)).outcomes()[i:], []outcome{want}))
}

// increments takes eight to a step that took a few.
func increments(t *trial) gap {
	base, i := t.needStable(t.base()), t.pickStep(model.Nonlinear)
	m := random.Clone(t.Model)
	m.Steps[i].Increments = model.Increments{First: m.Steps[i].Duration() / 8, Fixed: true}
	return t.byPath(differ(t.needStable(t.solve(m)).outcomes(), base.outcomes()))
}

// unloading takes away all that acts, after which an elastic shell is as it began.
func unloading(t *trial) gap {
	i := t.pickStep(model.Nonlinear) - (len(t.Model.Steps) - len(t.InPlace.Steps))
	last := &t.InPlace.Steps[i]
	rest := model.Step{Kind: model.Nonlinear, Increments: model.Increments{First: 1}, Supports: resting(last)}
	rest.Loads = random.FinalLoads(last, 1, model.Fade)
	got := t.needStable(t.solve(inserted(upTo(t.InPlace, i), i+1, rest))).outcomes()
	peak := got[i].only("displacement", "reaction", "stress")
	return t.byPath(differ([]outcome{peak.plus(1, got[i+1])}, []outcome{peak}))
}

package casefile

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/model"
)

func (r *reader) readSteps(root *table) {
	root.needTable("step", `kind = "static", and its loads as [[step.load]] below it`)
	h := history{initial: r.readTemperatures(root, "initial_temperature"), global: r.readSupports(root)}
	r.model.InitialTemperatures = complete(nil, h.initial)
	root.each("step", func(t *table) {
		s := r.readProcedure(t)
		own := actions{r.readSupports(t), r.readLoads(t), r.readTemperatures(t, "temperature")}
		t.each("imperfection", func(t *table) { s.Imperfections = append(s.Imperfections, r.readImperfection(t)) })
		if s.General() {
			h.general(t, &s, own)
		} else {
			h.perturbation(r, t, &s, own)
		}
		r.model.Steps = append(r.model.Steps, s)
	})
}

// readProcedure reads a step's kind and controls.
func (r *reader) readProcedure(t *table) model.Step {
	var kinds []string
	for _, k := range model.Kinds() {
		kinds = append(kinds, k.String())
	}
	kind := t.choice("kind", kinds...)
	s := model.Step{
		Name: t.text("name"), Kind: model.Kinds()[max(kind, 0)], Origin: t.origin(),
		Perturbation: t.flag("perturbation", false), Period: t.positive("period"),
		Modes: t.count("modes"), MinFrequency: t.nonNegative("min_frequency"), MaxFrequency: t.positive("max_frequency"),
		UnitModes: t.choice("normalize", "mass", "displacement") == 1,
	}
	if s.MaxFrequency > 0 && s.MinFrequency >= s.MaxFrequency {
		t.errorf("max_frequency", "max_frequency is not above min_frequency; give a range")
	}
	if s.Name != "" && slices.ContainsFunc(r.model.Steps, func(e model.Step) bool { return e.Name == s.Name }) {
		t.errorf("name", "an earlier step is called %q too; give each its own name", s.Name)
	}
	readTimePoints(t, &s)
	readIncrements(t, &s)
	if s.Kind == model.ArcLength && !t.has("stop") {
		s.Stop.LoadFactor = 1
	}
	t.one("stop", func(t *table) { r.readStop(t, &s) })

	only := func(applies bool, keys ...string) {
		if t.has(keys...) && !applies && kind >= 0 {
			t.refuse("does not apply to a "+s.Kind.String()+" step; remove it or change the kind", keys...)
		}
	}
	only(s.Kind == model.Static, "perturbation")
	only(s.Incremental(), "increments")
	only(s.Kind == model.Nonlinear, "time_points")
	only(s.Kind == model.ArcLength, "stop")
	only(s.Kind.Modal(), "modes")
	only(s.Kind == model.Frequency, "min_frequency", "max_frequency", "normalize")
	only(!s.General(), "preload")
	if s.Kind == model.Frequency {
		t.refuse("has no effect in a frequency step; put it in a static or nonlinear step before this one, as a preload", "load", "temperature", "keep")
	}
	return s
}

// readTimePoints reads the times at which an increment must end.
func readTimePoints(t *table, s *model.Step) {
	const key = "time_points"
	s.TimePoints = t.constants(key, t.list(key))
	before, period := 0.0, s.Duration()
	for _, time := range s.TimePoints {
		if (time <= before || time > period) && !t.failed(key) {
			t.errorf(key, "%s has %g after %g; the times must rise from the step's start to its period, %g", key, time, before, period)
		}
		before = time
	}
}

// readIncrements reads a number of equal increments, or a table of their bounds.
func readIncrements(t *table, s *model.Step) {
	if _, isTable := t.values["increments"].(map[string]any); !isTable {
		if n := t.count("increments"); n > 0 {
			s.Increments.First = s.Duration() / float64(n)
			if s.Kind == model.Nonlinear {
				s.Increments.Fixed, s.Increments.Limit = true, n+len(s.TimePoints)
			} else {
				s.Increments.Max = s.Increments.First
			}
		}
		return
	}
	t.one("increments", func(t *table) {
		i := model.Increments{
			First: t.positive("first"), Min: t.positive("min"), Max: t.positive("max"),
			Fixed: t.flag("fixed", false), Limit: t.count("limit"),
		}
		if i.Fixed {
			t.need("first")
		}
		if sizes := slices.DeleteFunc([]float64{i.Min, i.First, i.Max}, func(v float64) bool { return v == 0 }); !slices.IsSorted(sizes) {
			t.errorf("", "the sizes of the increments are out of order; give min ≤ first ≤ max")
		}
		s.Increments = i
	})
}

// readStop reads what ends an arc-length step.
func (r *reader) readStop(t *table, s *model.Step) {
	names := dofNames(model.RZ)
	t.need(append([]string{"load_factor", "increments"}, names...)...)
	nonzero := func(key string) float64 {
		return t.bounded(key, func(v float64) bool { return v != 0 }, "the step starts there, so give another value")
	}
	s.Stop.LoadFactor = nonzero("load_factor")
	if n := t.count("increments"); n > 0 {
		s.Increments.Limit = min(n, cmp.Or(s.Increments.Limit, n))
	}
	key := t.oneOf(names...)
	if key == "" {
		t.refuse("needs a displacement to stop at, such as uz = -30; add one or remove this", "group", "at", "nodes", "axes")
		return
	}
	s.Stop.Dof = model.Dof(slices.Index(names, key) + 1)
	s.Stop.Value = t.number(key)
	s.Stop.Axes = t.axes()
	s.Stop.Node, _ = r.single(t, "group", r.attached(t, r.nodes(t), false))
}

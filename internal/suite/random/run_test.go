package random_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/random"
	"github.com/lamina/lamina/internal/vec"
)

// run is a solved model.
type run struct {
	*fem.Summary
	model         *model.Model
	states, modes [][]*model.Frame // of each step
}

func solve(m *model.Model) (r *run, err error) {
	r = &run{model: m, states: make([][]*model.Frame, len(m.Steps)), modes: make([][]*model.Frame, len(m.Steps))}
	defer func() {
		if p := recover(); p != nil {
			r.Summary, err = &fem.Summary{}, fmt.Errorf("panic: %v\n%s", p, debug.Stack())
		}
	}()
	// A run that does not end must still name its seed.
	const mostPhases, longest = 5000, 3 * time.Minute // each is over ten times what any sound run takes
	ctx, stop := context.WithTimeout(context.Background(), longest)
	defer stop()
	phases := 0
	count := func(p fem.Progress) {
		if p.Fraction == 0 {
			phases++
		}
		if phases > mostPhases {
			stop()
		}
	}
	r.Summary, err = fem.Solve(ctx, m, fem.Options{Threads: 1, Strains: true, Progress: count}, func(f *model.Frame) error {
		if f.Mode == 0 {
			r.states[f.Step] = append(r.states[f.Step], f)
		} else {
			r.modes[f.Step] = append(r.modes[f.Step], f)
		}
		return nil
	})
	if ctx.Err() != nil {
		err = fmt.Errorf("the run was stopped in step %d, after %d phases of work", len(r.Steps), phases)
	}
	return r, err
}

// base returns the run of the specimen itself.
func (t *trial) base() *run {
	r, err := t.baseRun()
	if err != nil {
		t.leaveOut("the model itself does not solve") // which the first relation reports
	}
	return r
}

func (t *trial) solve(m *model.Model) *run {
	r, err := solve(m)
	t.mustSolve(r, err)
	return r
}

// solveSteps solves a structure under other steps.
func (t *trial) solveSteps(m *model.Model, steps ...model.Step) *run {
	other := *m
	other.Steps = steps
	return t.solve(&other)
}

// end returns the last state of a step.
func (r *run) end(step int) *model.Frame { return r.states[step][len(r.states[step])-1] }

func field(f *model.Frame, name string) *mesh.Field { return f.Mesh.Field(name, mesh.OnNodes) }

func vector(f *model.Frame, name string, point int) vec.V {
	return vec.Of([3]float64(field(f, name).Row(point)))
}

// atNode returns a vector field at one of the model's nodes.
func atNode(f *model.Frame, name string, node int) vec.V {
	return vector(f, name, slices.Index(f.Nodes, node))
}

// place is a row of a quantity. It goes by ids, which outlast renumbering and decks.
type place struct{ node, cell, part int }

// outcome is what a step found, by quantity and place.
type outcome map[string]map[place]vec.V

func (o outcome) add(quantity string, at place, v vec.V) {
	if o[quantity] == nil {
		o[quantity] = map[place]vec.V{}
	}
	o[quantity][at] = o[quantity][at].Add(v)
}

// plus returns o + factor × other.
func (o outcome) plus(factor float64, other outcome) outcome {
	sum := outcome{}
	for quantity, rows := range o {
		for at, v := range rows {
			sum.add(quantity, at, v.Plus(factor, other[quantity][at]))
		}
	}
	return sum
}

func (o outcome) times(factor float64) outcome { return o.plus(factor-1, o) }

func (o outcome) only(quantities ...string) outcome {
	kept := maps.Clone(o)
	maps.DeleteFunc(kept, func(quantity string, _ map[place]vec.V) bool { return !slices.Contains(quantities, quantity) })
	return kept
}

func (o outcome) largest(quantity string) (size float64) {
	for _, v := range o[quantity] {
		size = max(size, v.Norm())
	}
	return size
}

// view says how a model was changed, so that its results can be taken back.
type view struct {
	turn    vec.V
	units   random.Units
	flipped bool
}

var asItIs = view{units: random.Units{Length: 1, Force: 1, Time: 1}}

// outcomes returns that of each step.
func (r *run) outcomes() []outcome { return asItIs.outcomes(r) }

func (w view) outcomes(r *run) []outcome {
	all := make([]outcome, len(r.states))
	for step := range all {
		all[step] = outcome{}
		if r.states[step] != nil {
			w.addState(all[step], r.end(step))
		}
		for _, f := range r.modes[step] {
			// The square, since the frequency of a rigid mode is the root of round-off.
			all[step].add("eigenvalue", place{part: f.Mode}, vec.V{X: f.BucklingFactor + math.Pow(f.Frequency*w.units.Time, 2)})
		}
	}
	return all
}

// addState adds the quantities of a frame. The part of a rotation about the director is not among them, since at a change
// of section it is that of the first sector. The models' size is about 1, so a moment counts as a force.
func (w view) addState(o outcome, f *model.Frame) {
	back, u := vec.Exp(w.turn.Scale(-1)), w.units
	get := func(name string, point int, unit float64) vec.V {
		return back.Apply(vector(f, name, point)).Scale(1 / unit)
	}
	surfaces, up := []*mesh.Field{field(f, "stress_bottom"), field(f, "stress_top")}, 1.0
	if w.flipped {
		slices.Reverse(surfaces)
		up = -1
	}
	o.add("load factor", place{}, vec.V{X: f.LoadFactor})
	for point := range f.Mesh.Points {
		id := f.Mesh.NodeID(point)
		if _, seen := o["displacement"][place{node: id}]; !seen {
			o.add("displacement", place{node: id}, get("displacement", point, u.Length))
		}
		o.add("reaction", place{node: id}, get("reaction_force", point, u.Of(0)))
		o.add("reaction", place{node: id, part: 1}, get("reaction_moment", point, u.Of(1)))
	}
	mises, index := field(f, "von_mises"), field(f, "tsai_wu")
	for _, cell := range f.Mesh.Cells {
		for _, point := range cell.Nodes[:min(cell.Shape.Dimension(), 1)*cell.Shape.Corners()] {
			at := place{node: f.Mesh.NodeID(point), cell: cell.ID}
			o.add("von Mises stress", at, vec.V{X: mises.Values[point] / u.Of(-2)})
			if index != nil && !math.IsNaN(index.Values[point]) {
				o.add("Tsai-Wu index", at, vec.V{X: index.Values[point]})
			}
			director := get("director", point, up)
			if f.Kind.Incremental() {
				o.add("director", at, director)
			} else {
				o.add("rotation", at, get("rotation", point, 1).Cross(director))
			}
			for k, surface := range surfaces {
				s := random.TurnTensor([6]float64(surface.Row(point)), back)
				o.add("stress", place{at.node, at.cell, 2 * k}, vec.Of([3]float64(s[:3])).Scale(1/u.Of(-2)))
				o.add("stress", place{at.node, at.cell, 2*k + 1}, vec.Of([3]float64(s[3:])).Scale(1/u.Of(-2)))
			}
		}
	}
}

// gap is an error, as a fraction, and where it is.
type gap struct {
	size    float64
	where   string
	allowed float64 // replaces the relation's tolerance, if set
}

// widen takes another error if that is larger, or NaN.
func (g *gap) widen(size float64, format string, args ...any) {
	if !(size <= g.size) && !math.IsNaN(g.size) {
		g.size, g.where = size, fmt.Sprintf(format, args...)
	}
}

// differ returns the largest difference in any quantity of any step, over the largest value of that quantity in the step.
func differ(got, want []outcome) (g gap) {
	for step, o := range want {
		var worst gap
		var all []string
		for _, quantity := range slices.Sorted(maps.Keys(o)) {
			var miss gap
			size := measure(want, step, quantity)
			for at, v := range o[quantity] {
				found, ok := got[step][quantity][at]
				if !ok {
					found.X = math.NaN()
				}
				if d := found.Sub(v).Norm(); d != 0 && !(d/size <= miss.size) {
					miss.widen(d/size, "the %s at node %d, which is %.6g for %.6g,", quantity, at.node, found, v)
				}
			}
			worst.widen(miss.size, "%s", miss.where)
			all = append(all, fmt.Sprintf("%s %.0e", quantity, miss.size))
		}
		g.widen(worst.size, "in step %d (%s) %s", step+1, strings.Join(all, ", "), worst.where)
	}
	return g
}

// measure returns the largest value of a quantity in a step. Where it all but vanishes, as stress does in a rigid turn,
// a part of its size in the other steps stands in.
func measure(steps []outcome, step int, quantity string) float64 {
	const vanishing, part = 1e-3, 0.1
	own, overall := steps[step].largest(quantity), 0.0
	for _, o := range steps {
		overall = max(overall, o.largest(quantity))
	}
	if quantity == "rotation" { // a flat sheet may only stretch, and its length is about 1
		overall = max(overall, steps[step].largest("displacement"))
	}
	if own < vanishing*overall && quantity != "eigenvalue" {
		return part * overall
	}
	return own
}

func TestDifferSeesWhatIsNotANumberOrNotThere(t *testing.T) {
	of := func(first, second float64) []outcome {
		return []outcome{{"a": {{node: 1}: {X: first}, {node: 2}: {X: 4}}, "b": {{}: {X: second}}}}
	}
	if g := differ(of(1.5, 1), of(1, 1)); g.size != 0.125 {
		t.Errorf("a difference of 0.5 in 4 gives %v", g)
	}
	for name, pair := range map[string][2][]outcome{
		"NaN found":    {of(math.NaN(), 9), of(1, 1)},
		"NaN expected": {of(1, 1), of(1, math.NaN())},
		"NaN in both":  {of(math.NaN(), 1), of(math.NaN(), 1)},
		"no quantity":  {{of(1, 1)[0].only("a")}, of(1, 1)},
	} {
		if g := differ(pair[0], pair[1]); g.size <= 1 {
			t.Errorf("%s passes, with %v", name, g)
		}
	}
}

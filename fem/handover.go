package fem

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/internal/procedure"
	"github.com/lamina/lamina/fem/internal/stage"
	"github.com/lamina/lamina/fem/model"
)

// handOver sets up the step in hand, in the state that it starts from (theory.md, "Hand-over and onset").
// That state is in equilibrium:
//
//   - A linear general step, and a perturbation step without a preload, start from the undeformed shell.
//   - A nonlinear step, and a perturbation step with a preload, start from the last general step. That is solved again,
//     unreported, if it was linear and this one is not, or if the shell has since been given another shape.
//   - A general step with imperfections forgets the steps before it.
//   - A nonlinear step then goes gradually to whatever acts at its time 0, before its first increment.
func (a *analysis) handOver() (*stage.Stage, error) {
	step := a.step()
	if len(step.Imperfections) > 0 {
		if err := a.makeImperfect(step); err != nil {
			return nil, err
		}
	}
	if afresh(step) {
		a.last = nil
	}
	plan := a.plan()
	if a.last != nil && step.Continues() {
		if err := a.catchUp(plan.Finite); err != nil {
			return nil, err
		}
		plan.Base = a.last
	}
	if a.last != nil {
		plan.From = a.last.Outcome
	}
	return stage.New(a.scene, plan), a.run.Errs.Err()
}

// plan returns that of the step in hand, from the undeformed shell.
func (a *analysis) plan() stage.Plan {
	p, _ := procedure.For(a.step())
	return stage.Plan{Index: a.run.Step, Needs: p.Needs, Finite: a.step().LargeDisplacement()}
}

// afresh reports whether a step forgets those before it.
func afresh(step *model.Step) bool { return len(step.Imperfections) > 0 && step.General() }

// startsDeformed reports whether the step in hand will take over a deformed or stressed shell.
func (a *analysis) startsDeformed() bool {
	earlier := a.run.Model.Steps[:a.run.Step]
	return a.step().Continues() && !afresh(a.step()) && slices.ContainsFunc(earlier, func(s model.Step) bool { return s.General() })
}

// catchUp replays the last general step if its state is not one of the present scene, or is linear where a finite one is wanted.
// A replay raises all that acts in proportion, so it finds the same end only where the way there does not matter.
func (a *analysis) catchUp(finite bool) error {
	last := a.last
	if last.Scene == a.scene && (last.Plan.Finite || !finite) {
		return nil
	}
	const lost = "step %d %s, so its end cannot be found again on the imperfect shell; give the imperfection to that step"
	switch index := last.Plan.Index; {
	case a.dipped(index):
		return a.run.Failf(lost, index+1, "passed a limit point")
	case last.System.State.HasHistory():
		return a.run.Failf(lost, index+1, "has a material that remembers its path")
	}
	return a.perform(last.Again(a.scene, last.Plan.Finite || finite), procedure.Replay)
}

// dipped reports whether the load factor has fallen in a step.
func (a *analysis) dipped(index int) bool {
	rising := func(x, y IncrementSummary) int { return cmp.Compare(x.LoadFactor, y.LoadFactor) }
	return !slices.IsSortedFunc(a.summary.Steps[index].Increments, rising)
}

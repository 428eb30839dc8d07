package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/lamina/lamina"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/counted"
)

// terminal is the reporter of the solve and check commands.
type terminal struct {
	*status
	*console
	model *model.Model

	sized  bool         // the model's size is printed
	headed int          // how many steps have their heading
	latest *model.Frame // of a nonlinear step that is under way
	modes  []*model.Frame

	reactions map[int]float64 // the largest at a node in each step, beside which a total may be round-off
}

func newTerminal(c *console, quiet bool) *terminal {
	if quiet {
		c = &console{stdout: io.Discard, stderr: c.stderr}
	}
	return &terminal{status: newStatus(c, "reading"), console: c, reactions: map[int]float64{}}
}

func (t *terminal) warn(w diag.Error) { t.print(func() { t.console.warn(w) }) }

func (t *terminal) begin(m *model.Model) {
	t.model = m
	t.set("preparing")
}

func (t *terminal) progress(p fem.Progress) {
	if !t.sized && p.Equations > 0 {
		t.print(func() { t.size(p.Nodes, p.Elements, p.Equations) })
	}
	doing := map[string]string{
		"order": "ordering", "assemble": "assembling", "factor": "factoring", "solve": "solving", "recover": "recovering stresses",
	}
	text := cmp.Or(doing[p.Phase], p.Phase)
	if p.Fraction > 0 {
		text += fmt.Sprintf(" %.0f%%", 100*p.Fraction)
	}
	t.set(text)
}

func (t *terminal) size(nodes, elements, equations int) {
	t.sized = true
	t.printf("%s: %s, %s, %s\n", t.model.Origin.File, counted.Of(nodes, "node"), counted.Of(elements, "element"), counted.Of(equations, "equation"))
}

func (t *terminal) frame(f *model.Frame) {
	t.print(func() {
		if f.Step >= t.headed {
			t.endStep()
			t.heading(f.Step)
		}
		if f.Mode == 0 {
			t.reactions[f.Step], _ = largest(f.Mesh, "reaction_force")
		}
		switch {
		case f.Mode > 0:
			numbers := *f
			numbers.Mesh = nil // the table needs none of its fields
			t.modes = append(t.modes, &numbers)
		case f.Kind.Incremental():
			t.increment(f, t.latest == nil)
			t.latest = f
		case f.Kind == model.Static:
			t.state(f)
		}
		if f.Last {
			t.endStep()
		}
	})
	t.set("writing")
}

func (t *terminal) heading(step int) {
	t.headed = step + 1
	s := t.model.Steps[step]
	t.printf("\n%s: %s", t.stepName(step), s.Kind)
	general := func(s model.Step) bool { return s.General() }
	if s.Preloaded && slices.ContainsFunc(t.model.Steps[:step], general) {
		t.printf(", on top of the loads of the last general step")
	}
	t.printf("\n")
}

func (t *terminal) stepName(step int) string {
	name := fmt.Sprintf("step %d", step+1)
	if given := t.model.Steps[step].Name; given != "" && !strings.EqualFold(strings.ReplaceAll(given, "-", " "), name) {
		name += " (" + given + ")"
	}
	return name
}

// endStep prints what has to wait for a step's last frame.
func (t *terminal) endStep() {
	if t.latest != nil {
		t.state(t.latest)
	}
	if len(t.modes) > 0 {
		t.table("  ", modeTable(t.modes))
	}
	t.latest = nil
	t.modes = nil
}

// finish closes the report of a job, whether or not it succeeded.
func (t *terminal) finish(done lamina.Result, err error) {
	t.set("")
	if done.Summary == nil {
		return
	}
	t.print(func() {
		if s := done.Summary; !t.sized && err == nil {
			t.size(s.Nodes, s.Elements, s.Equations)
		}
		t.endStep()
		t.totals(done.Summary.Steps[:min(t.headed, len(done.Summary.Steps))])
		outputs := strings.Join(done.Outputs, ", ")
		switch {
		case err == nil && done.CheckOnly:
			t.printf("no errors in %s; nothing was solved\n", counted.Of(len(t.model.Steps), "step"))
		case err == nil && done.Frames > 0:
			t.printf("\nwrote %s in %.2f s\n", outputs, done.Summary.Seconds.Total)
		case done.Frames > 0:
			t.printf("\nstopped early; kept %s in %s\n", counted.Of(done.Frames, "converged frame"), outputs)
		case !done.CheckOnly && t.headed == 0:
			t.stale(done.Outputs)
		}
	})
}

// stale warns of old files that could be taken for the results of a run that wrote none.
func (t *terminal) stale(outputs []string) {
	for _, path := range outputs {
		if _, err := os.Stat(path); err == nil {
			t.console.warn(diag.Errorf(diag.Position{File: path}, "this file is from an earlier run; this run wrote no results"))
		}
	}
}

// totals sets each step's applied force against its reactions.
func (t *terminal) totals(steps []fem.StepSummary) {
	rows := [][]string{{"total force", "", "x", "y", "z"}}
	for i, s := range steps {
		if t.model.Steps[i].Kind != model.Frequency {
			forces := numbers(t.reactions[i], slices.Concat(s.AppliedForce[:], s.ReactionForce[:]))
			rows = append(rows, append([]string{t.stepName(i), "applied"}, forces[:3]...), append([]string{"", "reaction"}, forces[3:]...))
		}
	}
	if len(rows) > 1 {
		t.printf("\n")
		t.table("", rows)
	}
}

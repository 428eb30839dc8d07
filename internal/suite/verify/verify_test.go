package verify

import (
	"flag"
	"fmt"
	"math"
	"regexp"
	"testing"

	"github.com/lamina/lamina/fem/model"
)

var cases = flag.String("cases", "", "run and print the entries that match this pattern, whatever they cost")

// cost estimates an analysis's work, in nodes times linear solves. The solves of a nonlinear step count a tenth,
// or none of those would be cheap enough.
func cost(a *analysis) (work int) {
	s := a.build()
	for _, step := range s.Steps {
		solves, ok := map[model.Kind]int{model.Static: 1, model.Buckling: 2, model.Frequency: 2, model.ArcLength: 8, model.Nonlinear: 4}[step.Kind]
		if !ok {
			panic(fmt.Sprintf("a %v step has no cost", step.Kind))
		}
		if step.Increments.Fixed {
			solves = int(math.Ceil(0.5 / step.Increments.First))
		}
		work += solves * len(s.Mesh.Points)
	}
	return work
}

// hold runs the chapters and fails on each miss.
func hold(t *testing.T, chapters []Chapter) {
	t.Helper()
	err := Run(t.Context(), chapters, func(c Chapter, table *Table) {
		if table.Count()[Miss] > 0 {
			t.Error("\n" + c.Text(table))
		} else if testing.Verbose() {
			t.Log("\n" + c.Text(table))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Log(Count(chapters...).All)
}

// TestQuickCases holds the cheaper entries; lamina verify runs them all.
func TestQuickCases(t *testing.T) {
	if *cases != "" {
		hold(t, Select(Chapters(), regexp.MustCompile(*cases)))
		return
	}
	limit := 1000
	if testing.Short() {
		limit = 200
	}
	costs := map[*analysis]int{}
	hold(t, filter(Chapters(), func(_ string, e *Entry) bool {
		for _, r := range e.quantity.needs {
			a := r.analysis
			if costs[a] == 0 {
				costs[a] = cost(a)
			}
			if costs[a] > limit {
				return false
			}
		}
		return true
	}))
}

func TestPathsAreUnique(t *testing.T) {
	seen := map[string]bool{}
	for e := range listings(Chapters()) {
		if seen[e.path()] {
			t.Errorf("two entries are called %s", e.path())
		}
		seen[e.path()] = true
	}
}

func TestRoundOffIsNotPrinted(t *testing.T) {
	for _, c := range []struct {
		reference Reference
		ours      float64
		want      string
	}{
		{closedForm.percent(1, 1), 1, "1.000"},
		{closedForm.percent(100, 0.01), 100, "100.00"},
		{closedForm.within(0, 0.02), 0, "0.00"},
		{closedForm.within(0.974, 0.01), 0.981, "0.981"},
		{closedForm.atMost(1e-6), 1e-9, "< 1e-06"},
	} {
		for _, noise := range []float64{-1e-12, 0, 1e-12} {
			if got := c.reference.format(c.ours + noise); got != c.want {
				t.Errorf("%g%+g is printed as %s, want %s", c.ours, noise, got, c.want)
			}
		}
	}
}

package verify

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

func decks(t *testing.T, chapters []Chapter, pattern string) []Deck {
	t.Helper()
	written, err := Decks(t.Context(), chapters, regexp.MustCompile(pattern))
	if err != nil || len(written) == 0 {
		t.Fatalf("%s gives %d decks and the error %v", pattern, len(written), err)
	}
	return written
}

func holdDecks(t *testing.T, chapters []Chapter, pattern string) {
	t.Helper()
	for _, deck := range decks(t, chapters, pattern) {
		for _, fault := range deck.Faults {
			t.Errorf("%s: %s", deck.Name, fault)
		}
	}
}

// Each pattern brings something of its own into a deck. With the tag external, all benchmarks are written.
func TestDecksSolveToTheListedValues(t *testing.T) {
	chapters := Chapters()
	for feature, pattern := range map[string]string{
		"exact normals, a traction":     "default/roof/quad8/9",
		"two analyses":                  "folds/ridge/quad9/90°",
		"a mechanism":                   "folds/hinges/tri3/fin",
		"a refusal":                     "table-6.1b/full",
		"a formula, plies, two steps":   "cross-ply/0-90-0, quad8/w, 10$",
		"a link":                        "rigid-arm/quad4/swung",
		"temperatures":                  "heat/tri6/",
		"a preload, modes":              "supported-plate/quad9/preloaded",
		"arc length":                    "snap-through/quad9/",
		"rubber":                        "rubber-sheet/incompressible, quad4",
		"ten nodes, skew supports":      "sze-zhu/table-6/sze-5/R/h = 50$",
		"a filter's constants":          "ε_rot = 1e-8/16",
		"alpha":                         "zhong/table-3/α − 1 = 1/",
		"thickness unknowns":            "brank/table-2/7r-printed/L/h = 10$",
		"leaning directors":             "every-element/arc-force/zhong/N11, leaning",
		"turned axes, an edge pressure": "every-element/irregular/vu-quoc, quad9/N",
	} {
		t.Run(feature, func(t *testing.T) { holdDecks(t, chapters, pattern) })
	}
}

func TestDeckNamesAreSafeAndDistinct(t *testing.T) {
	const longest = 100 // leaves room for a folder in the 260 characters that Windows allows
	safe := regexp.MustCompile(`^[a-z][a-z0-9._-]*\.inp$`)
	seen := map[string]bool{}
	for _, name := range newIndex(Chapters()).fileNames() {
		if seen[name] || !safe.MatchString(name) || len(name) > longest {
			t.Errorf("%q is unsafe, or taken twice", name)
		}
		seen[name] = true
	}
}

func TestADeckDoesNotDependOnThePattern(t *testing.T) {
	one := decks(t, Chapters(), "table-2/6ea/L/h = 10$")
	other := decks(t, Chapters(), "table-5/6ea, SVK/L/h = 10$")
	if len(one) != 1 || len(other) != 1 || one[0].Name != other[0].Name || !bytes.Equal(one[0].Text, other[0].Text) {
		t.Errorf("one analysis is written in two ways:\n%s\n%s", one[0].Text, other[0].Text)
	}
}

func TestWhatADeckCannotHoldIsNamed(t *testing.T) {
	tip := vec.V{X: 1}
	table := newTable("table", "Title\n*STEP", "About\n*CLOAD")
	check := func(row string, change func(*build.Shell)) {
		table.check(row, "w\n*END STEP", analyse(func() *build.Shell {
			s := cantilever(build.Square(mesh.Quad4, 1), 1)
			change(s)
			return s
		}).read(displacement(tip, up)), closedForm.shown(0))
	}
	check("approximated", func(s *build.Shell) {
		s.Nonlinear(1).Load(model.Load{Kind: model.Pressure, Cells: s.Faces(), ValueAt: func(p [3]float64) [3]float64 { return p }})
	})
	check("refused", func(s *build.Shell) { s.Nonlinear(1).Then(model.Static) })

	written := decks(t, []Chapter{{Name: "chapter", Tables: []*Table{table}}}, "")
	approximated, refused := written[0], written[1]
	if len(approximated.Faults) != 1 || !bytes.Contains(approximated.Text, []byte("Beware: a deck cannot hold this model exactly")) {
		t.Errorf("the faults are %q, in\n%s", approximated.Faults, approximated.Text)
	}
	if len(refused.Faults) != 1 || refused.Text != nil {
		t.Errorf("the faults are %q, in\n%s", refused.Faults, refused.Text)
	}
	preamble, _, _ := strings.Cut(string(approximated.Text), "\n*HEADING")
	if slices.ContainsFunc(strings.Split(preamble, "\n"), func(line string) bool { return !strings.HasPrefix(line, "**") }) {
		t.Errorf("text has left the comment:\n%s", preamble)
	}
}

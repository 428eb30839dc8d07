package random_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	_ "github.com/lamina/lamina/abaqus"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/suite/random"
	"github.com/lamina/lamina/internal/vec"
)

// changed turns and moves a model, changes its units, renumbers it and flips half of them. One solve tries them all,
// and only a failure is taken apart.
func changed(t *trial) gap {
	base := t.needStable(t.base())
	turn, shift := random.Direction(t.Rand).Scale(3*t.Float64()), random.Direction(t.Rand).Scale(20)
	units := random.Units{Length: []float64{1e3, 1e-3}[t.IntN(2)], Force: math.Pow(10, 12*t.Float64()-6), Time: math.Pow(10, 4*t.Float64()-2)}
	changes := []string{"turned", "scaled", "renumbered", "flipped"}[:3+t.IntN(2)]
	try := func(changes ...string) gap {
		m, w := t.Model, asItIs
		for _, change := range changes {
			switch change {
			case "turned":
				m, w.turn = random.Turn(m, turn, shift), turn
				keepImperfections(m, base, vec.Exp(turn))
			case "scaled":
				m, w.units = random.Scale(m, units), units
			case "renumbered":
				m = random.Renumber(m, random.Stream(t.Seed, change))
			case "flipped":
				m, w.flipped = random.Flip(m), true
			}
		}
		r, err := solve(m)
		if err != nil && strings.Contains(err.Error(), "is normal to its section's direction") {
			t.leaveOut("global X is normal at one point, where only the default has a way out")
		}
		t.mustSolve(r, err)
		return differ(w.outcomes(r), base.outcomes())
	}
	g := try(changes...)
	if t.Has(withoutPotential...) && slices.ContainsFunc(t.Model.Steps, func(s model.Step) bool { return s.Kind.Modal() }) {
		g.allowed = 1e-4 // the skew part's share of an eigenvalue is found only to 1e-5
	}
	if t.takesModes() {
		g.allowed = 1e-3 // a mode has half the digits of its eigenvalue
	}
	for i := 0; i < len(changes) && !(g.size <= max(converged, g.allowed)); i++ {
		g.where = fmt.Sprintf("(%s alone: %.1g) %s", changes[i], try(changes[i]).size, g.where)
	}
	return g
}

// takesModes reports whether a mode serves as an imperfection.
func (t *trial) takesModes() bool {
	return slices.ContainsFunc(t.Model.Steps, func(s model.Step) bool {
		return slices.ContainsFunc(s.Imperfections, func(i model.Imperfection) bool { return t.Model.Steps[i.Step].Kind.Modal() })
	})
}

// keepImperfections rescales those that a turned model takes from modes, whose largest component is 1 in the new axes.
func keepImperfections(m *model.Model, base *run, r vec.Rotation) {
	for _, step := range m.Steps {
		for k, i := range step.Imperfections {
			if !m.Steps[i.Step].Kind.Modal() {
				continue
			}
			mode := base.modes[i.Step][i.Mode-1]
			step.Imperfections[k].Scale *= largestComponent(mode, r) / largestComponent(mode, vec.Rotation{})
		}
	}
}

func largestComponent(mode *model.Frame, r vec.Rotation) (largest float64) {
	for point := range mode.Mesh.Points {
		for _, u := range r.Apply(vector(mode, "displacement", point)).Array() {
			if math.Abs(u) > math.Abs(largest) {
				largest = u
			}
		}
	}
	return largest
}

// beyondDecks matches what the writer says of the models that a deck cannot hold, or holds only roughly.
var beyondDecks = regexp.MustCompile(strings.Join([]string{
	"a linear step cannot follow", "can only scale the change", "gradient together with an offset", "neither parallel nor at right angles",
	"cannot turn the axes", "both its own axes and an angle", "fibres are projected on that shell", "without their centre nodes",
	"replaced by their mean", "miss the faces' inner node", "nodal loads of the perfect shell", "loads on offset faces become nodal",
	"joins all three translations", "rotations become equations", "may be averaged otherwise",
}, "|"))

// throughDeck returns the relation that a model is solved alike after it is written in one of some dialects and read.
func throughDeck(dialects ...string) func(*trial) gap {
	return func(t *trial) gap {
		base, dialect := t.needStable(t.base()), dialects[t.IntN(len(dialects))]
		path := filepath.Join(t.scratch(), "model.inp")
		defer os.RemoveAll(filepath.Dir(path)) //nolint:errcheck // the test removes what is left
		said := ""
		options := formats.Options{Settings: map[string]string{"dialect": dialect}, Warn: func(e diag.Error) { said += e.Message + "\n" }}
		err := formats.WriteFile(path, t.Model, options)
		if reason := beyondDecks.FindString(fmt.Sprint(err, said)); reason != "" {
			t.leaveOut("the writer says: " + reason)
		}
		t.must(err)
		m, err := formats.ReadFile(path, options)
		t.must(err)
		if len(m.Steps) != len(t.Model.Steps) {
			t.failf("the deck has %d steps", len(m.Steps))
		}
		g := differ(t.solve(m).outcomes(), base.outcomes())
		if t.Has("tie-adjusted") && t.Has("traction", "body-force", "load-formula") {
			g.allowed = 0.01 // a deck's nodal loads are shared out before the tie moves the nodes
		}
		if t.Has("default-increments", "fixed-increments") { // which a deck may take in other sizes
			g = t.byPath(g)
		}
		g.where = fmt.Sprintf("in the dialect %q, %s", dialect, g.where)
		return g
	}
}

func (t *trial) scratch() string {
	folder, err := os.MkdirTemp(t.folder, "")
	t.must(err)
	return folder
}

func hasShape(m *model.Model, shapes ...mesh.Shape) bool {
	return slices.ContainsFunc(m.Mesh.Cells, func(c mesh.Cell) bool { return slices.Contains(shapes, c.Shape) })
}

// largeTurn compares a model that is first turned by about 90° with the same one built where the turn leaves it.
func largeTurn(t *trial) gap {
	if !t.Has("large-turn") {
		t.pass()
	}
	turned := t.needStable(t.base()).outcomes()
	for i := 1; i < len(turned); i++ {
		if t.Model.Steps[i].LargeDisplacement() {
			turned[i] = turned[i].plus(-1, turned[0].only("displacement"))
		}
	}
	want := t.needStable(t.solve(t.InPlace)).outcomes()
	g := differ(turned[1:], want)
	if t.Has("hyperelastic") && !t.InPlace.Steps[0].LargeDisplacement() {
		g.allowed = 0.02 // about a finite state a rubber's stress is linear through the wall, which lacks terms of size h/R
	}
	return g
}

package fem

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// shapes is what imperfect shells are made of.
type shapes struct {
	perfect []vec.V           // the model's points
	found   map[int][][]vec.V // the displacements that imperfections will need, by step and mode
}

// keepShape remembers a displacement of the step in hand, if a later step takes an imperfection from it.
func (a *analysis) keepShape(mode int, displacement func(node int32) vec.V) {
	step := a.run.Step
	wanted := func(i model.Imperfection) bool { return i.Step == step }
	wants := func(s model.Step) bool { return slices.ContainsFunc(s.Imperfections, wanted) }
	if !slices.ContainsFunc(a.run.Model.Steps, wants) {
		return
	}
	shape := make([]vec.V, len(a.shapes.perfect))
	for node := range shape {
		shape[node] = displacement(int32(node))
	}
	if a.shapes.found == nil {
		a.shapes.found = map[int][][]vec.V{}
	}
	a.shapes.found[step] = append(a.shapes.found[step][:mode-1], shape)
}

// makeImperfect builds the scene again, from the model's points and the step's own imperfections.
func (a *analysis) makeImperfect(step *model.Step) error {
	x := slices.Clone(a.shapes.perfect)
	for _, i := range step.Imperfections {
		found := a.shapes.found[i.Step]
		mode := 1
		if a.run.Model.Steps[i.Step].Kind.Modal() {
			mode = i.Mode
		}
		if mode < 1 || mode > len(found) {
			return diag.List{diag.Errorf(i.Origin, "the imperfection asks for mode %d of step %d, which found %d; choose one of those",
				mode, i.Step+1, len(found))}
		}
		for node, u := range found[mode-1] {
			x[node] = x[node].Plus(i.Scale, u)
		}
	}
	return a.build(x)
}

package casefile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/imperfection"
	"github.com/lamina/lamina/internal/suggest"
	"github.com/lamina/lamina/internal/vec"
)

// readImperfection reads a step's imperfection, which is the shape that an earlier step finds.
func (r *reader) readImperfection(t *table) model.Imperfection {
	t.need("scale")
	t.refuse("changes the mesh for every step; give it under [[imperfection]], outside the steps", "file", "shape")
	i := model.Imperfection{Step: r.earlierStep(t), Mode: max(1, t.count("mode")), Scale: t.number("scale"), Origin: t.origin()}
	if i.Step < 0 {
		return i
	}
	switch source := r.model.Steps[i.Step]; {
	case !source.Kind.Modal():
		t.refuse("does not apply to the shape from a "+source.Kind.String()+" step; remove it", "mode")
	case source.Modes > 0 && i.Mode > source.Modes:
		t.errorf("mode", "the step on line %d finds only %d modes; raise its modes to %d", source.Origin.Line, source.Modes, i.Mode)
	}
	return i
}

// earlierStep returns the index of the step that a table names or numbers, by default the last buckling step, or −1.
func (r *reader) earlierStep(t *table) int {
	var names []string
	buckling := -1
	for i, s := range r.model.Steps {
		names = append(names, s.Name)
		if s.Kind == model.Buckling {
			buckling = i
		}
	}
	name, isName := t.values["step"].(string)
	switch {
	case !t.has("step"):
		if buckling < 0 && !t.has("file", "shape") {
			t.errorf("", "no buckling step comes before this imperfection; add one, or say which step gives the shape")
		}
		return buckling
	case isName && (name == "" || !slices.Contains(names, name)):
		names = slices.DeleteFunc(names, func(n string) bool { return n == "" })
		t.errorf("step", "no earlier step is called %q; %s", name, suggest.Remedy(name, names))
		return -1
	case isName:
		return slices.Index(names, name)
	}
	number := t.count("step")
	if number > len(names) {
		t.errorf("step", "step %d does not come before this one; count the steps from 1", number)
		return -1
	}
	return number - 1
}

// readImperfections moves the mesh's nodes by the shapes under [[imperfection]].
func (r *reader) readImperfections(root *table) {
	if !root.has("imperfection") {
		return
	}
	moved := slices.Clone(r.mesh.Points)
	root.each("imperfection", func(t *table) {
		t.need("file", "shape")
		scale := 1.0
		if t.has("scale") || t.has("file") && t.need("scale") {
			scale = t.number("scale")
		}
		for n, shift := range r.readShape(t) {
			moved[n] = vec.Of(moved[n]).Plus(scale, shift).Array()
		}
	})
	fibre.Pin(r.model)
	r.model.PerfectPoints, r.mesh.Points = r.mesh.Points, moved
}

// readShape returns a displacement for each node, from a formula or from a result file.
func (r *reader) readShape(t *table) []vec.V {
	shifts := make([]vec.V, len(r.mesh.Points))
	if t.oneOf("file", "shape") != "file" {
		t.refuse("picks a frame of a file; remove it", "step", "mode")
		shape := t.field("shape")
		nodes := r.nodesOfCells(r.faces)
		r.checkFinite(t, "shape", shape, nodes)
		for _, n := range nodes {
			shifts[n] = vec.Of(shape.at(r.mesh.Points[n]))
		}
		return shifts
	}
	step, mode := t.count("step"), t.count("mode")
	result := r.readOther(t, "file")
	if result == nil || r.blind {
		return nil
	}
	displacement, err := frameOf(result.Mesh, step, mode)
	if err != nil {
		t.errorf("file", "%v", err)
		return nil
	}
	match := imperfection.NewMatch(r.mesh, result.Mesh)
	for n := range shifts {
		if shift, found := match.Shift(displacement, n); found {
			shifts[n] = shift
		} else if r.shell[n] {
			t.errorf("file", "the result has no displacement for %s; solve the earlier case again on this mesh", r.describe(n))
			return nil
		}
	}
	return shifts
}

// frameOf picks the displacement of a mode, or if mode is 0 that of the first mode or else of the last frame.
// If step is not 0, only that step's frames count.
func frameOf(m *mesh.Mesh, step, mode int) (*mesh.Field, error) {
	var last *mesh.Field
	modes := false
	for _, f := range imperfection.Frames(m) {
		if step > 0 && f.Step != step {
			continue
		}
		if f.Mode == max(mode, 1) {
			return f.Displacement, nil
		}
		modes = modes || f.Mode > 0
		if last == nil || f.Displacement.Step > last.Step {
			last = f.Displacement
		}
	}
	switch {
	case last == nil:
		return nil, errors.New("the file holds no displacement of that step; name the .pvd or .vtu that lamina solve wrote")
	case mode > 0 || modes:
		return nil, fmt.Errorf("the file does not hold mode %d; name a .pvd with every mode, as a .vtu holds only the last", max(mode, 1))
	}
	return last, nil
}

package casefile

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// readSupports reads the tables under the key "support", as one support for each degree of freedom.
func (r *reader) readSupports(parent *table) (supports []model.Support) {
	parent.each("support", func(t *table) {
		names := dofNames(model.StretchGradient)
		t.need(append([]string{"fix", "symmetry", "hold"}, names...)...)
		base := model.Support{Nodes: r.attached(t, r.nodes(t), true), Axes: t.axes(), Origin: t.origin()}
		amplitude := t.amplitude()
		fixed := t.dofs("fix", model.StretchGradient)
		held := t.dofs("hold", model.StretchGradient)
		fixed, skew := symmetry(t, fixed, base)
		r.checkMirror(t)
		supports = append(supports, skew...)
		for i, name := range names {
			s := base
			s.Dof = model.Dof(i + 1)
			switch {
			case t.has(name):
				value := t.varying(name)
				r.checkFinite(t, name, field{value}, s.Nodes)
				s.Value = value.value
				s.ValueAt = value.formula
				s.Amplitude = amplitude
			case slices.Contains(held, s.Dof):
				s.Amplitude.Curve = model.Hold
			case !slices.Contains(fixed, s.Dof):
				continue
			}
			supports = append(supports, s)
		}
		if !t.has(names...) {
			t.refuse("needs a prescribed value such as uz = 0.1; add one or remove this", "amplitude")
		}
	})
	return supports
}

// symmetry fixes the translation along a plane's normal and the rotations about the two axes in the
// plane. It adds to the fixed degrees of freedom if the normal is one of the axes, and otherwise
// returns supports with axes of their own.
func symmetry(t *table, fixed []model.Dof, base model.Support) ([]model.Dof, []model.Support) {
	dofs := func(i model.Dof) []model.Dof {
		return []model.Dof{model.UX + i, model.RX + (i+1)%3, model.RX + (i+2)%3}
	}
	normal := t.direction("symmetry")
	if normal == [3]float64{} {
		return fixed, nil
	}
	for i := range 3 {
		if vec.Of(normal).Reject(vec.Axis(i)) == (vec.V{}) {
			return append(fixed, dofs(model.Dof(i))...), nil
		}
	}
	t.refuse("goes with symmetry only if the normal is one of them; give the normal in global axes", "axes")
	var skew []model.Support
	base.Axes = &model.Axes{A: normal}
	for _, base.Dof = range dofs(0) {
		skew = append(skew, base)
	}
	return fixed, skew
}

// checkMirror warns if the lines of a support leave its plane of symmetry.
func (r *reader) checkMirror(t *table) {
	if !t.has("symmetry") || !t.has("group") || t.failed("symmetry") || t.failed("group") {
		return
	}
	const inPlane = 0.02 // the sine of about a degree, which allows for a normal of two digits
	normal := vec.Of(t.direction("symmetry")).Unit()
	for _, item := range t.list("group") {
		for _, c := range cellsOf(r.lookUp(t, "group", item)) {
			line := &r.mesh.Cells[c]
			if line.Shape.Dimension() != 1 {
				continue
			}
			along := vec.Of(r.mesh.Points[line.Nodes[1]]).Sub(vec.Of(r.mesh.Points[line.Nodes[0]]))
			if math.Abs(along.Dot(normal)) > inPlane*along.Norm() {
				r.warnf(t, "symmetry", "the line at %s does not lie in a plane with this normal; "+
					"symmetry takes the normal of the plane, not a direction in it", r.describe(line.Nodes[0]))
				return
			}
		}
	}
}

// override returns the supports of two layers. Where both prescribe a node's degree of freedom, in the same axes, the upper holds.
func override(lower, upper []model.Support) (supports []model.Support) {
	type freedom struct {
		node int
		dof  model.Dof
		axes model.Axes // zero if global
	}
	of := func(s model.Support, node int) freedom { return freedom{node, s.Dof, *cmp.Or(s.Axes, &model.Axes{})} }
	taken := map[freedom]bool{}
	for _, u := range upper {
		for _, n := range u.Nodes {
			taken[of(u, n)] = true
		}
	}
	for _, s := range lower {
		overridden := func(n int) bool { return taken[of(s, n)] }
		if slices.ContainsFunc(s.Nodes, overridden) {
			s.Nodes = slices.DeleteFunc(slices.Clone(s.Nodes), overridden)
		}
		if len(s.Nodes) > 0 {
			supports = append(supports, s)
		}
	}
	return append(supports, upper...)
}

func sameAxes(a, b *model.Axes) bool { return a == b || a != nil && b != nil && *a == *b }

// still returns supports of the same degrees of freedom with no values.
func still(supports []model.Support) (zero []model.Support) {
	for _, s := range supports {
		zero = append(zero, model.Support{Nodes: s.Nodes, Dof: s.Dof, Axes: s.Axes, Origin: s.Origin})
	}
	return zero
}

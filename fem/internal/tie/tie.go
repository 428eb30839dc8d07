// Package tie glues shells whose meshes do not match, by rows that each eliminate one unknown of a dependent node.
//
// Each tied node has a foot on the main surface. The tied nodes make up seams of edges and faces, over which the two
// sides agree in the weighted mean, so that a uniform force or moment passes from one to the other unchanged.
// That is the dual mortar method (Wohlmuth, SIAM J. Numer. Anal. 38, 2000), as adapted to shells (theory.md, "Mortar ties").
//
// The two sides of a tie are its dependent shell and its main surface.
package tie

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
)

// Ties is what a model's ties amount to.
type Ties struct {
	Rows []constraint.Row
	// Lines marks the nodes of the edges, on either side, along which a tie passes a force per length.
	Lines map[int32]bool
	// Divides reports that such an edge lies inside a sector of the structure, which should end there.
	Divides bool
}

// New states the model's ties.
func New(s *structure.Structure, errs *diag.List, warn func(diag.Error)) *Ties {
	var seams []*seam
	known := surfaces{}
	for i := range s.Ties {
		p := pair(s, &s.Ties[i], known)
		p.report(errs, warn)
		own := p.seams()
		p.caution(own, warn)
		seams = append(seams, own...)
	}
	t := &Ties{Lines: map[int32]bool{}}
	seams = preferFiner(s, seams)
	uses := countUses(s, seams)
	for _, m := range seams {
		landings := m.landings()
		blends := m.blends()
		if m.mayLevel(landings, uses) {
			m.level(blends)
		}
		t.Rows = m.appendRows(t.Rows, blends, m.kinks(landings))
		for _, e := range landings {
			t.mark(nodesOf(s, e))
			t.Divides = t.Divides || !s.Bounds(e)
		}
		for _, line := range m.lines {
			t.mark(line.nodes)
		}
	}
	return t
}

func (t *Ties) mark(nodes []int32) {
	for _, node := range nodes {
		t.Lines[node] = true
	}
}

// pairing is a tie's nodes, sorted by where they lie from its main surface.
type pairing struct {
	s      *structure.Structure
	tie    *model.Tie
	source *constraint.Source
	main   *surface

	feet     map[int32]foot // of the nodes that are tied
	far      []int32        // the nodes that are beyond the tolerance
	overhang []int32        // those that are past the surface's edge
}

// pair finds the foot of each of a tie's nodes. One that belongs to the main surface needs none.
func pair(s *structure.Structure, t *model.Tie, known surfaces) *pairing {
	p := &pairing{s: s, tie: t, source: &constraint.Source{Name: "the tie", Origin: t.Origin}, main: known.of(s, t.Cells), feet: map[int32]foot{}}
	if t.Name != "" {
		p.source.Name += fmt.Sprintf(" %q", t.Name)
	}
	for _, n := range slices.Compact(slices.Sorted(slices.Values(t.Nodes))) {
		node := int32(n)
		if len(p.main.faces) == 0 || p.main.hasNode(node) {
			continue
		}
		feet := p.main.nearest(s.X[node])
		near := slices.IndexFunc(feet, func(f foot) bool { return p.within(node, f) })
		switch {
		case p.overhangs(node, feet):
			p.overhang = append(p.overhang, node)
		case near < 0:
			p.far = append(p.far, node)
		default:
			p.feet[node] = feet[near]
		}
	}
	for _, node := range slices.DeleteFunc(sortedKeys(p.feet), p.touches) {
		delete(p.feet, node)
		p.far = append(p.far, node)
	}
	return p
}

// report says which nodes are left out, and why.
func (p *pairing) report(errs *diag.List, warn func(diag.Error)) {
	at, name := p.tie.Origin, p.source.Name
	some := func(nodes []int32) string { return p.s.NodeName(nodes[0]) + structure.AndMore(len(nodes)-1) }
	switch {
	case len(p.tie.Nodes) > 0 && all(p.tie.Nodes, func(node int) bool { return p.main.hasNode(int32(node)) }):
		errs.Addf(at, "%s joins nothing: its nodes all belong to the faces that it ties them to; name only the other part's faces, "+
			"or remove the tie if the parts share these nodes", name)
		return
	case len(p.feet) == 0 && len(p.far) == 0 && len(p.overhang) > 0:
		errs.Addf(at, "%s joins nothing: its nodes are all past the edge of its faces; check both, or swap its two sides", name)
		return
	case len(p.feet) == 0:
		errs.Addf(at, "%s joins nothing: none of its nodes is near its faces; check both, or widen its tolerance", name)
		return
	}
	if len(p.far) > 0 {
		warn(diag.Errorf(at, "%s leaves out %s, too far from its faces; name only the nodes that touch them, such as a rib's foot, "+
			"or widen its tolerance if these should be tied too", name, some(p.far)))
	}
	if len(p.overhang) > 0 {
		warn(diag.Errorf(at, "%s leaves out %s, past the edge of its faces; add the faces that lie there if that is not meant", name, some(p.overhang)))
	}
}

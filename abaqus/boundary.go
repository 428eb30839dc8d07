package abaqus

import (
	"github.com/lamina/lamina/fem/model"
)

// namedSupports are the degrees of freedom that each named type of boundary fixes.
var namedSupports = map[string][]model.Dof{
	"ENCASTRE": {1, 2, 3, 4, 5, 6}, "PINNED": {1, 2, 3},
	"XSYMM": {1, 5, 6}, "YSYMM": {2, 4, 6}, "ZSYMM": {3, 4, 5},
	"XASYMM": {2, 3, 4}, "YASYMM": {1, 3, 5}, "ZASYMM": {1, 2, 6},
}

// nodeGroup is nodes at which a deck's degree of freedom means the same.
type nodeGroup struct {
	dof   model.Dof
	axes  *model.Axes
	nodes []int
}

// groupNodes sorts nodes by what a degree of freedom means at each.
func (d *deck) groupNodes(nodes []int, dof model.Dof) (groups []nodeGroup) {
	place := map[model.Term]int{}
	for _, n := range nodes {
		t := d.term(n, dof)
		meaning := model.Term{Dof: t.Dof, Axes: t.Axes}
		if _, ok := place[meaning]; !ok {
			place[meaning] = len(groups)
			groups = append(groups, nodeGroup{dof: t.Dof, axes: t.Axes})
		}
		if _, rot := d.rotNodes[n]; !rot || dof <= model.UZ { // a ROT NODE has nothing else
			groups[place[meaning]].nodes = append(groups[place[meaning]].nodes, t.Node)
		}
	}
	return groups
}

func readBoundary(c *card) {
	c.choice("TYPE", "DISPLACEMENT")
	var curve *amplitude
	switch loadCase := c.value("LOAD CASE").integerOr(0, 1); {
	case c.step == nil && len(c.model.Steps) > 0:
		c.fail("*BOUNDARY stands between steps; put it in a step, or before the first")
	case loadCase != 1 && (loadCase != 2 || c.step == nil):
		c.fail("LOAD CASE=%d means nothing here; remove it", loadCase)
	case c.step == nil:
		c.choice("OP", "MOD", "NEW")
		if c.has("AMPLITUDE") {
			c.fail("an amplitude needs a step's time; move this *BOUNDARY into the step")
		}
	case loadCase == 2:
		c.step.modeCards = c
	default:
		curve = c.readOp(supports)
	}
	for r := range c.rows() {
		r.atMost(4)
		nodes := r.constrained(0)
		dofs := namedSupports[r.word(1)]
		value := r.float(3)
		if dofs == nil {
			dofs = r.dofs(1, model.StretchGradient)
		}
		if c.step == nil && value != 0 && !c.ccx {
			c.warnOnce(r.at, "Abaqus takes no displacement before the first step; it is applied in that step, as CalculiX does")
		}
		if len(nodes) == 0 && !r.bad {
			c.Warnf(r.at, "the set %s is empty, so this support holds nothing", r.name(0))
		}
		for _, dof := range dofs {
			for _, g := range c.groupNodes(nodes, dof) {
				support := model.Support{Dof: g.dof, Axes: g.axes, Origin: r.at}
				c.give(supports, condition{
					slot: g.dof.String(), members: g.nodes, amplitude: curve, fixed: c.has("FIXED"), at: r.at,
					apply: func(s *step, nodes []int, factor float64, curve model.Amplitude) {
						support.Nodes = nodes
						support.Value = factor * value
						support.Amplitude = curve
						s.Supports = append(s.Supports, support)
					},
				})
			}
		}
	}
}

// checkModeCase refuses supports for the buckling modes that differ from those under which the load is applied.
func (d *deck) checkModeCase(s *step) {
	if s.modeCards == nil {
		return
	}
	var applied []*condition
	for _, support := range s.Supports {
		applied = append(applied, &condition{slot: support.Dof.String(), members: support.Nodes})
	}
	if s.modeCards.choice("OP", "MOD", "NEW") == "MOD" {
		s.modeCase = append(s.modeCase, applied...)
	}
	if !sameClaims(applied, s.modeCase, s.Kind != model.Buckling) {
		s.modeCards.fail("LOAD CASE=2 is supported only in a buckling step and with the supports of LOAD CASE=1; " +
			"for modes of another symmetry, model the whole structure")
	}
}

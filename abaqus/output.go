package abaqus

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/scan"
)

// mostProbes is the size of the largest printed set whose nodes become probes.
const mostProbes = 10

// mostVariables bounds a request for a file. Neither program has as many that a shell could give.
const mostVariables = 100

// first reports whether this is the step's first request of a kind, which ends those of earlier steps.
func (c *card) first(request string) bool {
	c.step.cards[request]++
	return c.step.cards[request] == 1
}

// requested returns the variables on the card's data lines. For elements Abaqus takes a first line of section points.
func (c *card) requested(k kind) (variables []string) {
	for i, r := range c.allRows(0) {
		if i == 0 && k == element && r.listsSectionPoints() {
			continue
		}
		for i := range r.fields {
			if _, isNumber := deckio.Float(r.field(i)); isNumber {
				r.fail("found a number where *%s takes the names of variables; a keyword line may be missing above", c.keyword.name)
			} else if r.has(i) {
				variables = append(variables, r.word(i))
			}
		}
	}
	return variables
}

// listsSectionPoints reports whether the line holds only their numbers, and says that they are passed over.
func (r *row) listsSectionPoints() bool {
	for i := range r.fields {
		if point, ok := scan.Int(r.field(i)); !ok || point < 1 {
			return false
		}
	}
	if r.keyword.name == "EL PRINT" {
		r.warnOfPrintPoints()
	} else {
		r.ignore("the section points of *%s", r.keyword.name)
	}
	return true
}

func (c *card) warnOfPrintPoints() {
	c.warnOnce(c.at, "*EL PRINT gives values at CalculiX's integration points, not at the POSITION or section points asked for; "+
		"a .vtu has them on the faces at the nodes")
}

func readNodeFile(c *card)    { c.readFile(node, &c.output.NodeFile) }
func readElementFile(c *card) { c.readFile(element, &c.output.ElementFile) }

func (c *card) readFile(k kind, variables *[]string) {
	c.requestTimes()
	local := slices.Clone(c.output.Local) // earlier steps share it
	if c.first(k.String() + " file") {
		local = slices.DeleteFunc(local, func(v string) bool { return slices.Contains(*variables, v) })
		*variables = nil
	}
	global := c.flag("GLOBAL", true)
	for _, v := range c.requested(k) {
		if len(*variables) == mostVariables {
			break
		}
		if !slices.Contains(*variables, v) {
			*variables = append(*variables, v)
		}
		local = slices.DeleteFunc(local, func(other string) bool { return other == v })
		if !global {
			local = append(local, v)
		}
	}
	c.output.Local, c.output.NodeAxes = nil, nil
	if len(local) > 0 {
		c.output.Local, c.output.NodeAxes = local, c.transforms
	}
	if c.has("OUTPUT") {
		c.output.MidSurface = c.choice("OUTPUT", "3D", "2D") == "2D"
	}
}

func readElementPrint(c *card) {
	if c.choice("POSITION", "INTEGRATION POINTS", "AVERAGED AT NODES", "CENTROIDAL", "NODES") != "INTEGRATION POINTS" {
		c.warnOfPrintPoints()
	}
	p := c.readPrint(element, "ELSET", len(c.mesh.Cells))
	if p != nil {
		p.Cells, p.Nodes = p.Nodes, nil
	}
}

func readNodePrint(c *card) {
	p := c.readPrint(node, "NSET", len(c.mesh.Points))
	if p == nil {
		return
	}
	for i, n := range p.Nodes {
		if axes := c.transforms[n]; axes != nil && !p.Global {
			if p.Axes == nil {
				p.Axes = make([]*model.Axes, len(p.Nodes))
			}
			p.Axes[i] = axes
		}
		if reference, ok := c.rotNodes[n]; ok {
			if p.RotNodes == nil {
				p.RotNodes = map[int]int{}
			}
			p.RotNodes[n] = reference
		}
	}
	if len(p.Nodes) <= mostProbes && c.has("NSET") && p.Totals != model.OnlyTotals {
		c.addProbes(c.text("NSET"), p.Nodes)
	}
}

// readPrint adds a print request, with its members in Nodes, and returns it. Without a set it covers all, as in Abaqus.
func (c *card) readPrint(k kind, parameter string, all int) *model.Print {
	c.requestTimes()
	if c.first(c.keyword.name) {
		c.output.Prints = slices.DeleteFunc(slices.Clone(c.output.Prints), func(p model.Print) bool { return (p.Cells == nil) == (k == node) })
	}
	p := model.Print{Set: "ALL", Variables: c.requested(k), Global: c.flag("GLOBAL", false), Every: c.value("FREQUENCY").integerOr(0, 1)}
	if c.has("TOTALS") {
		p.Totals = map[string]model.Totals{"YES": model.WithTotals, "ONLY": model.OnlyTotals}[c.choice("TOTALS", "YES", "NO", "ONLY")]
	}
	switch r := c.value(parameter); {
	case p.Every <= 0:
	case r.has(0) && r.lookUpSet(k, 0) == nil:
		c.Warnf(c.at, "there is no %v set named %s; nothing is printed for it", k, r.name(0))
	case r.has(0):
		p.Set, p.Nodes = r.word(0), r.all(k, 0)
	case c.afford(c.at, all, deckio.MemberCost, "members of sets"):
		for i := range all {
			p.Nodes = append(p.Nodes, i)
		}
	}
	if len(p.Nodes) == 0 {
		return nil
	}
	if p.Every == 1 {
		p.Every = 0
	}
	c.output.Prints = append(c.output.Prints, p)
	return &c.output.Prints[len(c.output.Prints)-1]
}

// addProbes makes probes of those nodes of a set that have results.
func (c *card) addProbes(set string, nodes []int) {
	if c.solved == nil {
		c.solved = solvedNodes(c.model)
	}
	for _, n := range nodes {
		name := set
		if s := c.value("NSET").lookUpSet(node, 0); s != nil {
			name = s.name
		}
		if len(nodes) > 1 {
			name = fmt.Sprintf("%s:%d", name, c.mesh.NodeIDs[n])
		}
		if n < len(c.solved) && c.solved[n] && !slices.ContainsFunc(c.model.Probes, func(p model.Probe) bool { return p.Node == n }) {
			c.model.Probes = append(c.model.Probes, model.Probe{Name: name, Node: n})
		}
	}
}

// solvedNodes marks the nodes of faces and of constraints.
func solvedNodes(m *model.Model) []bool {
	solved := make([]bool, len(m.Mesh.Points))
	mark := func(nodes ...int) {
		for _, n := range nodes {
			solved[n] = true
		}
	}
	for _, cell := range m.Mesh.Cells {
		if cell.Shape.Dimension() == 2 {
			mark(cell.Nodes...)
		}
	}
	for _, link := range m.Links {
		mark(link.Reference)
		mark(link.Nodes...)
	}
	for _, equation := range m.Equations {
		for _, t := range equation.Terms {
			mark(t.Node)
		}
	}
	return solved
}

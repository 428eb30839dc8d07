package abaqus

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
)

func readCoupling(c *card) {
	c.finishCoupling()
	c.fixedRows(0)
	link := model.Link{Name: c.text("CONSTRAINT NAME"), Reference: c.referenceNode(), Axes: c.localAxes(), Origin: c.at}
	if c.need("SURFACE") != "" {
		link.Nodes, link.Weights = c.nodesOf(c.value("SURFACE").surface(0))
	}
	c.coupling = &link
}

func (d *deck) finishCoupling() {
	if d.coupling != nil {
		d.faults.Addf(d.coupling.Origin, "the coupling does not say its kind; add *KINEMATIC or *DISTRIBUTING after it")
	}
	d.coupling = nil
}

func readKinematic(c *card) { c.couple(model.Rigid) }

func readDistributing(c *card) {
	c.choice("WEIGHTING METHOD", "UNIFORM")
	c.choice("COUPLING", "CONTINUUM")
	c.choice("ROTATIONAL COUPLING", "STRUCTURAL", "CONTINUUM") // they differ by the thickness squared over the size squared
	c.couple(model.Distributing)
}

// couple completes a coupling with its kind and lines of degrees of freedom. None means all.
func (c *card) couple(kind model.LinkKind) {
	if c.coupling == nil {
		c.fail("*%s belongs to no coupling; put it after a *COUPLING", c.keyword.name)
		return
	}
	link := *c.coupling
	link.Kind, c.coupling = kind, nil
	for r := range c.rows() {
		r.atMost(2)
		link.Dofs = append(link.Dofs, r.dofs(0, model.RZ)...)
	}
	if kind == model.Rigid {
		link.Weights = nil
	} else if link.Dofs != nil {
		link.Dofs = append(link.Dofs, translations...) // which are always distributed
	}
	slices.Sort(link.Dofs)
	link.Dofs = slices.Compact(link.Dofs)
	if kind == model.Rigid && slices.Equal(link.Dofs, translations) &&
		c.differ(c.at, "leaves a shell's rotations free under *KINEMATIC 1, 3", "couples them too") {
		link.Dofs = nil
	}
	c.addCoupling(link)
}

// addCoupling is addLink for one that may join only some directions. In a part those turn with each instance, as an equation's do.
func (c *card) addCoupling(link model.Link) {
	var count [2]int // translations and rotations
	for _, dof := range link.Dofs {
		count[(dof-model.UX)/3]++
	}
	if directed := count[0]%3 != 0 || count[1]%3 != 0; directed && link.Axes == nil && c.partAxes() != nil {
		link.Axes = c.partAxes()
		c.warnOnce(link.Origin, "the degrees of freedom of this coupling are turned with its instance, which is not confirmed against Abaqus; "+
			"give it an ORIENTATION")
	}
	c.addLink(link)
}

func readKinematicCoupling(c *card) {
	link := model.Link{Kind: model.Rigid, Reference: c.referenceNode(), Axes: c.localAxes()}
	for r := range c.rows() {
		r.atMost(3)
		link.Nodes = r.all(node, 0)
		link.Dofs = nil
		link.Origin = r.at
		if r.has(1) {
			link.Dofs = r.dofs(1, model.RZ)
		}
		c.addCoupling(link)
	}
}

// readDistributingCoupling reads nodes and weights for the node of a DCOUP3D element.
func readDistributingCoupling(c *card) {
	link := model.Link{Kind: model.Distributing, Origin: c.at}
	total := 0.0
	for r := range c.rows() {
		r.atMost(2)
		for _, n := range r.all(node, 0) {
			link.Nodes = append(link.Nodes, n)
			link.Weights = append(link.Weights, r.floatOr(1, 1))
			total = total + r.floatOr(1, 1)
		}
	}
	references := c.pointElements("DCOUP3D")
	if len(references) != 1 || total <= 0 {
		c.fail("*DISTRIBUTING COUPLING needs one DCOUP3D element, and nodes with positive weights; give them")
		return
	}
	link.Reference = c.nodeOf(references[0])
	if !c.differ(c.at, "passes a force's moment on through a *DISTRIBUTING COUPLING", "only shares the force out") {
		c.addLink(link)
		return
	}
	for _, dof := range translations {
		terms := []model.Term{{Node: link.Reference, Dof: dof, Coefficient: -total}}
		for i, n := range link.Nodes {
			terms = append(terms, model.Term{Node: n, Dof: dof, Coefficient: link.Weights[i]})
		}
		c.model.Equations = append(c.model.Equations, model.Equation{Terms: terms, Origin: c.at})
	}
}

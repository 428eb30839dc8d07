package abaqus

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

var translations = []model.Dof{model.UX, model.UY, model.UZ}

// term returns what a deck means by a degree of freedom of a node: it is in the node's own axes,
// and the translations of a ROT NODE stand for its rigid body's rotations.
func (d *deck) term(n int, dof model.Dof) model.Term {
	t := model.Term{Node: n, Dof: dof, Axes: d.transforms[n]}
	if reference, ok := d.rotNodes[n]; ok && dof <= model.UZ {
		t.Node, t.Dof = reference, dof+3
	}
	if dof > model.RZ {
		t.Axes = nil
	}
	return t
}

// readEquation reads equations: the number of terms, then node, degree of freedom and coefficient of each.
// A term may name a set, whose nodes go with those of the first term's.
func readEquation(c *card) {
	var terms []setTerm
	var head row
	wanted := 0
	for r := range c.rows() {
		if wanted == 0 {
			r.atMost(1)
			wanted, head = r.integer(0), *r
			if r.bad || wanted < 1 {
				r.fail("an equation starts with its number of terms; correct this line, or the count before it")
				return
			}
			continue
		}
		for i := 0; i < len(r.fields); i += 3 {
			terms = append(terms, setTerm{r.constrained(i), r.dof(i+1, model.StretchGradient), r.float(i + 2)})
		}
		head.bad = head.bad || r.bad
		if len(terms) > wanted {
			break
		} else if len(terms) == wanted {
			head.addEquations(terms)
			terms, wanted = nil, 0
		}
	}
	if wanted != 0 {
		head.fail("this equation should have %d terms, but has %d; correct the count", wanted, len(terms))
	}
}

type setTerm struct {
	nodes       []int
	dof         model.Dof
	coefficient float64
}

func (r *row) addEquations(terms []setTerm) {
	count := len(terms[0].nodes)
	if slices.ContainsFunc(terms, func(t setTerm) bool { return len(t.nodes) != 1 && len(t.nodes) != count }) {
		r.fail("the sets of this equation differ in size; each needs the %d nodes of the first, or just one", count)
	}
	if r.bad || !r.afford(r.at, count*len(terms), deckio.NodeCost, "terms of equations") {
		return
	}
	partAxes := r.partAxes() // a part's equation turns with each instance
	for i := range count {
		equation := model.Equation{Origin: r.at}
		for _, t := range terms {
			term := r.term(t.nodes[i%len(t.nodes)], t.dof)
			term.Coefficient = t.coefficient
			if term.Axes == nil && term.Dof <= model.RZ {
				term.Axes = partAxes
			}
			equation.Terms = append(equation.Terms, term)
		}
		r.model.Equations = append(r.model.Equations, equation)
	}
}

// readMPC reads lines of a type, the dependent nodes and those that they follow.
func readMPC(c *card) {
	for r := range c.rows() {
		link := model.Link{Kind: model.Equal, Origin: r.at}
		switch r.word(0) {
		case "BEAM":
			link.Kind = model.Rigid
			if c.differ(r.at, "makes a BEAM constraint a rigid link", "keeps only the distance") {
				r.fail("CalculiX's BEAM constraint, which keeps only a distance, is not supported; use *EQUATION or *RIGID BODY")
			}
		case "PIN":
			link.Dofs = translations
		case "TIE":
		default:
			r.fail("the *MPC type %.40s is not supported; use BEAM, PIN, TIE or *EQUATION", r.word(0))
			continue
		}
		r.atMost(3)
		dependent, independent := r.ordered(1), r.ordered(2)
		if len(independent) != 1 && len(independent) != len(dependent) {
			r.fail("the sets have %d and %d nodes; the second needs as many as the first, or just one", len(dependent), len(independent))
			continue
		}
		for i, reference := range independent {
			link.Reference, link.Nodes = reference, dependent
			if len(independent) > 1 {
				link.Nodes = dependent[i : i+1]
			}
			c.addLink(link)
		}
	}
}

// addLink adds a link, whose nodes may include its reference node.
func (d *deck) addLink(link model.Link) {
	if link.Kind != model.Distributing {
		link.Nodes = slices.DeleteFunc(slices.Clone(link.Nodes), func(n int) bool { return n == link.Reference })
	}
	if len(link.Nodes) > 0 {
		d.model.Links = append(d.model.Links, link)
	}
}

// members returns the nodes or elements that a parameter names, if it is given.
func (c *card) members(k kind, parameter string) []int {
	if !c.has(parameter) {
		return nil
	}
	return c.value(parameter).all(k, 0)
}

// referenceNode returns the card's REF NODE.
func (c *card) referenceNode() int {
	if c.need("REF NODE") == "" {
		return 0
	}
	return c.value("REF NODE").one(node, 0)
}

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
		c.warnOnce(link.Origin, "the degrees of freedom of this coupling are turned with its instance, which is not confirmed against Abaqus; give it an ORIENTATION")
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

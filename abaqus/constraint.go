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

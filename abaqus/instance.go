package abaqus

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/ids"
	"github.com/lamina/lamina/internal/vec"
)

// arrange gives every card its scope, and each instance a copy of its part's cards. The instances' cards come first.
func (d *deck) arrange() {
	d.root = newScope("", nil)
	var parts table[[]*card]
	var instances [][]*card // each starts with its *INSTANCE
	var outside []*card
	into, stepEnded := &outside, false
	// CalculiX skips *PART, so without instances the parts share their names and numbers with all else.
	flat := d.ccx && !slices.ContainsFunc(d.cards, func(c *card) bool { return c.keyword.name == "INSTANCE" })
	for _, c := range d.cards {
		c.scope = d.root
		if c.keyword.stage == structureStage {
			c.checkParameters()
		}
		switch c.keyword.name {
		case "PART":
			if flat {
				d.root.instances.put(c.text("NAME"), d.root)
				break
			}
			into = new([]*card)
			define(c, &parts, into)
		case "INSTANCE":
			instances = append(instances, []*card{c})
			into = &instances[len(instances)-1]
		case "END PART", "END INSTANCE", "ASSEMBLY", "END ASSEMBLY":
			into = &outside
		default:
			if c.keyword.stage == historyStage && c.keyword.read != nil && c.keyword.name != "BOUNDARY" {
				into = &outside
			}
			if stepEnded && (c.keyword.place == inModel || c.keyword.place == inMaterial) {
				c.keyword = &keyword{name: c.keyword.name, stage: propertyStage, read: func(c *card) {
					c.fail("*%s comes after a step, but the model cannot change between steps; move it before the first *STEP", c.keyword.name)
				}}
			}
			stepEnded = stepEnded || c.keyword.name == "END STEP"
			*into = append(*into, c)
		}
	}
	d.cards = nil
	for _, cards := range instances {
		opener := cards[0]
		s := newScope(opener.text("NAME")+".", opener)
		define(opener, &d.root.instances, s)
		if part := parts.get(opener.need("PART")); part != nil {
			d.instantiate(s, opener.at, slices.Concat(*part, cards[1:]))
		} else {
			opener.value("PART").undefined("part", opener.text("PART"), parts.names)
		}
	}
	if len(instances) == 0 { // parts that were exported without an assembly stand where they are
		for _, name := range parts.names {
			s := newScope(name+".", nil)
			d.root.instances.put(name, s)
			d.instantiate(s, d.model.Origin, *parts.get(name))
		}
	}
	d.cards = append(d.cards, outside...)
	d.scopes = append(d.scopes, d.root)
}

func (d *deck) instantiate(s *scope, at diag.Position, cards []*card) {
	d.scopes = append(d.scopes, s)
	lines := 0
	for _, c := range cards {
		lines += c.lineCount()
	}
	if !d.afford(at, len(cards), deckio.CardCost, "instances") || !d.afford(at, lines, deckio.NodeCost, "instances") {
		return
	}
	for _, c := range cards {
		own := *c
		own.scope = s
		own.values = maps.Clone(c.values)
		d.cards = append(d.cards, &own)
	}
}

// placeInstances reads where each instance stands: a translation, and after it a rotation about an axis.
func (d *deck) placeInstances() {
	for _, s := range d.scopes {
		if s.opener == nil {
			continue
		}
		for _, r := range s.opener.fixedRows(2) {
			if len(r.fields) <= 3 {
				s.placement.Origin = s.placement.Origin.Add(r.vector(0))
				continue
			}
			r.atMost(7)
			a := r.vector(0)
			axis := r.vector(3).Sub(r.vector(0)).Unit()
			angle := r.float(6)
			if axis == (vec.V{}) && angle != 0 {
				r.fail("the two points on the axis of rotation coincide; give distinct ones")
			}
			s.placement = s.placement.Turned(a, axis, angle)
		}
	}
}

// renumber makes ids unique over the instances. Those of a scope that clash with an earlier one are
// raised by a round number, so that the deck's own can still be told.
func (d *deck) renumber() {
	if len(d.scopes) == 1 {
		return
	}
	for k, id := range [...]func(int) *int{
		node:    func(i int) *int { return &d.mesh.NodeIDs[i] },
		element: func(i int) *int { return &d.mesh.Cells[i].ID },
	} {
		var taken ids.Map
		var raised []string
		highest := 0
		for _, s := range d.scopes {
			n := &s.numbering[k]
			clash, largest := false, 1
			for i := n.first; i < n.first+n.Len(); i++ {
				_, used := taken.Index(*id(i))
				clash = clash || used
				largest = max(largest, *id(i))
			}
			shift := 0
			if clash {
				round := int(math.Pow10(int(math.Log10(float64(largest))) + 1))
				shift = (highest/round + 1) * round
				raised = append(raised, fmt.Sprintf("of %s by %d", s.title(), shift))
			}
			for i := n.first; i < n.first+n.Len(); i++ {
				*id(i) += shift
				taken.Add(*id(i), i)
				highest = max(highest, *id(i))
			}
		}
		const mostNamed = 5
		if len(raised) > mostNamed {
			raised = append(raised[:mostNamed], fmt.Sprintf("and likewise of %d more", len(raised)-mostNamed))
		}
		if len(raised) > 0 {
			d.Warnf(d.model.Origin, "%v numbers that clash with another instance's are raised: those %s", kind(k), strings.Join(raised, ", "))
		}
	}
}

func (s *scope) title() string {
	if s.prefix == "" {
		return "the assembly"
	}
	return strings.TrimSuffix(s.prefix, ".")
}

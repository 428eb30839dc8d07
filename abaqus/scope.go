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
	"github.com/lamina/lamina/internal/suggest"
	"github.com/lamina/lamina/internal/vec"
)

// scope is a name space: an instance of a part, or the root, which holds the assembly and all outside it.
type scope struct {
	prefix    string // "" or the instance's name and a dot
	opener    *card  // its *INSTANCE
	placement deckio.System
	system    deckio.System // of *SYSTEM

	numbering    [2]numbering // by kind
	sets         [2]table[set]
	surfaces     table[surface]
	orientations table[orientation]
	instances    table[scope] // of the root
}

// kind tells nodes from elements, which have their own numbers and sets.
type kind int

const (
	node kind = iota
	element
)

func (k kind) String() string { return [...]string{"node", "element"}[k] }

// numbering takes a scope's ids to indices, which are consecutive from first.
type numbering struct {
	ids.Map
	first int
}

func (n *numbering) holds(index int) bool { return index >= n.first && index < n.first+n.Len() }

// table holds named things in the order of their definition.
type table[T any] struct {
	byKey map[string]*T
	names []string
}

func (t *table[T]) get(name string) *T { return t.byKey[key(name)] }

func (t *table[T]) put(name string, thing *T) {
	if t.byKey == nil {
		t.byKey = map[string]*T{}
	}
	if t.get(name) == nil {
		t.names = append(t.names, name)
	}
	t.byKey[key(name)] = thing
}

// define adds a thing under the card's NAME, which must be new.
func define[T any](c *card, t *table[T], thing *T) string {
	name := c.need("NAME")
	if name != "" && t.get(name) != nil {
		c.fail("there is already a *%s named %s; give each its own name", c.keyword.name, name)
	}
	t.put(name, thing)
	return name
}

// definition is what the named things share whose faults count only if the deck uses them.
type definition struct {
	faults diag.List
	used   bool
}

// blame sends faults to a definition, until the function that it returns is called.
func (d *deck) blame(to *definition) (restore func()) {
	before := d.faults
	d.faults = &to.faults
	return func() { d.faults = before }
}

// use makes a definition's faults the deck's, and reports whether it has none.
func (d *deck) use(def *definition) bool {
	if !def.used {
		for _, fault := range def.faults {
			d.faults.Addf(fault.Position, "%s", fault.Message)
		}
	}
	def.used = true
	return len(def.faults) == 0
}

// undefined reports a name that stands for nothing.
func (r *row) undefined(what, name string, known []string) {
	r.fail("there is no %s named %.80q; %s", what, name, suggest.Remedy(name, known))
}

// resolve finds the scope that a name or number belongs to, and what it is called there. Has says whether a scope knows it.
func (c *card) resolve(name string, has func(*scope, string) bool) (*scope, string) {
	if has(c.scope, name) {
		return c.scope, name
	}
	parts := strings.SplitN(name, ".", 4)
	for start := range min(2, len(parts)) { // the assembly's name may come first
		for end := start + 1; end < len(parts); end++ {
			s := c.root.instances.get(strings.Join(parts[start:end], "."))
			local := strings.Join(parts[end:], ".")
			if s != nil && has(s, local) {
				return s, local
			}
		}
	}
	if has(c.root, name) {
		return c.root, name
	}
	return nil, name
}

// lookUp finds a named thing in the tables that each scope has, or returns nil.
func lookUp[T any](c *card, name string, of func(*scope) *table[T]) *T {
	s, local := c.resolve(name, func(s *scope, name string) bool { return of(s).get(name) != nil })
	if s == nil {
		return nil
	}
	return of(s).get(local)
}

// namesIn lists the names in every scope's table, as the root would write them.
func namesIn[T any](d *deck, of func(*scope) *table[T]) (names []string) {
	for _, s := range d.scopes {
		for _, name := range of(s).names {
			names = append(names, s.prefix+name)
		}
	}
	return names
}

var identity = deckio.Global()

func newScope(prefix string, opener *card) *scope {
	return &scope{prefix: prefix, opener: opener, placement: identity, system: identity}
}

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

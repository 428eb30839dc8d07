package abaqus

import (
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/ids"
	"github.com/lamina/lamina/internal/suggest"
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

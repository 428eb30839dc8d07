package abaqus

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/scan"
	"github.com/lamina/lamina/internal/vec"
)

// set is a named list of nodes or cells.
type set struct {
	name     string // for its group
	members  []int  // as listed, repeats included
	unsorted bool
}

// add appends a member, if there is a set.
func (s *set) add(member int) {
	if s != nil {
		s.members = append(s.members, member)
	}
}

// dropRepeats leaves each member of a set, if there is one, in it once. Generating lists the ends or the
// master that it starts from, which the set may hold already.
func (d *deck) dropRepeats(s *set) {
	if s != nil {
		s.members = d.distinct(s.members)
	}
}

// set returns the scope's set of that name, which is made if need be.
func (c *card) set(k kind, name string) *set {
	s := c.sets[k].get(name)
	if s == nil {
		s = &set{name: c.prefix + cmp.Or(c.fullName, name)}
		c.sets[k].put(name, s)
	}
	return s
}

// optionalSet returns the set that a parameter names, with room for more members, or nil.
func (c *card) optionalSet(k kind, parameter string, room int) *set {
	if !c.has(parameter) {
		return nil
	}
	s := c.set(k, c.need(parameter))
	s.members = slices.Grow(s.members, room)
	return s
}

func readElset(c *card) { c.readSet(element, c.set(element, c.need("ELSET"))) }

func readNset(c *card) {
	into := c.set(node, c.need("NSET"))
	if !c.has("ELSET") {
		c.readSet(node, into)
		return
	}
	c.fixedRows(0)
	if from := c.inInstance(); from != nil {
		nodes := c.mesh.NodesOf(mesh.Group{Cells: from.value("ELSET").all(element, 0)})
		into.members = c.distinct(append(into.members, nodes...))
	}
}

// inInstance returns the card as it reads in the scope of its INSTANCE, or nil if there is no such instance.
func (c *card) inInstance() *card {
	if !c.has("INSTANCE") {
		return c
	}
	from := *c
	from.scope = c.root.instances.get(c.text("INSTANCE"))
	if from.scope == nil {
		c.value("INSTANCE").undefined("instance", c.text("INSTANCE"), c.root.instances.names)
		return nil
	}
	return &from
}

func (c *card) readSet(k kind, into *set) {
	into.unsorted = into.unsorted || c.has("UNSORTED")
	from := c.inInstance()
	if from == nil {
		return
	}
	for r := range from.rows() {
		if c.has("GENERATE") {
			r.atMost(3)
			into.members = r.generate(k, into.members, r.integer(0), r.integer(1), r.integerOr(2, 1))
			continue
		}
		if !r.afford(r.at, len(r.fields), deckio.MemberCost, "members of sets") {
			return
		}
		for i := range r.fields {
			id, isNumber := scan.Int(r.field(i))
			if member, ok := r.numbering[k].Index(id); isNumber && ok {
				into.add(member)
			} else if s := r.lookUpSet(k, i); s != nil || !isNumber && r.has(i) {
				into.members = append(into.members, r.listed(k, i)...)
			} else if id != 0 {
				r.warnOnce(r.at, "set %s lists %v %d, which is not defined; such members are left out", into.name, k, id)
			}
		}
	}
}

// generate appends those of a range of ids that are defined.
func (r *row) generate(k kind, members []int, first, last, step int) []int {
	if step == 0 {
		step = 1
	}
	if first < 0 || last < first || step < 0 {
		r.fail("the range from %d to %d in steps of %d is empty; the fields are first, last and step", first, last, step)
	}
	if r.bad || !r.afford(r.at, (last-first)/step+1, deckio.MemberCost, "members in a GENERATE range") {
		return members
	}
	for i := range (last-first)/step + 1 {
		if member, ok := r.numbering[k].Index(first + i*step); ok {
			members = append(members, member)
		}
	}
	return members
}

func (r *row) lookUpSet(k kind, i int) *set {
	return lookUp(r.card, r.name(i), func(s *scope) *table[set] { return &s.sets[k] })
}

// listed returns what a field names, which is a set with its repeats, or one node or element. The caller must not change it.
func (r *row) listed(k kind, i int) []int {
	id, isNumber := scan.Int(r.field(i))
	if member, ok := r.numbering[k].Index(id); isNumber && ok {
		return []int{member}
	}
	if s := r.lookUpSet(k, i); s != nil {
		if !r.afford(r.at, len(s.members), deckio.MemberCost, "members of sets") {
			r.bad = true
			return nil
		}
		return slices.Clip(s.members)
	}
	if member, ok := r.numbered(k, i); ok {
		return []int{member}
	}
	switch {
	case !r.has(i):
		r.unexpected(i, "the number or set of the "+k.String()+"s")
	case isNumber && len(r.scopes) > 1 && r.scope == r.root:
		r.fail("the assembly has no %v %d; name its instance, as in %s%[2]d", k, id, r.scopes[0].prefix)
	case isNumber:
		r.fail("%v %d is not defined; correct the number", k, id)
	default:
		r.undefined(k.String()+" set", r.name(i), namesIn(r.deck, func(s *scope) *table[set] { return &s.sets[k] }))
	}
	return nil
}

// numbered returns the node or element that a field names by its number, in this scope or as in Instance.17.
func (r *row) numbered(k kind, i int) (member int, found bool) {
	s, _ := r.resolve(r.name(i), func(s *scope, name string) (ok bool) {
		id, isNumber := scan.Int([]byte(name))
		member, ok = s.numbering[k].Index(id)
		return isNumber && ok
	})
	return member, s != nil
}

// all is listed without repeats.
func (r *row) all(k kind, i int) []int { return r.distinct(r.listed(k, i)) }

// constrained is ordered for the nodes of a support or equation. As in CalculiX, a number in a gap of
// the numbering is a node that belongs to no element.
func (r *row) constrained(i int) []int {
	id, isNumber := scan.Int(r.field(i))
	if _, ok := r.numbering[node].Index(id); isNumber && !ok && id > 0 && len(r.scopes) == 1 && r.lookUpSet(node, i) == nil {
		if r.highest == 0 && len(r.mesh.NodeIDs) > 0 {
			r.highest = slices.Max(r.mesh.NodeIDs)
		}
		if id < r.highest {
			r.Warnf(r.at, "node %d is not defined, so it is a loose point, as in CalculiX; if a node of the shell is meant, correct the number", id)
			r.addNode(id, vec.V{})
			r.padFields()
		}
	}
	return r.ordered(i)
}

// loaded is all for what a load acts on.
func (r *row) loaded(k kind, i int) []int {
	listed := r.listed(k, i)
	members := r.distinct(listed)
	if len(members) < len(listed) && r.differ(r.at, "loads a member that a set lists twice once", "loads it twice") {
		return listed
	}
	if len(members) == 0 && !r.bad {
		r.Warnf(r.at, "the set %s is empty, so this load acts on nothing", r.name(i))
	}
	return members
}

// one is all for a field that must name just one.
func (r *row) one(k kind, i int) int {
	members := r.all(k, i)
	if len(members) != 1 {
		r.fail("the set %s has %d members; name one %v", r.name(i), len(members), k)
		return 0
	}
	return members[0]
}

// ordered returns nodes in the order in which Abaqus pairs them with those of another set: by number, unless the set is UNSORTED.
func (r *row) ordered(i int) []int {
	if s := r.lookUpSet(node, i); s != nil && s.unsorted {
		return r.listed(node, i)
	}
	return slices.SortedFunc(slices.Values(r.all(node, i)), func(a, b int) int { return cmp.Compare(r.mesh.NodeIDs[a], r.mesh.NodeIDs[b]) })
}

// distinct returns members without repeats. If there are none it returns the same slice.
func (d *deck) distinct(members []int) []int {
	if size := max(len(d.mesh.Points), len(d.mesh.Cells)); len(d.marks) < size {
		d.marks = make([]bool, 2*size)
	}
	kept, shared := members[:0], true
	for _, m := range members {
		switch {
		case d.marks[m] && shared:
			kept, shared = slices.Clone(kept), false
		case d.marks[m]:
		case shared:
			kept = members[:len(kept)+1]
		default:
			kept = append(kept, m)
		}
		d.marks[m] = true
	}
	for _, m := range kept {
		d.marks[m] = false
	}
	return slices.Clip(kept)
}

// makeGroups turns the sets into the mesh's groups. An element set gives one for each dimension that it holds.
func (d *deck) makeGroups() {
	for _, s := range d.scopes {
		for _, name := range s.sets[element].names {
			d.addCellGroups(s.sets[element].get(name).name, s.sets[element].get(name).members)
		}
		for _, name := range s.sets[node].names {
			nodes := s.sets[node].get(name)
			d.mesh.Groups = append(d.mesh.Groups, mesh.Group{Name: nodes.name, Nodes: d.distinct(nodes.members)})
		}
		if d.meshOnly {
			d.groupSurfaces(s)
		}
	}
}

func (d *deck) addCellGroups(name string, cells []int) {
	cells = d.distinct(cells)
	var count [4]int
	for _, c := range cells {
		count[d.mesh.Cells[c].Shape.Dimension()]++
	}
	for dimension, n := range count {
		g := mesh.Group{Name: name, Dimension: dimension, Cells: cells}
		if n == 0 && (len(cells) > 0 || dimension != 2) {
			continue
		} else if n < len(cells) {
			g.Cells = slices.DeleteFunc(slices.Clone(cells), func(c int) bool { return d.mesh.Cells[c].Shape.Dimension() != dimension })
		}
		d.mesh.Groups = append(d.mesh.Groups, g)
	}
}

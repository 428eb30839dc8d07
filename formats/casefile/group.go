package casefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/suggest"
)

// anyDimension asks for a group whatever it holds.
const anyDimension = -1

// What each dimension of group holds, and what Gmsh calls it.
var (
	holdings  = [...]string{"points", "lines", "faces", "solids"}
	physicals = [...]string{"Physical Point", "Physical Curve", "Physical Surface", "Physical Volume"}
)

// groups returns the groups that a key names: a name, a number, or a list of them.
// Purpose is what they are for, in a message about their dimension.
func (r *reader) groups(t *table, key string, dimension int, purpose string) (groups []mesh.Group) {
	for _, item := range t.list(key) {
		found := r.lookUp(t, key, item)
		if found == nil {
			continue
		}
		first := found[0]
		found = slices.DeleteFunc(found, func(g mesh.Group) bool { return dimension != anyDimension && g.Dimension != dimension })
		switch {
		case len(found) == 0:
			t.errorf(key, "group %q holds %s, and %s needs %s; name a %s%s", first.Name, holdings[first.Dimension],
				purpose, holdings[dimension], physicals[dimension], r.namesOf(dimension))
		case !slices.ContainsFunc(found, func(g mesh.Group) bool { return len(g.Cells)+len(g.Nodes) > 0 }):
			t.errorf(key, "group %q is empty; check its entities in Gmsh, and save as MSH 4.1 or without Mesh.SaveAll", first.Name)
		case len(found) > 1 && r.differ(found):
			r.warnf(t, key, "%d groups answer to %v and all are taken; give them names of their own", len(found), item)
		}
		groups = append(groups, found...)
	}
	return groups
}

// lookUp returns the groups of a name or a number. Letter case matters only where it tells names apart.
func (r *reader) lookUp(t *table, key string, item any) []mesh.Group {
	name, isName := item.(string)
	if _, isTag := item.(int64); !isName && !isTag {
		t.errorf(key, `%s must name a group; write it as %[1]s = "name"`, key)
		return nil
	}
	similar := r.answering(item)
	exact := slices.DeleteFunc(slices.Clone(similar), func(g mesh.Group) bool { return isName && g.Name != name })
	switch {
	case r.blind:
		return nil
	case len(exact) > 0:
		return exact
	case len(similar) > 0:
		return similar
	case t.document.errs.Full(): // a suggestion looks at every name
	case len(r.mesh.Groups) == 0:
		t.errorf(key, "the mesh has no group %#v, nor any other; define physical groups in Gmsh and save the mesh again", item)
	default:
		var names []string
		for _, g := range r.mesh.Groups {
			names = append(names, g.Name)
		}
		t.errorf(key, "the mesh has no group %#v; %s", item, suggest.Remedy(fmt.Sprint(item), names))
	}
	return nil
}

// answering returns the groups of a number, or of a name in any letter case.
func (r *reader) answering(item any) (groups []mesh.Group) {
	if r.groupsBy == nil {
		r.groupsBy = map[any][]int{}
		for i, g := range r.mesh.Groups {
			name := strings.ToLower(g.Name)
			tag := int64(g.Tag)
			r.groupsBy[name] = append(r.groupsBy[name], i)
			if tag != 0 {
				r.groupsBy[tag] = append(r.groupsBy[tag], i)
			}
		}
	}
	if name, isName := item.(string); isName {
		item = strings.ToLower(name)
	}
	for _, i := range r.groupsBy[item] {
		groups = append(groups, r.mesh.Groups[i])
	}
	return groups
}

// differ reports whether some groups do not all have the same nodes.
func (r *reader) differ(groups []mesh.Group) bool {
	all := len(r.nodesOf(groups))
	return slices.ContainsFunc(groups, func(g mesh.Group) bool { return len(r.mesh.NodesOf(g)) != all })
}

// namesOf offers a group of a dimension as an example, if there is one.
func (r *reader) namesOf(dimension int) string {
	for _, g := range r.mesh.Groups {
		if g.Dimension == dimension {
			return fmt.Sprintf(", such as %q", g.Name)
		}
	}
	return ""
}

func (r *reader) nodesOf(groups []mesh.Group) []int {
	var nodes []int
	for _, g := range groups {
		nodes = append(nodes, g.Nodes...)
	}
	return r.nodesOfCells(cellsOf(groups), nodes...)
}

// nodesOfCells returns the nodes of some cells and some more, each once and in order.
func (r *reader) nodesOfCells(cells []int, nodes ...int) []int {
	for _, c := range cells {
		nodes = append(nodes, r.mesh.Cells[c].Nodes...)
	}
	return sortedSet(nodes)
}

func cellsOf(groups []mesh.Group) (cells []int) {
	for _, g := range groups {
		cells = append(cells, g.Cells...)
	}
	return sortedSet(cells)
}

func sortedSet(items []int) []int {
	slices.Sort(items)
	return slices.Compact(items)
}

// facesOf returns the faces of the groups under a key.
func (r *reader) facesOf(t *table, key, purpose string) []int {
	return cellsOf(r.groups(t, key, 2, purpose))
}

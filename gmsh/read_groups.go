package gmsh

import (
	"cmp"
	"maps"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/ids"
)

// cellTags says which cell an element's tag came to stand for.
type cellTags struct {
	index     ids.Map
	reordered map[int][]int // the nodes of the copies that list them in another order
	repeated  map[int]bool  // tags that several cells had
}

// settleCells merges the copies of an element and gathers the groups. Version 2 repeats an element
// for each of its groups, and Gmsh keeps the copies when it converts such a file to version 4.
func (r *reader) settleCells() *cellTags {
	tags := &cellTags{reordered: map[int][]int{}, repeated: map[int]bool{}}
	members := map[key][]int{}
	indices := twins(r.mesh.Cells, func(i int) int { // each entry is replaced by the cell's new index
		if e := r.elements[i].entity; e.shared {
			return e.number
		}
		return 0
	})
	cells, origins := r.mesh.Cells[:0], r.origins[:0]
	var clashing []int
	for i, c := range r.mesh.Cells {
		e, index := r.elements[i], len(cells)
		isNew := indices[i] < 0
		if isNew {
			cells = append(cells, c)
			origins = append(origins, r.origins[i])
		} else {
			index = indices[indices[i]]
		}
		indices[i] = index
		switch added := tags.index.Add(c.ID, index); {
		case !added && isNew:
			clashing = append(clashing, index)
			tags.repeated[c.ID] = true
		case added && !isNew && !slices.Equal(c.Nodes, cells[index].Nodes):
			tags.reordered[c.ID] = c.Nodes
		}
		r.join(members, e, c.Shape.Dimension(), index)
		if r.stopped {
			break
		}
	}
	r.mesh.Cells, r.origins = cells, origins
	r.renumber(clashing)
	r.settleGroups(members)
	return tags
}

// join adds a cell to the groups of its element.
func (r *reader) join(members map[key][]int, e element, dimension, cell int) {
	physicals := e.entity.physicals
	if r.version == version2 {
		physicals = []int{e.physical}
	}
	r.spend(len(physicals), diag.Position{File: r.path})
	for _, tag := range physicals {
		if k := (key{dimension, tag}); tag != 0 {
			members[k] = append(members[k], cell)
		}
	}
}

// renumber gives new ids to cells whose tag was taken, as in files that count each dimension from 1.
func (r *reader) renumber(cells []int) {
	if len(cells) == 0 {
		return
	}
	last := slices.MaxFunc(r.mesh.Cells, func(a, b mesh.Cell) int { return cmp.Compare(a.ID, b.ID) }).ID
	r.warnf(r.origins[cells[0]], "element number %d is used again; %d such elements are numbered from %d",
		r.mesh.Cells[cells[0]].ID, len(cells), last+1)
	for i, c := range cells {
		r.mesh.Cells[c].ID = last + 1 + i
	}
}

func (r *reader) settleGroups(members map[key][]int) {
	if len(members) == 0 && len(r.names) > 0 && r.version == version2 {
		r.warnf(diag.Position{File: r.path}, "every physical group is empty; "+
			"version 2 drops them under Mesh.SaveAll, so save without it, or as version 4.1")
	}
	for k := range r.names {
		if members[k] == nil && k.Tag != 0 {
			members[k] = nil
		}
	}
	byDimension := func(a, b key) int { return cmp.Or(cmp.Compare(a.Dimension, b.Dimension), cmp.Compare(a.Tag, b.Tag)) }
	for _, k := range slices.SortedFunc(maps.Keys(members), byDimension) {
		slices.Sort(members[k])
		r.mesh.Groups = append(r.mesh.Groups, mesh.Group{
			Name: cmp.Or(r.names[k], defaultName(k)), Dimension: k.Dimension, Tag: k.Tag, Cells: slices.Compact(members[k]),
		})
	}
}

// spend books the memory for so many numbers, and stops if a file of this size should not need it.
func (r *reader) spend(numbers int, at diag.Position) bool {
	r.budget -= 8 * int64(numbers)
	if r.budget < 0 {
		r.errorf(at, "the groups and views need more memory than the limit for a file of this size; save fewer of them in one file")
		r.stopped = true
	}
	return !r.stopped
}

package gmsh

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/ids"
)

// layout is a mesh in Gmsh's terms: every node and element has a tag of its own, and groups hold entities.
type layout struct {
	mesh *mesh.Mesh

	nodes    []int // the points that are written; one that repeats another's id and place is not
	original []int // for each point, the one that is written for it
	nodeTags []int // for each point

	cells    []mesh.Cell // the mesh's, then a point for each node of a node set; ID is the tag
	cellTags *tagger
	groups   []mesh.Group // all of cells, with tags that are unique in their dimension
	parts    []part
	partOf   []int // for each of cells
}

// part is an entity: cells of one dimension that are in the same groups.
type part struct {
	key
	physicals []int
	cells     []int
}

// layOut arranges a mesh for a file whose tags go up to largest.
func layOut(m *mesh.Mesh, largest int, warnf func(string, ...any)) (*layout, error) {
	l := &layout{mesh: m}
	l.tagNodes(largest, warnf)
	l.tagCells(largest, warnf)
	l.tagGroups(warnf)
	return l, l.divide()
}

// tagger hands out tags from 1 to largest, each once.
type tagger struct {
	owners        ids.Map
	largest, last int
}

// claim takes a tag if it is free.
func (t *tagger) claim(tag, owner int) bool {
	if tag < 1 || tag > t.largest || !t.owners.Add(tag, owner) {
		return false
	}
	t.last = max(t.last, tag)
	return true
}

// fresh takes the next tag after those claimed, or failing that the first free one.
func (t *tagger) fresh() int {
	for {
		t.last = t.last%t.largest + 1
		if t.owners.Add(t.last, 0) {
			return t.last
		}
	}
}

func (l *layout) tagNodes(largest int, warnf func(string, ...any)) {
	points := l.mesh.Points
	tags := tagger{largest: largest}
	l.nodes = make([]int, 0, len(points))
	l.original = make([]int, len(points))
	l.nodeTags = make([]int, len(points))
	var unfit []int
	for i := range points {
		id := l.mesh.NodeID(i)
		l.original[i], l.nodeTags[i] = i, id
		if !tags.claim(id, i) {
			if first, ok := tags.owners.Index(id); ok && points[first] == points[i] {
				l.original[i] = first
				continue
			}
			unfit = append(unfit, i)
		}
		l.nodes = append(l.nodes, i)
	}
	for _, i := range unfit {
		l.nodeTags[i] = tags.fresh()
	}
	if len(unfit) > 0 {
		warnf("Gmsh needs distinct node numbers from 1 to %d; %d are changed, such as %d to %d",
			largest, len(unfit), l.mesh.NodeID(unfit[0]), l.nodeTags[unfit[0]])
	}
}

func (l *layout) tagCells(largest int, warnf func(string, ...any)) {
	l.cells = slices.Clone(l.mesh.Cells)
	l.cellTags = &tagger{largest: largest}
	var unfit []int
	for i, c := range l.cells {
		if !l.cellTags.claim(c.ID, i) {
			unfit = append(unfit, i)
		}
	}
	for _, i := range unfit {
		l.cells[i].ID = l.cellTags.fresh()
	}
	// A cell that was made in code has no number to lose.
	unfit = slices.DeleteFunc(unfit, func(i int) bool { return l.mesh.Cells[i].ID == 0 })
	if len(unfit) > 0 {
		warnf("Gmsh needs distinct element numbers from 1 to %d; %d are changed, such as %d to %d",
			largest, len(unfit), l.mesh.Cells[unfit[0]].ID, l.cells[unfit[0]].ID)
	}
}

// tagGroups gives each group a tag. Gmsh has no node sets, so their nodes get point elements.
func (l *layout) tagGroups(warnf func(string, ...any)) {
	l.groups = slices.Clone(l.mesh.Groups)
	var tags [4]tagger
	var points ids.Map // from a node to its point element
	for i := range l.groups {
		g := &l.groups[i]
		t := &tags[g.Dimension]
		t.largest = largestInt
		if !t.claim(g.Tag, i) {
			g.Tag = 0
		}
		g.Cells = slices.Clip(g.Cells)
		for _, n := range g.Nodes {
			n = l.original[n]
			if points.Add(n, len(l.cells)) {
				l.cells = append(l.cells, mesh.Cell{Shape: mesh.Point, ID: l.cellTags.fresh(), Nodes: []int{n}})
			}
			point, _ := points.Index(n)
			g.Cells = append(g.Cells, point)
		}
	}
	for i := range l.groups {
		if g := &l.groups[i]; g.Tag == 0 {
			g.Tag = tags[g.Dimension].fresh()
			if l.mesh.Groups[i].Tag != 0 {
				warnf("group %q cannot keep its number %d, and gets %d", g.Name, l.mesh.Groups[i].Tag, g.Tag)
			}
		}
	}
}

// class is a list of groups: its parent's, and one more. Class 0 is the empty list.
type class struct{ parent, group, length int }

// classify finds the list of groups that each cell is in.
func (l *layout) classify() (classes []class, classOf []int, err error) {
	classes = []class{{group: -1}}
	classOf = make([]int, len(l.cells))
	for i, g := range l.groups {
		children := map[int]int{}
		for _, c := range g.Cells {
			if shape := l.cells[c].Shape; shape.Dimension() != g.Dimension {
				return nil, nil, fmt.Errorf("group %q of dimension %d holds a %v; make a group for each dimension", g.Name, g.Dimension, shape)
			}
			if parent := classOf[c]; classes[parent].group != i {
				if children[parent] == 0 {
					children[parent] = len(classes)
					classes = append(classes, class{parent, i, classes[parent].length + 1})
				}
				classOf[c] = children[parent]
			}
		}
	}
	return classes, classOf, nil
}

// divide sorts the cells into parts.
func (l *layout) divide() error {
	classes, classOf, err := l.classify()
	if err != nil {
		return err
	}
	// Readers merge the coincident cells of an entity that is in several groups, so those go in separate layers.
	type kind struct{ dimension, class, layer int }
	parts := map[kind]int{}
	layers := twins(l.cells, func(i int) int { // each entry is replaced by the cell's layer
		if classes[classOf[i]].length > 1 {
			return classOf[i]
		}
		return 0
	})
	var counts [4]int
	l.partOf = make([]int, len(l.cells))
	for i, c := range l.cells {
		k := kind{dimension: c.Shape.Dimension(), class: classOf[i]}
		if previous := layers[i]; previous >= 0 {
			k.layer = layers[previous] + 1
		}
		layers[i] = k.layer
		index, ok := parts[k]
		if !ok {
			counts[k.dimension]++
			p := part{key: key{k.dimension, counts[k.dimension]}}
			for c := k.class; c != 0; c = classes[c].parent {
				p.physicals = append(p.physicals, l.groups[classes[c].group].Tag)
			}
			slices.Reverse(p.physicals)
			index = len(l.parts)
			parts[k] = len(l.parts)
			l.parts = append(l.parts, p)
		}
		l.partOf[i] = index
		l.parts[index].cells = append(l.parts[index].cells, i)
	}
	return nil
}

package casefile

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// edges returns an edge of a face for each line of the table's group. A load that depends on which
// face it is must find only one, among those of the key "side" if that is given.
func (r *reader) edges(t *table, purpose string, sided bool) (edges []model.Edge) {
	within := r.facesOf(t, "side", "side")
	if !t.need("group") {
		return nil
	}
	for _, c := range cellsOf(r.groups(t, "group", 1, purpose)) {
		line := r.mesh.Cells[c].Nodes
		sides := slices.Clone(r.sidesOn(line[0], line[1]))
		where := fmt.Sprintf("the line from %s to %s", r.describe(line[0]), r.describe(line[1]))
		if sides == nil {
			t.errorf("group", "%s borders no face; %s", where, embedLine)
			return nil
		}
		sides = slices.DeleteFunc(sides, func(s mesh.Side) bool {
			_, found := slices.BinarySearch(within, s.Cell)
			return within != nil && !found
		})
		switch {
		case len(sides) == 0:
			t.errorf("side", "%s borders no face of this side; name the surface group that it borders", where)
			return nil
		case len(sides) > 1 && sided:
			t.errorf("group", `%s borders %d faces, so %s has no one direction; add side = "surface group"`, where, len(sides), purpose)
			return nil
		}
		edges = append(edges, model.Edge{Cell: sides[0].Cell, Side: sides[0].Edge})
	}
	return edges
}

const embedLine = "in Gmsh put its surface in a Physical Surface, since only grouped elements are saved, " +
	"or join it to the surface with Curve{...} In Surface{...} or BooleanFragments"

// sidesOn returns the edges of faces between two nodes of a line.
func (r *reader) sidesOn(a, b int) []mesh.Side {
	key := func(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }
	if r.sides == nil {
		r.sides = map[[2]int][]mesh.Side{}
		onLine := make([]bool, len(r.mesh.Points))
		for _, c := range r.mesh.Cells {
			if c.Shape.Dimension() == 1 {
				onLine[c.Nodes[0]], onLine[c.Nodes[1]] = true, true
			}
		}
		for _, f := range r.faces {
			face := r.mesh.Cells[f]
			for i, edge := range face.Shape.Edges() {
				if from, to := face.Nodes[edge[0]], face.Nodes[edge[1]]; onLine[from] && onLine[to] {
					r.sides[key(from, to)] = append(r.sides[key(from, to)], mesh.Side{Cell: f, Edge: i, From: from, To: to})
				}
			}
		}
	}
	return r.sides[key(a, b)]
}

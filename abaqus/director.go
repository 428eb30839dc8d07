package abaqus

import (
	"github.com/lamina/lamina/fem/model"
)

// readNormal reads lines of elements, nodes and the normal that those elements have at those nodes.
func readNormal(c *card) {
	if c.choice("TYPE", "ELEMENT") == "" {
		return
	}
	for r := range c.rows() {
		r.atMost(5)
		cellsAt := map[int][]int{}
		for _, cell := range r.faces(r.all(element, 0)) {
			for _, n := range c.mesh.Cells[cell].Nodes {
				cellsAt[n] = append(cellsAt[n], cell)
			}
		}
		normal := c.placement.Vector(r.direction(2)).Array()
		before := len(c.model.Directors)
		for _, n := range r.all(node, 1) {
			if cells := cellsAt[n]; cells != nil {
				c.model.Directors = append(c.model.Directors, model.Director{Node: n, Cells: cells, Vector: normal, Origin: r.at})
			}
		}
		if len(c.model.Directors) == before {
			r.fail("%s is not a node of element %s; the fields are element, node and normal", r.name(1), r.name(0))
		}
	}
}

// readDirector reads lines of nodes and the fictitious node that their director points at.
func readDirector(c *card) {
	for r := range c.rows() {
		r.atMost(2)
		nodes := r.all(node, 0)
		fictitious := r.one(node, 1)
		for i := 0; i < len(nodes) && !r.bad; i++ {
			c.model.Directors = append(c.model.Directors, model.Director{Node: nodes[i], Fictitious: fictitious, Origin: r.at})
		}
	}
}

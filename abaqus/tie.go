package abaqus

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

// readTie reads pairs of a dependent surface and a main one.
func readTie(c *card) {
	tie := model.Tie{
		Name: c.text("NAME"), Tolerance: c.value("POSITION TOLERANCE").float(0),
		Adjust: c.flag("ADJUST", true), NoRotation: c.has("NO ROTATION"), NoThickness: c.has("NO THICKNESS"),
	}
	if c.choice("TYPE", "SURFACE TO SURFACE", "NODE TO SURFACE") == "NODE TO SURFACE" && c.analysed {
		c.warnOnce(c.at, "TYPE=NODE TO SURFACE is solved as SURFACE TO SURFACE; "+
			"where the meshes do not match, the stress at the tie is smoother than Abaqus's")
	}
	if c.has("TIED NSET") && c.has("POSITION TOLERANCE") {
		c.fail("TIED NSET and POSITION TOLERANCE both say which nodes are tied; keep one")
	}
	chosen := setOf(c.members(node, "TIED NSET"))
	for _, r := range c.allRows(1) {
		r.atMost(2)
		tie.Nodes, _ = c.nodesOf(r.surface(0))
		tie.Cells = r.mainFaces(r.surface(1))
		tie.Origin = r.at
		if c.has("TIED NSET") && !r.bad {
			tie.Nodes = slices.DeleteFunc(tie.Nodes, func(n int) bool { return !chosen[n] })
			tie.Tolerance = c.span(slices.Concat(tie.Nodes, c.mesh.NodesOf(mesh.Group{Cells: tie.Cells})))
		}
		c.model.Ties = append(c.model.Ties, tie)
	}
}

func setOf(members []int) map[int]bool {
	in := make(map[int]bool, len(members))
	for _, m := range members {
		in[m] = true
	}
	return in
}

// span bounds the distance between any two of some nodes.
func (d *deck) span(nodes []int) (span float64) {
	for _, n := range nodes {
		span = max(span, 2*d.point(n).Sub(d.point(nodes[0])).Norm())
	}
	return span
}

// mainFaces returns the faces that the main surface of a tie lies on.
func (r *row) mainFaces(main *surface) []int {
	faces := r.facesOf(main)
	for _, e := range main.edges {
		faces = append(faces, e.Cell)
	}
	if len(main.nodes) > 0 {
		faces = r.facesUnder(main.nodes)
	}
	if len(faces) == 0 {
		r.fail("the nodes of the main surface %s are on no shell; join them with *MPC or *COUPLING", r.name(1))
	}
	return r.distinct(faces)
}

// facesUnder returns the faces that some nodes stand for. Each node gives those that have all their corners among
// the nodes, or else those that have an edge there, or else all that it has.
func (d *deck) facesUnder(nodes []int) (faces []int) {
	if d.facesAt == nil {
		d.facesAt = deckio.FacesAround(d.mesh)
	}
	in := setOf(nodes)
	const byCorner, byEdge, whole = 0, 1, 2
	cover := func(face int) int {
		corners := d.mesh.Cells[face].Nodes[:d.mesh.Cells[face].Shape.Corners()]
		edges := 0
		for i, n := range corners {
			if in[n] && in[corners[(i+1)%len(corners)]] {
				edges++
			}
		}
		if edges == len(corners) {
			return whole
		}
		return min(edges, byEdge)
	}
	for _, n := range nodes {
		if n >= len(d.facesAt) { // a loose point
			continue
		}
		best := byCorner
		for _, face := range d.facesAt[n] {
			best = max(best, cover(face))
		}
		for _, face := range d.facesAt[n] {
			if cover(face) == best {
				faces = append(faces, face)
			}
		}
	}
	return faces
}

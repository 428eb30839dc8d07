package abaqus

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

// rigidBody is a *RIGID BODY. Its faces stay in the mesh, for their mass and their loads. All their nodes
// are tied to it, so they have no strain, and their stiffness does nothing.
type rigidBody struct {
	at        diag.Position
	reference int
	faces     []int
	pinned    map[int]bool
	tied      map[int]bool // those that TIE NSET names
	listed    []int        // those that CalculiX's NSET names
}

func readRigidBody(c *card) {
	c.fixedRows(0)
	cells, pinned := c.members(element, "ELSET"), c.members(node, "PIN NSET")
	named := c.members(node, "TIE NSET")
	body := rigidBody{at: c.at, pinned: setOf(pinned), tied: setOf(named), listed: c.members(node, "NSET")}
	if i := slices.IndexFunc(named, func(n int) bool { return body.pinned[n] }); i >= 0 {
		c.fail("node %d is in both PIN NSET and TIE NSET; keep it in one", c.mesh.NodeIDs[named[i]])
	}
	tied := c.distinct(slices.Concat(body.listed, named, c.mesh.NodesOf(mesh.Group{Cells: cells})))
	tied = slices.DeleteFunc(tied, func(n int) bool { return body.pinned[n] })
	if len(tied)+len(pinned) == 0 {
		c.fail("the rigid body has no nodes; give NSET, ELSET, TIE NSET or PIN NSET")
		return
	}
	if c.has("REF NODE") || len(tied) == 0 {
		body.reference = c.referenceNode()
	} else {
		body.reference = tied[0] // CalculiX makes up a node that nothing can refer to
	}
	if c.has("ROT NODE") {
		c.rotNodes[c.value("ROT NODE").one(node, 0)] = body.reference
	}
	c.addLink(model.Link{Kind: model.Rigid, Reference: body.reference, Nodes: tied, Origin: c.at})
	c.addLink(model.Link{Kind: model.Rigid, Reference: body.reference, Nodes: pinned, Dofs: translations, Origin: c.at})
	for _, cell := range cells {
		c.rigid[cell] = true
		if isFace(c.mesh.Cells[cell]) {
			body.faces = append(body.faces, cell)
		}
	}
	c.rigidBodies = append(c.rigidBodies, body)
}

// finishRigidBodies takes all effect from the stiffness of their faces. It comes last, as it may add nodes.
func (d *deck) finishRigidBodies() {
	if !d.analysed || len(d.rigidBodies) == 0 || len(*d.faults) > 0 {
		return
	}
	flexible := make([]bool, len(d.mesh.Points)) // the nodes of the other faces
	for i, cell := range d.mesh.Cells {
		for _, n := range cell.Nodes {
			flexible[n] = flexible[n] || isFace(cell) && !d.rigid[i]
		}
	}
	for _, body := range d.rigidBodies {
		d.warnOfClamps(body, flexible)
	}
	d.highest = slices.Max(d.mesh.NodeIDs)
	for _, body := range d.rigidBodies {
		d.freeHinges(body)
	}
	if !d.ccx { // CalculiX stresses a rigid body that is heated
		d.dropExpansion()
	}
	d.coverRigidElements()
}

// isRigidElement reports whether a cell is an R3D3 or R3D4 that takes its properties from a rigid body.
func (d *deck) isRigidElement(cell int) bool {
	return d.rigid[cell] && d.sectionOf[cell] == 0 && strings.HasPrefix(d.blockOf(cell).name, "R3D")
}

// warnOfClamps says where a body holds a shell's rotation, and the deck's own program would hinge the shell to it.
func (d *deck) warnOfClamps(body rigidBody, flexible []bool) {
	for _, face := range body.faces {
		for _, n := range d.mesh.Cells[face].Nodes {
			if d.isRigidElement(face) && flexible[n] && !body.pinned[n] && !body.tied[n] {
				d.warnOnce(body.at, "the shell is clamped to the rigid elements, as at node %d, "+
					"though in Abaqus those have no rotations at their nodes; "+
					"name such nodes in TIE NSET to clamp them, or in PIN NSET to hinge them", d.mesh.NodeIDs[n])
			}
		}
	}
	if !d.ccx {
		return
	}
	listed := setOf(body.listed)
	outside := func(n int) bool { return !listed[n] }
	if slices.ContainsFunc(d.facesUnder(body.listed), func(face int) bool { return slices.ContainsFunc(d.mesh.Cells[face].Nodes, outside) }) {
		d.warnOnce(body.at, "CalculiX hinges a shell to a rigid body that holds only a line of its nodes, and Lamina clamps it; "+
			"PIN NSET in place of NSET hinges it in both")
	}
}

// freeHinges gives a body's faces a copy of each pinned node, which is tied to the body. The node itself is then free to turn.
func (d *deck) freeHinges(body rigidBody) {
	copies := map[int]int{}
	link := model.Link{Kind: model.Rigid, Reference: body.reference, Origin: body.at}
	for _, face := range body.faces {
		nodes := d.mesh.Cells[face].Nodes
		for i, n := range nodes {
			if !body.pinned[n] || n == body.reference {
				continue
			}
			if _, made := copies[n]; !made {
				copies[n] = d.copyNode(n)
				link.Nodes = append(link.Nodes, copies[n])
			}
			nodes[i] = copies[n]
		}
	}
	if len(copies) == 0 {
		return
	}
	d.addLink(link)
	var directors []model.Director // none may name a face that has left its node
	for _, director := range d.model.Directors {
		if _, copied := copies[director.Node]; copied && director.Cells != nil {
			director.Cells = slices.DeleteFunc(slices.Clone(director.Cells), func(face int) bool { return d.rigid[face] })
			if len(director.Cells) == 0 {
				continue
			}
		}
		directors = append(directors, director)
	}
	d.model.Directors = directors
}

// copyNode adds a node like another, with the next free number.
func (d *deck) copyNode(n int) int {
	m := d.mesh
	d.highest++
	m.Points = append(m.Points, m.Points[n])
	m.NodeIDs = append(m.NodeIDs, d.highest)
	if perfect := d.model.PerfectPoints; perfect != nil {
		d.model.PerfectPoints = append(perfect, perfect[n])
	}
	for i := range m.Fields {
		if f := &m.Fields[i]; f.Location == mesh.OnNodes {
			f.Values = append(f.Values, f.Row(n)...)
		}
	}
	return len(m.Points) - 1
}

// dropExpansion keeps rigid faces free of thermal stress.
func (d *deck) dropExpansion() {
	expands := func(m *model.Material) bool { return m.Expansion != [3]float64{} }
	inert := map[*model.Material]*model.Material{}
	replace := func(m **model.Material) {
		if *m == nil || !expands(*m) {
			return
		}
		if inert[*m] == nil {
			own := **m
			own.Name = own.Name + " rigid"
			own.Expansion = [3]float64{}
			inert[*m] = &own
		}
		*m = inert[*m]
	}
	for i := range len(d.model.Sections) {
		if !anyMaterial(&d.model.Sections[i], expands) {
			continue
		}
		if part := d.splitSection(i, func(cell int) bool { return d.rigid[cell] }); part >= 0 {
			s := &d.model.Sections[part]
			replace(&s.Material)
			for j := range s.Plies {
				replace(&s.Plies[j].Material)
			}
		}
	}
}

// coverRigidElements gives them the section that the solver wants of every face. It has no mass, and its stiffness
// does nothing, so that only has to be of the model's own order. It is thin, to add nothing to the reach of a tie.
func (d *deck) coverRigidElements() {
	const slenderness = 1e-3
	s := model.Section{Name: "rigid elements", Material: &model.Material{Name: "rigid elements"}, Origin: d.rigidBodies[0].at}
	area := 0.0
	for _, body := range d.rigidBodies {
		for _, face := range body.faces {
			if d.isRigidElement(face) {
				s.Cells = append(s.Cells, face)
				area += deckio.Centre(d.mesh, face).Weight
			}
		}
	}
	if s.Cells == nil {
		return
	}
	s.Thickness = slenderness * math.Sqrt(area/float64(len(s.Cells)))
	s.Cells = d.distinct(s.Cells)
	for _, name := range d.materials.names {
		if m := d.materials.get(name); m.used && m.Lamina != nil {
			s.Material.Young = m.Lamina.E1
		} else if m.used {
			s.Material.Young = m.Young
		}
	}
	s.Material.Young = cmp.Or(s.Material.Young, 1)
	d.model.Sections = append(d.model.Sections, s)
}

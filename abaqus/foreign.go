package abaqus

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/recast"
	"github.com/lamina/lamina/internal/vec"
)

// includedType stands for the type of the cells that come from a file in another format.
const includedType = "of an included mesh"

// included is a mesh from a file in another format, with the tables of its directors and thickness, or nil.
type included struct {
	*mesh.Mesh
	directors []fibre.Director
	thickness []float64
}

// includeMesh adds cards that define the mesh in a file of another format. Each of its groups
// becomes a node set and, if it has cells, an element set.
func (d *deck) includeMesh(include *card, path string) {
	if slices.Contains(d.Within, formatName) {
		include.fail("%s is included by a file that is itself read for another; include it directly", path)
		return
	}
	m, err := d.readOther(path)
	if err != nil {
		include.fail("%v", err)
		return
	}
	warnf := func(format string, args ...any) { d.Warnf(diag.Position{File: path}, format, args...) }
	m = recast.Reuse(m, warnf)
	given := &included{m, fibre.Directors(&model.Model{Mesh: m}, warnf), fibre.Thickness(m, warnf)}
	for s, read := range []func(*row, *included){nodeStage: (*row).includeNodes, elementStage: (*row).includeCells} {
		if read != nil {
			c := *include
			c.keyword = &keyword{name: "INCLUDE of a mesh", stage: stage(s), place: inModel, read: func(c *card) {
				c.fixedRows(0)
				if c.afford(c.at, len(m.Points)+len(m.Cells), deckio.NodeCost, "nodes and elements") {
					read(c.value("INPUT"), given)
				}
			}}
			d.cards = append(d.cards, &c)
		}
	}
}

func (r *row) includeNodes(m *included) {
	nodes := make([]int, len(m.Points))
	for i, p := range m.Points {
		nodes[i] = r.addNode(m.NodeID(i), r.placement.Point(r.system.Point(vec.Of(p))))
	}
	for _, g := range m.Groups {
		into := r.set(node, groupName(g))
		for _, n := range m.NodesOf(g) {
			into.add(nodes[n])
		}
		into.members = r.distinct(into.members)
	}
	r.padFields()
}

func (r *row) includeCells(m *included) {
	r.startBlock(includedType)
	cells := make([]int, len(m.Cells))
	for i, cell := range m.Cells {
		nodes := make([]int, len(cell.Nodes))
		for j, n := range cell.Nodes {
			nodes[j] = r.ownNode(m, n)
		}
		cells[i] = r.addCell(mesh.Cell{Shape: cell.Shape, ID: cell.ID, Nodes: nodes})
	}
	fictitious := fibre.FictitiousNodes(m.Mesh)
	stray := func(c int) bool {
		return !slices.ContainsFunc(m.Cells[c].Nodes, func(n int) bool { return fictitious[n] })
	}
	for _, g := range m.Groups {
		if len(g.Cells) == 0 {
			continue
		}
		into := r.set(element, groupName(g))
		for _, c := range g.Cells {
			if !fibre.IsFictitious(g) || !stray(c) { // those have had their warning
				into.add(cells[c])
			}
		}
	}
	r.includeDirectors(m, cells)
	r.includeThickness(m, cells)
}

// ownNode returns the deck's index for a node of an included mesh.
func (r *row) ownNode(m *included, n int) int {
	own, _ := r.numbering[node].Index(m.NodeID(n))
	return own
}

// includeDirectors takes over a mesh's directors: in the nodal field if they are one vector for each node.
func (r *row) includeDirectors(m *included, cells []int) {
	for _, d := range fibre.List(m.Mesh, m.directors) {
		d.Node = r.ownNode(m, d.Node)
		d.Origin = r.at
		for i, c := range d.Cells {
			d.Cells[i] = cells[c]
		}
		if d.Vector == [3]float64{} {
			d.Fictitious = r.ownNode(m, d.Fictitious)
			r.model.Directors = append(r.model.Directors, d)
			continue
		}
		d.Vector = r.placement.Vector(r.system.Vector(vec.Of(d.Vector))).Array()
		if d.Cells == nil {
			r.setNodal(fibre.DirectorField, d.Node, d.Vector[:]...)
		} else {
			r.model.Directors = append(r.model.Directors, d)
		}
	}
}

// includeThickness takes over a mesh's thickness: in the nodal field, but for the nodes where it jumps.
func (r *row) includeThickness(m *included, cells []int) {
	if m.thickness == nil {
		return
	}
	_, jumps := fibre.ByNode(m.Mesh, m.thickness, fibre.SameThickness)
	for c := range fibre.Corners(m.Mesh) {
		switch h, n := m.thickness[c.Row], r.ownNode(m, c.Node); {
		case math.IsNaN(h):
		case jumps[c.Node]:
			r.jumps[[2]int{cells[c.Cell], n}] = h
		default:
			r.setNodal(fibre.ThicknessField, n, h)
		}
	}
}

// groupName returns a group's name or, if it has none, the one that Gmsh gives it in a deck.
func groupName(g mesh.Group) string {
	if g.Name != "" {
		return g.Name
	}
	return fmt.Sprint("Physical", [...]string{"Point", "Line", "Surface", "Volume"}[g.Dimension&3], g.Tag)
}

package abaqus

import (
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

// surface is a *SURFACE: faces and edges of shells, or nodes.
type surface struct {
	definition
	at                diag.Position
	top, bottom, both []int // cells, by the side that is meant
	edges             []model.Edge
	nodes             []int
	areas             []float64 // of nodes
}

func readSurface(c *card) {
	s := &surface{at: c.at}
	define(c, &c.surfaces, s)
	defer c.blame(&s.definition)()
	ofNodes := c.choice("TYPE", "ELEMENT", "NODE") == "NODE"
	for r := range c.rows() {
		r.atMost(2)
		if !ofNodes {
			r.addFaces(s)
			continue
		}
		for _, n := range r.all(node, 0) {
			s.nodes = append(s.nodes, n)
			s.areas = append(s.areas, r.floatOr(1, 1))
		}
	}
	s.top = c.distinct(s.top)
	s.bottom = c.distinct(s.bottom)
	s.both = c.distinct(s.both)
	seen := map[model.Edge]bool{}
	s.edges = slices.DeleteFunc(s.edges, func(e model.Edge) bool {
		repeated := seen[e]
		seen[e] = true
		return repeated
	})
}

// addFaces reads a line of an element surface. CalculiX numbers a shell's faces as those of a solid: bottom, top, then the edges.
func (r *row) addFaces(s *surface) {
	cells := r.faces(r.all(element, 0))
	switch label := r.word(1); label {
	case "":
		s.both = append(s.both, cells...)
	case "SPOS", "S2":
		s.top = append(s.top, cells...)
	case "SNEG", "S1":
		s.bottom = append(s.bottom, cells...)
	case "E1", "E2", "E3", "E4":
		s.edges = append(s.edges, r.edges(cells, int(label[1]-'1'))...)
	case "S3", "S4", "S5", "S6":
		s.edges = append(s.edges, r.edges(cells, int(label[1]-'3'))...)
	default:
		r.fail("%.40s is not a face of a shell; use SPOS, SNEG or E1 to E4", label)
	}
}

// faces checks that cells are faces. The bare lines that a mesher's set may hold as well are left out.
func (r *row) faces(cells []int) []int {
	other := func(c int) bool { return r.mesh.Cells[c].Shape.Dimension() != 2 }
	first := slices.IndexFunc(cells, other)
	if first < 0 {
		return cells
	}
	faces := slices.DeleteFunc(slices.Clone(cells), other)
	if i := slices.IndexFunc(cells, func(c int) bool { return r.mesh.Cells[c].Shape.Dimension() == 3 }); i >= 0 || len(faces) == 0 {
		cell := r.mesh.Cells[cells[max(i, first)]]
		r.fail("element %d is a %v, but *%s needs shells; name shell elements", cell.ID, cell.Shape, r.keyword.name)
	}
	return faces
}

// edges returns one edge of each face, counted from 0 as in the deck.
func (r *row) edges(cells []int, edge int) (edges []model.Edge) {
	for _, c := range cells {
		if cell := r.mesh.Cells[c]; edge >= cell.Shape.Corners() && !r.wasQuadrilateral(c) {
			r.fail("element %d has no edge %d; it is a triangle", cell.ID, edge+1)
		} else if lost, ok := r.collapsed[c]; !ok {
			edges = append(edges, model.Edge{Cell: c, Side: edge})
		} else if edge != lost {
			edges = append(edges, model.Edge{Cell: c, Side: (edge - lost + 3) % 4})
		}
	}
	return edges
}

func (d *deck) wasQuadrilateral(cell int) bool {
	_, ok := d.collapsed[cell]
	return ok
}

func surfacesOf(s *scope) *table[surface] { return &s.surfaces }

// surface returns the surface that a field names. If it is unsound the row is marked as bad, and the surface is empty.
func (r *row) surface(i int) *surface {
	s := lookUp(r.card, r.name(i), surfacesOf)
	switch {
	case s == nil:
		r.undefined("surface", r.name(i), namesIn(r.deck, surfacesOf))
	case !r.use(&s.definition) || !r.afford(r.at, s.size(), deckio.MemberCost, "members of surfaces"):
		r.bad = true
	case s.size() == 0:
		r.fail("the surface %s is empty; list its faces", r.name(i))
	default:
		return s
	}
	return &surface{}
}

func (s *surface) size() int {
	return len(s.top) + len(s.bottom) + len(s.both) + len(s.edges) + len(s.nodes)
}

func (d *deck) facesOf(s *surface) []int { return d.distinct(slices.Concat(s.top, s.bottom, s.both)) }

// nodesOf returns a surface's nodes, each with its share of the area or length.
func (d *deck) nodesOf(s *surface) (nodes []int, shares []float64) {
	place := map[int]int{}
	add := func(n int, share float64) {
		if _, ok := place[n]; !ok {
			place[n] = len(nodes)
			nodes = append(nodes, n)
			shares = append(shares, 0)
		}
		shares[place[n]] += share
	}
	for i, n := range s.nodes {
		add(n, s.areas[i])
	}
	var cells []mesh.Cell
	for _, c := range d.facesOf(s) {
		cells = append(cells, d.mesh.Cells[c])
	}
	for _, e := range s.edges {
		cells = append(cells, deckio.EdgeCell(d.mesh, e))
	}
	for _, cell := range cells {
		for p := range deckio.Samples(d.mesh, cell) {
			for i, n := range cell.Nodes {
				add(n, p.Weight*p.Shape[i])
			}
		}
	}
	return nodes, shares
}

// groupSurfaces keeps a scope's surfaces as groups: of their faces, or else of their nodes.
func (d *deck) groupSurfaces(in *scope) {
	for _, name := range in.surfaces.names {
		switch s := in.surfaces.get(name); {
		case len(s.faults) > 0:
			d.Warnf(s.at, "the surface %s is lost, as it is not made of shells or nodes", name)
		case len(d.facesOf(s)) > 0 && in.sets[element].get(name) == nil:
			d.addCellGroups(in.prefix+name, d.facesOf(s))
		case len(s.edges)+len(s.nodes) > 0 && in.sets[node].get(name) == nil:
			nodes, _ := d.nodesOf(s)
			d.mesh.Groups = append(d.mesh.Groups, mesh.Group{Name: in.prefix + name, Nodes: nodes})
		}
	}
}

package random

import (
	"fmt"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// The sheet's size. Its width is 1.
const (
	length    = 1.5
	thickness = 0.05
)

var shellFeatures = []feature{
	// Other features must know of these two from the start.
	{"large-turn", 0.12, always, func(*draft) {}},
	{"free-to-slide", 0.06, unless("large-turn"), func(d *draft) { d.specimen.Slide = Direction(d.Rand) }},

	{"place", 1, always, func(d *draft) {
		d.origin = d.vector(2)
		d.frame = vec.Polar(d.vector(1), d.vector(1))
		d.shapes = []mesh.Shape{mesh.Quad4}
	}},
	{"triangles", 0.35, always, func(d *draft) { d.shapes = []mesh.Shape{mesh.Tri3} }},
	{"mixed-shapes", 0.2, unless("triangles"), func(d *draft) { d.shapes = []mesh.Shape{mesh.Tri3, mesh.Quad4} }},
	{"third-order", 0.2, with("triangles"), func(d *draft) { d.shapes = []mesh.Shape{mesh.Tri10} }},
	{"second-order", 0.45, unless("third-order"), func(d *draft) {
		raised := map[mesh.Shape]mesh.Shape{mesh.Tri3: mesh.Tri6, mesh.Quad4: pick(d, mesh.Quad8, mesh.Quad9)}
		for i, shape := range d.shapes {
			d.shapes[i] = raised[shape]
		}
	}},
	{"normal-to-x", 0.06, unless("large-turn"), func(d *draft) { d.frame = vec.Frame{E1: vec.Axis(1), E2: vec.Axis(2), N: vec.Axis(0)} }},
	{"curved", 0.5, unless("normal-to-x"), func(d *draft) { d.curvature = [2]float64{d.signed(0.25), d.between(-0.35, 0.35)} }},
	{"twisted", 0.3, unless("normal-to-x"), func(d *draft) { d.twist = d.signed(0.15) }},
	{"skewed", 0.4, always, func(d *draft) { d.skew = d.signed(0.25) }},
	{"sheet", 1, always, (*draft).addSheet},

	{"fold", 0.5, always, func(d *draft) {
		sin, cos := math.Sincos(d.signed(1.3))
		d.addWall("flange", 0, d.grid[3][:], d.frame.Global(vec.V{X: cos, Z: sin}).Scale(d.about(0.35)))
	}},
	{"rib", 0.25, always, func(d *draft) {
		d.addWall("rib", 0, []uv{d.grid[0][1], d.grid[1][1], d.grid[2][1], d.grid[3][1]}, d.ribHeight())
	}},
	{"tied-rib", 0.25, unless("rib"), func(d *draft) {
		from := uv{d.between(0.1, 0.2), d.between(0.2, 0.8)}
		to := uv{d.between(0.8, 0.9), d.between(0.2, 0.8)}
		first := len(d.Mesh.Points)
		foot := d.addWall("rib", first, []uv{from, from.towards(to, 0.3), from.towards(to, 0.6), to}, d.ribHeight())
		d.tie("weld", foot)
	}},
	{"tied-doubler", 0.2, unless("rib", "tied-rib"), func(d *draft) {
		u, v := d.between(0.2, 0.4), d.between(0.1, 0.3)
		lift := d.frame.N.Scale(pick(d, thickness, -thickness))
		p := d.newPanel("doubler", len(d.Mesh.Points), func(p uv) vec.V { return d.at(p).Add(lift) })
		p.addCell(uv{u, v}, uv{u + 0.25, v}, uv{u + 0.2, v + 0.5}, uv{u, v + 0.55})
		p.addCell(uv{u + 0.25, v}, uv{u + 0.45, v + 0.05}, uv{u + 0.5, v + 0.5}, uv{u + 0.2, v + 0.5})
		d.tie("glue", d.nodesOf(p.section().Cells))
	}},
	{"tie-of-translations", 0.3, with("tied-doubler"), func(d *draft) { d.Ties[0].NoRotation = true }},
	{"tie-tolerance", 0.4, with("tied-rib", "tied-doubler"), func(d *draft) {
		d.Ties[0].Tolerance = 3 * thickness
		d.Ties[0].NoThickness = d.chance(0.5)
	}},
	{"tie-adjusted", 0.3, with("tied-rib", "tied-doubler"), func(d *draft) { d.Ties[0].Adjust = true }},

	{"groups", 0.3, always, func(d *draft) {
		d.Title = fmt.Sprint("Random model ", d.specimen.Seed)
		d.Mesh.Groups = []mesh.Group{{Name: "skin", Dimension: 2, Tag: 7, Cells: d.faces}, {Name: "corners", Nodes: d.specimen.Free}}
	}},
}

// uv is a place on a panel. On the sheet u runs from 0 at the root to 1 at the tip, and v from 0 to 1 across.
type uv struct{ u, v float64 }

func (p uv) towards(q uv, t float64) uv { return uv{p.u + t*(q.u-p.u), p.v + t*(q.v-p.v)} }

// sheet is the panel that every model has.
type sheet struct {
	origin      vec.V
	frame       vec.Frame // along, across and normal, at its middle
	curvature   [2]float64
	twist, skew float64
	shapes      []mesh.Shape // those of the whole model

	grid  [4][3]uv   // the corners of its 3 × 2 cells
	faces []int      // its cells
	place map[int]uv // of each of its nodes
}

// at returns a point of the sheet.
func (s *sheet) at(p uv) vec.V {
	y := p.v - 0.5
	x := length*(p.u-0.5) + s.skew*y
	return s.origin.Add(s.frame.Global(vec.V{X: x, Y: y, Z: s.curvature[0]*x*x/2 + s.curvature[1]*y*y/2 + s.twist*x*y}))
}

// addSheet meshes a grid of uneven cells, one of which is divided so that nodes differ in their number of faces.
func (d *draft) addSheet() {
	from, to := d.between(0.4, 0.6), d.between(0.4, 0.6) // the middle line, which is straight for a rib's sake
	for i := range d.grid {
		for j := range d.grid[i] {
			u := float64(i) / 3
			if i == 1 || i == 2 {
				u += d.between(-0.06, 0.06)
			}
			d.grid[i][j] = uv{u, [3]float64{0, from + u*(to-from), 1}[j]}
		}
	}
	p := d.newPanel("sheet", 0, d.at)
	divided := d.IntN(6)
	for cell := range 6 {
		i, j := cell/2, cell%2
		corners := [4]uv{d.grid[i][j], d.grid[i+1][j], d.grid[i+1][j+1], d.grid[i][j+1]}
		if cell == divided {
			p.addDivided(corners)
		} else {
			p.addCell(corners[:]...)
		}
	}
	d.faces = p.section().Cells
	d.place = p.place
	d.specimen.Root = d.nodesOn(d.grid[0][:])
	d.taken = slices.Clone(d.specimen.Root)
	for _, c := range d.faces {
		face := d.Mesh.Cells[c]
		for _, n := range face.Nodes[:face.Shape.Corners()] {
			if !slices.Contains(d.specimen.Root, n) && !slices.Contains(d.specimen.Free, n) {
				d.specimen.Free = append(d.specimen.Free, n)
			}
		}
	}
}

func (d *draft) ribHeight() vec.V {
	return d.frame.Global(vec.V{Y: d.between(-0.4, 0.4), Z: 1}).Scale(d.signed(0.17))
}

// addWall adds a row of cells that stands on a line of the sheet, and shares the nodes from first on. It returns those at its foot.
func (d *draft) addWall(name string, first int, line []uv, height vec.V) (foot []int) {
	p := d.newPanel(name, first, func(p uv) vec.V {
		i := min(int(p.u), len(line)-2)
		return d.at(line[i].towards(line[i+1], p.u-float64(i))).Plus(p.v, height)
	})
	for i := range len(line) - 1 {
		u := float64(i)
		p.addCell(uv{u + 1, 0}, uv{u, 0}, uv{u, 1}, uv{u + 1, 1})
	}
	return slices.DeleteFunc(d.nodesOf(p.section().Cells), func(n int) bool { return p.place[n].v > samePlace })
}

func (d *draft) tie(name string, nodes []int) {
	d.Ties = append(d.Ties, model.Tie{Name: name, Nodes: nodes, Cells: d.faces})
	d.taken = append(d.taken, nodes...)
}

// samePlace is a distance far above round-off, and far below that between any two nodes.
const samePlace = 1e-9

// panel is a smooth part of the shell being meshed. It has a section of its own.
type panel struct {
	*draft
	index int // of its section
	first int // the first node that it may share
	at    func(uv) vec.V
	place map[int]uv
}

func (d *draft) newPanel(name string, first int, at func(uv) vec.V) *panel {
	d.Sections = append(d.Sections, model.Section{Name: name})
	return &panel{d, len(d.Sections) - 1, first, at, map[int]uv{}}
}

func (p *panel) section() *model.Section { return &p.Sections[p.index] }

// addCell adds a quadrilateral, or two triangles on either diagonal.
func (p *panel) addCell(c ...uv) {
	shape := pick(p.draft, p.shapes...)
	if shape.Corners() == 4 {
		p.addFace(shape, c...)
		return
	}
	k := p.IntN(2)
	p.addFace(shape, c[k], c[k+1], c[k+2])
	p.addFace(shape, c[k+2], c[(k+3)%4], c[k])
}

// addDivided adds four triangles round a node, or four quadrilaterals round a fifth.
func (p *panel) addDivided(c [4]uv) {
	shape := p.shapes[len(p.shapes)-1]
	centre := c[0].towards(c[2], p.between(0.4, 0.6)).towards(c[1].towards(c[3], p.between(0.4, 0.6)), 0.5)
	var inner [4]uv
	for k := range c {
		inner[k] = c[k].towards(centre, p.between(0.5, 0.6))
	}
	for k := range c {
		next := (k + 1) % 4
		if shape.Corners() == 3 {
			p.addFace(shape, c[k], c[next], centre)
		} else {
			p.addFace(shape, c[k], c[next], inner[next], inner[k])
		}
	}
	if shape.Corners() == 4 {
		p.addFace(shape, inner[:]...)
	}
}

func (p *panel) addFace(shape mesh.Shape, corners ...uv) {
	linear := map[int]mesh.Shape{3: mesh.Tri3, 4: mesh.Quad4}[len(corners)]
	face := mesh.Cell{Shape: shape, ID: 10 + 3*len(p.Mesh.Cells)}
	for _, node := range basis.Nodes(shape) {
		var place uv
		for k, n := range basis.At(linear, node.R, node.S).N {
			place = uv{place.u + n*corners[k].u, place.v + n*corners[k].v}
		}
		n := p.node(p.at(place))
		p.place[n] = place
		face.Nodes = append(face.Nodes, n)
	}
	p.section().Cells = append(p.section().Cells, len(p.Mesh.Cells))
	p.Mesh.Cells = append(p.Mesh.Cells, face)
}

// node returns the node at a point, which is added if there is none to share.
func (p *panel) node(x vec.V) int {
	for n := p.first; n < len(p.Mesh.Points); n++ {
		if vec.Of(p.Mesh.Points[n]).Sub(x).Norm() < samePlace {
			return n
		}
	}
	return AddNode(p.Model, x)
}

// AddNode adds a node to a model, with an id that is out of order and a row of zeros in each nodal field.
func AddNode(m *model.Model, x vec.V) int {
	const stride, prime = 389, 1009 // the ids are distinct for as many nodes as that
	n := len(m.Mesh.Points)
	m.Mesh.Points = append(m.Mesh.Points, x.Array())
	m.Mesh.NodeIDs = append(m.Mesh.NodeIDs, 1+n*stride%prime)
	if m.PerfectPoints != nil {
		m.PerfectPoints = append(m.PerfectPoints, x.Array())
	}
	for i := range m.Mesh.Fields {
		if f := &m.Mesh.Fields[i]; f.Location == mesh.OnNodes {
			f.Values = append(f.Values, make([]float64, f.Width)...)
		}
	}
	return n
}

func (d *draft) nodesOf(cells []int) []int { return d.Mesh.NodesOf(mesh.Group{Cells: cells}) }

// edgesOn returns the edges of the sheet's faces that run between neighbours in a line of corners, in either direction.
func (d *draft) edgesOn(line []uv) (edges []model.Edge) {
	on := func(n int) bool {
		return slices.ContainsFunc(line, func(p uv) bool { return math.Hypot(p.u-d.place[n].u, p.v-d.place[n].v) < samePlace })
	}
	for _, c := range d.faces {
		face := d.Mesh.Cells[c]
		for edge, e := range face.Shape.Edges() {
			if on(face.Nodes[e[0]]) && on(face.Nodes[e[1]]) {
				edges = append(edges, model.Edge{Cell: c, Side: edge})
			}
		}
	}
	return edges
}

// nodesOn returns the nodes of those edges.
func (d *draft) nodesOn(line []uv) (nodes []int) {
	for _, e := range d.edgesOn(line) {
		face := d.Mesh.Cells[e.Cell]
		for _, k := range face.Shape.Edges()[e.Side] {
			nodes = append(nodes, face.Nodes[k])
		}
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

package random

import (
	"fmt"
	"iter"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// The usual material.
const (
	young     = 1e5
	density   = 2.0
	expansion = 1e-5
	rigidity  = young * thickness * thickness * thickness / 12
)

// layered is the condition for what only the default elements and Sze's can do.
var layered = unless("vu-quoc", "zhong", "brank")

var sectionFeatures = []feature{
	{"two-sections", 0.3, always, func(d *draft) {
		half := len(d.faces) / 2
		d.Sections[0].Cells = d.faces[:half]
		d.Sections = append(d.Sections, model.Section{Name: "outer", Cells: d.faces[half:]})
	}},
	{"walls", 1, always, func(d *draft) {
		for i := range d.Sections {
			s := &d.Sections[i]
			s.Material = d.isotropic(s.Name)
			s.Thickness = thickness * d.between(0.85, 1.15)
		}
	}},

	// The printed forms are left out, since they depend on the units or strain a shell that only turns.
	{"sze", 0.4, shaped(mesh.Tri10), func(d *draft) { d.use(model.Element{Name: fmt.Sprint("sze-", 1+d.IntN(5))}) }},
	{"vu-quoc", 0.06, both(shaped(mesh.Quad4, mesh.Quad8, mesh.Quad9), unless("large-turn")), func(d *draft) {
		d.use(model.Element{Name: pick(d, "vu-quoc", "vu-quoc", "vu-quoc-full")})
	}},
	{"zhong", 0.08, both(shaped(mesh.Quad4), unless("large-turn", "vu-quoc")), func(d *draft) {
		d.use(model.Element{Name: "zhong", Alpha: pick(d, 0, 1.3), ThicknessPoints: pick(d, 0, 3, 7)})
	}},
	{"brank", 0.2, both(shaped(mesh.Quad4), unless("vu-quoc", "zhong")), func(d *draft) {
		d.use(model.Element{Name: pick(d, "brank-5e", "brank-6ea", "brank-6em", "brank-7e", "brank-7r")})
	}},

	{"plies", 0.3, layered, func(d *draft) {
		for s := range d.someSections(anySection) {
			materials := []*model.Material{s.Material, d.lamina(s.Name), d.lamina(s.Name + "2")}
			n := 2 + d.IntN(3)
			for range n {
				s.Plies = append(s.Plies, model.Ply{Material: pick(d, materials...), Thickness: d.about(thickness) / float64(n)})
			}
			s.Material = nil
			s.PlyResults = true
			s.Thickness = pick(d, 0, s.Thickness)
		}
	}},
	{"ply-angles", 0.7, with("plies"), func(d *draft) {
		for s := range d.someSections(hasPlies) {
			for i := range s.Plies {
				s.Plies[i].Angle = pick(d, 0, 90, d.between(-90, 90), d.between(-90, 90))
			}
		}
	}},
	{"ply-orientations", 0.25, with("plies"), func(d *draft) {
		for s := range d.someSections(hasPlies) {
			s.Plies[d.IntN(len(s.Plies))].Orientation = d.orientation(s)
		}
	}},
	{"abd", 0.12, layered, func(d *draft) {
		for s := range d.someSections(hasMaterial) {
			s.Material = nil
			s.ABD = d.abd()
			s.AddedMass = density * thickness
		}
	}},
	{"orthotropic", 0.12, layered, func(d *draft) {
		for s := range d.someSections(hasMaterial) {
			s.Material = d.lamina(s.Name)
		}
	}},
	{"hyperelastic", 0.2, always, func(d *draft) {
		for s := range d.someSections(func(s *model.Section) bool {
			return s.Material != nil && s.Material.Lamina == nil && s.Element.Name != "brank-5e"
		}) {
			s.Material.Law = pick(d, model.NeoHookean, model.AbaqusNeoHooke)
		}
	}},
	{"orientation", 0.5, always, func(d *draft) {
		for s := range d.someSections(anySection) {
			s.Orientation = d.orientation(s)
		}
	}},
	{"offset", 0.2, unless("brank"), func(d *draft) {
		for s := range d.someSections(anySection) {
			s.Offset = pick(d, 0.5, -0.5, d.signed(0.3))
		}
	}},
	{"added-mass", 0.15, always, func(d *draft) {
		for s := range d.someSections(anySection) {
			s.AddedMass = d.about(density * thickness)
		}
	}},
	{"transverse-shear", 0.12, layered, func(d *draft) {
		const k = young * thickness / 10
		for s := range d.someSections(anySection) {
			s.TransverseShear = &[3]float64{d.about(k), d.about(k), d.signed(k / 4)}
		}
	}},
	{"thickness-formula", 0.12, always, func(d *draft) {
		for s := range d.someSections(hasWall) {
			wave := d.wave(0.2)
			s.ThicknessAt = func(point [3]float64) float64 { return thickness * wave(point) }
		}
	}},
	{"thickness-field", 0.15, always, func(d *draft) {
		wave := d.wave(0.2)
		d.addField("thickness", pick(d, mesh.OnNodes, mesh.OnCells, mesh.OnCellNodes), func(cell, node int) []float64 {
			h := thickness * (1 + 0.1*float64(cell%2))
			if node >= 0 {
				h *= wave(d.Mesh.Points[node])
			}
			return []float64{h}
		})
		for s := range d.someSections(hasWall) {
			s.NodalThickness = true
		}
	}},

	{"leaning-directors", 0.12, always, func(d *draft) {
		lean := d.lean()
		for _, n := range d.nodesOf(d.faces) {
			d.Directors = append(d.Directors, model.Director{Node: n, Cells: d.facesAt(n), Vector: lean(n).Scale(d.signed(2)).Array()})
		}
	}},
	{"fictitious-nodes", 0.08, unless("leaning-directors"), func(d *draft) {
		lean := d.lean()
		for _, n := range d.nodesOf(d.faces) {
			end := AddNode(d.Model, vec.Of(d.Mesh.Points[n]).Plus(0.3, lean(n)))
			d.Directors = append(d.Directors, model.Director{Node: n, Cells: d.facesAt(n), Fictitious: end})
		}
	}},
	{"director-field", 0.06, unless("leaning-directors", "fictitious-nodes"), func(d *draft) {
		lean := d.lean()
		d.addField("director", mesh.OnCellNodes, func(cell, node int) []float64 {
			row := make([]float64, 3)
			if slices.Contains(d.faces, cell) {
				lean(node).Store(row)
			}
			return row
		})
	}},
}

// shaped is the condition that every face has the same shape, which is one of these.
func shaped(shapes ...mesh.Shape) func(*draft) bool {
	return func(d *draft) bool { return len(d.shapes) == 1 && slices.Contains(shapes, d.shapes[0]) }
}

func (d *draft) use(e model.Element) {
	for s := range d.someSections(anySection) {
		s.Element = e
	}
}

func (d *draft) someSections(suits func(*model.Section) bool) iter.Seq[*model.Section] {
	return some(d, d.Sections, suits)
}

func anySection(*model.Section) bool    { return true }
func hasMaterial(s *model.Section) bool { return s.Material != nil }
func hasPlies(s *model.Section) bool    { return s.Plies != nil }
func hasWall(s *model.Section) bool     { return s.ABD == nil }

func (d *draft) isotropic(name string) *model.Material {
	alpha := d.about(expansion)
	return &model.Material{
		Name: name + "-metal", Young: d.about(young), Poisson: d.between(0, 0.4), Density: d.about(density),
		Expansion: [3]float64{alpha, alpha, alpha},
	}
}

func (d *draft) lamina(name string) *model.Material {
	l := &model.Lamina{
		E1: d.about(2.5 * young), E2: d.about(young / 2), Nu12: d.about(0.25),
		G12: d.about(young / 4), G13: d.about(young / 4), G23: d.about(young / 6),
	}
	if d.chance(0.5) {
		l.E3, l.Nu13, l.Nu23 = d.about(young/2), d.about(0.25), d.about(0.3)
	}
	across := d.about(2 * expansion)
	m := &model.Material{Name: name + "-fibre", Lamina: l, Density: d.about(density), Expansion: [3]float64{d.signed(expansion / 4), across, across}}
	if d.chance(0.5) {
		m.Strength = &model.Strength{
			Xt: d.about(1500), Xc: d.about(1000), Yt: d.about(100), Yc: d.about(200), S: d.about(100), Interaction: d.about(-0.4),
		}
	}
	return m
}

// abd returns a full matrix. It is positive definite, since its diagonal outweighs the rest once each row and column is scaled.
func (d *draft) abd() *model.ABD {
	const arm = thickness / 3.5
	scale := [6]float64{1, 1, 0.6, arm, arm, 0.6 * arm}
	abd := &model.ABD{}
	for i := range 6 {
		abd.Matrix[i][i] = d.about(young*thickness) * scale[i] * scale[i]
		for j := range i {
			abd.Matrix[i][j] = d.signed(young*thickness/10) * scale[i] * scale[j]
			abd.Matrix[j][i] = abd.Matrix[i][j]
		}
	}
	return abd
}

// orientation returns one whose direction is well away from the normal of the section's first face.
func (d *draft) orientation(s *model.Section) *model.Orientation {
	face := d.Mesh.Cells[s.Cells[0]]
	normal := vec.Of(d.Mesh.VectorArea(face)).Unit()
	for {
		o := &model.Orientation{Axes: d.anyAxes(), Axis: d.IntN(3), Angle: pick(d, 0, 0, 0, d.between(-90, 90))}
		if vec.Of(o.Axes.At(d.Mesh.Points[face.Nodes[0]])[o.Axis]).Cross(normal).Norm() > 0.9 {
			return o
		}
	}
}

// addField adds a field whose rows are given by cell and node. The one that a row does not belong to is −1.
func (d *draft) addField(name string, at mesh.Location, row func(cell, node int) []float64) {
	f := mesh.Field{Name: name, Location: at}
	add := func(values []float64) {
		f.Width = len(values)
		f.Values = append(f.Values, values...)
	}
	for n := 0; at == mesh.OnNodes && n < len(d.Mesh.Points); n++ {
		add(row(-1, n))
	}
	for c, cell := range d.Mesh.Cells {
		switch at {
		case mesh.OnCells:
			add(row(c, -1))
		case mesh.OnCellNodes:
			for _, n := range cell.Nodes {
				add(row(c, n))
			}
		}
	}
	d.Mesh.Fields = append(d.Mesh.Fields, f)
}

// lean returns a director for each node of the sheet, up to 25° from its normal.
func (d *draft) lean() func(node int) vec.V {
	aside := d.vector(0.25)
	wave := d.wave(0.3)
	return func(node int) vec.V {
		const step = 1e-3
		p := d.place[node]
		x := d.at(p)
		normal := d.at(uv{p.u + step, p.v}).Sub(x).Cross(d.at(uv{p.u, p.v + step}).Sub(x)).Unit()
		return normal.Plus(wave(x.Array()), aside)
	}
}

// facesAt returns the sheet's faces at a node, or nil if it has no others.
func (d *draft) facesAt(node int) (cells []int) {
	for c, cell := range d.Mesh.Cells {
		if slices.Contains(cell.Nodes, node) {
			cells = append(cells, c)
		}
	}
	own := slices.DeleteFunc(slices.Clone(cells), func(c int) bool { return !slices.Contains(d.faces, c) })
	if len(own) == len(cells) {
		return nil
	}
	return own
}

package tie

import (
	"maps"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

type products = [][2]constraint.Vector

// appendRows states the seam, node by node.
func (m *seam) appendRows(rows []constraint.Row, blends map[int32]blend, kinks map[int32]kink) []constraint.Row {
	least, greatest := m.gaps()
	along, attached := map[int32]vec.V{}, map[int32]bool{}
	chords := map[int32][]vec.V{} // of the lines at each node
	for _, c := range slices.Concat(m.laps, m.lines) {
		for _, node := range c.nodes {
			attached[node] = true
			if c.shape.Dimension() == 1 {
				along[node] = curve(pick(m.s.X, c.nodes)).chord()
				chords[node] = append(chords[node], along[node])
			}
		}
	}
	matching := all(m.nodes, func(node int32) bool {
		return all(slices.Collect(maps.Values(blends[node])), func(s share) bool { return math.Abs(s.weight*(1-s.weight)) < snap })
	})
	for _, node := range m.nodes {
		_, onLine := along[node]
		on := newMount(m.s, m.feet[node], blends[node], onLine && m.angled(node))
		add := func(rotation bool, all []products) {
			for _, p := range all {
				rows = append(rows, constraint.Row{Products: p, Node: node, Rotation: rotation, Reach: size(m.s, on.foot.face), Source: m.source})
			}
		}
		add(false, on.translations(node, along[node], on.bowing(node, chords[node]), 2*(greatest-least), kinks))
		insideLap := attached[node] && !onLine
		if !m.tie.NoRotation && (matching || !insideLap || !m.slender(node)) {
			add(true, on.rotations(node, along[node], attached[node]))
		}
	}
	return rows
}

// angled reports whether all the faces at a node are at an angle to the main surface.
func (m *seam) angled(node int32) bool {
	normal := m.feet[node].normal(m.s)
	return all(m.s.SectorsAt(node), func(sector structure.Sector) bool { return !parallel(sector.Normal(), normal) })
}

// slender reports whether the faces at a node are so thin that their rotation follows from their deflection. Inside
// a lap it is then left to do so: taken from another mesh, the two would disagree a little, and lock the lap in shear.
func (m *seam) slender(node int32) bool {
	// The ratio of size to thickness up to which shear gives way enough. Faces of higher order disagree far less.
	const ofLinear, ofHigher = 11, 110
	main := m.feet[node].face
	return m.s.Kinds[node] == structure.Smooth && slices.ContainsFunc(m.s.CornersAt(node), func(c structure.Corner) bool {
		f := &m.s.Faces[c.Face]
		ratio := max(size(m.s, f), size(m.s, main)) / m.s.Sectors[f.Sectors[c.Index]].H
		return ratio > ofHigher || ratio > ofLinear && (linear(f) || linear(main))
	})
}

// frame returns two unit vectors across a third, the first as near to a direction as it can be.
func frame(third, direction vec.V) (a, b vec.V) {
	a = direction.Reject(third)
	if a.Norm() <= snap*direction.Norm() {
		return third.Triad()
	}
	return a.Unit(), third.Cross(a.Unit())
}

// slight is the part of a face's size below which a bow, or a gap in the surface, is an error of the coordinates.
const slight = 1e-5

// translations returns the rows that carry a node on the mount.
//
// A gap is rigid. But two meshes of one curved surface have gaps too, up to some misfit, and those grow with the
// surface, so that even heating strains nothing.
func (m *mount) translations(node int32, along, bowing vec.V, misfit float64, kinks map[int32]kink) (rows []products) {
	offset := m.offset(node)
	d := m.director.Initial
	gap := offset.Initial
	least := slight * size(m.s, m.foot.face)
	bowed := false
	for _, s := range m.blend {
		bowed = bowed || s.lever.Norm() > least
	}
	if !bowed && gap.Reject(d).Norm() < least && min(misfit, gap.Norm()) < least {
		// Fixed axes are cheaper, and a support on both sides repeats the same one of their rows at any rotation.
		slack := offset
		if gap.Norm() > negligible*size(m.s, m.foot.face) {
			slack = plus(offset, -1, m.carried(gap))
		}
		for i := range 3 {
			rows = append(rows, products{{{Initial: vec.Axis(i)}, slack}})
		}
		return rows
	}
	stretch := 1.0
	if gap.Norm() > misfit {
		stretch = misfit / gap.Norm()
	}
	a, b := frame(d, along)
	for _, e := range []vec.V{a, b, d} {
		row := m.follows(offset, e, stretch)
		if e != d && !m.fold {
			row = append(row, m.sagging(kinks, e, stretch)...)
		}
		unexplained := gap.Dot(d) * e.Dot(d)
		if m.fold {
			unexplained = gap.Dot(e)
		}
		for _, p := range m.bow(e, bowing) {
			row = append(row, [2]constraint.Vector{p[0], plus(constraint.Vector{}, -1, p[1])})
			unexplained = unexplained - p[0].Initial.Dot(p[1].Initial)
		}
		if grows := stretch * unexplained; !m.fold && math.Abs(grows) > negligible*size(m.s, m.foot.face) {
			for _, axis := range []vec.V{a, b} { // the mean strain of the surface is the change of ¼ (a·a + b·b)
				t := m.carried(axis)
				row = append(row, [2]constraint.Vector{t, plus(constraint.Vector{}, -grows/4, t)})
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// rotations returns the rows that turn a node with the mount, as far as a node that both shells shared would turn.
// A node that is not attached to a line or a lap follows in every rotation that it has.
func (m *mount) rotations(node int32, along vec.V, attached bool) (rows []products) {
	d := m.director.Initial
	keep := func(v vec.V, directions ...vec.V) {
		for _, e := range directions {
			rows = append(rows, m.follows(constraint.Turning(node, v), e, 0))
		}
	}
	if m.s.Kinds[node] != structure.Smooth {
		a, b := frame(d, along)
		keep(d, a, b)
		if !attached || m.fold && creased(m.s, node) {
			keep(a, b)
		}
		return rows
	}
	own := m.s.Director[node]
	normal, _ := m.s.Normal(node)
	if m.fold || !attached || parallel(own, d) || parallel(normal, m.foot.normal(m.s)) {
		a, b := frame(own, along)
		keep(own, a, b)
		return rows
	}
	// The shells meet in a fold, which keeps the angle between their directors. Neither resists a spin about its own.
	turning := plus(constraint.Turning(node, own), -own.Dot(d)/2, m.director)
	return []products{{{m.director, turning}}}
}

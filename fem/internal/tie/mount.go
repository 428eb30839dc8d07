package tie

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/internal/constraint"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/internal/vec"
)

// mount is the piece of the main surface that carries one node.
//
// It tilts with the shell's directors, not with the slope of a face, and spins with the mean of the faces round its foot.
// On a fold, whose nodes have all three rotations, it turns with those.
type mount struct {
	s     *structure.Structure
	foot  foot
	blend blend
	nodes []int32 // of the blend
	fold  bool

	director constraint.Vector    // a unit vector
	tangents [2]constraint.Vector // found when they are first needed
}

// newMount returns the mount at a foot. rib says that it carries a shell at an angle to the surface.
func newMount(s *structure.Structure, f foot, b blend, rib bool) *mount {
	m := &mount{s: s, foot: f, blend: b}
	m.nodes = slices.DeleteFunc(sortedKeys(b), func(node int32) bool { return !matters(b[node].weight) })
	folded, smooth := 0.0, 0.0
	for _, node := range m.nodes {
		if creased(m.s, node) {
			folded += b[node].weight
		} else {
			smooth += math.Abs(b[node].weight)
		}
	}
	m.fold = smooth < snap*folded
	if m.fold {
		m.director = m.turning(f.director(s))
		return m
	}
	var sum constraint.Vector
	for _, node := range sortedKeys(b) {
		weight := b[node].weight
		if rib {
			weight += b[node].rib
		}
		if matters(weight) {
			sum = plus(sum, weight, constraint.Turning(node, m.directorAt(node)))
		}
	}
	m.director = plus(constraint.Vector{}, 1/sum.Initial.Norm(), sum)
	return m
}

// creased reports whether a node is on a fold of the surface, and so has a third rotation of its own.
func creased(s *structure.Structure, node int32) bool {
	return s.Kinds[node] == structure.Fold && s.Creased(node)
}

// directorAt returns the director at a main node that continues the foot's, pointing the same way.
func (m *mount) directorAt(node int32) vec.V {
	d := m.foot.director(m.s)
	best := slices.MaxFunc(m.s.SectorsAt(node), func(a, b structure.Sector) int { return cmp.Compare(math.Abs(a.D.Dot(d)), math.Abs(b.D.Dot(d))) })
	return best.D.Towards(d)
}

// turning returns v as it turns with the nodes of a fold.
func (m *mount) turning(v vec.V) constraint.Vector {
	var sum constraint.Vector
	total := 0.0
	for _, node := range m.nodes {
		if w := m.blend[node].weight; creased(m.s, node) {
			sum = plus(sum, w, constraint.Turning(node, v))
			total = total + w
		}
	}
	return plus(constraint.Vector{}, 1/total, sum)
}

// offset returns the vector from the mount to a node.
func (m *mount) offset(node int32) (v constraint.Vector) {
	for _, other := range m.nodes {
		v = plus(v, m.blend[other].weight, between(m.s, other, node))
	}
	return v
}

// split returns the part of v across the director, as it moves and stretches with the mount, and its length along it.
// On a fold all of v is in the first.
func (m *mount) split(v vec.V) (across constraint.Vector, along float64) {
	if m.fold {
		return m.turning(v), 0
	}
	d := m.director.Initial
	along = v.Dot(d)
	if v.Reject(d).Norm() <= negligible*v.Norm() {
		return across, along
	}
	if m.tangents[0].Terms == nil {
		m.findTangents()
	}
	a, b := components(v, m.tangents[0].Initial, m.tangents[1].Initial)
	return plus(plus(across, a, m.tangents[0]), b, m.tangents[1]), along
}

// carried returns v as it moves and stretches with the mount.
func (m *mount) carried(v vec.V) constraint.Vector {
	across, along := m.split(v)
	return plus(across, along, m.director)
}

// findTangents interpolates the mean gradient of the faces at each corner of the foot's face, which is the same from
// whichever face a foot on an edge is seen.
func (m *mount) findTangents() {
	s, d := m.s, m.director.Initial
	var axes [2]vec.V
	axes[0], axes[1] = d.Triad()
	own := area(s, m.foot.face).Unit()
	for k, share := range m.foot.cornerShares() {
		if !matters(share) {
			continue
		}
		var sums [2]constraint.Vector
		total := 0.0
		for _, c := range s.CornersAt(m.foot.face.Nodes[k]) {
			f := &s.Faces[c.Face]
			a, nodes := area(s, f), corners(f)
			if !facing(a.Unit(), own) {
				continue
			}
			total += a.Norm()
			for i, node := range nodes {
				// The mean gradient of a corner's shape function, times the area.
				gradient := s.X[nodes[(i+1)%len(nodes)]].Sub(s.X[nodes[(i+len(nodes)-1)%len(nodes)]]).Cross(a.Unit()).Scale(0.5)
				for j, axis := range axes {
					sums[j] = plus(sums[j], gradient.Dot(axis), between(s, m.foot.face.Nodes[k], node))
				}
			}
		}
		for j, sum := range sums {
			m.tangents[j] = plus(m.tangents[j], share/total, sum)
		}
	}
	for j, t := range m.tangents {
		m.tangents[j] = plus(t, -t.Initial.Dot(d), m.director)
	}
}

// follows returns products whose sum stays as it is while the component of a vector v along a direction e turns with
// the mount. Of the mount's stretch in its surface, v takes the part given.
//
// With e = eₜ + eₙ d and v₀ = vₜ + vₙ d carried by the mount, they are e·v − vₙ eₜ·d − ½ eₙ vₙ d·d − ½ (1 + stretch) eₜ·vₜ.
// The last three take off what the mount's own strains would add to the first.
func (m *mount) follows(v constraint.Vector, e vec.V, stretch float64) products {
	et, en := m.split(e)
	vt, vn := m.split(v.Initial)
	return slices.DeleteFunc(products{
		{et, plus(plus(v, -vn, m.director), -(1+stretch)/2, vt)},
		{plus(constraint.Vector{}, en, m.director), plus(v, -vn/2, m.director)},
	}, func(p [2]constraint.Vector) bool { return p[0].Terms == nil })
}

// bow returns the products that make up the blend's bow along e, if the surface bows along some direction. On a fold it bows along any.
func (m *mount) bow(e, direction vec.V) (sum products) {
	d := m.director.Initial
	if !m.fold && !matters(e.Dot(direction)) {
		return nil
	}
	a, b := d.Triad()
	axes := []vec.V{a, b}
	if m.fold {
		axes = append(axes, d)
	}
	least := negligible * size(m.s, m.foot.face)
	for _, axis := range axes {
		var directors constraint.Vector
		for _, node := range sortedKeys(m.blend) {
			switch lever := m.blend[node].lever.Dot(axis); {
			case math.Abs(lever) < least:
			case !m.fold:
				directors = plus(directors, lever*e.Dot(direction), constraint.Turning(node, m.directorAt(node)))
			case creased(m.s, node):
				directors = plus(directors, lever, constraint.Turning(node, e))
			}
		}
		if directors.Terms != nil {
			sum = append(sum, [2]constraint.Vector{directors, m.carried(axis)})
		}
	}
	return sum
}

// between returns the vector from one node to another.
func between(s *structure.Structure, from, to int32) constraint.Vector {
	return constraint.Vector{Initial: s.X[to].Sub(s.X[from]), Terms: []constraint.Term{{Node: to, Weight: 1}, {Node: from, Weight: -1}}}
}

// plus returns v + scale u, with one term for each node.
func plus(v constraint.Vector, scale float64, u constraint.Vector) constraint.Vector {
	if scale == 0 {
		return v
	}
	sum := constraint.Vector{Initial: v.Initial.Plus(scale, u.Initial), Terms: slices.Clone(v.Terms)}
	for _, t := range u.Terms {
		i := slices.IndexFunc(sum.Terms, func(old constraint.Term) bool { return old.Node == t.Node })
		if i < 0 {
			i = len(sum.Terms)
			sum.Terms = append(sum.Terms, constraint.Term{Node: t.Node})
		}
		sum.Terms[i].Weight += scale * t.Weight
		sum.Terms[i].Arm = sum.Terms[i].Arm.Plus(scale, t.Arm)
	}
	return sum
}

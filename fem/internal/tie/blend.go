package tie

import (
	"math"

	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// blend is a linear measure of the main surface, such as its value at a point or its mean along a line, node by node.
//
// A face of order p interpolates only its nodes' translations, yet its directors d bend it further. The surface stands
// off the face by the bow Σ Nₖ dₖ·(xₖ − x)/(p + 1), with which any deflection of degree p + 1 is exact.
// Nodes tied without the bow would turn with the directors and not deflect with them, and would lock in shear.
type blend map[int32]share

// share is what one node adds to a blend.
type share struct {
	weight float64 // of its position and its director
	rib    float64 // what its director weighs more for a rib
	lever  vec.V   // the bow is the sum of each director times this
	gap    vec.V   // its part of the same measure of the gap, if it is a corner
}

func (s share) plus(scale float64, t share) share {
	return share{s.weight + scale*t.weight, s.rib + scale*t.rib, s.lever.Plus(scale, t.lever), s.gap.Plus(scale, t.gap)}
}

// add adds a multiple of another blend.
func (b blend) add(scale float64, other blend) {
	for node, s := range other {
		b[node] = b[node].plus(scale, s)
	}
}

// addBow adds the product of a lever and the director of another blend to the bow.
func (b blend) addBow(lever vec.V, other blend) {
	for node, s := range other {
		b[node] = b[node].plus(s.weight, share{lever: lever})
	}
}

// negligible is the weight that is only round-off.
const negligible = 1e-12

func matters(weight float64) bool { return math.Abs(weight) > negligible }

// footSum adds the values at many feet to a blend. It gathers those that follow each other on one face.
type footSum struct {
	s      *structure.Structure
	to     blend
	face   *structure.Face
	shares [10]share
}

// add adds the value at a foot times a scale, and to the bow its director times a lever.
func (sum *footSum) add(f foot, scale float64, lever vec.V) {
	if f.face != sum.face {
		sum.flush()
		sum.face = f.face
	}
	var point vec.V
	origin := sum.s.X[f.face.Nodes[0]]
	bow := scale * bowFactor(f.face.Shape)
	for k, n := range f.shape {
		point = point.Plus(n, sum.s.X[f.face.Nodes[k]].Sub(origin))
	}
	for k, n := range f.shape {
		arm := sum.s.X[f.face.Nodes[k]].Sub(origin).Sub(point)
		sum.shares[k] = sum.shares[k].plus(n, share{weight: scale, lever: lever.Plus(bow, arm)})
	}
	for k, n := range f.cornerShares() {
		sum.shares[k].gap = sum.shares[k].gap.Plus(scale*n, f.gap)
	}
	if f.face.Shape == mesh.Quad8 {
		sum.addRib(f.at, scale)
	}
}

// addRib adds how a rib turns otherwise than the directors that an eight-node face interpolates.
//
// Those give the centre −¼ of each corner and ½ of each edge's middle. A couple shared out so has signs that alternate from
// node to node, and the face gives way to it, since the tie cannot reach its inner node. A rib takes ¼ of each middle instead.
func (sum *footSum) addRib(at basis.Point, scale float64) {
	change := scale * (1 - at.R*at.R) * (1 - at.S*at.S) / 4
	for k := range 4 {
		sum.shares[k].rib += change
		sum.shares[4+k].rib -= change
	}
}

// flush completes the blend.
func (sum *footSum) flush() blend {
	for k, s := range sum.shares {
		if s == (share{}) {
			continue
		}
		if least := negligible * size(sum.s, sum.face); matters(s.weight) || s.lever.Norm() > least || s.gap.Norm() > least {
			sum.to[sum.face.Nodes[k]] = sum.to[sum.face.Nodes[k]].plus(1, s)
		}
	}
	clear(sum.shares[:])
	return sum.to
}

// blendAt returns the blend of one foot.
func blendAt(s *structure.Structure, f foot) blend {
	sum := footSum{s: s, to: blend{}}
	sum.add(f, 1, vec.V{})
	return sum.flush()
}

// bowFactor is 1/(p + 1).
func bowFactor(shape mesh.Shape) float64 { return 1 / float64(basis.Order(shape)+1) }

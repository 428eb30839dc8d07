package fem_test

import (
	"math"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// A body with no mass but rotary inertia J, on the end of a weightless cantilever, bends it by a pure couple.
// So ω² = EI/LJ, and at unit modal mass the body turns by 1/√J, with the angular momentum √J.
func TestRotaryInertiaOfAPointMass(t *testing.T) {
	t.Parallel()
	const bending, length = 100, 10
	principal := [3]float64{1.5, 3, 2}
	var inertia [6]float64
	for k, j := range principal {
		e := tilted(vec.Axis(k))
		for i, product := range []float64{e.X * e.X, e.Y * e.Y, e.Z * e.Z, e.X * e.Y, e.Y * e.Z, e.X * e.Z} {
			inertia[i] += j * product
		}
	}
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s := shaken(shape, length, 1)
		s.Isotropic(12000*bending, 0, 0.1)
		s.Clamp(s.On(build.X, 0))
		end := s.On(build.X, length)
		body := s.AddNode(vec.V{X: length, Y: 0.5})
		s.Links = []model.Link{{Reference: body, Nodes: end}}
		s.Masses = []model.PointMass{{Node: body, Inertia: inertia}}
		r := solve(t, s.Modes(model.Frequency, 1).Turn(tilt))

		near(t, "ω", 2*math.Pi*r.Frequency, math.Sqrt(bending/(length*principal[1])), 1e-7)
		axis := tilted(vec.V{Y: math.Copysign(1, r.vector("rotation", body).Dot(tilted(vec.V{Y: 1})))})
		nearVector(t, "the body's turn", r.vector("rotation", body), axis.Scale(1/math.Sqrt(principal[1])), 1e-6)
		nearVector(t, "its angular momentum", vec.Of([3]float64(r.Participation[3:])), axis.Scale(math.Sqrt(principal[1])), 1e-6)
		nearAll(t, "the total mass", r.TotalMass[:], []float64{0, 0, 0, inertia[0], inertia[1], inertia[2]}, 1e-12)
	})
}

// The first mode φ of a Bernoulli cantilever of mass m has cos β cosh β = −1 and σ = (sinh β − sin β)/(cosh β + cos β).
// At unit modal mass, the beam's equation makes ∫φ dm = 2σ√m/β from the shear force at the root, and ∫xφ dm = 2L√m/β² from
// the couple there. A rotation takes part by the moment of that momentum about the origin.
func TestParticipationOfACantilever(t *testing.T) {
	t.Parallel()
	const length, width, h, density, beta = 10, 1, 0.01, 300, 1.8751040687
	root := vec.V{X: 3, Y: -2, Z: 4}
	s := build.Grid{Shape: mesh.Quad9, U: 10, V: 2, Shake: 0.2}.Mesh(build.Parallelogram(root, vec.V{X: length}, vec.V{Y: width}))
	s.Isotropic(1e9, 0, h).Density = density
	s.Clamp(s.On(build.X, root.X))
	tip := s.On(build.X, root.X+length)[0]
	r := solve(t, s.Modes(model.Frequency, 1).Turn(tilt))

	sigma := (math.Sinh(beta) - math.Sin(beta)) / (math.Cosh(beta) + math.Cos(beta))
	rising := vec.V{Z: math.Copysign(math.Sqrt(density*length*width*h), r.vector("displacement", tip).Dot(tilted(vec.V{Z: 1})))}
	momentum := rising.Scale(2 * sigma / beta)
	moment := root.Add(vec.V{Y: width / 2.0}).Cross(momentum).Add(vec.V{X: 2 * length / (beta * beta)}.Cross(rising))
	nearVector(t, "the part in translations", vec.Of([3]float64(r.Participation[:3])), tilted(momentum), 1e-4*momentum.Norm())
	nearVector(t, "the part in rotations", vec.Of([3]float64(r.Participation[3:])), tilted(moment), 1e-4*moment.Norm())
}

// A plate whose nodes are pinned vibrates in thickness shear: each fibre turns about its node, against the shear stiffness
// 5Gh/6. A fibre's inertia about a point that is eh from its middle is ρh³(1/12 + e²), by the parallel-axis theorem.
func TestThicknessShearVibration(t *testing.T) {
	t.Parallel()
	const young, poisson, density, h = 2.6e3, 0.3, 7, 50
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, offset := range []float64{0, 0.3} {
			s := shaken(shape, 2, 1) // far narrower than thick, so that bending keeps the fibres parallel
			s.Isotropic(young, poisson, h).Density = density
			s.Sections[0].Offset = offset
			s.Pin(s.All())
			r := solve(t, s.Modes(model.Frequency, 3).Turn(tilt))
			stiffness := 5.0 / 6 * young / (2 * (1 + poisson)) * h
			inertia := density * h * h * h * (1.0/12 + offset*offset)
			// The fibres may tilt along x, along y or round the centre. First-order faces miss the last, so this is the middle mode.
			near(t, "ω", 2*math.Pi*r.frames[1].Frequency, math.Sqrt(stiffness/inertia), 1e-4)
		}
	})
}

// brick is a box of uniform mass with its sides along the axes.
type brick struct {
	mass          float64
	centre, sides vec.V
}

// inertia returns that about a unit axis through the origin: the box's own, and that of its mass at its centre.
func (b brick) inertia(axis vec.V) float64 {
	along := vec.V{X: b.sides.X * axis.X, Y: b.sides.Y * axis.Y, Z: b.sides.Z * axis.Z}
	arm := b.centre.Reject(axis)
	return b.mass * ((b.sides.Dot(b.sides)-along.Dot(along))/12 + arm.Dot(arm))
}

// unevenSlab is a thick slab 2 × 1, clamped at x = 0, of a heavy ply under a light one with an added mass in its mid-surface.
// Its nodes lie at z = 1.5, a quarter of its thickness of 0.8 above that surface. The bricks are the same three masses.
func unevenSlab(shape mesh.Shape) (*build.Shell, []brick) {
	s := build.Grid{Shape: shape, U: 3, V: 2, Shake: 0.2}.Mesh(build.Parallelogram(vec.V{Z: 1.5}, vec.V{X: 2}, vec.V{Y: 1}))
	s.Sections = []model.Section{{Cells: s.Faces(), Offset: 0.25, AddedMass: 0.7, Plies: []model.Ply{
		{Material: &model.Material{Young: 1e4, Density: 9}, Thickness: 0.2},
		{Material: &model.Material{Young: 1e4, Density: 2}, Thickness: 0.6},
	}}}
	s.Clamp(s.On(build.X, 0))
	return s, []brick{
		{2 * 0.2 * 9, vec.V{X: 1, Y: 0.5, Z: 1.0}, vec.V{X: 2, Y: 1, Z: 0.2}},
		{2 * 0.6 * 2, vec.V{X: 1, Y: 0.5, Z: 1.4}, vec.V{X: 2, Y: 1, Z: 0.6}},
		{2 * 0.7, vec.V{X: 1, Y: 0.5, Z: 1.3}, vec.V{X: 2, Y: 1}},
	}
}

// The total mass of a slab is that of the solid, about each axis too.
func TestInertiaOfAnOffsetLaminate(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		s, bricks := unevenSlab(shape)
		r := solve(t, s.Modes(model.Frequency, 1).Turn(tilt))
		var want [6]float64
		for _, b := range bricks {
			for k := range 3 {
				want[k] += b.mass
				want[3+k] += b.inertia(untilted(vec.Axis(k)))
			}
		}
		nearAll(t, "the total mass", r.TotalMass[:], want[:], 1e-10)
	})
}

// Statics: the supports balance the weight of each layer, at its own centre.
func TestWeightActsAtTheCentreOfGravity(t *testing.T) {
	t.Parallel()
	value := vec.V{X: 3, Y: -4, Z: 1}
	eachShape(t, func(t *testing.T, shape mesh.Shape) {
		for _, kind := range []model.LoadKind{model.Gravity, model.BodyForce} {
			s, bricks := unevenSlab(shape)
			s.Load(model.Load{Kind: kind, Cells: s.Faces(), Value: value.Array()})
			var force, moment vec.V
			for _, b := range bricks {
				weight := value.Scale(b.mass)
				if kind == model.BodyForce {
					weight = value.Scale(b.sides.X * b.sides.Y * b.sides.Z)
				}
				force = force.Sub(weight)
				moment = moment.Sub(b.centre.Cross(weight))
			}
			sum, ofForces, ofMoments := solve(t, s.Turn(tilt)).reactions()
			nearVector(t, "the reactions' sum", sum, tilted(force), 1e-9)
			nearVector(t, "their moment", ofForces.Add(ofMoments), tilted(moment), 1e-9)
		}
	})
}

// A bar that hangs by its own weight stays straight, wherever its nodes lie, and stretches by ρgL²/2E.
func TestOffsetBarHangsStraight(t *testing.T) {
	t.Parallel()
	const young, density, gravity, length = 1e6, 3, 10, 4
	// These meshes hold a strain that varies linearly.
	for shape, shake := range map[mesh.Shape]float64{mesh.Tri6: 0.2, mesh.Tri10: 0.2, mesh.Quad8: 0, mesh.Quad9: 0} {
		s := build.Grid{Shape: shape, U: 3, V: 2, Shake: shake}.Mesh(build.Rectangle(length, 1))
		s.Isotropic(young, 0, 0.1).Density = density
		s.Sections[0].Offset = -0.5
		s.Clamp(s.On(build.X, 0))
		s.Load(model.Load{Kind: model.Gravity, Cells: s.Faces(), Value: [3]float64{gravity}})
		tip := s.On(build.X, length)[0]
		const stretch = density * gravity * length * length / (2 * young)
		nearVector(t, shape.String()+": the tip", solve(t, s.Turn(tilt)).vector("displacement", tip), tilted(vec.V{X: stretch}), 1e-6*stretch)
	}
}

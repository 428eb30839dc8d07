package material

import "math"

// A curved wall is shorter inside than outside. With B the curvature of a surface, positive where the top is the longer
// side, lengths at the height z are μ = I + zB times those in the surface, and areas det μ times. The strain there is
//
//	e(z) = ε + z sym(χ μ⁻¹),    χ = κ − εB − Bε,
//
// which for a ring is Winkler's hyperbola. χ is the change of curvature that is left once stretching is taken out of κ.

// Bend is the curvature B of a surface, or hB where heights are z/h. Its XY is a stress's, not doubled.
type Bend Plane

// LeastLength is the shortest that a face may be beside the nodes' surface. Nearer the centre of curvature the
// hyperbola outruns the three points that integrate it.
const LeastLength = 0.2

// flatBend is the hB below which a wall is flat but for round-off.
const flatBend = 1e-11

// Shifter returns μ at a height.
func (b Bend) Shifter(z float64) Map { return Map{{1 + z*b.XX, z * b.XY}, {z * b.XY, 1 + z*b.YY}} }

// Widths returns det μ times μ⁻¹: the length at a height of the cut across each axis.
func (b Bend) Widths(z float64) Map { return Map{{1 + z*b.YY, -z * b.XY}, {-z * b.XY, 1 + z*b.XX}} }

// Area returns det μ at a height.
func (b Bend) Area(z float64) float64 { return b.Shifter(z).Det() }

// Within returns the curvature, lessened if need be to leave LeastLength at every height from bottom to top.
func (b Bend) Within(bottom, top float64) Bend {
	mean, radius := (b.XX+b.YY)/2, math.Sqrt((b.XX-b.YY)*(b.XX-b.YY)/4+b.XY*b.XY)
	if (math.Abs(mean)+radius)*(top-bottom) < flatBend {
		return Bend{}
	}
	loss := max(-bottom*(mean+radius), -top*(mean-radius))
	if loss > 1-LeastLength {
		return Bend(Plane(b).Scale((1 - LeastLength) / loss))
	}
	return b
}

// strain returns B in the form of a strain.
func (b Bend) strain() Plane { return Plane{b.XX, b.YY, 2 * b.XY} }

// adjugate returns det B times B⁻¹.
func (b Bend) adjugate() Map { return Map{{b.YY, -b.XY}, {-b.XY, b.XX}} }

// arm returns the matrix that takes χ to its strain at a height, z sym(χ μ⁻¹).
func (b Bend) arm(z float64) block { return mixing(b.Shifter(z).Inverse()).scale(z) }

// mixing returns the matrix that takes a strain e to sym(e A), for a symmetric A.
func mixing(a Map) block {
	return block{{a[0][0], 0, a[0][1] / 2}, {0, a[1][1], a[0][1] / 2}, {a[0][1], a[0][1], (a[0][0] + a[1][1]) / 2}}
}

// curve gives the stiffness of a curved wall of unit thickness, from the energy ½ ∫ e·Qe det μ dz.
//
// Since μ⁻¹ = (I + z adj B)/det μ, the strain is ε + (zχ + z²Ψχ)/det μ. That leaves the flat A, B and D, and
// Gₖ = ∫ Q zᵏ/det μ dz for k = 3 and 4.
func (s *Stack) curve(b Bend, abd *[6][6]float64) {
	var g3, g4 block
	add := func(q *block, bottom, top float64) {
		var third, fourth float64
		for _, g := range throughThickness {
			z := (bottom+top)/2 + g.z*(top-bottom)
			weight := g.weight * (top - bottom) * z * z * z / b.Area(z)
			third += weight
			fourth += weight * z
		}
		g3, g4 = g3.plus(third, q), g4.plus(fourth, q)
	}
	stretching, coupling, bending := blockOf(&s.abd, 0, 0), blockOf(&s.abd, 0, 3), blockOf(&s.abd, 3, 3)
	for i := range s.plies {
		add(&s.plies[i].turned, s.plies[i].bottom, s.plies[i].top)
	}
	if len(s.plies) == 0 { // a given matrix bends as the homogeneous plate with its D does
		add(new(bending.scale(12)), -0.5, 0.5)
	}

	trace, det, psi := b.XX+b.YY, b.XX*b.YY-b.XY*b.XY, mixing(b.adjugate())
	across := psi.transpose()
	half := g3.plus(0.5, new(across.times(&g4))).times(&psi)
	stretching = stretching.plus(trace/2, &coupling).plus(trace/2, new(coupling.transpose())).plus(det, &bending)
	coupling = coupling.plus(1, new(bending.times(&psi)))
	bending = bending.plus(-trace, &g3).plus(-det, &g4).plus(1, &half).plus(1, new(half.transpose()))
	stretching.store(abd, 0, 0)
	coupling.store(abd, 0, 3)
	coupling.transpose().store(abd, 3, 0)
	bending.store(abd, 3, 3)
}

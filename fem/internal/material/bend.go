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

// leastLength is the shortest that a face may be beside the nodes' surface. Nearer the centre of curvature the
// hyperbola outruns the three points that integrate it.
const leastLength = 0.2

// flatBend is the hB below which a wall is flat but for round-off.
const flatBend = 1e-11

// Matrix returns B.
func (b Bend) Matrix() Map { return Map{{b.XX, b.XY}, {b.XY, b.YY}} }

// Times returns sym(B e) for a strain e.
func (b Bend) Times(e Plane) Plane {
	return Plane{b.XX*e.XX + b.XY*e.XY/2, b.YY*e.YY + b.XY*e.XY/2, b.XY*(e.XX+e.YY) + (b.XX+b.YY)*e.XY/2}
}

// Shifter returns μ at a height.
func (b Bend) Shifter(z float64) Map { return Map{{1 + z*b.XX, z * b.XY}, {z * b.XY, 1 + z*b.YY}} }

// Widths returns det μ times μ⁻¹: the length at a height of the cut across each axis.
func (b Bend) Widths(z float64) Map { return Map{{1 + z*b.YY, -z * b.XY}, {-z * b.XY, 1 + z*b.XX}} }

// Area returns det μ at a height.
func (b Bend) Area(z float64) float64 { return (1+z*b.XX)*(1+z*b.YY) - z*z*b.XY*b.XY }

// Extend returns the part that a stress at one height has in the stress at another, but for a polynomial's weight.
// In a curved wall it is μσ that is linear, so that is what to extrapolate.
func (b Bend) Extend(stress Plane, from, to float64) Plane {
	return b.Shifter(to).Inverse().Times(b.Shifter(from)).Mix(stress)
}

// Within returns the curvature, lessened if need be to leave leastLength at every height from bottom to top.
func (b Bend) Within(bottom, top float64) Bend {
	mean := (b.XX + b.YY) / 2
	radius := math.Sqrt((b.XX-b.YY)*(b.XX-b.YY)/4 + b.XY*b.XY)
	if (math.Abs(mean)+radius)*(top-bottom) < flatBend {
		return Bend{}
	}
	loss := max(-bottom*(mean+radius), -top*(mean-radius))
	if loss > 1-leastLength {
		return Bend(Plane(b).Scale((1 - leastLength) / loss))
	}
	return b
}

// strain returns B in the form of a strain.
func (b Bend) strain() Plane { return Plane{b.XX, b.YY, 2 * b.XY} }

// adjugate returns det B times B⁻¹.
func (b Bend) adjugate() Bend { return Bend{b.YY, b.XX, -b.XY} }

// arm returns the matrix that takes χ to its strain at a height, z sym(χ μ⁻¹).
func (b Bend) arm(z float64) block { return mixing(b.Shifter(z).Inverse()).scale(z) }

// strainAt returns the same for one χ.
func (b Bend) strainAt(z float64, change Plane) Plane {
	return change.Plus(z, b.adjugate().Times(change)).Scale(z / b.Area(z))
}

// mixing returns the matrix that takes a strain e to sym(e A), for a symmetric A.
func mixing(a Map) block {
	return block{{a[0][0], 0, a[0][1] / 2}, {0, a[1][1], a[0][1] / 2}, {a[0][1], a[0][1], (a[0][0] + a[1][1]) / 2}}
}

// curve gives the stiffness of a curved wall of unit thickness, from the energy ½ ∫ e·Qe det μ dz.
//
// Since μ⁻¹ = (I + z adj B)/det μ, the strain is ε + (zχ + z²Ψχ)/det μ. That leaves the flat A, B and D, and
// Gₖ = ∫ Q zᵏ/det μ dz for k = 3 and 4.
func (s *Stack) curve(b Bend, abd *[6][6]float64) {
	trace, det := b.XX+b.YY, b.XX*b.YY-b.XY*b.XY
	var g3, g4 block
	for k := range s.layers {
		layer := &s.layers[k]
		var third, fourth float64
		for _, g := range throughThickness {
			z := (layer.bottom+layer.top)/2 + g.z*(layer.top-layer.bottom)
			weight := g.weight * (layer.top - layer.bottom) * z * z * z / b.Area(z)
			third += weight
			fourth += weight * z
		}
		for i := range g3 {
			g3[i], g4[i] = g3[i].Plus(third, layer.stiffness[i]), g4[i].Plus(fourth, layer.stiffness[i])
		}
	}

	psi := mixing(b.adjugate().Matrix())
	var right block // G₃ + G₄Ψ
	for i := range right {
		right[i] = g3[i].Plus(1, psi.weigh(g4[i]))
	}
	for i, column := range psi.transpose() {
		flat := &s.abd
		coupling, mirrored, bending := PlaneOf(flat[i][3:]), PlaneOf(flat[3+i][:]), PlaneOf(flat[3+i][3:])
		PlaneOf(flat[i][:]).Plus(trace/2, coupling).Plus(trace/2, mirrored).Plus(det, bending).Store(abd[i][:])
		bending.Plus(-trace, g3[i]).Plus(-det, g4[i]).Plus(1, psi.weigh(g3[i])).Plus(1, right.weigh(column)).Store(abd[3+i][3:])
		coupling = coupling.Plus(1, psi.weigh(bending))
		coupling.Store(abd[i][3:])
		abd[3][i], abd[4][i], abd[5][i] = coupling.XX, coupling.YY, coupling.XY
	}
}

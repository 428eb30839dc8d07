package material

import (
	"errors"
	"fmt"
	"math"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Tensor is a symmetric tensor in space: a stress σ11 σ22 σ12 σ33 σ13 σ23, or a strain with its shears doubled.
type Tensor [6]float64

// TensorAxes holds the two axes of each component of a Tensor.
var TensorAxes = [6][2]int{{0, 0}, {1, 1}, {0, 1}, {2, 2}, {0, 2}, {1, 2}}

// Plane returns the components in the plane of the first two axes.
func (t Tensor) Plane() Plane { return PlaneOf(t[:3]) }

// Plus returns t + s u.
func (t Tensor) Plus(s float64, u Tensor) Tensor {
	for i := range t {
		t[i] += s * u[i]
	}
	return t
}

// Solid is an isotropic, compressible material in three dimensions.
type Solid struct {
	Poisson   float64
	Expansion Tensor // the free strain per degree
	lame, mu  float64
	energy    model.Law // which of the neo-Hookean ones
	law       solidLaw
}

// solidLaw is Solid.Respond for one Behaviour.
type solidLaw func(s *Solid, strain Tensor, moduli *[36]float64) (stress Tensor)

// Homogeneous returns the one isotropic material of a section, for an element whose points lie in the volume and obey
// Hooke's law under small strain. The error reads on from "the element NAME ".
func (s *Section) Homogeneous() (*model.Material, error) {
	if !s.behaviour.hookean && !s.behaviour.hyperelastic {
		return nil, s.foreignLaw()
	}
	return s.homogeneous()
}

// foreignLaw is the error of an element that cannot honour the section's Behaviour.
func (s *Section) foreignLaw() error {
	return fmt.Errorf("has a law of its own, and cannot take the material %q, which is %s; use the default element",
		firstMaterial(s.Section).Name, s.behaviour.Name)
}

func (s *Section) homogeneous() (*model.Material, error) {
	switch {
	case len(s.layers) != 1 || s.layers[0].Material.Lamina != nil:
		return nil, errors.New("takes one isotropic material, not a laminate, a lamina or an ABD matrix; use the default element")
	case s.TransverseShear != nil:
		return nil, errors.New("takes its transverse shear stiffness from its material; remove the given one, or use the default element")
	case !s.Isotropic:
		return nil, errors.New("takes the same thermal expansion along both axes of its surface; use the default element")
	}
	return s.layers[0].Material, nil
}

// Solid returns the material of a section that is one isotropic layer about its nodes.
// The error says what else it is, and reads on from the name of an element.
func (s *Section) Solid() (*Solid, error) {
	if s.behaviour.solid == nil {
		return nil, s.foreignLaw()
	}
	m, err := s.homogeneous()
	if err != nil {
		return nil, err
	}
	if s.Offset != 0 {
		return nil, errors.New("has its nodes on the mid-surface; remove the offset, or use the default element")
	}
	if m.Poisson == 0.5 {
		return nil, errors.New("has a three-dimensional law, which cannot be incompressible; use a Poisson's ratio below 0.5, or the default element")
	}
	mu := m.Young / (2 * (1 + m.Poisson))
	return &Solid{
		Poisson:   m.Poisson,
		Expansion: Tensor{m.Expansion[0], m.Expansion[1], 0, m.Expansion[2]},
		lame:      2 * mu * m.Poisson / (1 - 2*m.Poisson),
		mu:        mu,
		energy:    m.Law,
		law:       s.behaviour.solid,
	}, nil
}

// Confined returns λ + 2μ, the modulus along one axis while the others are held.
func (s *Solid) Confined() float64 { return s.lame + 2*s.mu }

// Respond returns the second Piola-Kirchhoff stress for a Green-Lagrange strain, and gives its derivative row after row.
// They are NaN if a neo-Hookean material has no volume left.
func (s *Solid) Respond(strain Tensor, moduli *[36]float64) (stress Tensor) {
	return s.law(s, strain, moduli)
}

func (s *Solid) hooke(strain Tensor, moduli *[36]float64) (stress Tensor) {
	l, m := s.lame, s.mu
	*moduli = [36]float64{
		l + 2*m, l, 0, l, 0, 0,
		l, l + 2*m, 0, l, 0, 0,
		0, 0, m, 0, 0, 0,
		l, l, 0, l + 2*m, 0, 0,
		0, 0, 0, 0, m, 0,
		0, 0, 0, 0, 0, m,
	}
	p := l * (strain[0] + strain[1] + strain[3])
	return Tensor{p + 2*m*strain[0], p + 2*m*strain[1], m * strain[2], p + 2*m*strain[3], m * strain[4], m * strain[5]}
}

// neoHookean is Respond for the two energies whose stress is S = a(I − C⁻¹) + bC⁻¹. It works from C − I,
// so that small strains keep their digits.
func (s *Solid) neoHookean(strain Tensor, moduli *[36]float64) (stress Tensor) {
	e := [3][3]float64{{2 * strain[0], strain[2], strain[4]}, {strain[2], 2 * strain[1], strain[5]}, {strain[4], strain[5], 2 * strain[3]}}
	c, minors := e, adjugate(&e)
	for i := range c {
		c[i][i]++
	}
	trace := e[0][0] + e[1][1] + e[2][2]
	growth := trace + minors[0][0] + minors[1][1] + minors[2][2] + vec.Of(e[0]).Dot(vec.Of(minors[0])) // det C − 1
	j, inverse := math.Sqrt(1+growth), adjugate(&c)
	if c[0][0] <= 0 || inverse[2][2] <= 0 {
		j = math.NaN()
	}
	for i := range inverse {
		inverse[i] = vec.Of(inverse[i]).Scale(1 / (j * j)).Array()
	}

	// As the strain changes, da = mixed C⁻¹:dE and d(b − a) = (bulk C⁻¹ + mixed I):dE.
	a, b, bulk, mixed := s.mu, s.lame*j*growth/(j+1), s.lame*j*(2*j-1), 0.0
	if s.energy == model.AbaqusNeoHooke {
		k := s.lame + 2*s.mu/3
		a = s.mu / math.Cbrt(j*j)
		b, bulk, mixed = k*j*growth/(j+1)-a*trace/3, k*j*(2*j-1)+2*a*(3+trace)/9, -2*a/3
	}
	identity := Tensor{1, 1, 0, 1}
	for row, pq := range TensorAxes {
		p, q := &inverse[pq[0]], &inverse[pq[1]]
		stress[row] = a*vec.Of(e[pq[0]]).Dot(vec.Of(*q)) + b*p[pq[1]]
		for column, rs := range TensorAxes {
			own, other := p[pq[1]], inverse[rs[0]][rs[1]]
			moduli[6*row+column] = bulk*own*other + mixed*(identity[row]*other+own*identity[column]) + (a-b)*(p[rs[0]]*q[rs[1]]+p[rs[1]]*q[rs[0]])
		}
	}
	return stress
}

// adjugate returns det M times M⁻¹, for a symmetric M.
func adjugate(m *[3][3]float64) [3][3]float64 {
	xy := m[0][2]*m[1][2] - m[0][1]*m[2][2]
	xz := m[0][1]*m[1][2] - m[0][2]*m[1][1]
	yz := m[0][1]*m[0][2] - m[0][0]*m[1][2]
	return [3][3]float64{
		{m[1][1]*m[2][2] - m[1][2]*m[1][2], xy, xz},
		{xy, m[0][0]*m[2][2] - m[0][2]*m[0][2], yz},
		{xz, yz, m[0][0]*m[1][1] - m[0][1]*m[0][1]},
	}
}

// Kirchhoff returns FSFᵀ/a for a second Piola-Kirchhoff stress S, where a is the stretch of the area of the first two
// axes. That is Cauchy's stress times the stretch across their plane, which it also returns. The axes turn with that plane.
func Kirchhoff(strain, stress Tensor) (scaled Tensor, stretch float64) {
	u := Stretch(strain.Plane())
	slip := u.Inverse().Vector([2]float64(strain[4:]))
	// An assumed or enhanced strain is not bound by the fibre's length as a real one is, and may pass it under a point or line load.
	const flattest = 0.1 // the least stretch of the fibre, and the least across the plane over that
	fibre := max(1+2*strain[3], flattest*flattest)
	slipped := slip[0]*slip[0] + slip[1]*slip[1]
	if most := (1 - flattest*flattest) * fibre; slipped > most {
		cut := math.Sqrt(most / slipped)
		slip, slipped = [2]float64{cut * slip[0], cut * slip[1]}, most
	}
	stretch = math.Sqrt(fibre - slipped)
	f := [3]Plane{{u[0][0], u[0][1], slip[0]}, {u[1][0], u[1][1], slip[1]}, {0, 0, stretch}}
	s := block{{stress[0], stress[2], stress[4]}, {stress[2], stress[1], stress[5]}, {stress[4], stress[5], stress[3]}}
	for k, ij := range TensorAxes {
		scaled[k] = f[ij[0]].Dot(s.apply(f[ij[1]])) / u.Det()
	}
	return scaled, stretch
}

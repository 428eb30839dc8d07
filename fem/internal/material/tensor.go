// Package material turns the strains of a shell into its stress resultants.
package material

import "math"

// Vector holds the strains ε11 ε22 γ12, κ11 κ22 2κ12, γ1 γ2 of a section, or the resultants
// N11 N22 N12, M11 M22 M12, Q1 Q2 that do work on them (theory.md, "Notation").
type Vector [8]float64

// Membrane returns the first three components.
func (v Vector) Membrane() Plane { return PlaneOf(v[:3]) }

// Bending returns the second three components.
func (v Vector) Bending() Plane { return PlaneOf(v[3:6]) }

// Plane is a symmetric tensor in a plane: a stress σ11 σ22 σ12, or a strain ε11 ε22 γ12 with γ12 = 2ε12.
// It is a struct rather than an array so that the compiler keeps it in registers.
type Plane struct{ XX, YY, XY float64 }

// PlaneOf reads the components from the start of a slice.
func PlaneOf(c []float64) Plane { return Plane{c[0], c[1], c[2]} }

// Store writes the components to the start of a slice.
func (p Plane) Store(to []float64) { to[2], to[1], to[0] = p.XY, p.YY, p.XX }

// Array returns the components.
func (p Plane) Array() [3]float64 { return [3]float64{p.XX, p.YY, p.XY} }

// Plus returns p + s q.
func (p Plane) Plus(s float64, q Plane) Plane {
	return Plane{p.XX + s*q.XX, p.YY + s*q.YY, p.XY + s*q.XY}
}

// Scale returns s p.
func (p Plane) Scale(s float64) Plane { return Plane{s * p.XX, s * p.YY, s * p.XY} }

// Dot returns the work of a stress on a strain.
func (p Plane) Dot(q Plane) float64 { return p.XX*q.XX + p.YY*q.YY + p.XY*q.XY }

// Map is a linear map of a plane. As a change of axes, its rows are the new axes.
type Map [2][2]float64

// Turn is the change to axes that lie at an angle with this cosine and sine.
func Turn(cos, sin float64) Map { return Map{{cos, sin}, {-sin, cos}} }

// Transpose returns Aᵀ.
func (a Map) Transpose() Map { return Map{{a[0][0], a[1][0]}, {a[0][1], a[1][1]}} }

// Det returns the determinant.
func (a Map) Det() float64 { return a[0][0]*a[1][1] - a[0][1]*a[1][0] }

// Inverse returns A⁻¹.
func (a Map) Inverse() Map {
	s := 1 / a.Det()
	return Map{{s * a[1][1], -s * a[0][1]}, {-s * a[1][0], s * a[0][0]}}
}

// Times returns A B.
func (a Map) Times(b Map) Map {
	columns := b.Transpose()
	return Map{columns.Vector(a[0]), columns.Vector(a[1])}
}

// Vector returns A v.
func (a Map) Vector(v [2]float64) [2]float64 {
	return [2]float64{a[0][0]*v[0] + a[0][1]*v[1], a[1][0]*v[0] + a[1][1]*v[1]}
}

// Stress returns A σ Aᵀ.
func (a Map) Stress(p Plane) Plane { return sandwich(a[0][0], a[0][1], a[1][0], a[1][1], p) }

// Between returns sym(A σ Bᵀ).
func (a Map) Between(p Plane, b Map) Plane {
	m := a.Times(Map{{p.XX, p.XY}, {p.XY, p.YY}}).Times(b.Transpose())
	return Plane{m[0][0], m[1][1], (m[0][1] + m[1][0]) / 2}
}

// Mix returns sym(A σ).
func (a Map) Mix(p Plane) Plane {
	return Plane{a[0][0]*p.XX + a[0][1]*p.XY, a[1][0]*p.XY + a[1][1]*p.YY, (a[0][0]*p.XY + a[0][1]*p.YY + a[1][0]*p.XX + a[1][1]*p.XY) / 2}
}

// Strain returns A ε Aᵀ.
func (a Map) Strain(p Plane) Plane {
	q := sandwich(a[0][0], a[0][1], a[1][0], a[1][1], Plane{p.XX, p.YY, p.XY / 2})
	return Plane{q.XX, q.YY, 2 * q.XY}
}

func sandwich(a, b, c, d float64, p Plane) Plane {
	u, v := a*p.XX+b*p.XY, a*p.XY+b*p.YY
	return Plane{u*a + v*b, (c*p.XX+2*d*p.XY)*c + d*d*p.YY, u*c + v*d}
}

// StrainMatrix returns the matrix of Strain.
func (a Map) StrainMatrix() [3]Plane {
	return [3]Plane{
		{a[0][0] * a[0][0], a[0][1] * a[0][1], a[0][0] * a[0][1]},
		{a[1][0] * a[1][0], a[1][1] * a[1][1], a[1][0] * a[1][1]},
		{2 * a[0][0] * a[1][0], 2 * a[0][1] * a[1][1], a[0][0]*a[1][1] + a[0][1]*a[1][0]},
	}
}

// Stretch returns U = √(I + 2E) for a Green-Lagrange strain E.
func Stretch(e Plane) Map { return Plane{1 + 2*e.XX, 1 + 2*e.YY, e.XY}.Root() }

// Root returns the square root of a positive definite tensor whose XY is not doubled.
func (p Plane) Root() Map {
	j := math.Sqrt(p.XX*p.YY - p.XY*p.XY)
	s := 1 / math.Sqrt(p.XX+p.YY+2*j)
	return Map{{s * (p.XX + j), s * p.XY}, {s * p.XY, s * (p.YY + j)}}
}

// Plus returns v + s u.
func (v Vector) Plus(s float64, u Vector) Vector {
	for i := range v {
		v[i] += s * u[i]
	}
	return v
}

// TurnStrain returns the strains in other axes.
func (v Vector) TurnStrain(a Map) Vector {
	if a[0][0] == 1 && a[0][1] == 0 {
		return v
	}
	return join(a.Strain(v.Membrane()), a.Strain(v.Bending()), a.Vector([2]float64(v[6:])))
}

func join(m, b Plane, s [2]float64) Vector {
	return Vector{m.XX, m.YY, m.XY, b.XX, b.YY, b.XY, s[0], s[1]}
}

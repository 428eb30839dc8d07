// Package vec is algebra in three dimensions, written so that mechanics reads like its formula.
package vec

import (
	"math"
)

// V is a vector. It is a struct rather than an array so that the compiler keeps it in registers.
type V struct{ X, Y, Z float64 }

// Of converts from the array form of the public API.
func Of(a [3]float64) V { return V{a[0], a[1], a[2]} }

// Array converts to the array form of the public API.
func (a V) Array() [3]float64 { return [3]float64{a.X, a.Y, a.Z} }

// Store writes the components to the start of a slice.
func (a V) Store(to []float64) { to[2], to[1], to[0] = a.Z, a.Y, a.X }

// Axis returns global axis i, counted from 0.
func Axis(i int) V {
	var a [3]float64
	a[i] = 1
	return Of(a)
}

// Axes returns the three global axes.
func Axes() [3]V { return [3]V{{X: 1}, {Y: 1}, {Z: 1}} }

// Add returns a + b.
func (a V) Add(b V) V { return V{a.X + b.X, a.Y + b.Y, a.Z + b.Z} }

// Sub returns a − b.
func (a V) Sub(b V) V { return V{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

// Scale returns s a.
func (a V) Scale(s float64) V { return V{s * a.X, s * a.Y, s * a.Z} }

// Plus returns a + s b.
func (a V) Plus(s float64, b V) V { return V{a.X + s*b.X, a.Y + s*b.Y, a.Z + s*b.Z} }

// Dot returns a · b.
func (a V) Dot(b V) float64 { return a.X*b.X + a.Y*b.Y + a.Z*b.Z }

// Cross returns a × b.
func (a V) Cross(b V) V { return V{a.Y*b.Z - a.Z*b.Y, a.Z*b.X - a.X*b.Z, a.X*b.Y - a.Y*b.X} }

// Norm returns |a|.
func (a V) Norm() float64 { return math.Sqrt(a.Dot(a)) }

// Unit returns a/|a|, or zero for zero.
func (a V) Unit() V {
	n := a.Norm()
	if n == 0 {
		return a
	}
	return a.Scale(1 / n)
}

// Reject returns the part of a that is normal to the unit vector n.
func (a V) Reject(n V) V { return a.Plus(-a.Dot(n), n) }

// Towards returns a or −a, whichever points to the side that n does.
func (a V) Towards(n V) V { return a.Scale(math.Copysign(1, a.Dot(n))) }

// Min returns the lesser of each pair of components.
func (a V) Min(b V) V { return V{min(a.X, b.X), min(a.Y, b.Y), min(a.Z, b.Z)} }

// Max returns the greater of each pair of components.
func (a V) Max(b V) V { return V{max(a.X, b.X), max(a.Y, b.Y), max(a.Z, b.Z)} }

// Finite reports whether no component is infinite or NaN.
func (a V) Finite() bool { return a.Scale(0) == V{} }

// Triad completes the unit vector n to a right-handed orthonormal triad (t1, t2, n).
func (a V) Triad() (t1, t2 V) {
	const nearX = 0.8 // a cosine beyond which little of the x axis lies across n, and most of the y axis does
	t1 = V{X: 1}
	if math.Abs(a.X) > nearX {
		t1 = V{Y: 1}
	}
	t1 = t1.Reject(a).Unit()
	return t1, a.Cross(t1)
}

// Carry turns a by the smallest rotation that takes the unit vector from to the unit vector to.
func (a V) Carry(from, to V) V {
	k := from.Cross(to)
	ka := k.Cross(a)
	return a.Add(ka).Plus(1/(1+from.Dot(to)), k.Cross(ka))
}

// Combine returns Σ wᵢ vᵢ over the weights.
func Combine(w []float64, v []V) (sum V) {
	v = v[:len(w)]
	for i, wi := range w {
		sum = sum.Plus(wi, v[i])
	}
	return sum
}

// Finite reports whether no number is infinite or NaN.
func Finite(numbers ...float64) bool {
	for _, x := range numbers {
		if x*0 != 0 {
			return false
		}
	}
	return true
}

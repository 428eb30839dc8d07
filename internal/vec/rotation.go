package vec

import "math"

// Rotation is a finite rotation, held as a unit quaternion less 1, so that the zero value is
// no rotation and a small one keeps all its digits (theory.md, "Rotations").
type Rotation struct {
	w float64 // cos(θ/2) − 1
	v V       // sin(θ/2) times the axis
}

// RotationOf returns the rotation whose Array is a.
func RotationOf(a [4]float64) Rotation { return Rotation{a[0], V{a[1], a[2], a[3]}} }

// Array returns the four numbers that hold the rotation. They are zero for none.
func (r Rotation) Array() [4]float64 { return [4]float64{r.w, r.v.X, r.v.Y, r.v.Z} }

// Exp returns the rotation by |θ| about θ.
func Exp(theta V) Rotation {
	angle := theta.Norm()
	if angle == 0 {
		return Rotation{}
	}
	sin, cos := math.Sincos(angle / 4)
	return Rotation{-2 * sin * sin, theta.Scale(2 * sin * cos / angle)}
}

// Then returns r followed by next.
func (r Rotation) Then(next Rotation) Rotation {
	return Rotation{
		r.w + next.w + r.w*next.w - r.v.Dot(next.v),
		r.v.Scale(1+next.w).Plus(1+r.w, next.v).Add(next.v.Cross(r.v)),
	}
}

// Inverse returns the rotation that undoes r.
func (r Rotation) Inverse() Rotation { return Rotation{r.w, r.v.Scale(-1)} }

// Change returns R a − a.
func (r Rotation) Change(a V) V {
	t := r.v.Cross(a).Scale(2)
	return r.v.Cross(t).Plus(1+r.w, t)
}

// Apply returns R a.
func (r Rotation) Apply(a V) V { return a.Add(r.Change(a)) }

// Log returns the rotation vector. Of those that differ by whole turns it picks the nearest to near.
func (r Rotation) Log(near V) V {
	axis := r.v.Unit()
	angle := 2 * math.Atan2(r.v.Norm(), 1+r.w)
	// Next to whole turns, the least error about another axis swings the axis right round. Then it is taken from near.
	const (
		slight = 1e-3 // the sine of half a rotation about another axis that is only such an error
		swing  = 10   // it has swung the axis if it is at least one part in so many of all that is left over from whole turns
	)
	across := r.v.Reject(near.Unit()).Norm()
	if near.Norm() > math.Pi && across < slight && across >= r.v.Norm()/swing {
		axis = near.Unit()
		angle = 2 * math.Atan2(r.v.Dot(axis), 1+r.w)
	}
	turns := math.Round((near.Dot(axis) - angle) / (2 * math.Pi))
	return axis.Scale(angle + 2*math.Pi*turns)
}

// AngularVelocity returns that of Exp(θ) as θ changes at a rate: θ′ + (1 − cos φ)/φ² θ × θ′ + (φ − sin φ)/φ³ θ × (θ × θ′), with φ = |θ|.
func AngularVelocity(theta, rate V) V {
	angle := theta.Norm()
	if angle == 0 {
		return rate
	}
	axis := theta.Unit()
	sin, cos := math.Sincos(angle)
	across := axis.Cross(rate)
	return rate.Plus((1-cos)/angle, across).Plus(1-sin/angle, axis.Cross(across))
}

// Curl returns the second derivative of Exp(θ) v at θ = 0, along the axes a and b.
func Curl(a, b, v V) V { return b.Scale(a.Dot(v)/2).Plus(b.Dot(v)/2, a).Plus(-a.Dot(b), v) }

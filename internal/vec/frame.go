package vec

// Frame is a right-handed orthonormal triad on a surface: two tangents and the normal.
type Frame struct{ E1, E2, N V }

// FrameOf returns the frame with the given axes.
func FrameOf(axes [3][3]float64) Frame { return Frame{Of(axes[0]), Of(axes[1]), Of(axes[2])} }

// Polar returns the frame into which a deformation turns a frame whose tangents it takes to f1 and f2:
// the rotation of its polar decomposition.
func Polar(f1, f2 V) Frame {
	n := f1.Cross(f2).Unit()
	e1 := f1.Add(f2.Cross(n)).Unit()
	return Frame{e1, n.Cross(e1), n}
}

// Carry turns the frame by the smallest rotation that takes its normal to n.
func (f Frame) Carry(n V) Frame {
	e1 := f.E1.Carry(f.N, n)
	return Frame{e1, n.Cross(e1), n}
}

// Local returns the components of a in the frame.
func (f Frame) Local(a V) V { return V{a.Dot(f.E1), a.Dot(f.E2), a.Dot(f.N)} }

// Global returns the vector whose components in the frame are a.
func (f Frame) Global(a V) V { return f.E1.Scale(a.X).Plus(a.Y, f.E2).Plus(a.Z, f.N) }

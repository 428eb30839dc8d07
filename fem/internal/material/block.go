package material

// block is a linear map from one Plane to another, row after row.
type block [3]Plane

// blockOf returns the part of a stiffness that starts at a row and a column.
func blockOf(abd *[6][6]float64, row, column int) block {
	return block{PlaneOf(abd[row][column:]), PlaneOf(abd[row+1][column:]), PlaneOf(abd[row+2][column:])}
}

func (a *block) apply(p Plane) Plane { return Plane{a[0].Dot(p), a[1].Dot(p), a[2].Dot(p)} }

// weigh returns pᵀA.
func (a *block) weigh(p Plane) Plane { return a[0].Scale(p.XX).Plus(p.YY, a[1]).Plus(p.XY, a[2]) }

// plus returns A + s B.
func (a block) plus(s float64, b *block) block {
	return block{a[0].Plus(s, b[0]), a[1].Plus(s, b[1]), a[2].Plus(s, b[2])}
}

func (a block) scale(s float64) block { return block{a[0].Scale(s), a[1].Scale(s), a[2].Scale(s)} }

// times returns A B.
func (a block) times(b *block) block {
	for i, row := range a {
		a[i] = b.weigh(row)
	}
	return a
}

func (a block) transpose() block {
	return block{{a[0].XX, a[1].XX, a[2].XX}, {a[0].YY, a[1].YY, a[2].YY}, {a[0].XY, a[1].XY, a[2].XY}}
}

// inverse returns A⁻¹, for a symmetric A.
func (a block) inverse() block {
	minors := adjugate(&[3][3]float64{a[0].Array(), a[1].Array(), a[2].Array()})
	inverse := block{PlaneOf(minors[0][:]), PlaneOf(minors[1][:]), PlaneOf(minors[2][:])}
	return inverse.scale(1 / inverse[0].Dot(a[0]))
}

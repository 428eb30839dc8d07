package dense

// leaf is the width at which FactorPanel stops halving.
const leaf = 8

// FactorPanel factors a panel of w columns and at least w rows, without pivoting:
//
//	⎡A₁₁⎤   ⎡L₁₁⎤
//	⎣A₂₁⎦ = ⎣L₂₁⎦ D L₁₁ᵀ,  L₁₁ unit lower triangular.
//
// L replaces A below the diagonal and D goes to d. What lies above the diagonal is ignored and spoiled.
// A zero pivot is not reported: it shows in d, and makes what follows it infinite or NaN. work holds w² numbers.
func FactorPanel(a Matrix, d, work []float64) {
	w := a.Cols
	if w <= leaf {
		factorLeaf(a, d)
		return
	}
	half := (w/2 + leaf - 1) / leaf * leaf
	FactorPanel(a.Slice(0, a.Rows, 0, half), d, work)
	l, rest := a.Slice(half, a.Rows, 0, half), a.Slice(half, a.Rows, half, w)
	dl := View(half, w-half, work)
	ScaleTranspose(dl, d[:half], l.Slice(0, w-half, 0, half))
	MulSub(rest, l, dl)
	FactorPanel(rest, d[half:], work)
}

// triangle is the factor of a leaf's diagonal block, padded with zeros.
type triangle struct {
	upper   [leaf][leaf]float64 // L₁₁ᵀ above its diagonal
	inverse [leaf]float64       // 1/D
}

func factorLeaf(a Matrix, d []float64) {
	if a.Rows < a.Cols || !a.holds(a.Rows, a.Cols) {
		panic(badShape)
	}
	var t triangle
	for i := range a.Cols {
		row := a.Row(i)[:i+1]
		for j := range i {
			t.upper[j][i] = row[j] * t.inverse[j]
			for l := j + 1; l <= i; l++ {
				row[l] -= row[j] * t.upper[j][l]
			}
			row[j] = t.upper[j][i]
		}
		d[i] = row[i]
		t.inverse[i] = 1 / row[i]
	}
	if a.Rows > a.Cols && a.Cols > 0 {
		below := a.Slice(a.Cols, a.Rows, 0, a.Cols)
		substitute(&below, &t)
	}
}

// ScaleTranspose sets B = diag(d)·Aᵀ.
func ScaleTranspose(b Matrix, d []float64, a Matrix) {
	if !a.holds(a.Rows, len(d)) || !b.holds(len(d), a.Rows) {
		panic(badShape)
	}
	if a.Rows > 0 && a.Cols > 0 {
		scaleTranspose(&b, d, &a)
	}
}

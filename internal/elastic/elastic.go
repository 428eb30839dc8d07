// Package elastic has the limits and defaults of elastic constants, for the solver and the readers alike.
// Each of those words its own message, since only it knows the line and the name of the value. NaN is within no limit.
package elastic

import "math"

// PossiblePoisson reports whether an isotropic material with this Poisson's ratio is stable. At 0.5 it is incompressible.
func PossiblePoisson(nu float64) bool { return nu > -1 && nu <= 0.5 }

// PossibleNu12 reports whether a ply with positive moduli is stable in plane stress: ν12 ν21 < 1.
func PossibleNu12(nu12, e1, e2 float64) bool { return nu12*nu12 < e1/e2 }

// PossibleInteraction reports whether Tsai and Wu's failure surface is closed, with F12 = f* √(F11 F22).
func PossibleInteraction(f float64) bool { return math.Abs(f) < 1 }

// Asymmetry returns the first entry of an ABD matrix, on or below its diagonal, that is not the mirror image of another.
func Asymmetry(abd *[6][6]float64) (row, column int, found bool) {
	const rounding = 1e-6 // of √(Dᵢᵢ Dⱼⱼ): a matrix copied from a printout has six or seven digits
	for i := range abd {
		for j := range i + 1 {
			if !(math.Abs(abd[i][j]-abd[j][i]) <= rounding*math.Sqrt(math.Abs(abd[i][i]*abd[j][j]))) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

// DefaultShear returns K11 = K22 of a section that is given by its ABD matrix alone. It is Abaqus's default,
// (A11 + A22)/6 + A33/3 (theory.md, "Transverse shear").
func DefaultShear(abd *[6][6]float64) float64 { return (abd[0][0]+abd[1][1])/6 + abd[2][2]/3 }

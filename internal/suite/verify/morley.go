package verify

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/lamina/lamina/internal/suite/verify/build"
)

// obtuseHalf is half the obtuse angle of the rhombic plate.
const obtuseHalf = 75 * build.Degree

// biharmonic is the sum of terms c Re(z̄ᵖ zˢ), with z = x + iy.
type biharmonic []struct{ c, p, s float64 }

// derivative is taken i times by z̄ and j times by z.
func (f biharmonic) derivative(i, j int, z complex128) (sum float64) {
	for _, t := range f {
		for range i {
			t.c *= t.p
			t.p--
		}
		for range j {
			t.c *= t.s
			t.s--
		}
		r, θ := cmplx.Polar(z)
		sum += t.c * math.Pow(r, t.p+t.s) * math.Cos((t.s-t.p)*θ)
	}
	return sum
}

// asymmetry returns ∂w/∂x and ∂∇²w/∂x over 4, which vanish on a line of symmetry along y.
func (f biharmonic) asymmetry(z complex128) [2]float64 {
	return [2]float64{f.derivative(1, 0, z) + f.derivative(0, 1, z), f.derivative(2, 1, z) + f.derivative(1, 2, z)}
}

// couples returns M11 and M22 of a plate of rigidity 1 and ν = 0.3.
func (f biharmonic) couples(z complex128) [2]float64 {
	mean := 2 * f.derivative(1, 1, z)
	deviator := f.derivative(2, 0, z) + f.derivative(0, 2, z)
	return [2]float64{-1.3*mean - 0.7*deviator, -1.3*mean + 0.7*deviator}
}

// morley is the deflection of the thin, simply supported rhombus of unit side, rigidity and pressure, by the method of Morley,
// "Skew Plates and Structures". The origin is an obtuse corner, and x runs along the short diagonal. Each term meets the
// conditions on that corner's edges, and least squares make their sum symmetric about the long diagonal.
func morley(pairs int) biharmonic {
	const stations = 200
	w := biharmonic{{1.0 / 64, 2, 2}, {-1 / (48 * math.Cos(2*obtuseHalf)), 1, 3}, {1 / (192 * math.Cos(4*obtuseHalf)), 0, 4}}
	var terms biharmonic
	for m := range pairs {
		λ := float64(2*m+1) * math.Pi / (2 * obtuseHalf)
		terms = append(terms, biharmonic{{1, 0, λ}, {1, 1, λ + 1}}...)
	}
	a := mat.NewDense(2*stations, len(terms), nil)
	b := mat.NewVecDense(2*stations, nil)
	for row := range 2 * stations {
		z := complex(math.Cos(obtuseHalf), math.Sin(obtuseHalf)*(float64(row/2)+0.5)/stations)
		b.SetVec(row, -w.asymmetry(z)[row%2])
		for j := range terms {
			a.Set(row, j, terms[j : j+1].asymmetry(z)[row%2])
		}
	}
	var c mat.VecDense
	if err := c.SolveVec(a, b); err != nil {
		panic(err)
	}
	for j := range terms {
		terms[j].c = c.AtVec(j)
	}
	return append(w, terms...)
}

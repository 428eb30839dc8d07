package verify

import (
	"math"

	"github.com/lamina/lamina/internal/suite/verify/build"
)

// The cylinder of build.PinchedCylinder.
const (
	pinchedRadius, pinchedLength, pinchedThickness = 300.0, 600.0, 3.0
	pinchedYoung, pinchedPoisson                   = 3e6, 0.3
)

// cylinderState is the outward displacement and the resultants at a point. Axis 1 is axial.
type cylinderState struct{ w, n11, n22, m11, m22 float64 }

// harmonic is the state that varies as cos(λx/R) cos nφ.
type harmonic struct {
	λ, n float64
	cylinderState
}

// flugge solves the cylinder between diaphragms, pinched by unit forces, as a double Fourier series of Flügge's equations.
//
// Under a point force the resultants' series do not converge, so the terms fade out smoothly about a wave number. That
// spreads the force over a few times its inverse, and leaves the rest of the shell as it is.
func flugge(waveNumber float64) (series []harmonic) {
	const R, h, ν = pinchedRadius, pinchedThickness, pinchedPoisson
	const k = h * h / (12 * R * R)
	const stretching = pinchedYoung * h / (1 - ν*ν)
	bending := build.Rigidity(pinchedYoung, ν, h)
	cut := waveNumber * R
	last := 2 * cut // where the fading has reached 1e-7
	for λ := math.Pi * R / pinchedLength; λ < last; λ += 2 * math.Pi * R / pinchedLength {
		for n := 0.0; math.Hypot(λ, n) < last; n += 2 {
			square := λ*λ + n*n
			pressure := -4 / (math.Pi * R * pinchedLength) * math.Exp(-math.Pow(square/(cut*cut), 2))
			if n == 0 {
				pressure /= 2
			}

			// The symmetric equations for u = U sin cos, v = V cos sin and w = W cos cos.
			uu := λ*λ + (1-ν)/2*n*n*(1+k)
			uv := (1 + ν) / 2 * λ * n
			uw := ν*λ + k*λ*(λ*λ-(1-ν)/2*n*n)
			vv := n*n + (1-ν)/2*λ*λ*(1+3*k)
			vw := n + k*(3-ν)/2*λ*λ*n
			ww := 1 + k*(square*square-2*n*n+1)
			u := (uv*vw - vv*uw) / (uu*vv - uv*uv) // over W
			v := (uv*uw - uu*vw) / (uu*vv - uv*uv)
			w := pressure * R * R / stretching / (uw*u + vw*v + ww)

			axial, hoop := λ*u, n*v+1
			series = append(series, harmonic{λ, n, cylinderState{
				w:   w,
				n11: w * stretching / R * (axial + ν*hoop + k*λ*λ),
				n22: w * stretching / R * (hoop + ν*axial + k*(1-n*n)),
				m11: w * bending / (R * R) * (λ*λ + ν*n*n + axial + ν*n*v),
				m22: w * bending / (R * R) * (n*n - 1 + ν*λ*λ),
			}})
		}
	}
	return series
}

// sumAt adds a series up, at a distance x along the axis and an angle φ from a force.
func sumAt(series []harmonic, x, φ float64) (sum cylinderState) {
	for _, t := range series {
		f := math.Cos(t.λ*x/pinchedRadius) * math.Cos(t.n*φ)
		sum = cylinderState{sum.w + f*t.w, sum.n11 + f*t.n11, sum.n22 + f*t.n22, sum.m11 + f*t.m11, sum.m22 + f*t.m22}
	}
	return sum
}

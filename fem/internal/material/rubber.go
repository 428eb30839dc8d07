package material

import (
	"math"

	"github.com/lamina/lamina/fem/model"
)

// rubber is the Response of a hyperelastic layer in plane stress (theory.md, "Rubber"). It is no sum of a Law over
// separate points, since the strain at each height depends on how the mid-surface thins.
//
// Below, C is the right Cauchy-Green tensor in the plane, a² = det C, λ the stretch across it and J = aλ.
type rubber struct {
	law         model.Law
	mu, poisson float64
}

func newRubber(m *model.Material) Response {
	return &rubber{law: m.Law, mu: m.Young / (2 * (1 + m.Poisson)), poisson: m.Poisson}
}

func (*rubber) historySize() int { return 0 }

func (r *rubber) respond(w *Wall, u *unitState, _ History) (moduli *[6][6]float64, ok bool) {
	if u.strain == [6]float64{} {
		return hooke{}.respond(w, u, History{})
	}
	energy := r.energy(u.strain, w.bend)
	u.resultants = energy.slope
	u.moduli = energy.curvature
	return &u.moduli, true
}

func (r *rubber) stretch(_ *Stack, strain [6]jet) jet {
	_, lambda := r.density(strain[0], strain[1], strain[2])
	return lambda
}

func (r *rubber) thicknessChange(w *Wall, p Profile) float64 {
	s, mean := w.Stack, 0.0
	strain := s.unit(&p)
	for _, g := range throughThickness {
		_, lambda := r.at(strain, p.Bend, g.z)
		mean += g.weight * lambda
	}
	return mean - 1 + s.plies[0].Expansion[2]*p.Value + s.yielding*p.Squeeze
}

func (r *rubber) faces(w *Wall, p Profile) (stress [2]Plane, cauchy bool) {
	s := w.Stack
	for i, z := range faceHeights {
		own, _ := r.at(s.unit(&p), p.Bend, z)
		stress[i] = own.Plus(-p.Squeeze, PlaneOf(s.thinning[:3]))
	}
	return stress, true
}

// energy returns the energy per area as a function of (ε, hχ). The strain at height z is that of the curvature λ₀χ:
// fibres move towards the mid-surface as it thins by λ₀.
func (r *rubber) energy(strain [6]float64, b Bend) (sum jet) {
	x := variables(strain)
	_, thinning := r.density(x[0], x[1], x[2])
	bending := [3]jet{thinning.times(x[3]), thinning.times(x[4]), thinning.times(x[5])}
	for _, g := range throughThickness {
		e := [3]jet(x[:3])
		for i, row := range b.arm(g.z) {
			for j, share := range row.Array() {
				if share != 0 {
					e[i] = e[i].plus(share, bending[j])
				}
			}
		}
		psi, _ := r.density(e[0], e[1], e[2])
		sum = sum.plus(g.weight*b.Area(g.z), psi)
	}
	return sum
}

// areaStretch returns a for a Green-Lagrange strain in the plane.
func areaStretch(e11, e22, g12 jet) jet {
	return e11.affine(2, 1).times(e22.affine(2, 1)).plus(-1, g12.times(g12)).pow(0.5)
}

// density returns the energy per volume for a Green-Lagrange strain in the plane, and the λ that makes it least.
func (r *rubber) density(e11, e22, g12 jet) (psi, lambda jet) {
	trace := e11.plus(1, e22).affine(2, 2)
	a := areaStretch(e11, e22, g12)
	if r.law == model.NeoHookean {
		// ψ = ½Λ(J − 1)² + μ(½(tr C + λ² − 3) − ln J), so (Λa² + μ)λ² − Λaλ − μ = 0. With ν = ½, J = 1.
		if r.poisson != 0.5 {
			lame := 2 * r.poisson / (1 - 2*r.poisson) // over μ
			a2 := a.times(a)
			root := a2.affine(lame*lame+4*lame, 4).pow(0.5)
			lambda = root.plus(lame, a).times(a2.affine(2*lame, 2).pow(-1))
			j := a.times(lambda)
			change := j.affine(1, -1)
			return trace.plus(1, lambda.times(lambda)).affine(0.5, -1.5).plus(-1, j.log()).plus(lame/2, change.times(change)).affine(r.mu, 0), lambda
		}
	} else if r.poisson != 0.5 {
		return r.abaqus(trace, a)
	}
	lambda = a.pow(-1)
	return trace.plus(1, lambda.times(lambda)).affine(r.mu/2, -1.5*r.mu), lambda
}

// abaqus is density for ψ = ½μ(J^(−2/3)(tr C + λ²) − 3) + ½K(J − 1)².
func (r *rubber) abaqus(trace, a jet) (psi, lambda jet) {
	bulk := 2 * (1 + r.poisson) / (3 * (1 - 2*r.poisson)) // over μ

	// Newton's method for f = λ ∂ψ/∂λ = 0, in ln λ.
	const (
		mostSteps   = 60
		longestStep = 0.5   // f is far from linear over more
		converged   = 1e-15 // round-off
	)
	l, slope := 1/a.value, 0.0
	for range mostSteps {
		j := a.value * l
		p, deviator := math.Pow(j, -2./3), (2*l*l-trace.value)/3
		slope = p*(4*l*l/3-2*deviator/3) + bulk*j*(2*j-1)
		step := (p*deviator + bulk*j*(j-1)) / math.Abs(slope)
		l *= math.Exp(-min(max(step, -longestStep), longestStep))
		if math.Abs(step) < converged {
			break
		}
	}
	// Each further step, taken on jets, makes one more derivative of λ exact.
	lambda = jet{value: l}
	for range 2 {
		j := a.times(lambda)
		f := j.pow(-2./3).times(lambda.times(lambda).affine(2./3, 0).plus(-1./3, trace)).plus(bulk, j.times(j.affine(1, -1)))
		lambda = lambda.plus(-l/slope, f)
	}
	j := a.times(lambda)
	change := j.affine(1, -1)
	return j.pow(-2./3).times(trace.plus(1, lambda.times(lambda))).affine(0.5, -1.5).plus(bulk/2, change.times(change)).affine(r.mu, 0), lambda
}

// at returns the Cauchy stress, in axes that turn with the material, and λ at height z.
func (r *rubber) at(strain [6]float64, b Bend, z float64) (stress Plane, lambda float64) {
	e := PlaneOf(strain[:3])
	if z != 0 {
		_, thinning := r.at(strain, b, 0)
		e = e.Plus(thinning, b.strainAt(z, PlaneOf(strain[3:])))
	}
	x := variables([6]float64{e.XX, e.YY, e.XY})
	psi, stretch := r.density(x[0], x[1], x[2])
	u := Stretch(e)
	return u.Stress(PlaneOf(psi.slope[:3])).Scale(1 / (u.Det() * stretch.value)), stretch.value
}

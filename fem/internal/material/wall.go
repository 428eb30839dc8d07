package material

import (
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
)

// Action is what strains a wall without an element's nodes moving.
type Action struct {
	Heat
	Squeeze float64 // the mean σ33 that pressures on its faces cause
}

// Wall is a section at one point of a shell. It takes an element's strains, which are those of the nodes' surface in
// the element's axes, to the mid-surface in the section's axes, and the resultants back (theory.md, "The wall").
type Wall struct {
	Stack *Stack
	H     float64 // the thickness along the normal

	turn      Map     // from the element's axes to the section's
	middle    float64 // the height of the mid-surface above the nodes
	curvature Bend    // B of the nodes' surface, in the element's axes
	bend      Bend    // hB of the mid-surface, in the section's axes

	plain  bool   // the element's strains are the stack's
	gather Moduli // otherwise this takes them there, once they are elastic

	layered layeredState

	// Scratch, held here so that it needs no allocation.
	half Moduli
	unit unitState
}

// Place sets the wall's stack, thickness and curvature.
func (w *Wall) Place(stack *Stack, turn Map, h float64, curvature Bend) {
	w.Stack, w.H, w.turn = stack, h, turn
	w.middle = stack.section.Middle(h)
	w.curvature = curvature.Within(w.middle-h/2, w.middle+h/2)
	w.bend = w.curvature
	if w.middle != 0 { // B μ⁻¹
		within := mixing(w.Shifter().Inverse())
		shifted := within.apply(w.curvature.strain())
		w.bend = Bend{shifted.XX, shifted.YY, shifted.XY / 2}
	}
	w.bend = Bend(turn.Stress(Plane(w.bend)).Scale(h))
	moved := w.middle != 0 || turn != Turn(1, 0)
	w.plain = !moved && w.bend == Bend{}
	if !w.plain {
		w.findGather(moved)
	}
}

// Shifter returns μ of the mid-surface, in the element's axes.
func (w *Wall) Shifter() Map { return w.curvature.Shifter(w.middle) }

// Surface returns B of the nodes' surface, in the element's axes.
func (w *Wall) Surface() Bend { return w.curvature }

// Bend returns hB of the mid-surface, in the section's axes.
func (w *Wall) Bend() Bend { return w.bend }

// Turn returns the change from the element's axes to the section's.
func (w *Wall) Turn() Map { return w.turn }

// FreeStrain returns the element's strain that heat causes without resultants. It leaves out the κ = εB that
// a curved shell gets merely by growing.
func (w *Wall) FreeStrain(heat Heat) Vector {
	free := w.Stack.FreeStrain(w.H, heat).TurnStrain(w.turn.Transpose())
	longer := mixing(w.Shifter())
	bending := longer.apply(free.Bending())
	return join(free.Membrane().Plus(-w.middle, bending), bending, [2]float64{})
}

// findGather finds ε, χ and γ of the mid-surface for each unit strain of the element.
func (w *Wall) findGather(moved bool) {
	b, g := w.curvature, &w.gather
	*g = Moduli{0: 1, 9: 1, 18: 1, 27: 1, 36: 1, 45: 1, 54: 1, 63: 1}
	g.put(3, 0, mixing(b.Matrix()).scale(-2))
	poisson := w.poisson()
	if !moved {
		g.put(3, 0, g.block(3, 0).plus(1, &poisson))
		return
	}
	shear := w.turn.Times(w.Shifter().Inverse())
	g[8*6+6], g[8*6+7], g[8*7+6], g[8*7+7] = shear[0][0], shear[0][1], shear[1][0], shear[1][1]
	arm := b.arm(w.middle)
	turn, shift := block(w.turn.StrainMatrix()), block(shear.StrainMatrix())
	for _, column := range [2]int{0, 3} {
		change := g.block(3, column)
		stretch := turn.times(new(g.block(0, column).plus(1, new(arm.times(&change)))))
		g.put(0, column, stretch)
		g.put(3, column, shift.times(&change).plus(1, new(poisson.times(&stretch))))
	}
}

// poisson returns the matrix of the χ that a membrane strain adds by Poisson's effect, in two ways. The wall thins by
// ε33, which moves its fibres to other radii: ε33 B. And the pressure that the membrane stress σ carries acts on a face,
// so σ33 has the slope σ:B, and its own strain in the plane is no elastic one. With both, a thick tube or sphere
// has Lamé's stresses to first order in h/R.
func (w *Wall) poisson() block {
	s, b := w.Stack, w.bend.strain().Scale(1/w.H)
	slope := Plane{PlaneOf(s.abd[0][:]).Dot(b), PlaneOf(s.abd[1][:]).Dot(b), PlaneOf(s.abd[2][:]).Dot(b)}
	thinning := PlaneOf(s.thinning[:])
	return block{
		thinning.Scale(b.XX).Plus(-s.swelling.XX, slope),
		thinning.Scale(b.YY).Plus(-s.swelling.YY, slope),
		thinning.Scale(b.XY).Plus(-s.swelling.XY, slope),
	}
}

// elastic returns the stack's strain less the free one.
func (w *Wall) elastic(strain Vector, action Action) Vector {
	if action.Heat != (Heat{}) {
		strain = strain.Plus(-1, w.FreeStrain(action.Heat))
	}
	if !w.plain {
		strain = w.gather.Apply(&strain)
	}
	if action.Squeeze != 0 { // its share of the two effects in poisson
		s, b := w.Stack, w.bend.strain().Scale(action.Squeeze/w.H)
		slope := -PlaneOf(s.thinning[:3]).Dot(b) - b.XX - b.YY
		strain.Bending().Plus(s.yielding, b).Plus(-slope, s.swelling).Store(strain[3:])
	}
	return strain
}

// Resultants are a wall's forces and couples per length of the nodes' surface, with their derivatives by the strain and as
// the action changes. They are those of the second Piola-Kirchhoff stress, and NaN where the material cannot take the strain.
type Resultants struct {
	Stress, Rate Vector
	Moduli       Moduli
	Gone         bool // no thickness is left
	Overstrained bool // a Law has refused the strain
}

// Respond gives the response to a Green-Lagrange strain under an action, and to the rate of that. It writes the trial history.
func (w *Wall) Respond(strain Vector, now, rate Action, history History, r *Resultants) {
	var elastic Vector
	strained := strain != Vector{}
	if strained || now != (Action{}) {
		elastic = w.elastic(strain, now)
	}
	w.respondInMiddle(&elastic, history, r)
	r.Gone = strained && math.IsNaN(w.Stack.section.response.thicknessChange(w, w.profile(&elastic, now)))

	var squeezed Vector
	if now.Squeeze != 0 || rate.Squeeze != 0 {
		squeezed = w.Stack.addSqueeze(w.H, &elastic, now.Squeeze, &r.Moduli)
		r.Stress = r.Stress.Plus(now.Squeeze, squeezed)
	}
	r.Rate = Vector{}
	if rate != (Action{}) {
		r.Rate = r.Moduli.Apply(new(w.elastic(Vector{}, rate))).Plus(rate.Squeeze, squeezed)
	}
	if w.plain {
		return
	}

	area := w.curvature.Area(w.middle)
	w.gather.pullBack(area, &r.Stress)
	w.gather.pullBack(area, &r.Rate)
	p := dense.View(8, 8, w.gather[:])
	half := dense.View(8, 8, w.half[:])
	moduli := dense.View(8, 8, r.Moduli[:])
	dense.Mul(half, moduli, p)
	if area != 1 {
		for i := range w.half {
			w.half[i] *= area
		}
	}
	dense.MulTrans(moduli, p, half)
}

// respondInMiddle gives the stress and moduli for an elastic strain, all about the mid-surface and in the section's axes.
func (w *Wall) respondInMiddle(strain *Vector, history History, r *Resultants) {
	u := &w.unit
	u.strain = unitStrain(w.H, strain)
	clear(u.resultants[:])
	moduli, ok := w.Stack.section.response.respond(w, u, history)
	r.Overstrained = !ok
	if !ok {
		for i := range u.resultants {
			u.resultants[i] = math.NaN()
		}
	}
	d := &r.Moduli
	*d = Moduli{}
	r.Stress = addUnit(w.H, &u.resultants, 1, moduli, d)

	k := w.Stack.transverse(w.H)
	d[8*6+6], d[8*6+7] = k[0], k[2]
	d[8*7+6], d[8*7+7] = k[2], k[1]
	r.Stress[6] = k[0]*strain[6] + k[2]*strain[7]
	r.Stress[7] = k[2]*strain[6] + k[1]*strain[7]
}

// ThicknessChange returns h/h₀ − 1, or NaN if no thickness is left. If finite is set, the profile is that of the strain
// that Respond last saw. Otherwise it is a small one, which is taken to obey Hooke's law.
func (w *Wall) ThicknessChange(p *Profile, finite bool) float64 {
	if !finite {
		return w.Stack.NormalStrain(p)
	}
	return w.Stack.section.response.thicknessChange(w, *p)
}

// Faces returns the stress at the bottom and top of a single layer, for a profile as in ThicknessChange. It is Cauchy's,
// in axes that turn with the material, or else the second Piola-Kirchhoff stress.
func (w *Wall) Faces(p *Profile, finite bool) (stress [2]Plane, cauchy bool) {
	if !finite {
		return hooke{}.faces(w, *p)
	}
	return w.Stack.section.response.faces(w, *p)
}

// Profile returns the strain through the wall for an element's strain under an action, in the section's axes.
func (w *Wall) Profile(strain Vector, action Action) Profile {
	return w.profile(new(w.elastic(strain, action)), action)
}

func (w *Wall) profile(elastic *Vector, action Action) Profile {
	p := Profile{H: w.H, Bend: w.bend, Strain: elastic.Membrane(), Curvature: elastic.Bending(), Action: action}
	if action.Heat != (Heat{}) {
		free := w.Stack.FreeStrain(w.H, action.Heat)
		p.Strain, p.Curvature = p.Strain.Plus(1, free.Membrane()), p.Curvature.Plus(1, free.Bending())
	}
	return p
}

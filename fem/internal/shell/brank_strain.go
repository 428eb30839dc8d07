package shell

import (
	"math"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/tape"
	"github.com/lamina/lamina/internal/vec"
)

// This file writes the strains of a brank element on a tape. The tape's inputs are the thickness unknowns, the enhanced
// parameters and the dot products of the interpolated vectors. Greek indices stand for r and s, and 3 for z.

// brankVector is a combination of the nodal vectors from the first on.
type brankVector struct {
	first           int
	weights         []float64
	initial, change vec.V
}

// brankProduct is a dot product on the tape.
type brankProduct struct {
	value tape.Var
	a, b  brankVector
}

// brankSurface is the mid-surface at a point, with its director.
type brankSurface struct {
	first, second, third [3]tape.Var // φ,α·φ,β and φ,α·a,β + φ,β·a,α and a,α·a,β, in the order of a material.Plane
	shear, tied          [2]tape.Var // φ,α·a, and the assumed λφ,α·a
	stretch, gradient    brankField

	tangents, turns [2]vec.V // the initial φ,α and a,α
	director        vec.V
}

// brankField is λ or q, with its derivatives.
type brankField struct {
	value  tape.Var
	slopes [2]tape.Var
}

func (w *brankWork) vector(first int, weights []float64) brankVector {
	return brankVector{first, weights, vec.Combine(weights, w.initial[first:]), vec.Combine(weights, w.change[first:])}
}

// dot puts a·b on the tape.
func (w *brankWork) dot(a, b *brankVector) tape.Var {
	nowA, nowB := a.initial.Add(a.change), b.initial.Add(b.change)
	v := w.tape.Input(a.initial.Dot(b.initial), a.change.Dot(nowB)+a.initial.Dot(b.change))
	row := w.tape.Gradient(v)
	for i := range a.weights {
		w.pull(row, a.first+i, nowB.Scale(a.weights[i]))
		w.pull(row, b.first+i, nowA.Scale(b.weights[i]))
	}
	w.products = append(w.products, brankProduct{v, *a, *b})
	return v
}

// thickness puts λ and q on the tape. An element that lacks one has λ = 1 or q = 0.
func (t *brank) thickness(w *brankWork, at *site) (stretch, gradient brankField) {
	fields := [2]brankField{{value: tape.One}}
	for k := range t.unknowns {
		combine := func(initial float64, weights []float64) tape.Var {
			change := 0.0
			for i, weight := range weights {
				change += weight * [2]float64{w.Nodes[i].Stretch, w.Nodes[i].Gradient}[k]
			}
			v := w.tape.Input(initial, change)
			copy(w.tape.Gradient(v)[w.thicknessColumn(k):], weights)
			return v
		}
		fields[k] = brankField{combine(float64(1-k), at.x.N), [2]tape.Var{combine(0, at.x.R), combine(0, at.x.S)}}
	}
	return fields[0], fields[1]
}

// strain fills w.recorded and w.fibres.
func (t *brank) strain(w *brankWork) {
	tp := &w.tape
	tp.Reset(w.n)
	w.products = w.products[:0]
	var ties [2][2]tape.Var
	for α := range ties {
		ties[α] = [2]tape.Var{t.tie(w, &t.ties[α][0], α), t.tie(w, &t.ties[α][1], α)}
	}
	for p := range w.points {
		at := &w.points[p]
		s := t.surface(w, at)
		for α, across := range [2]float64{at.S, at.R} {
			s.tied[α] = tp.Sum(ties[α][0].Scale((1-across)/2), ties[α][1].Scale((1+across)/2))
		}
		t.layers(w, p, &s)
	}
}

// tie returns λφ,α·a at the middle of an edge.
func (t *brank) tie(w *brankWork, at *site, α int) tape.Var {
	tp := &w.tape
	tangent, d := w.vector(0, [2][]float64{at.x.R, at.x.S}[α]), w.vector(w.positions, at.d.N)
	λ, q := t.thickness(w, at)
	shear := tp.Sum(tp.InverseRoot(w.dot(&d, &d)).Times(w.dot(&tangent, &d)))
	if t.printed { // this term has the dimension of an inverse length too many, but the paper's tables were computed with it
		h := at.thickness(w.Nodes)
		shear = tp.Sum(shear.Scale(1), λ.value.Times(q.slopes[α]).Scale(h/2), q.value.Times(λ.slopes[α]).Scale(h/2))
	}
	return tp.Sum(λ.value.Times(shear))
}

// surface works from the interpolated director d: a = d/|d|, and a,α = (d,α − d d·d,α/|d|²)/|d|.
func (t *brank) surface(w *brankWork, at *site) (s brankSurface) {
	tp := &w.tape
	x := [2]brankVector{w.vector(0, at.x.R), w.vector(0, at.x.S)}
	d := w.vector(w.positions, at.d.N)
	turn := [2]brankVector{w.vector(w.positions, at.d.R), w.vector(w.positions, at.d.S)}
	unit := tp.InverseRoot(w.dot(&d, &d))
	square := tp.Sum(unit.Times(unit))
	s.director = d.initial.Unit()

	var growth [2]tape.Var // of ln |d|
	for α := range 2 {
		growth[α] = tp.Sum(square.Times(w.dot(&d, &turn[α])))
		s.shear[α] = tp.Sum(unit.Times(w.dot(&x[α], &d)))
		s.tangents[α] = x[α].initial
		s.turns[α] = turn[α].initial.Reject(s.director).Scale(tp.Initial(unit))
	}
	for k, axes := range material.TensorAxes[:3] {
		α, β := axes[0], axes[1]
		one := w.dot(&x[α], &turn[β])
		other := one
		if α != β {
			other = w.dot(&x[β], &turn[α])
		}
		s.first[k] = w.dot(&x[α], &x[β])
		s.second[k] = tp.Sum(unit.Times(one), unit.Times(other), growth[α].Times(s.shear[β]).Scale(-1), growth[β].Times(s.shear[α]).Scale(-1))
		if !t.reduced {
			s.third[k] = tp.Sum(square.Times(w.dot(&turn[α], &turn[β])), growth[α].Times(growth[β]).Scale(-1))
		}
	}
	s.stretch, s.gradient = t.thickness(w, at)
	if r, s := at.tangents(w.current); r.Cross(s).Dot(d.initial.Add(d.change)) <= 0 {
		w.flaw = max(w.flaw, Inverted)
	}
	return s
}

// layers finds the Cartesian strains at the two heights over a point.
//
// The paper's directors are normal to the edges at their middles. Its third axis is the director, and it lets the
// compatible shear into the other strains, which would lock an element whose directors lean. So here the lean cᵅφ,α that
// the ties see is taken out of that axis, and it carries only the assumed shear into E33. Without a lean nothing changes.
func (t *brank) layers(w *brankWork, p int, s *brankSurface) {
	tp, at := &w.tape, &w.points[p]
	r, q := s.tangents[0], s.tangents[1]
	c := material.Map{{r.Dot(r), r.Dot(q)}, {r.Dot(q), q.Dot(q)}}.Inverse().Vector([2]float64{tp.Initial(s.tied[0]), tp.Initial(s.tied[1])})
	normal := s.director.Plus(-c[0], r).Plus(-c[1], q)
	point, frame := &w.fibres[p], w.centre.Carry(normal.Unit())
	h := at.thickness(w.Nodes)
	heat, rate := w.heatAt(at)
	*point = brankFibre{depth: h * normal.Norm(), lean: normal.Norm(), heat: heat, rate: rate}
	point.normalSquare = tp.Sum(s.stretch.value.Times(s.stretch.value), s.tied[0].Scale(-2*c[0]), s.tied[1].Scale(-2*c[1]),
		s.first[0].Scale(c[0]*c[0]), s.first[1].Scale(c[1]*c[1]), s.first[2].Scale(2*c[0]*c[1]))

	a := toAxes(r, q, frame)
	shear := [2]tape.Var{
		tp.Sum(s.tied[0].Scale(1), s.first[0].Scale(-c[0]), s.first[2].Scale(-c[1])),
		tp.Sum(s.tied[1].Scale(1), s.first[2].Scale(-c[0]), s.first[1].Scale(-c[1])),
	}
	unseen := c[0]*(tp.Initial(s.shear[0])-tp.Initial(s.tied[0])) + c[1]*(tp.Initial(s.shear[1])-tp.Initial(s.tied[1]))

	for l, ζ := range [2]float64{-1 / math.Sqrt(3), 1 / math.Sqrt(3)} {
		z := ζ * h / 2
		base := [3]vec.V{r.Plus(z, s.turns[0]), q.Plus(z, s.turns[1]), s.director}
		j := base[0].Cross(base[1]).Dot(base[2])
		extra := t.enhance(w, at, ζ/j)
		g, warp, height := t.metric(tp, s, z, extra)
		point.layers[l] = brankLayer{z: z, height: height, volume: j * at.Weight * h / 2}
		g[3] = tp.Sum(g[3].Scale(1-2*unseen), g[4].Scale(2*c[0]), s.tied[0].Scale(-2*c[0]), g[5].Scale(2*c[1]), s.tied[1].Scale(-2*c[1]))

		e := w.recorded[6*(2*p+l):][:6]
		cartesian(tp, e[:4], &g, base, frame)
		for α := range warp {
			warp[α] = tp.Sum(shear[α].Scale(1/point.lean), warp[α].Scale(t.shortness(h, a, α)/point.lean))
		}
		for i := range a {
			e[4+i] = tp.Sum(warp[0].Scale(a[i][0]), warp[1].Scale(a[i][1]))
		}
		switch ν := t.solid.Poisson; {
		case t.unknowns == 0:
			e[3] = tp.Sum(e[0].Scale(-ν/(1-ν)), e[1].Scale(-ν/(1-ν)))
			along := s.growth(z, base, frame)
			across := a.Vector([2]float64{tp.Initial(s.tied[0]) / point.lean, tp.Initial(s.tied[1]) / point.lean})
			point.layers[l].growth = material.Tensor{along.XX, along.YY, along.XY, -ν / (1 - ν) * (along.XX + along.YY), across[0], across[1]}
		case t.enhancement == additive:
			e[3] = tp.Sum(e[3].Scale(1), extra.Scale(1))
		}
	}
}

// growth returns the strain in the plane of a frame under the displacement z d, whose gradient is z d,α ⊗ gᵅ + d ⊗ g³.
func (s *brankSurface) growth(z float64, base [3]vec.V, frame vec.Frame) material.Plane {
	along := func(e vec.V) vec.V {
		e = e.Scale(1 / base[0].Cross(base[1]).Dot(base[2]))
		return frame.Local(s.director.Scale(e.Dot(base[0].Cross(base[1]))).
			Plus(z*e.Dot(base[1].Cross(base[2])), s.turns[0]).Plus(z*e.Dot(base[2].Cross(base[0])), s.turns[1]))
	}
	a, b := along(frame.E1), along(frame.E2)
	return material.Plane{XX: a.X, YY: b.Y, XY: a.Y + b.X}
}

// shortness returns how much of the warping enters the shear along α, given the thickness and the map to the axes.
//
// The paper leaves it all out. Nothing then resists a wave in λ but the modulus across the thickness, and a compression σ
// buckles an element of length l once σ(h/l)² reaches that modulus: refine the mesh, and the answer goes astray.
// So an element shorter than h/2 gets enough of the warping to be about as stable as one of that length.
func (t *brank) shortness(h float64, toAxes material.Map, α int) float64 {
	if t.printed {
		return 0
	}
	square := 4 / (toAxes[0][α]*toAxes[0][α] + toAxes[1][α]*toAxes[1][α]) // of the length
	return math.Sqrt(max(0, 1-4*square/(h*h)))
}

// enhance returns ζA = ζ (j₀/j)(α₁ + α₂r + α₃s + α₄rs), given ζ/j. The Jacobian j₀ is that of the centre.
func (t *brank) enhance(w *brankWork, at *site, scale float64) tape.Var {
	if t.enhancement == notEnhanced {
		return tape.Zero
	}
	centre := &w.Formulation.centre
	r, s := centre.tangents(w.initial)
	scale *= r.Cross(s).Dot(vec.Combine(centre.d.N, w.initial[w.positions:]).Unit())
	modes := [4]float64{scale, scale * at.R, scale * at.S, scale * at.R * at.S}
	α := w.inner().enhanced
	v := w.tape.Input(0, modes[0]*α[0]+modes[1]*α[1]+modes[2]*α[2]+modes[3]*α[3])
	copy(w.tape.Gradient(v)[w.outer:], modes[:])
	return v
}

// metric returns the products x,i·x,j at a height, in the order of a material.Tensor; the warping, which is the part of
// x,α·x,3 that comes from the slopes of λ and q; and the height λz + qz².
func (t *brank) metric(tp *tape.Tape, s *brankSurface, z float64, extra tape.Var) (g [6]tape.Var, warp [2]tape.Var, height tape.Var) {
	λ, q := s.stretch, s.gradient
	height = tp.Sum(λ.value.Scale(z), q.value.Scale(z*z))
	rise := tp.Sum(λ.value.Scale(1), q.value.Scale(2*z))
	if t.reduced {
		for k, axes := range material.TensorAxes[:3] {
			α, β, stress := axes[0], axes[1], tape.Zero
			if t.printed { // the listing cuts the current metric but not the initial one
				stress = tp.Input(0, -z*z*s.turns[α].Dot(s.turns[β]))
			}
			g[k] = tp.Sum(s.first[k].Scale(1), λ.value.Times(s.second[k]).Scale(z),
				s.shear[α].Times(λ.slopes[β]).Scale(z), s.shear[β].Times(λ.slopes[α]).Scale(z), stress.Scale(1))
		}
		g[3] = tp.Sum(λ.value.Times(λ.value), λ.value.Times(q.value).Scale(4*z))
		for α, shear := range s.shear {
			warp[α] = tp.Sum(λ.value.Times(λ.slopes[α]).Scale(z))
			g[4+α] = tp.Sum(rise.Times(shear), warp[α].Scale(1))
		}
		return g, warp, height
	}

	if t.enhancement == multiplicative {
		rise = tp.Sum(rise.Scale(1), rise.Times(extra))
	}
	var slopes, along [2]tape.Var // of the height, and x,α·a
	for α := range slopes {
		slopes[α] = tp.Sum(λ.slopes[α].Scale(z), q.slopes[α].Scale(z*z))
		along[α] = tp.Sum(s.shear[α].Scale(1), slopes[α].Scale(1))
		warp[α] = tp.Sum(rise.Times(slopes[α]))
		g[4+α] = tp.Sum(rise.Times(s.shear[α]), warp[α].Scale(1))
	}
	g[3] = tp.Sum(rise.Times(rise))
	square := tp.Sum(height.Times(height))
	for k, axes := range material.TensorAxes[:3] {
		α, β := axes[0], axes[1]
		g[k] = tp.Sum(s.first[k].Scale(1), height.Times(s.second[k]), square.Times(s.third[k]),
			slopes[α].Times(along[β]), slopes[β].Times(s.shear[α]))
	}
	return g, warp, height
}

// cartesian fills e with the first components of half a metric g in a frame's axes. The metric is covariant in the base.
func cartesian(tp *tape.Tape, e []tape.Var, g *[6]tape.Var, base [3]vec.V, frame vec.Frame) {
	var dual [3][3]float64
	volume := base[0].Cross(base[1]).Dot(base[2])
	for i := range dual {
		dual[i] = frame.Local(base[(i+1)%3].Cross(base[(i+2)%3])).Scale(1 / volume).Array()
	}
	share := [6]float64{0.5, 0.5, 1, 0.5, 1, 1} // a component off the diagonal stands for two
	for k := range e {
		var terms [6]tape.Term
		m, n := material.TensorAxes[k][0], material.TensorAxes[k][1]
		for l, axes := range material.TensorAxes {
			a, b := &dual[axes[0]], &dual[axes[1]]
			terms[l] = g[l].Scale(share[k] * share[l] * (a[m]*b[n] + a[n]*b[m]))
		}
		e[k] = tp.Sum(terms[:]...)
	}
}

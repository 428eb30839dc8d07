package shell

import (
	"errors"
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// continuum is the linear theory of a degenerated solid, X = Σ Nᵢ (Xᵢ + ½ζhᵢDᵢ), of one isotropic material. Its points
// lie in the volume, each with its own Jacobian, and in plane stress about the normal to its lamina ζ = constant.
// The director need not be that normal. Each point has five strains, and the rows of a stabilisation come last.
//
// Its nodes are those of the mid-surface, which an offset joins rigidly to the element's own. A director grows with the
// temperature, so that a curved or tapered shell expands without stress.
type continuum struct {
	levels []basis.Point // of ζ
	faces  dense.Matrix  // takes values at the levels to ζ = −1 and 1

	young, poisson, shearFactor float64
	expansion                   [3]float64

	// evenShear drops the part of the transverse shear strain that is odd in ζ. That part is false: a director that leans
	// by t gives γ = −2tzκ in pure bending, which adds 2(1 − ν)t² to the bending stiffness however fine the mesh.
	evenShear bool
	// stabilise, if set, fills the last rows of w.b and w.db, once the others are there.
	stabilise func(w *continuumWork, first int)
}

// The strains at a point, in the axes of its lamina.
const (
	e11 = iota
	e22
	g12
	g13
	g23
	laminaStrains
)

// continuumWork is a Work with the scratch of this theory.
type continuumWork struct {
	*Work
	middle, fibres []vec.V   // of each node: Xᵢ on the mid-surface, and ½hᵢDᵢ
	axes           vec.Frame // at the centre, and carried from there to every lamina
}

func continuumWorkOf(work *Work) *continuumWork {
	w := scratchOf[continuumWork](work)
	w.Work = work
	return w
}

// lamina is the geometry at a point in the volume.
type lamina struct {
	*site
	zeta     float64
	r, s     vec.V    // ∂X/∂r and ∂X/∂s
	dual     [3]vec.V // the gradients of r, s and ζ
	axes     vec.Frame
	jacobian float64
}

// newContinuum refuses the sections that the theory has no place for. A hyperelastic one is Hooke's under small strain.
func newContinuum(section *material.Section, levels int, shearFactor float64) (*continuum, error) {
	m, err := section.Homogeneous()
	if err != nil {
		return nil, err
	}
	t := &continuum{levels: basis.Gauss(levels), young: m.Young, poisson: m.Poisson, shearFactor: shearFactor, expansion: m.Expansion}
	var powers [][2]float64
	for k := range levels {
		powers = append(powers, [2]float64{float64(k)})
	}
	t.faces = extrapolation(monomials(powers...), t.levels, []basis.Point{{R: -1}, {R: 1}})
	return t, nil
}

// formulate gives a formulation the theory, at each level of these points and with so many rows of stabilisation.
func (t *continuum) formulate(f *Formulation, points []basis.Point, recovery space, rows int) *Formulation {
	f.theory = t
	f.strains = laminaStrains*len(points)*len(t.levels) + rows
	return f.finish(points, recovery)
}

// needsParallelograms is the FaceCaution of a four-node element that takes its transverse shear at the centre. Bending gives
// that point a false shear on any other shape, so a thin shell locks on an irregular mesh: by about 1% at the limit here.
func needsParallelograms(name string) func([]Node) string {
	const mostDistortion = 0.01
	caution := "is not a parallelogram, and on an irregular mesh " + name + " locks when thin; check against the default element"
	return func(nodes []Node) string {
		x := []vec.V{nodes[0].X, nodes[1].X, nodes[2].X, nodes[3].X}
		r, s := x[1].Sub(x[0]).Add(x[2].Sub(x[3])), x[3].Sub(x[0]).Add(x[2].Sub(x[1]))
		if p, q := distortion(x, r.Scale(0.25), s.Scale(0.25)); math.Hypot(p, q) > mostDistortion {
			return caution
		}
		return ""
	}
}

// survey places the mid-surface. Its axes are those of Hughes and Liu, which lie evenly about the two tangents.
func (t *continuum) survey(w *continuumWork) {
	w.middle, w.fibres = w.middle[:0], w.fibres[:0]
	for i := range w.Nodes {
		node := &w.Nodes[i]
		w.middle = append(w.middle, w.initial[i].Plus(w.Section.Middle(node.H), node.D))
		w.fibres = append(w.fibres, node.D.Scale(node.H/2))
	}
	r, s := w.Formulation.centre.tangents(w.middle)
	w.axes = vec.Polar(r.Unit(), s.Unit())
}

func (w *continuumWork) lamina(at *site, zeta float64) lamina {
	r, s := at.tangents(w.middle)
	dr, ds := at.tangents(w.fibres)
	r, s = r.Plus(zeta, dr), s.Plus(zeta, ds)
	fibre, normal := vec.Combine(at.x.N, w.fibres), r.Cross(s)
	j := normal.Dot(fibre)
	dual := [3]vec.V{s.Cross(fibre).Scale(1 / j), fibre.Cross(r).Scale(1 / j), normal.Scale(1 / j)}
	return lamina{at, zeta, r, s, dual, w.axes.Carry(normal.Unit()), j}
}

// depth returns the thickness along the normal.
func (l *lamina) depth() float64 { return 2 / l.dual[2].Norm() }

// area returns the point's share of its lamina.
func (l *lamina) area() float64 { return l.Weight * l.r.Cross(l.s).Norm() }

// fits refuses a shell whose fibres cross inside it.
func (t *continuum) fits(work *Work) error {
	w := continuumWorkOf(work)
	t.survey(w)
	for i := range w.checked {
		if bottom, top := w.lamina(&w.checked[i], -1), w.lamina(&w.checked[i], 1); !(bottom.jacobian > 0 && top.jacobian > 0) {
			return errors.New("is so thick for its curvature that its directors cross inside it; use the default element")
		}
	}
	return nil
}

// pullMiddle adds u·δXᵢ + d·δDᵢ to a row, for a node of the mid-surface. The growth of the director goes to the last two columns.
func (t *continuum) pullMiddle(w *continuumWork, row []float64, i int, u, d vec.V) {
	node := &w.nodes[i]
	d = d.Plus(w.Section.Middle(node.H), u)
	w.pull(row, i, u)
	w.pull(row, w.positions+i, d)
	growth := t.expansion[2] * d.Dot(node.D)
	row[w.n] += growth * node.Heat.Value
	row[w.n+1] += growth * node.HeatRate.Value
}

// addStrain adds one strain of a lamina to a row, with a weight on the share of the translations and one on that of the directors.
func (t *continuum) addStrain(w *continuumWork, row []float64, l *lamina, strain int, translations, directors float64) {
	e1, e2, n := l.axes.E1, l.axes.E2, l.axes.N
	pair := [laminaStrains][2]vec.V{{e1, e1.Scale(0.5)}, {e2, e2.Scale(0.5)}, {e1, e2}, {e1, n}, {e2, n}}[strain]
	along := func(gradient vec.V) vec.V {
		return pair[0].Scale(pair[1].Dot(gradient)).Plus(pair[0].Dot(gradient), pair[1])
	}
	r, s, zeta := along(l.dual[0]), along(l.dual[1]), along(l.dual[2])
	for i, shape := range l.x.N {
		u := r.Scale(l.x.R[i]).Plus(l.x.S[i], s)
		t.pullMiddle(w, row, i, u.Scale(translations), u.Scale(l.zeta).Plus(shape, zeta).Scale(directors*w.Nodes[i].H/2))
	}
}

// modulus returns the stress for a unit strain of the same kind.
func (t *continuum) modulus(strain int) float64 {
	switch g := t.young / (2 * (1 + t.poisson)); strain {
	case g12:
		return g
	case g13, g23:
		return t.shearFactor * g
	}
	return t.young / (1 - t.poisson*t.poisson)
}

// spring makes the stress of a row its strain times a stiffness.
func (w *continuumWork) spring(row int, stiffness float64) {
	clear(w.db.Row(row))
	dense.Axpy(w.db.Row(row), stiffness, w.b.Row(row))
}

// linearise sees the undeformed state only. Until it returns, the last two columns of w.b hold the elastic strain that
// the temperature and the squeeze cause, and its rate.
func (t *continuum) linearise(work *Work) {
	w := continuumWorkOf(work)
	t.survey(w)
	w.b.Zero()
	first := 0
	for p := range w.points {
		heat, rate := w.heatAt(&w.points[p])
		pressed, pressing := w.pressed(&w.points[p])
		squeeze, squeezeRate := w.squeeze(&w.points[p], pressed), w.squeeze(&w.points[p], pressing)
		for _, level := range t.levels {
			l, mirrored := w.lamina(&w.points[p], level.R), w.lamina(&w.points[p], -level.R)
			volume := l.Weight * level.Weight * l.jacobian
			z := level.R * l.depth() / 2
			for strain := range laminaStrains {
				row := w.b.Row(first + strain)
				if t.evenShear && strain >= g13 {
					t.addStrain(w, row, &l, strain, 0.5, 0.5)
					t.addStrain(w, row, &mirrored, strain, 0.5, 0.5)
				} else {
					t.addStrain(w, row, &l, strain, 1, 1)
				}
				if strain <= e22 {
					row[w.n] -= t.freeStrain(heat.Value+z*heat.Gradient, squeeze)
					row[w.n+1] -= t.freeStrain(rate.Value+z*rate.Gradient, squeezeRate)
				}
				w.spring(first+strain, volume*t.modulus(strain))
			}
			coupling := volume * t.poisson * t.modulus(e11)
			dense.Axpy(w.db.Row(first+e11), coupling, w.b.Row(first+e22))
			dense.Axpy(w.db.Row(first+e22), coupling, w.b.Row(first+e11))
			first += laminaStrains
		}
	}
	if t.stabilise != nil {
		t.stabilise(w, first)
	}
	w.b.Slice(0, w.strains, w.n, w.n+2).Zero()
}

func (t *continuum) stiffen(*Work, []float64, dense.Matrix) {
	panic("shell: a linear element has no geometric stiffness")
}

// ignoreSpin makes a row act on the motion less the element's rigid rotation, which is that of the surface at its centre:
//
//	ω = Σ (aᵅ × n)(n·u,α) + ½ n (n·(aᵅ × u,α)).
func (t *continuum) ignoreSpin(w *continuumWork, row []float64) {
	var moment vec.V // of the row, as if it were forces
	for i := range w.Nodes {
		c, node := &w.columns[i], &w.Nodes[i]
		moment = moment.Add(w.initial[i].Cross(vec.Of([3]float64(row[c.u:])))).Add(vec.Combine(row[c.rotation:][:node.Rotations], node.Axes[:]))
	}
	centre := w.lamina(&w.Formulation.centre, 0)
	n := centre.axes.N
	for i := range w.Nodes {
		turned := n.Cross(centre.dual[0].Scale(centre.x.R[i]).Plus(centre.x.S[i], centre.dual[1]))
		t.pullMiddle(w, row, i, n.Scale(moment.Dot(turned)).Plus(-moment.Dot(n)/2, turned), vec.V{})
	}
}

// freeStrain returns the strain along a lamina that a temperature and σ33 cause without stress in it.
func (t *continuum) freeStrain(temperature, squeeze float64) float64 {
	return t.expansion[0]*temperature - t.poisson*squeeze/t.young
}

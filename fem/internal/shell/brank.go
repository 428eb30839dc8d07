package shell

import (
	"errors"
	"math"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/tape"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
)

// brank is the theory of Brank, Korelc and Ibrahimbegović, "Nonlinear shell problem formulation accounting for
// through-the-thickness stretching and its finite element implementation", as the listing in its Appendix B has it.
// The shell is a solid, in which the point that was at the height z along the director goes to
//
//	x = φ + (λz + qz²) a,
//
// where a is the interpolated director made a unit vector. Its strains are the six of a material.Tensor, at two
// heights over each point. The transverse shear is tied at the middle of the edges
// (theory.md, "Brank, Korelc and Ibrahimbegović").
type brank struct {
	unknowns    int // of the thickness, at each node: none, λ, or λ and q
	enhancement brankEnhancement
	reduced     bool // the strain is cut after its term linear in z
	printed     bool // the listing's flaws are kept

	solid *material.Solid
	ties  [2][2]site // for the shear along r and along s, on the edge before the centre and on that after it
}

// brankEnhancement is how an element without q gets an E33 that varies through the thickness.
type brankEnhancement int

const (
	notEnhanced    brankEnhancement = iota
	additive                        // E33 gains ζA
	multiplicative                  // ∂x/∂z is multiplied by 1 + ζA
)

func brankFamilies() []Family {
	const units = "has a shear strain that depends on the unit of length, as in its paper"
	family := func(name string, t brank, description, caution string) Family {
		return Family{
			Name: "brank-" + name, Shapes: []mesh.Shape{mesh.Quad4}, Nonlinear: true, New: t.formulation,
			Description: "Brank, Korelc and Ibrahimbegović: " + description, Caution: caution,
		}
	}
	return []Family{
		family("5e", brank{}, "exact strains in plane stress", ""),
		family("6ea", brank{unknowns: 1, enhancement: additive}, "a thickness stretch at each node, and an additive enhanced strain", ""),
		family("6em", brank{unknowns: 1, enhancement: multiplicative}, "a thickness stretch at each node, and a multiplicative enhanced strain", ""),
		family("7e", brank{unknowns: 2}, "a thickness stretch and its gradient at each node, with exact strains", ""),
		family("7r", brank{unknowns: 2, reduced: true}, "as brank-7e, with strains linear through the thickness", ""),
		family("7e-printed", brank{unknowns: 2, printed: true}, "brank-7e as in the paper's tables", units+"; for real work use brank-7e"),
		family("7r-printed", brank{unknowns: 2, reduced: true, printed: true}, "brank-7r as in the paper's tables",
			units+", and is stressed without a load where it is curved; for real work use brank-7r"),
	}
}

func (t brank) formulation(shape mesh.Shape, section *material.Section) (f *Formulation, err error) {
	if t.solid, err = section.Solid(); err != nil {
		return nil, err
	}
	if t.unknowns == 0 && !section.Hookean() {
		return nil, errors.New("cannot be hyperelastic, since its thickness does not stretch; use brank-6em or the default element")
	}
	f, points := newFormulation(shape), basis.Square(2)
	f.theory, f.ThicknessUnknowns = &t, t.unknowns
	f.strains = len(brankWork{}.recorded)
	f.FaceCaution = membraneLocking
	if t.enhancement != notEnhanced {
		f.enhanced = 4
	}
	const nearlyIncompressible = 0.49 // beyond this ν it tells that one q at a node cannot follow a curvature that jumps between elements
	if t.unknowns == 2 && t.solid.Poisson > nearlyIncompressible {
		f.Caution = "grows too stiff in bending as Poisson's ratio nears 0.5; refine the mesh to check, or use brank-6em"
	}
	for i, across := range []float64{-1, 1} {
		t.ties[0][i] = f.interpolation(basis.Point{S: across})
		t.ties[1][i] = f.interpolation(basis.Point{R: across})
	}
	return f.finish(points, bilinear()), nil
}

// membraneLocking is the FaceCaution of these elements. A face that is warped, or doubly curved, cannot bend without
// stretching. The false energy grows as the square of its warp over its thickness h, and of K·A^(3/2)/h, where A is its
// area and K its Gaussian curvature. Within the limits here it stiffens the pinched hemisphere by less than 3%.
func membraneLocking(nodes []Node) string {
	a, b, c, d := &nodes[0], &nodes[1], &nodes[2], &nodes[3]
	h := (a.Depth + b.Depth + c.Depth + d.Depth) / 4
	area := c.X.Sub(a.X).Cross(d.X.Sub(b.X)).Scale(0.5)
	warp := math.Abs(b.X.Sub(a.X).Dot(area.Unit()))       // the distance between its diagonals
	spread := c.D.Sub(a.D).Cross(d.D.Sub(b.D)).Norm() / 2 // K·A, the solid angle of its directors
	const mostWarp = 0.1                                  // in thicknesses
	if warp > mostWarp*h || spread*math.Sqrt(area.Norm()) > h {
		return "is so warped or curved for its thickness that Brank's elements may lock; refine the mesh, or check against the default element"
	}
	return ""
}

// brankWork is a Work with the scratch of this theory.
type brankWork struct {
	*Work
	tape     tape.Tape
	products []brankProduct
	fibres   [4]brankFibre       // through each point
	recorded [4 * 2 * 6]tape.Var // the strains, by point, layer and component
	moduli   [36]float64
}

func brankWorkOf(work *Work) *brankWork {
	w := scratchOf[brankWork](work)
	w.Work = work
	return w
}

// brankFibre is what the law and the report need of a point of the surface.
type brankFibre struct {
	depth        float64 // the thickness along the third axis
	lean         float64 // depth over the thickness along the director
	heat, rate   material.Heat
	normalSquare tape.Var // the squared length of the fibre that was along the third axis
	layers       [2]brankLayer
}

// brankLayer is an integration point.
type brankLayer struct {
	z      float64  // along the director
	height tape.Var // what has become of z
	volume float64
	growth material.Tensor // the strain along and across the surface if the director grows by its own length
}

func (t *brank) linearise(work *Work) {
	w := brankWorkOf(work)
	t.strain(w)
	for i, v := range w.recorded {
		row := w.b.Row(i)
		copy(row, w.tape.Gradient(v))
		row[w.n], row[w.n+1] = w.tape.Change(v), 0
	}
	for p := range w.fibres {
		for l := range 2 {
			first := 6 * (2*p + l)
			t.respond(w, p, l, w.b.Slice(first, first+6, 0, w.n+2), w.db.Slice(first, first+6, 0, w.n+2))
		}
	}
	// Under St Venant-Kirchhoff's law the last of the thickness goes so fast that Newton's method would fail before it is gone.
	const nearlyGone = 0.05
	least := 0.0
	if w.Section.Hookean() {
		least = nearlyGone
	}
	for i := range w.Nodes {
		if 1+w.Nodes[i].Stretch <= least {
			w.flaw = NoThickness
		}
	}
}

// respond fills the rows of db for a layer from those of b.
func (t *brank) respond(w *brankWork, p, layer int, b, db dense.Matrix) {
	site, at := &w.points[p], &w.fibres[p]
	z, volume, expansion := at.lean*at.layers[layer].z, at.layers[layer].volume, t.solid.Expansion
	heat, rate := at.heat.Value+z*at.heat.Gradient, at.rate.Value+z*at.rate.Gradient
	pressed, pressing := w.pressed(site)
	imposed, imposedRate := t.imposed(w, p, layer, pressed), t.imposed(w, p, layer, pressing)
	if t.unknowns == 0 { // E33 is that of plane stress, so the temperature and the squeeze have their parts in it
		free := expansion[3] + 2*expansion[0]*t.solid.Poisson/(1-t.solid.Poisson)
		for i, growth := range at.layers[layer].growth { // and it makes the director grow, or a heated arc would curl up
			b.Row(i)[w.n] += growth * expansion[3] * at.heat.Value
			b.Row(i)[w.n+1] = growth * expansion[3] * at.rate.Value
		}
		b.Row(3)[w.n] += free*heat + imposed/t.solid.Confined()
		b.Row(3)[w.n+1] += free*rate + imposedRate/t.solid.Confined()
		if b.At(3, w.n) <= -0.5 {
			w.flaw = NoThickness
		}
	}
	var strain material.Tensor
	for i := range strain {
		strain[i] = b.At(i, w.n) - heat*expansion[i]
	}
	stress := t.solid.Respond(strain, &w.moduli)
	moduli := dense.View(6, 6, w.moduli[:])
	for i := range moduli.Data {
		moduli.Data[i] *= volume
	}
	dense.Mul(db, moduli, b)
	for i := range stress {
		db.Row(i)[w.n] = volume * stress[i]
		db.Row(i)[w.n+1] -= rate * dense.Dot(moduli.Row(i), expansion[:])
	}
	db.Row(3)[w.n] -= volume * imposed
	db.Row(3)[w.n+1] -= volume * imposedRate
}

// imposed returns the part of σ33 at a layer that the pressures on the faces cause and no nodal unknown takes up:
// the mean if there is no stretch, and the slope if the stretch has no gradient. It works on E33 as a load.
func (t *brank) imposed(w *brankWork, p, layer int, pressed Pressed) float64 {
	switch at := &w.fibres[p]; t.unknowns {
	case 0:
		return w.squeeze(&w.points[p], pressed)
	case 1: // weighted to do no work on the stretch
		own, other := &at.layers[layer], &at.layers[1-layer]
		return at.lean * own.z / at.depth * (pressed[1] - pressed[0]) * 2 * other.volume / (own.volume + other.volume)
	}
	return 0
}

func (t *brank) stiffen(work *Work, stress []float64, k dense.Matrix) {
	w := brankWorkOf(work)
	weights := w.tape.Hessian(k, w.recorded[:], stress)
	h := zeroed(&w.nodal, len(w.current), len(w.current))
	for _, p := range w.products {
		for i, a := range p.a.weights {
			for j, b := range p.b.weights {
				share := weights[p.value] * a * b
				h.Data[(p.a.first+i)*h.Stride+p.b.first+j] += share
				h.Data[(p.b.first+j)*h.Stride+p.a.first+i] += share
			}
		}
	}
	w.addQuadratic(h, k)
}

// fits refuses an element whose directors cross inside it.
func (t *brank) fits(work *Work) error {
	w := brankWorkOf(work)
	t.strain(w)
	for _, p := range w.fibres {
		if !(min(p.layers[0].volume, p.layers[1].volume) > 0) {
			return errors.New("is so thick for its curvature that its directors cross inside it; use the default element there")
		}
	}
	return nil
}

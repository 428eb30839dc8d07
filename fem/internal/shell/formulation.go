package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// Formulation is a kind of element. It is constant, and shared by all its elements.
type Formulation struct {
	Shape mesh.Shape
	// ThicknessUnknowns is 1 if each node has a stretch, and 2 if it has its gradient too.
	ThicknessUnknowns int
	// Caution is a flaw that its Family does not have with every shape and section.
	Caution string
	// FaceCaution, if set, says why a face with these nodes could spoil an answer, or nothing. It reads on from "element 7 ".
	FaceCaution func(nodes []Node) string

	theory
	strains  int // how many the theory has, at all its points together
	enhanced int // inner strain parameters

	// An inner node, if there is one, comes last. It has a director, and may have a position.
	positions, directors int
	interpolation        func(basis.Point) site
	placeInner           func(nodes []Node) Node

	points    []site       // where the theory reports its stresses
	toNodes   dense.Matrix // takes values at the points to the nodes
	centre    site
	nodeSites []site
	checked   []site          // where the shape must not fold over itself
	face      []site          // the rule for loads and mass
	edges     [][]site        // the same for each edge, with the derivative along it in place of that along r
	rims      [][]pressedSite // of each edge
}

// mostPositions bounds Formulation.positions, for arrays on the stack.
const mostPositions = 16

// A theory is how a formulation gets from its nodes to strain and stress. Its stresses include their integration weights.
type theory interface {
	// linearise fills w.b with [B ε 0] and w.db with [DB σ σ′], where B = ∂ε/∂u, D = ∂σ/∂ε and σ′ is the rate of
	// the stress at fixed nodes. It may raise w.flaw. If it evaluates the section's law, it does so with w.history().
	linearise(w *Work)
	// stiffen adds the geometric stiffness σ·∂²ε/∂u² to k.
	stiffen(w *Work, stress []float64, k dense.Matrix)
	// report fills a sample for each point from w.strain and w.stress, in the axes of w.centre carried to that point.
	// If finite is set they are the state's own. Otherwise they are a small change, at the temperature of heatAlong.
	report(w *Work, finite bool, samples []Sample)
}

// site is a point of the parent element with the shape functions there.
type site struct {
	basis.Point
	x, d   basis.Values // of the positions and of the directors
	outer  []float64    // of the outer nodes alone, for thickness and temperature
	second [3][]float64 // the derivatives of x by rr, ss and rs; nil for a first-order face
}

// newFormulation starts a formulation without an inner node.
func newFormulation(shape mesh.Shape) *Formulation {
	return &Formulation{Shape: shape, positions: shape.Nodes(), directors: shape.Nodes(), interpolation: func(p basis.Point) site {
		v := basis.At(shape, p.R, p.S)
		return site{Point: p, x: v, d: v, outer: v.N}
	}}
}

// finish tabulates the shape functions. Stresses at the points go to the nodes through the polynomial of the given space
// that fits them best.
func (f *Formulation) finish(points []basis.Point, recovery space) *Formulation {
	f.points, f.nodeSites = f.sites(points), f.sites(basis.Nodes(f.Shape))
	f.centre = f.interpolation(basis.Centre(f.Shape))
	f.face = f.sites(basis.Rule(f.Shape))
	f.checked = f.face
	f.toNodes = extrapolation(recovery, points, basis.Nodes(f.Shape))
	for _, edge := range f.Shape.Edges() {
		from, to := f.nodeSites[edge[0]], f.nodeSites[edge[1]]
		dr, ds := (to.R-from.R)/2, (to.S-from.S)/2
		var along []site
		for _, g := range basis.Gauss(len(edge)) {
			s := f.interpolation(basis.Point{R: from.R + (1+g.R)*dr, S: from.S + (1+g.R)*ds, Weight: g.Weight})
			s.x = basis.Values{N: s.x.N, R: weights(s.x, [3]float64{0, dr, ds}), S: weights(s.x, [3]float64{0, -ds, dr})}
			along = append(along, s)
		}
		f.edges = append(f.edges, along)
		f.rims = append(f.rims, rim(along))
	}
	return f
}

func (f *Formulation) sites(points []basis.Point) []site {
	sites := make([]site, len(points))
	for i, p := range points {
		sites[i] = f.interpolation(p)
		if basis.Order(f.Shape) > 1 {
			sites[i].second = f.secondDerivatives(p)
		}
	}
	return sites
}

// secondDerivatives takes central differences of the first, which are exact since those are at most quadratic along r or s.
func (f *Formulation) secondDerivatives(p basis.Point) (second [3][]float64) {
	at := func(r, s float64) basis.Values { return f.interpolation(basis.Point{R: p.R + r, S: p.S + s}).x }
	right := at(0.5, 0)
	left := at(-0.5, 0)
	up := at(0, 0.5)
	down := at(0, -0.5)
	for i := range right.N {
		second[0] = append(second[0], right.R[i]-left.R[i])
		second[1] = append(second[1], up.S[i]-down.S[i])
		second[2] = append(second[2], up.R[i]-down.R[i])
	}
	return second
}

// weights returns c₀N + c₁∂N/∂r + c₂∂N/∂s.
func weights(v basis.Values, c [3]float64) []float64 {
	w := make([]float64, len(v.N))
	for i := range w {
		w[i] = c[0]*v.N[i] + c[1]*v.R[i] + c[2]*v.S[i]
	}
	return w
}

// CondensedSize returns the length of Element.Condensed for an element with so many outer unknowns.
func (f *Formulation) CondensedSize(outer int) int { return f.innerUnknowns() * (outer + 2) }

// StressSize returns the length of Element.Stress.
func (f *Formulation) StressSize() int { return f.strains }

// tangents returns ∂x/∂r and ∂x/∂s.
func (s *site) tangents(x []vec.V) (r, t vec.V) { return vec.Combine(s.x.R, x), vec.Combine(s.x.S, x) }

// thickness interpolates the thickness along the director.
func (s *site) thickness(nodes []Node) (h float64) {
	for i, n := range s.outer {
		h += n * nodes[i].H
	}
	return h
}

// depth interpolates the thickness along the normal.
func (s *site) depth(nodes []Node) (h float64) {
	for i, n := range s.outer {
		h += n * nodes[i].Depth
	}
	return h
}

package shell

import (
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// assumedStrain is the theory of the default elements: a section's eight strains at each point of the surface,
//
//	ε_αβ = ½ x,α·x,β    κ_αβ = ½(x,α·d,β + x,β·d,α)    γ_α = x,α·d,
//
// each less its undeformed value (theory.md, "Green strains"), and each replaced by an assumed one. They are tied as covariant
// components and then made Cartesian, in axes carried from the centre. A material.Wall gives them the true lengths of a curved shell.
// Strain i of point p is number i·points + p (theory.md, "Assumed strains").
type assumedStrain struct {
	kinds       [3]kind      // membrane, bending, shear
	left, right dense.Matrix // the two factors of each product, as weights on the nodal vectors

	// adjust, if set, is the step that depends on the element's geometry. It changes the map from the membrane products
	// to the Cartesian strains, with the help of the spare rows of their table.
	adjust func(w *Work, membrane, spare dense.Matrix)
	// enhance, if set, fills the columns of the enhanced parameters in the membrane rows of B.
	enhance func(w *Work, b dense.Matrix)
	// shortcut, if set, fills w.b for the undeformed state as the tables would, only faster.
	shortcut func(w *Work)
}

// kind is the table of one kind of strain.
type kind struct {
	component, components int          // its place among the eight
	first                 int          // of its products
	table                 dense.Matrix // a row for each covariant strain, then the spare rows
}

type assumedWork struct {
	points      []point
	cartesian   [3]dense.Matrix // from the covariant strains of each kind to the Cartesian ones
	maps        [3]dense.Matrix // from the products to the Cartesian strains
	mapped      bool            // they are those of this element
	vectors     dense.Matrix    // a row for each nodal vector: its initial value and its change
	left, right dense.Matrix    // the same for the factors
	gradient    dense.Matrix    // of each product, then the product itself
	weights     dense.Matrix    // the stress that works on each product
	scaled      dense.Matrix    // the right factors times those
	products    []float64       // undeformed
	undeformed  []material.Vector
	square      []float64 // a row of Π, for an offset
	turning     turning
	resultants  material.Resultants // held here so that it needs no allocation
}

// point is the undeformed geometry at an integration point.
type point struct {
	toAxes     material.Map
	frame      vec.Frame
	area       float64 // its share of the surface
	lean       float64 // D·n
	h          float64 // along n
	heat, rate material.Heat
	wall       material.Wall
	stack      material.Stack // scratch for the wall
}

// assume gives a formulation the strains of these fields at these points. The spare forms are for adjust.
func (f *Formulation) assume(points []basis.Point, membrane, shear field, spare ...form) *assumedStrain {
	t := &assumedStrain{}
	var all []product
	for k, field := range []field{membrane, plainBending, shear} {
		components := 3 - k/2
		forms := make([]form, components*len(points))
		for p, point := range points {
			for i, strain := range field(point) {
				forms[i*len(points)+p] = strain
			}
		}
		products, table := tabulate(append(forms, spare...))
		t.kinds[k] = kind{3 * k, components, len(all), table}
		all, spare = append(all, products...), nil
	}
	t.left = dense.New(len(all), f.positions+f.directors)
	t.right = dense.New(len(all), f.positions+f.directors)
	for i, p := range all {
		site := f.interpolation(basis.Point{R: p.r, S: p.s})
		copy(t.left.Row(i), weights(site.x, [3]float64{0, p.a[0], p.a[1]}))
		switch b := [3]float64{0, p.b[0], p.b[1]}; {
		case !p.director:
			copy(t.right.Row(i), weights(site.x, b))
		case p.b == direction{}:
			copy(t.right.Row(i)[f.positions:], site.d.N)
		default:
			copy(t.right.Row(i)[f.positions:], weights(site.d, b))
		}
	}
	f.theory, f.strains = t, len(material.Vector{})*len(points)
	return t
}

func (t *assumedStrain) linearise(w *Work) {
	t.survey(w)
	points := len(w.points)
	if t.shortcut != nil && !w.Deformed {
		t.shortcut(w)
	} else {
		t.multiply(w)
		for k, m := range t.maps(w) {
			kind := &t.kinds[k]
			first := kind.component * points
			dense.Mul(w.b.Slice(first, first+m.Rows, 0, w.n+2), m, w.assumed.gradient.Slice(kind.first, kind.first+m.Cols, 0, w.n+2))
		}
	}
	if t.enhance != nil {
		b := w.b.Slice(0, 3*points, w.n-w.enhanced, w.n)
		alpha := w.inner().enhanced
		t.enhance(w, b)
		for i := 0; i < b.Rows && w.Deformed; i++ {
			w.b.Row(i)[w.n] += dense.Dot(b.Row(i), alpha[:w.enhanced])
		}
	}
	w.addSquare()
	t.expand(w)
	history, size := w.history(), w.Section.HistorySize()
	for p := range points {
		t.respond(w, p, history.Part(p, size))
	}
}

// ofPoint returns the rows of one point from a matrix that has a block of rows for each component.
func ofPoint(m dense.Matrix, p, points, components int) dense.Matrix {
	return dense.Matrix{Rows: components, Cols: m.Cols, Stride: points * m.Stride, Data: m.Data[p*m.Stride:]}
}

// ofPointVector is ofPoint for all the strains or stresses.
func ofPointVector(all []float64, p, points int) (v material.Vector) {
	for i := range v {
		v[i] = all[i*points+p]
	}
	return v
}

// survey finds the geometry of the points.
func (t *assumedStrain) survey(w *Work) {
	aw := &w.assumed
	aw.points = memory.Resize(aw.points, len(w.points))
	aw.mapped = false
	for p := range w.points {
		site, at := &w.points[p], &aw.points[p]
		r, s := site.tangents(w.initial)
		normal := r.Cross(s)
		area := normal.Norm()
		at.frame = w.centre.Carry(normal.Scale(1 / area))
		at.toAxes, at.area = toAxes(r, s, at.frame), area*site.Weight
		at.lean = vec.Combine(site.d.N, w.initial[w.positions:]).Dot(at.frame.N)
		at.h = site.thickness(w.Nodes) * at.lean
		at.heat, at.rate = w.heatAt(site)
		w.placeWall(site, at)
		if w.Deformed {
			if r, s := site.tangents(w.current); r.Cross(s).Dot(vec.Combine(site.d.N, w.current[w.positions:])) <= 0 {
				w.flaw = max(w.flaw, Inverted)
			}
		}
	}
}

// maps returns the maps from each kind's products to its Cartesian strains. They are made when first asked for.
func (t *assumedStrain) maps(w *Work) *[3]dense.Matrix {
	aw, points := &w.assumed, len(w.points)
	if aw.mapped {
		return &aw.maps
	}
	membrane, bending, shear := &aw.cartesian[0], &aw.cartesian[1], &aw.cartesian[2]
	for k := 0; k < len(t.kinds) && shear.Rows != 2*points; k++ { // the entries that couple two points stay zero
		zeroed(&aw.cartesian[k], t.kinds[k].components*points, t.kinds[k].components*points)
	}
	for p := range aw.points {
		at := &aw.points[p]
		strain, steep := at.toAxes.StrainMatrix(), 1/at.lean // a height along the director is lean times one along the normal
		for i := range 3 {
			m, b := membrane.Row(i*points + p)[p:], bending.Row(i*points + p)[p:]
			row := &strain[i]
			m[0], m[points], m[2*points] = row.XX, row.YY, row.XY
			b[0], b[points], b[2*points] = steep*row.XX, steep*row.YY, steep*row.XY
		}
		for i := range 2 {
			row := shear.Row(i*points + p)[p:]
			row[0], row[points] = steep*at.toAxes[i][0], steep*at.toAxes[i][1]
		}
	}
	for k := range t.kinds {
		table, rows := &t.kinds[k].table, aw.cartesian[k].Rows
		dense.Mul(aw.maps[k].Reshape(rows, table.Cols), aw.cartesian[k], dense.View(rows, table.Cols, table.Data))
	}
	if table := &t.kinds[0].table; t.adjust != nil {
		t.adjust(w, aw.maps[0], table.Slice(3*points, table.Rows, 0, table.Cols))
	}
	aw.mapped = true
	return &aw.maps
}

// multiply evaluates the products and their gradients. It works from the changes, so small strains keep their digits.
func (t *assumedStrain) multiply(w *Work) {
	aw, products := &w.assumed, t.left.Rows
	vectors := aw.vectors.Reshape(len(w.initial), 6)
	for i, v := range w.initial {
		v.Store(vectors.Row(i))
		w.change[i].Store(vectors.Row(i)[3:])
	}
	dense.Mul(aw.left.Reshape(products, 6), t.left, vectors)
	dense.Mul(aw.right.Reshape(products, 6), t.right, vectors)
	gradient := zeroed(&aw.gradient, products, w.n+2)
	columns, positions := w.columns, w.positions
	for p := range products {
		l, r := (*[6]float64)(aw.left.Row(p)), (*[6]float64)(aw.right.Row(p))
		da, db := vec.V{X: l[3], Y: l[4], Z: l[5]}, vec.V{X: r[3], Y: r[4], Z: r[5]}
		a0 := vec.V{X: l[0], Y: l[1], Z: l[2]}
		a, b := a0.Add(da), vec.V{X: r[0], Y: r[1], Z: r[2]}.Add(db)
		row, left, right := gradient.Row(p), t.left.Row(p), t.right.Row(p)
		row[w.n] = da.Dot(b) + a0.Dot(db)
		for v := range positions {
			b.Scale(left[v]).Plus(right[v], a).Store(row[columns[v].u:])
		}
		for i, weight := range right[positions:] {
			if weight != 0 {
				columns[i].store(row, a.Scale(weight))
			}
		}
	}
}

// placeWall finds the section at a point whose geometry is known.
func (w *Work) placeWall(site *site, at *point) {
	var position vec.V
	axes, turn := at.frame, material.Turn(1, 0)
	if !w.Section.Isotropic {
		var normal vec.V
		position, normal = w.perfect(site, at.frame.N)
		axes = w.Section.Axes(position, normal)
		e1 := axes.E1
		if normal != at.frame.N {
			e1 = e1.Carry(normal, at.frame.N)
		}
		turn = material.Turn(e1.Dot(at.frame.E1), e1.Dot(at.frame.E2))
	}
	at.wall.Place(w.Section.Stack(position, axes, &at.stack), turn, at.h, w.curvature(site, at.toAxes, at.frame))
}

// respond fills the rows of point p in w.db, and its trial history.
func (t *assumedStrain) respond(w *Work, p int, history material.History) {
	aw, points := &w.assumed, len(w.points)
	at := &aw.points[p]
	b, db := ofPoint(w.b, p, points, 8), ofPoint(w.db, p, points, 8)
	var strain material.Vector
	for i := range strain {
		strain[i] = b.At(i, w.n)
	}
	wall, response := &at.wall, &aw.resultants
	pressed, pressing := w.pressed(&w.points[p])
	now := material.Action{Heat: at.heat, Squeeze: pressed.Mean(wall.Bend())}
	rate := material.Action{Heat: at.rate, Squeeze: pressing.Mean(wall.Bend())}
	wall.Respond(strain, now, rate, history, response)
	if now.Squeeze != 0 || rate.Squeeze != 0 {
		leaning := w.onLeaningFibre(p)
		response.Stress = response.Stress.Plus(now.Squeeze, leaning)
		response.Rate = response.Rate.Plus(rate.Squeeze, leaning)
	}
	if response.Gone {
		w.flaw = max(w.flaw, NoThickness)
	}
	if response.Overstrained {
		w.flaw = Overstrained
	}
	for i := range response.Moduli {
		response.Moduli[i] *= at.area
	}
	dense.Mul(db, dense.View(8, 8, response.Moduli[:]), b)
	for i := range strain {
		columns := db.Row(i)[w.n:]
		columns[0] = at.area * response.Stress[i]
		columns[1] += at.area * response.Rate[i]
	}
}

// stiffen takes the stress back to the products. Their second derivatives are constant: left ⊗ right, and its transpose.
func (t *assumedStrain) stiffen(w *Work, stress []float64, k dense.Matrix) {
	aw, vectors := &w.assumed, t.left.Cols
	weights := aw.weights.Reshape(1, t.left.Rows)
	for i, kind := range t.kinds {
		m := t.maps(w)[i]
		dense.Mul(weights.Slice(0, 1, kind.first, kind.first+m.Cols), dense.View(1, m.Rows, stress[kind.component*len(w.points):]), m)
	}
	scaled := aw.scaled.Reshape(t.left.Rows, vectors)
	for p, weight := range weights.Data {
		row := scaled.Row(p)
		for v, right := range t.right.Row(p) {
			row[v] = weight * right
		}
	}
	h := w.nodal.Reshape(vectors, vectors)
	dense.MulTrans(h, t.left, scaled)
	dense.MulTransAdd(h, scaled, t.left)
	w.stiffenSquare(stress, h)
	w.addQuadratic(h, k)
}

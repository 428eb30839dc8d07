package shell

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/memory"
	"github.com/lamina/lamina/internal/vec"
)

// Work is the scratch space of one goroutine. What its methods return is good until the next call.
type Work struct {
	*Element
	nodes    []Node   // the inner one too
	columns  []column // of each node
	outer, n int      // how many unknowns are outer, and how many there are
	centre   vec.Frame

	// The nodal vectors are the positions, measured from the first node, and then the directors.
	initial, change, current []vec.V

	b, db           dense.Matrix // see theory.linearise
	y               []float64    // the direction, with its inner unknowns
	ofState, ofRate float64      // its last two entries: how much it holds of the state's residual r, and of the rate r′
	strain, stress  []float64    // along it
	flaw            Flaw
	trial           []float64 // the history that the state would leave
	virgin          []float64 // zeros, for an element without a History

	k, extra, nodal, kt dense.Matrix
	force               []float64
	loads               loadWork
	pressure            pressureWork
	samples             []Sample
	assumed             assumedWork
	scratch             []any // see scratchOf
}

// scratchOf returns the Work's one value of a type, which a formulation declares to hold its own scratch.
func scratchOf[T any](w *Work) *T {
	for _, s := range w.scratch {
		if own, ok := s.(*T); ok {
			return own
		}
	}
	own := new(T)
	w.scratch = append(w.scratch, own)
	return own
}

// column places a node among the unknowns.
type column struct {
	u, rotation, rotations int
	swing                  [3]vec.V // ∂d/∂θₖ = aₖ × d
}

// store sets the node's rotations in a row to g·∂d/∂θ.
func (c *column) store(row []float64, g vec.V) {
	own := row[c.rotation:][:c.rotations]
	for k := range own {
		own[k] = g.Dot(c.swing[k])
	}
}

// begin lays out the unknowns and nodal vectors of an element.
func (w *Work) begin(e *Element) {
	w.Element, w.flaw = e, Sound
	w.nodes = append(w.nodes[:0], e.Nodes...)
	if e.placeInner != nil {
		w.nodes = append(w.nodes, w.innerNode())
	}
	vectors := e.positions + e.directors
	w.columns = memory.Resize(w.columns, len(w.nodes))
	w.initial = memory.Resize(w.initial, vectors)
	w.change = memory.Resize(w.change, vectors)
	w.current = memory.Resize(w.current, vectors)

	at := 0
	for i := range w.nodes {
		node, c := &w.nodes[i], &w.columns[i]
		if !e.Deformed { // a linear preload acts through its stress alone, and leaves the moduli those of no strain
			node.Heat = material.Heat{}
		}
		if i < e.positions {
			w.initial[i], w.change[i] = node.X.Sub(e.Nodes[0].X), node.U.Sub(e.Nodes[0].U)
			c.u = at
			at += 3
		}
		w.initial[e.positions+i], w.change[e.positions+i] = node.D, node.Turn
		c.rotation, c.rotations = at, node.Rotations
		at += node.Rotations
		for k := range node.Rotations {
			c.swing[k] = node.Axes[k].Cross(node.D.Add(node.Turn))
		}
		if i == len(e.Nodes)-1 {
			at += e.ThicknessUnknowns * len(e.Nodes)
			w.outer = at
		}
	}
	w.n = at + e.enhanced
	for i := range w.current {
		w.current[i] = w.initial[i].Add(w.change[i])
	}
	r, s := e.centre.tangents(w.initial)
	w.centre = vec.Polar(r, s)
}

// position returns where a point of the surface is, undeformed.
func (w *Work) position(at *site) vec.V { return w.Nodes[0].X.Add(vec.Combine(at.x.N, w.initial)) }

// perfect returns the position and unit normal that a point, whose normal is n, has on the shell without imperfections.
// That is where the section's directions are projected, since a small tilt may swing a projection right round.
func (w *Work) perfect(at *site, n vec.V) (position, normal vec.V) {
	if !slices.ContainsFunc(w.Nodes, func(node Node) bool { return node.Shift != vec.V{} }) {
		return w.position(at), n
	}
	var buffer [mostPositions]vec.V
	x := buffer[:w.positions]
	for i := range w.Nodes {
		x[i] = w.initial[i].Sub(w.Nodes[i].Shift)
	}
	if inner := len(w.Nodes); inner < len(x) {
		x[inner] = serendipityCentre(x)
	}
	r, s := at.tangents(x)
	return w.Nodes[0].X.Add(vec.Combine(at.x.N, x)), r.Cross(s).Unit()
}

// heatAt returns the temperature at a point of the state, and its rate.
func (w *Work) heatAt(at *site) (now, rate material.Heat) {
	for i, n := range at.outer {
		now, rate = now.Plus(n, w.nodes[i].Heat), rate.Plus(n, w.nodes[i].HeatRate)
	}
	return now, rate
}

// heatAlong returns the temperature at a point along the direction.
func (w *Work) heatAlong(at *site) material.Heat {
	now, rate := w.heatAt(at)
	return material.Heat{}.Plus(w.ofState, now).Plus(w.ofRate, rate)
}

// thicknessColumn returns the place of the first node's stretch (0) or its gradient (1). The other nodes' follow.
func (w *Work) thicknessColumn(unknown int) int {
	return w.outer - (w.ThicknessUnknowns-unknown)*len(w.Nodes)
}

// pull adds g·∂v/∂u to a row, for nodal vector v.
func (w *Work) pull(row []float64, v int, g vec.V) {
	if v < w.positions {
		u := row[w.columns[v].u:][:3]
		u[0], u[1], u[2] = u[0]+g.X, u[1]+g.Y, u[2]+g.Z
		return
	}
	c := &w.columns[v-w.positions]
	for k := range c.rotations {
		row[c.rotation+k] += g.Dot(c.swing[k])
	}
}

// spread adds Σ hᵢⱼ ∂vᵢ/∂u · ∂vⱼ/∂u to k, for a symmetric matrix h over the nodal vectors.
func (w *Work) spread(h, k dense.Matrix) {
	for i := range h.Rows {
		first, rates := w.rates(i)
		for a, rate := range rates {
			row := k.Row(first + a)
			for j, hij := range h.Row(i) {
				switch {
				case hij == 0:
				case max(i, j) < w.positions: // both rates are the global axes
					row[w.columns[j].u+a] += hij
				default:
					w.pull(row, j, rate.Scale(hij))
				}
			}
		}
	}
}

// addQuadratic adds the second derivatives of ½ Σ hᵢⱼ vᵢ·vⱼ to k.
func (w *Work) addQuadratic(h, k dense.Matrix) {
	w.spread(h, k)
	for node := range w.directors {
		w.curl(node, vec.Combine(h.Row(w.positions+node), w.current), k)
	}
}

// rates returns the first of the unknowns that move nodal vector v, and its derivative with respect to each.
func (w *Work) rates(v int) (int, []vec.V) {
	if v < w.positions {
		return w.columns[v].u, globalAxes[:]
	}
	c := &w.columns[v-w.positions]
	return c.rotation, c.swing[:c.rotations]
}

var globalAxes = vec.Axes()

// curl adds g·∂²d/∂θ² to k, for the director of a node.
func (w *Work) curl(node int, g vec.V, k dense.Matrix) {
	n, first, d := &w.nodes[node], w.columns[node].rotation, w.current[w.positions+node]
	for i, a := range n.Axes[:n.Rotations] {
		row := k.Row(first + i)[first:]
		for j, b := range n.Axes[:n.Rotations] {
			row[j] += g.Dot(vec.Curl(a, b, d))
		}
	}
}

// zeroed reshapes a matrix, with every entry zero.
func zeroed(m *dense.Matrix, rows, cols int) dense.Matrix {
	clear(m.Reshape(rows, cols).Data)
	return *m
}

package tie

import (
	"maps"

	"gonum.org/v1/gonum/floats"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/basis"
	"github.com/lamina/lamina/internal/vec"
)

// mayLock reports whether the seam's lines could lock in shear: their rotation across themselves is tied, as where
// they continue the main surface, and they are not so coarse as to leave it room to bend.
func (m *seam) mayLock() bool {
	const coarse = 1.55   // the ratio of the spacings of the nodes, clear of those that meshes often have
	var own, main float64 // how many nodes each side has along those lines
	for _, line := range m.lines {
		measure := line.measure()
		normal := area(m.s, &m.s.Faces[line.edge.Face]).Unit()
		for _, s := range line.samples {
			if !facing(normal, area(m.s, s.face).Unit()) && !s.among(func(node int32) bool { return creased(m.s, node) }) {
				continue
			}
			own += float64(basis.Order(line.shape)) * s.weight / measure
			main += float64(basis.Order(s.face.Shape)) * s.weight / extent(m.s, s.face, s.tangent)
		}
	}
	return main < coarse*own
}

// keepShear adds to the bows of the lines' nodes what leaves the lines without shear if the main surface has none.
//
// The bows alone do so only for a line that lies on one main face. Across two, the directors d of the main surface
// differ from those that the line interpolates from its feet, by ρ, and the line's deflection lacks −∫ρ·dx.
// However small that is, it locks a shell that is thin enough.
//
// So the fit of that integral is replaced by the same integral of the directors that the line's nodes really get.
// The two have the same total over a line but for what the mean has moved across its ends, so the change is local.
func (w *mortar) keepShear(fits []fit) {
	changes := make([]fit, len(fits))
	for i, f := range fits {
		changes[i] = fit{cell: f.cell, values: make([]blend, len(f.nodes))}
		own := w.deflections(f)
		for k, value := range f.values {
			if value != nil {
				changes[i].values[k] = w.lacking(f.cell, f.solution.RawRowView(k)[:len(f.nodes)], own)
			}
		}
	}
	for node, change := range average(changes) {
		w.settled[node].add(1, change)
	}
}

// deflections returns −∫ρ·dx up to each node of a line, for the directors that its nodes get. It is the mean of what
// follows from either end, which differ a little if the line is curved.
func (w *mortar) deflections(f fit) []blend {
	c := curve(f.positions(w.s))
	whole, _ := c.integrals(-1, 1)
	sum := footSum{s: w.s, to: blend{}}
	for _, s := range f.samples {
		sum.add(s.foot, 0, s.tangent.Scale(-s.weight/2))
	}
	start := sum.flush()
	for k, node := range f.nodes {
		start.addBow(whole[k].Scale(0.5), w.settled[node])
	}
	for end, sign := range []float64{0.5, -0.5} {
		moved := whole[end]
		if f.shape == mesh.Line4 {
			moved = moved.Add(vec.Combine(lobatto[end][:], whole[2:]))
		}
		if f.values[end] != nil {
			start.addBow(moved.Scale(sign), w.settled[f.nodes[end]])
			start.addBow(moved.Scale(-sign), f.values[end])
		}
	}
	deflections := make([]blend, len(f.nodes))
	for j, at := range basis.Nodes(f.shape) {
		deflections[j] = maps.Clone(start)
		levers, _ := c.integrals(-1, at.R)
		for k, lever := range levers {
			deflections[j].addBow(lever.Scale(-1), w.settled[f.nodes[k]])
			deflections[j].addBow(lever, w.points[f.nodes[k]])
		}
	}
	return deflections
}

// lacking returns the mean over a line of ψ = Σ cₖ Nₖ times the nodes' deflections less the main surface's −∫ρ·dx.
// By parts, the second is the mean of ρ·dx times the integral of ψ from there to the line's end.
func (w *mortar) lacking(line *cell, coefficients []float64, deflections []blend) blend {
	measure := line.measure()
	sum := footSum{s: w.s, to: blend{}}
	means := make([]float64, len(line.nodes))
	levers := make([]vec.V, len(line.nodes))
	for _, s := range line.samples {
		lever := s.tangent.Scale(floats.Dot(coefficients, s.beyond) * s.weight / measure)
		sum.add(s.foot, 0, lever)
		for k, n := range s.own {
			means[k] += n * floats.Dot(coefficients, s.own) * s.weight / measure
			levers[k] = levers[k].Plus(-n, lever)
		}
	}
	b := sum.flush()
	for k, node := range line.nodes {
		b.addBow(levers[k], w.points[node])
		b.add(means[k], deflections[k])
	}
	return b
}

package tie

import (
	"math"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// caution warns of the seams of a tie that are inaccurate, or probably not what is meant.
func (p *pairing) caution(seams []*seam, warn func(diag.Error)) {
	at, name := p.tie.Origin, p.source.Name
	if slices.ContainsFunc(seams, (*seam).isThinLap) {
		warn(diag.Errorf(at, "%s laps thin faces of six or eight nodes on a mesh that they do not match, which can be off by 10%% or more; "+
			"use nine-node or four-node faces there, or finer ones", name))
	}
	if slices.ContainsFunc(seams, (*seam).foldsInsideFaces) {
		warn(diag.Errorf(at, "%s stands a rib or corner on faces away from their edges, where they cannot kink, so its turning can be off by 10 to 25%%; "+
			"put a line of their mesh under it", name))
	}
	for _, m := range seams {
		if node, what := m.flipped(); what != "" {
			warn(diag.Errorf(at, "%s joins shells whose normals are opposite, as at %s, so %s is reversed from one to the other; "+
				"reverse the faces of one if that is not meant", name, p.s.NodeName(node), what))
			return
		}
	}
}

// isThinLap reports whether a seam laps thin faces with an inner node that the tie cannot reach, away from the main surface's nodes.
func (m *seam) isThinLap() bool {
	const (
		slender = 100  // the width over the thickness from which such a lap is off by several percent
		onNode  = 0.99 // a shape function at a foot that is as good as on its node
	)
	return slices.ContainsFunc(m.laps, func(lap *cell) bool {
		diagonal := m.s.X[lap.nodes[0]].Sub(m.s.X[lap.nodes[2]]).Norm()
		thin := diagonal > slender*m.s.SectorsAt(lap.nodes[0])[0].H
		astray := slices.ContainsFunc(lap.nodes, func(node int32) bool { return slices.Max(m.feet[node].shape) < onNode })
		return (lap.shape == mesh.Tri6 || lap.shape == mesh.Quad8) && thin && astray
	})
}

// foldsInsideFaces reports whether a seam passes a couple at an angle into the inside of a main face.
func (m *seam) foldsInsideFaces() bool {
	const off = 0.1 + snap // of a face's width, clear of the tenth that meshes often have
	return !m.tie.NoRotation && slices.ContainsFunc(m.lines, func(line *cell) bool {
		lapped := slices.ContainsFunc(m.laps, func(lap *cell) bool {
			return all(line.nodes, func(node int32) bool { return slices.Contains(lap.nodes, node) })
		})
		normal := area(m.s, &m.s.Faces[line.edge.Face]).Unit()
		return !lapped && slices.ContainsFunc(line.samples, func(s sample) bool {
			return s.inset() > off && !parallel(normal, s.normal(m.s))
		})
	})
}

// flipped returns a node at which the two sides continue each other with opposite normals, and what that reverses, if anything.
func (m *seam) flipped() (node int32, what string) {
	for _, line := range m.lines {
		own, middle := &m.s.Faces[line.edge.Face], line.samples[len(line.samples)/2]
		if !m.continuesFlipped(line, middle) {
			continue
		}
		nearest := slices.Index(middle.shape, slices.Max(middle.shape))
		a := sheet{m.s, own, &m.s.Sectors[own.Sectors[slices.Index(own.Nodes, line.nodes[0])]]}
		b := sheet{m.s, middle.face, &m.s.Sectors[middle.face.Sectors[nearest]]}
		if what := reversed(a, b); what != "" {
			return line.nodes[0], what
		}
	}
	return 0, ""
}

// continuesFlipped reports whether a line meets the main surface edge to edge at a sample, with the opposite normal.
func (m *seam) continuesFlipped(line *cell, s sample) bool {
	own := &m.s.Faces[line.edge.Face]
	normal := area(m.s, own).Unit()
	x := vec.Combine(s.own, pick(m.s.X, line.nodes))
	if normal.Dot(area(m.s, s.face).Unit()) > -fibre.FoldCosine || s.inset() > snap || len(m.laps) > 0 {
		return false
	}
	across := normal.Cross(s.tangent)
	return centre(m.s, own).Sub(x).Dot(across)*centre(m.s, s.face).Sub(x).Dot(across) < 0
}

// sheet is a face at one of its nodes.
type sheet struct {
	s      *structure.Structure
	face   *structure.Face
	sector *structure.Sector
}

// reversed names something that depends on the normals of two sheets, which are opposite.
// Values of opposite sign have allowed for that.
func reversed(a, b sheet) string {
	overlooked := func(a, b float64) bool { return a*b >= 0 && a+b != 0 }
	for i := range a.s.Steps {
		switch step := &a.s.Steps[i]; {
		case a.pressure(step)*b.pressure(step) > 0:
			return "the pressure"
		case overlooked(a.gradient(step), b.gradient(step)):
			return "the temperature gradient"
		}
	}
	switch {
	case overlooked(a.section().Offset, b.section().Offset):
		return "the offset"
	case overlooked(a.coupling(), b.coupling()):
		return "the order of the plies"
	}
	return ""
}

func (h sheet) section() *material.Section { return h.s.Sections[h.face.Section] }

func (h sheet) pressure(step *model.Step) (sum float64) {
	for _, load := range step.Loads {
		if load.Kind != model.Pressure || !slices.Contains(load.Cells, int(h.face.Cell)) {
			continue
		}
		sum += load.At(centre(h.s, h.face).Array())[0]
	}
	return sum
}

func (h sheet) gradient(step *model.Step) float64 {
	for _, t := range slices.Backward(step.Temperatures) {
		if !slices.Contains(t.Nodes, int(h.sector.Node)) {
			continue
		}
		if t.ValueAt != nil {
			_, t.Gradient = t.ValueAt(h.s.X[h.sector.Node].Array())
		}
		return t.Gradient
	}
	return 0
}

// coupling returns the first membrane strain that a unit curvature causes at unit thickness, or 0 for a symmetric layup.
func (h sheet) coupling() float64 {
	const least = 1e-6 // more than the rounding of the plies' thicknesses
	var scratch material.Stack
	stack := h.section().Stack(h.s.X[h.sector.Node], h.sector.Axes, &scratch)
	for _, curvature := range []material.Plane{{XX: 1}, {YY: 1}, {XY: 1}} {
		_, strain := stack.Bending(1, curvature)
		for _, component := range strain.Array() {
			if math.Abs(component) > least {
				return component
			}
		}
	}
	return 0
}

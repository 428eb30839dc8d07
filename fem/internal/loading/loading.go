// Package loading lays a step's loads and temperatures on the nodes and elements, and follows them through time.
package loading

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
)

// Loading is what acts in one step, at one moment: each load has a factor and a rate.
type Loading struct {
	Nodal []Nodal

	s       *structure.Structure
	loads   []model.Load
	period  float64
	factors []factor

	onFaces []onFace // face after face
	first   []int32

	temperatures
}

type factor struct{ now, rate float64 }

type onFace struct {
	face, load, edge int32
	rims             uint8
}

// New lays out a step's loads. found is the temperature that the step starts from, as Heat gives it.
func New(s *structure.Structure, step *model.Step, found []material.Heat, errs *diag.List) *Loading {
	l := &Loading{s: s, loads: slices.Clip(step.Loads), period: step.Duration(), factors: make([]factor, len(step.Loads))}
	masses := map[int]float64{}
	for _, m := range s.Masses {
		masses[m.Node] += m.Mass
	}
	for i := range step.Loads {
		load := &step.Loads[i]
		if load.Kind.Dimension() == 0 || load.Kind == model.Gravity {
			l.onNodes(int32(i), masses, errs)
		}
		switch load.Kind.Dimension() {
		case 1:
			for _, edge := range load.Edges {
				l.onFace(int32(i), edge.Cell, edge.Side, errs)
			}
		case 2:
			for _, cell := range load.Cells {
				l.onFace(int32(i), cell, -1, errs)
			}
		}
	}
	slices.SortStableFunc(l.onFaces, func(a, b onFace) int { return cmp.Compare(a.face, b.face) })
	l.first = make([]int32, len(s.Faces)+1)
	for _, on := range l.onFaces {
		l.first[on.face+1]++
	}
	for face := range s.Faces {
		l.first[face+1] += l.first[face]
	}
	l.findRims()
	for _, n := range l.Nodal {
		if !n.Value.Finite() {
			errs.Addf(l.loads[n.load].Origin, "the load is not a finite number at %s; correct it", s.NodeName(n.Node))
		}
	}
	l.findTemperatures(step, found, errs)
	return l
}

func (l *Loading) onFace(index int32, cell, edge int, errs *diag.List) {
	load, face := &l.loads[index], l.s.FaceOf[cell]
	switch {
	case face < 0:
		errs.Addf(load.Origin, "the load is on %s, which is not a shell element; put it on faces", l.s.CellName(int32(cell)))
	case load.On != model.NodeSurface && l.s.Sections[l.s.Faces[face].Section].ABD != nil:
		errs.Addf(load.Origin, "the pressure is on a face of a section that is given by its stiffness, and has none; let it act on the nodes' surface")
	case edge < 0:
		l.onFaces = append(l.onFaces, onFace{face: face, load: index})
	default:
		c, f := &l.s.Mesh.Cells[cell], &l.s.Faces[face]
		ends := c.Shape.Edges()[edge]
		// A collapsed quadrilateral has become a triangle, with other numbers for its edges.
		edge = slices.IndexFunc(f.Shape.Edges(), func(e []int) bool {
			return int(f.Nodes[e[0]]) == c.Nodes[ends[0]] && int(f.Nodes[e[1]]) == c.Nodes[ends[1]]
		})
		if edge >= 0 && load.Kind == model.EdgePressure {
			l.onFaces = append(l.onFaces, onFace{face: face, load: index, edge: int32(edge)})
		} else if edge >= 0 {
			l.onEdge(index, f, edge)
		}
	}
}

// findRims gives a pressure on a face of the wall a rim wherever that face ends and another pressed one begins.
func (l *Loading) findRims() {
	isPressure := func(on onFace) bool { return l.loads[on.load].Kind == model.Pressure }
	var along []structure.Edge
	for i := range l.onFaces {
		on := &l.onFaces[i]
		if l.loads[on.load].On == model.NodeSurface {
			continue
		}
		for index := range int32(l.s.Faces[on.face].Shape.Corners()) {
			e := structure.Edge{Face: on.face, Index: index}
			along = l.s.FacesOn(along[:0], e)
			pressed := slices.ContainsFunc(along, func(other structure.Edge) bool {
				return other != e && slices.ContainsFunc(l.onFaces[l.first[other.Face]:l.first[other.Face+1]], isPressure)
			})
			if pressed && l.s.Bounds(e) {
				on.rims |= 1 << index
			}
		}
	}
}

// At sets the factors to those at a time in the step, and the rates to their derivatives by the fraction of the step.
func (l *Loading) At(t float64) {
	for i := range l.loads {
		l.factors[i] = factorAt(l.loads[i].Amplitude, t, l.period)
	}
	for node := range l.heat {
		l.heat[node], l.heatRate[node] = l.histories[node].at(t, l.period)
	}
}

// Proportional sets the factors and the rates to multiples of the factors at a time.
func (l *Loading) Proportional(t, now, rate float64) {
	l.At(t)
	for i, f := range l.factors {
		l.factors[i] = factor{now * f.now, rate * f.now}
	}
	for node, h := range l.heat {
		l.heat[node], l.heatRate[node] = material.Heat{}.Plus(now, h), material.Heat{}.Plus(rate, h)
	}
}

func factorAt(a model.Amplitude, t, period float64) factor {
	return factor{a.At(t, period), Slope(a, t, period)}
}

// Slope returns the derivative of an amplitude by the fraction of the step. At a corner it is that of what follows.
func Slope(a model.Amplitude, t, period float64) float64 {
	switch a.Curve {
	case model.Ramp:
		return 1
	case model.Hold:
		return 0
	case model.Fade:
		return -1
	}
	const roundOff = 1e-9 // of the period: a time so near a corner is at it
	i, _ := slices.BinarySearch(a.Times, t+roundOff*period)
	if i == 0 || i == len(a.Times) {
		return 0
	}
	span := a.Times[i] - a.Times[i-1]
	slope := (a.Values[i] - a.Values[i-1]) * period / span
	if a.Curve == model.SmoothStep {
		x := (t - a.Times[i-1]) / span
		slope *= 30 * x * x * (1 - x) * (1 - x)
	}
	return slope
}

// apply adds the loads and temperatures to the element for a face.
func (l *Loading) apply(e *shell.Element, face int) {
	for _, on := range l.onFaces[l.first[face]:l.first[face+1]] {
		f := l.factors[on.load]
		e.Loads = append(e.Loads, shell.Load{Load: &l.loads[on.load], Edge: int(on.edge), Rims: on.rims, Factor: f.now, Rate: f.rate})
	}
	for i := 0; l.heat != nil && i < len(e.Nodes); i++ {
		node, at := &e.Nodes[i], l.s.Faces[face].Nodes[i]
		node.Heat, node.HeatRate = node.Heat.Plus(1, l.heat[at]), node.HeatRate.Plus(1, l.heatRate[at])
	}
}

// OnFace reports whether any load acts on a face.
func (l *Loading) OnFace(face int) bool { return l.first[face+1] > l.first[face] }

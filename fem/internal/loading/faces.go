package loading

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/model"
)

// onFace is a load on a face, or on one of its edges, that the element integrates itself.
type onFace struct {
	face, load, edge int32
	rims             uint8
}

// indexFaces sorts the loads on faces, and finds where each face's begin.
func (l *Loading) indexFaces() {
	slices.SortStableFunc(l.onFaces, func(a, b onFace) int { return cmp.Compare(a.face, b.face) })
	l.first = make([]int32, len(l.s.Faces)+1)
	for _, on := range l.onFaces {
		l.first[on.face+1]++
	}
	for face := range l.s.Faces {
		l.first[face+1] += l.first[face]
	}
}

// onFace lays a load on a cell, or if edge is not negative on that edge of it.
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

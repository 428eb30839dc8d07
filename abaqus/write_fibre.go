package abaqus

import (
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/recast"
	"github.com/lamina/lamina/internal/vec"
)

// fibres is what the writer knows of the directors beside the model's own list.
type fibres struct {
	nodeNormals *mesh.Field  // the directors that go in *NODE, or nil
	drawn       map[int]bool // the lines that *DIRECTOR stands for; nil if their group is written as it is
}

// gatherFibres gives the writer's model all its directors as a list, and its thickness in a form that a deck has.
func (w *writer) gatherFibres() {
	w.nameLostFields()
	// Joining a result's sides renumbers the nodes, so it is for a mesh that nothing refers to.
	if !w.whole && len(w.Directors)+len(w.Masses)+len(w.Equations)+len(w.Links)+len(w.Ties)+len(w.InitialTemperatures) == 0 {
		w.Mesh = recast.Reuse(w.Mesh, w.warnf)
	}
	w.Model = fibre.WithNodalThickness(w.Model, w.warnf)
	table := fibre.Directors(w.Model, w.warnf)
	if w.whole {
		fibre.Interpolate(w.Mesh, table)
	} else if !w.ccx && !fibre.IsResult(w.Mesh) {
		w.nodeNormals = w.nodal(fibre.DirectorField, 3)
	}
	w.Directors = fibre.List(w.Mesh, table)
	if table != nil {
		w.drawn = map[int]bool{}
		for _, line := range recast.Unshared(w.Mesh, fibre.Lines(w.Mesh)) {
			w.drawn[line] = true
		}
	}
}

// writesThickness reports whether a field is a thickness that the deck will hold. That of cells belongs in sections.
func (w *writer) writesThickness(f mesh.Field) bool {
	return fibre.IsThickness(f) && (fibre.TakesThickness(w.Model) || f.Location == mesh.OnNodes || f.Location == mesh.OnCellNodes && !w.whole)
}

func (w *writer) nameLostFields() {
	var lost []string
	for _, f := range w.Mesh.Fields {
		if !fibre.IsDirector(f) && !w.writesThickness(f) && !slices.Contains(lost, f.Name) {
			lost = append(lost, f.Name)
		}
	}
	if lost != nil {
		w.warnf("a deck holds no fields but the directors and the thickness at nodes, so these are left out: %s", strings.Join(lost, ", "))
	}
}

// nodeNormal returns the director that goes on a node's line of *NODE, if there is one.
func (w *writer) nodeNormal(n int) (v vec.V, ok bool) {
	if w.nodeNormals != nil {
		v = vec.Of([3]float64(w.nodeNormals.Row(n)))
	}
	return v, v != vec.V{} && v.Finite()
}

// writeDirectors writes *NORMAL for each face at a node, which is the one form that CalculiX heeds, and *DIRECTOR for
// a fictitious node. A plain mesh that is not for CalculiX says each thing once.
func (w *writer) writeDirectors() {
	if w.Directors == nil {
		return
	}
	around := deckio.FacesAround(w.Mesh)
	var normals, pairs listing
	for _, d := range w.Directors {
		if w.centres[d.Node] {
			continue
		}
		v := fibre.Direction(w.Mesh, d)
		cells := d.Cells
		onNode, _ := w.nodeNormal(d.Node)
		said := cells == nil && onNode == v
		if cells == nil && d.Vector == [3]float64{} {
			pairs.add("DIRECTOR", fields(w.id[node][d.Fictitious]), d.Node)
			w.beyond("*DIRECTOR, which only Lamina has", abaqus)
			said = !w.whole && !w.ccx
		}
		if said {
			continue
		}
		if cells == nil {
			cells = around[d.Node]
		}
		for _, c := range cells {
			normals.add("NORMAL", fields(w.id[node][d.Node], deckio.Upright(w.Mesh, v, c, d.Node).Array()), c)
		}
	}
	w.list(normals, element, "", false)
	w.list(pairs, node, "", false)
}

// writeThickness writes the mesh's thickness, with the values of the sections' formulas in it.
func (w *writer) writeThickness() {
	own := *w.Mesh
	own.Fields = slices.DeleteFunc(slices.Clone(own.Fields), func(f mesh.Field) bool { return !w.writesThickness(f) })
	varying := slices.DeleteFunc(slices.Clone(w.Sections), func(s model.Section) bool { return !s.ThicknessVaries() })
	if len(own.Fields)+len(varying) == 0 {
		return
	}
	table := fibre.Sections(&model.Model{Mesh: &own, Sections: varying}, w.warnf)
	nodal := slices.Repeat([]float64{math.NaN()}, len(own.Points))
	if f := w.nodal(fibre.ThicknessField, 1); f != nil {
		copy(nodal, f.Values)
	}
	heeds := slices.Repeat([]bool{varying == nil}, len(own.Cells))
	for _, s := range varying {
		for _, c := range s.Cells {
			heeds[c] = true
		}
	}
	var atNodes, atFaces listing
	settled := make([]bool, len(own.Points))
	for c := range fibre.Corners(&own) {
		switch h := table[c.Row]; {
		case !heeds[c.Cell] || math.IsNaN(h):
		case !settled[c.Node]:
			settled[c.Node] = true
			nodal[c.Node] = h
		case !fibre.SameThickness(h, nodal[c.Node]):
			atFaces.add("THICKNESS", fields(w.id[node][c.Node], h), c.Cell)
			w.beyond("*THICKNESS, which only Lamina has, where the thickness at nodes jumps", abaqus, calculix)
		}
	}
	for n, h := range nodal {
		if h > 0 && !math.IsInf(h, 0) && !w.centres[n] {
			atNodes.add("NODAL THICKNESS", fields(h), n)
		} else if h < 0 {
			w.warnf("nodal thicknesses that are not positive are left out")
		}
	}
	w.list(atNodes, node, "", false)
	w.list(atFaces, element, "", false)
}

package fibre

import (
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// TakesThickness reports whether some section takes its thickness from the mesh.
func TakesThickness(m *model.Model) bool {
	return slices.ContainsFunc(m.Sections, func(s model.Section) bool { return s.NodalThickness })
}

// WithNodalThickness returns the same shell with the mesh's thickness in the one nodal field "thickness".
// A section in which it jumps is cut into pieces, which have their own; all but the first follow the model's sections.
// The model is not changed.
func WithNodalThickness(m *model.Model, warnf Warnf) *model.Model {
	if !TakesThickness(m) {
		return m
	}
	table := Thickness(m.Mesh, warnf)
	if table == nil {
		return m
	}
	p := patcher{Mesh: m.Mesh, table: table, first: FirstRows(m.Mesh)}
	nodal := slices.Repeat([]float64{math.NaN()}, len(m.Mesh.Points))
	settled := make([]bool, len(m.Mesh.Points))
	own, bare := *m, *m.Mesh
	own.Sections = slices.Clone(m.Sections)
	for i, s := range m.Sections {
		if !s.NodalThickness || p.enter(s.Cells, nodal, settled) {
			continue
		}
		pieces := p.cut(s)
		own.Sections[i] = pieces[0]
		own.Sections = append(own.Sections, pieces[1:]...)
	}
	bare.Fields = slices.DeleteFunc(slices.Clone(bare.Fields), IsThickness)
	if TakesThickness(&own) {
		bare.Fields = append(bare.Fields, mesh.Field{Name: ThicknessField, Width: 1, Values: nodal})
	}
	own.Mesh = &bare
	return &own
}

// patcher finds the patches of faces over which the thickness is continuous.
type patcher struct {
	*mesh.Mesh
	table []float64
	first []int
}

func (p *patcher) faces(cells []int) []int {
	return slices.DeleteFunc(slices.Clone(cells), func(c int) bool { return p.Cells[c].Shape.Dimension() != 2 })
}

// enter puts the thickness of some cells in a nodal field, and reports whether it fits there without a jump.
// The values that it leaves behind after a jump are harmless: a later section that they contradict is cut too.
func (p *patcher) enter(cells []int, nodal []float64, settled []bool) bool {
	for _, cell := range p.faces(cells) {
		for k, node := range p.Cells[cell].Nodes {
			h := p.table[p.first[cell]+k]
			if !settled[node] {
				settled[node] = true
				nodal[node] = h
			} else if !SameThickness(h, nodal[node]) {
				return false
			}
		}
	}
	return true
}

// cut returns a section for each uniform thickness among a section's patches, and one for each other patch.
func (p *patcher) cut(s model.Section) (pieces []model.Section) {
	faces := p.faces(s.Cells)
	around := map[int][]int{}
	for _, cell := range faces {
		for _, node := range p.Cells[cell].Nodes {
			around[node] = append(around[node], cell)
		}
	}
	taken := map[int]bool{}
	pieceOf := map[float64]int{}
	s.NodalThickness = false
	for _, seed := range faces {
		if taken[seed] {
			continue
		}
		cells, at := p.grow(seed, around, taken)
		h := p.table[p.first[seed]]
		uniform := h > 0
		for _, other := range at {
			uniform = uniform && SameThickness(h, other)
		}
		piece := s
		piece.Cells = cells
		switch i, known := pieceOf[h]; {
		case uniform && known:
			pieces[i].Cells = append(pieces[i].Cells, cells...)
			continue
		case uniform:
			pieceOf[h] = len(pieces)
			piece.Thickness = h
			piece.ThicknessAt = nil
		default:
			piece.ThicknessAt = func(point [3]float64) float64 { return at[point] }
		}
		pieces = append(pieces, piece)
	}
	return pieces
}

// grow takes the faces that can be reached from a seed without a jump. It returns them, and the thickness at their nodes.
func (p *patcher) grow(seed int, around map[int][]int, taken map[int]bool) (cells []int, at map[[3]float64]float64) {
	at = map[[3]float64]float64{}
	take := func(cell int) {
		rows := p.table[p.first[cell]:]
		for k, node := range p.Cells[cell].Nodes {
			if h, known := at[p.Points[node]]; known && !SameThickness(h, rows[k]) {
				return
			}
		}
		for k, node := range p.Cells[cell].Nodes {
			at[p.Points[node]] = rows[k]
		}
		taken[cell] = true
		cells = append(cells, cell)
	}
	take(seed)
	for i := 0; i < len(cells); i++ {
		for _, node := range p.Cells[cells[i]].Nodes {
			for _, neighbour := range around[node] {
				if !taken[neighbour] {
					take(neighbour)
				}
			}
		}
	}
	return cells, at
}

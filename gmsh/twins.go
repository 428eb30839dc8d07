package gmsh

import (
	"cmp"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
)

// twins returns for each cell the last one before it that has its scope, its shape and its set of
// nodes, or −1. Cells whose scope is 0 are not compared.
func twins(cells []mesh.Cell, scope func(cell int) int) []int {
	type entry struct{ lowest, highest, scope, cell int32 }
	var entries []entry
	for i, c := range cells {
		if s := scope(i); s != 0 {
			entries = append(entries, entry{int32(slices.Min(c.Nodes)), int32(slices.Max(c.Nodes)), int32(s), int32(i)})
		}
	}
	compare := func(a, b entry) int {
		if order := cmp.Or(a.lowest-b.lowest, a.highest-b.highest, a.scope-b.scope); order != 0 {
			return int(order)
		}
		return compareCells(&cells[a.cell], &cells[b.cell])
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(compare(a, b), int(a.cell-b.cell)) })
	previous := slices.Repeat([]int{-1}, len(cells))
	for i := 1; i < len(entries); i++ {
		if compare(entries[i-1], entries[i]) == 0 {
			previous[entries[i].cell] = int(entries[i-1].cell)
		}
	}
	return previous
}

func compareCells(a, b *mesh.Cell) int {
	if a.Shape != b.Shape || slices.Equal(a.Nodes, b.Nodes) {
		return cmp.Compare(a.Shape, b.Shape)
	}
	var room [2][27]int
	x := append(room[0][:0], a.Nodes...)
	y := append(room[1][:0], b.Nodes...)
	slices.Sort(x)
	slices.Sort(y)
	return slices.Compare(x, y)
}

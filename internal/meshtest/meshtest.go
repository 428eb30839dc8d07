// Package meshtest makes random meshes and compares meshes, for the tests of formats.
package meshtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
)

// Recipe says what a random mesh may hold.
type Recipe struct {
	Shapes    []mesh.Shape    // nil means all
	Locations []mesh.Location // of fields; nil means none
	Steps     int             // of each field; 0 means 1
}

// names are as awkward as users' own.
var names = []string{"roof", "Left edge", "a,b", "x<y&z", `say "hi"`, "=1+1", "âme", "屋根", "it's", `back\`, "$End", "100%"}

// Random returns a mesh with sparse ids, overlapping groups, node sets and fields. Its cells have no sensible geometry.
func Random(seed uint64, recipe Recipe) *mesh.Mesh {
	r := rand.New(rand.NewPCG(seed, 0))
	m := &mesh.Mesh{NodeIDs: sparseIDs(r, 27+r.IntN(30))}
	for range m.NodeIDs {
		m.Points = append(m.Points, [3]float64{number(r), number(r), number(r)})
	}
	for _, id := range sparseIDs(r, 1+r.IntN(40)) {
		shape := mesh.Shape(r.IntN(int(mesh.Pyramid14) + 1))
		if recipe.Shapes != nil {
			shape = recipe.Shapes[r.IntN(len(recipe.Shapes))]
		}
		m.Cells = append(m.Cells, mesh.Cell{Shape: shape, ID: id, Nodes: r.Perm(len(m.Points))[:shape.Nodes()]})
	}
	for _, i := range r.Perm(len(names))[:r.IntN(len(names))] {
		m.Groups = append(m.Groups, group(r, m, names[i]))
	}
	for i, at := range slices.Concat(recipe.Locations, recipe.Locations) {
		m.Fields = append(m.Fields, field(r, m, names[(int(seed)+i)%len(names)], at, max(recipe.Steps, 1))...)
	}
	return m
}

func sparseIDs(r *rand.Rand, n int) []int {
	ids, stride := r.Perm(3 * n)[:n], []int{1, 1, 1009}[r.IntN(3)]
	for i := range ids {
		ids[i] = 1 + stride*ids[i]
	}
	return ids
}

func number(r *rand.Rand) float64 { return r.NormFloat64() * math.Pow(10, float64(r.IntN(9)-4)) }

func group(r *rand.Rand, m *mesh.Mesh, name string) mesh.Group {
	if r.IntN(4) == 0 {
		return mesh.Group{Name: name, Nodes: r.Perm(len(m.Points))[:1+r.IntN(10)]}
	}
	first := r.IntN(len(m.Cells))
	g := mesh.Group{Name: name, Dimension: m.Cells[first].Shape.Dimension()}
	for i, c := range m.Cells {
		if i == first || c.Shape.Dimension() == g.Dimension && r.IntN(2) == 0 {
			g.Cells = append(g.Cells, i)
		}
	}
	return g
}

func field(r *rand.Rand, m *mesh.Mesh, name string, at mesh.Location, steps int) (fields []mesh.Field) {
	f := mesh.Field{Name: name, Location: at, Width: []int{1, 1, 2, 3, 3, 4, 6, 9}[r.IntN(8)], Integer: r.IntN(4) == 0}
	if f.Width <= 3 && r.IntN(2) == 0 {
		f.Components = []string{"N11", "N22", "N12"}[:f.Width]
	}
	for f.Step = range steps {
		f.Time = float64(f.Step) / 8
		f.Values = make([]float64, f.Width*max(m.Rows(at), 1))
		for i := range f.Values {
			f.Values[i] = number(r)
			if f.Integer {
				f.Values[i] = float64(r.IntN(2000) - 1000)
			}
		}
		if !f.Integer && r.IntN(3) == 0 {
			f.Values[0] = math.NaN()
		}
		fields = append(fields, f)
	}
	return fields
}

// Facts lists all that a mesh says in terms of its ids, sorted, so that the order of cells, groups and fields does not count.
func Facts(m *mesh.Mesh) (facts []string) {
	add := func(format string, args ...any) { facts = append(facts, fmt.Sprintf(format, args...)) }
	cellID := func(c int) int { return m.Cells[c].ID }
	for n, p := range m.Points {
		add("node %d is number %d in the list, at %v", m.NodeID(n), n, p)
	}
	var corners []string
	for _, c := range m.Cells {
		add("element %d is a %v on %v", c.ID, c.Shape, idsOf(c.Nodes, m.NodeID))
		for _, n := range c.Nodes {
			corners = append(corners, fmt.Sprintf("node %d of element %d", m.NodeID(n), c.ID))
		}
	}
	for _, g := range m.Groups {
		add("group %q of dimension %d has elements %v and nodes %v", g.Name, g.Dimension,
			slices.Sorted(slices.Values(idsOf(g.Cells, cellID))), slices.Sorted(slices.Values(idsOf(g.Nodes, m.NodeID))))
	}
	for _, f := range m.Fields {
		add("field %q step %d has time %v, labels %v, integer %v", f.Name, f.Step, f.Time, f.Components, f.Integer)
		for row := range len(f.Values) / f.Width {
			place := fmt.Sprint("row ", row)
			switch f.Location {
			case mesh.OnNodes:
				place = fmt.Sprint("node ", m.NodeID(row))
			case mesh.OnCells:
				place = fmt.Sprint("element ", cellID(row))
			case mesh.OnCellNodes:
				place = corners[row]
			}
			add("field %q step %d at %s is %v", f.Name, f.Step, place, f.Row(row))
		}
	}
	slices.Sort(facts)
	return facts
}

func idsOf(indices []int, id func(int) int) []int {
	ids := make([]int, len(indices))
	for i, index := range indices {
		ids[i] = id(index)
	}
	return ids
}

// Diff returns the first few facts that only one of two lists has, or "" if they are the same.
func Diff(got, want []string) string {
	const shown = 3
	balance := map[string]int{}
	for _, fact := range got {
		balance[fact]++
	}
	for _, fact := range want {
		balance[fact]--
	}
	var extra, lost []string
	for fact, n := range balance {
		if n > 0 {
			extra = append(extra, "\n\textra: "+fact)
		} else if n < 0 {
			lost = append(lost, "\n\tlost:  "+fact)
		}
	}
	slices.Sort(extra)
	slices.Sort(lost)
	return strings.Join(slices.Concat(lost[:min(shown, len(lost))], extra[:min(shown, len(extra))]), "")
}

package mesh

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A turned face has the same edges, each run through backwards, and turning twice changes nothing.
func TestReversed(t *testing.T) {
	for s := range Shape(len(shapes)) {
		order := s.Reversed()
		if d := s.Dimension(); (d == 1 || d == 2) != (len(order) == s.Nodes()) {
			t.Fatalf("%v has the order %v", s, order)
		}
		for i := range order {
			if order[order[i]] != i {
				t.Errorf("%v: turning twice moves node %d", s, i)
			}
		}
		for _, edge := range s.Edges() {
			var turned []int
			for _, i := range (Line2 + Shape(len(edge)-2)).Reversed() {
				turned = append(turned, order[edge[i]])
			}
			if !slices.ContainsFunc(s.Edges(), func(e []int) bool { return slices.Equal(e, turned) }) {
				t.Errorf("%v: edge %v becomes %v", s, edge, turned)
			}
		}
	}
}

// strip is a row of quadrilaterals in the plane z = 0. A negative width makes one face down.
func strip(widths ...float64) *Mesh {
	m := &Mesh{Points: [][3]float64{{}, {0, 1}}}
	x := 0.0
	for i, w := range widths {
		x += math.Abs(w)
		m.Points = append(m.Points, [3]float64{x}, [3]float64{x, 1})
		nodes := []int{2 * i, 2*i + 2, 2*i + 3, 2*i + 1}
		if w < 0 {
			slices.Reverse(nodes)
		}
		m.Cells = append(m.Cells, Cell{Quad4, i + 1, nodes})
	}
	return m
}

func TestOrientFollowsTheLargerArea(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		widths, up := make([]float64, 1+r.IntN(9)), 0.0
		for i := range widths {
			widths[i] = r.NormFloat64()
			up += widths[i]
		}
		m := strip(widths...)
		own := Field{Location: OnCellNodes, Width: 1}
		for _, c := range m.Cells {
			for _, n := range c.Nodes {
				own.Values = append(own.Values, float64(n))
			}
		}
		m.Fields = []Field{own}
		want := len(slices.DeleteFunc(slices.Clone(widths), func(w float64) bool { return w*up > 0 }))
		if turned := m.Orient(); turned != want {
			t.Fatalf("%v: turned %d, want %d", widths, turned, want)
		}
		for i, c := range m.Cells {
			if !(m.VectorArea(c)[2]*up >= 0) || fmt.Sprint(own.Values[4*i:4*i+4]) != fmt.Sprint(c.Nodes) {
				t.Fatalf("%v: cell %v has the rows %v", widths, c, own.Values[4*i:4*i+4])
			}
		}
	}
}

func TestValidate(t *testing.T) {
	if err := strip(1).Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Mesh){
		"must be finite":     func(m *Mesh) { m.Points[1][2] = math.Inf(1) },
		"1 node ids":         func(m *Mesh) { m.NodeIDs = []int{1} },
		"a tri3 has 3":       func(m *Mesh) { m.Cells[0].Shape = Tri3 },
		"unknown shape":      func(m *Mesh) { m.Cells[0].Shape = 99 },
		"node indices":       func(m *Mesh) { m.Cells[0].Nodes[0] = -1 },
		"not in the mesh":    func(m *Mesh) { m.Groups = []Group{{Cells: []int{1}}} },
		"not 4 rows of 3":    func(m *Mesh) { m.Fields = []Field{{Width: 3, Values: make([]float64, 4)}} },
		"width of at least":  func(m *Mesh) { m.Fields = []Field{{}} },
		"2 labels for 1 com": func(m *Mesh) { m.Fields = []Field{{Location: OnMesh, Width: 1, Components: []string{"a", "b"}}} },
	} {
		m := strip(1)
		spoil(m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

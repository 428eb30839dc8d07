package deckio

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// rectangle is one quad8, 4 by 3, whose normal is +Z.
func rectangle() *mesh.Mesh {
	return &mesh.Mesh{
		Points: [][3]float64{{0, 0}, {4, 0}, {4, 3}, {0, 3}, {2, 0}, {4, 1.5}, {2, 3}, {0, 1.5}},
		Cells:  []mesh.Cell{{Shape: mesh.Quad8, Nodes: []int{0, 1, 2, 3, 4, 5, 6, 7}}},
	}
}

func TestGeometry(t *testing.T) {
	m := rectangle()
	near(t, "the centre", Centre(m, 0).Position, vec.V{X: 2, Y: 1.5})
	near(t, "the plane", Plane(m, []int{0}), vec.V{Z: 1})
	near(t, "an upright director", Upright(m, vec.V{X: 3, Z: -4}, 0, 2), vec.V{X: -0.6, Z: 0.8})
	if edge := EdgeCell(m, model.Edge{Side: 3}); edge.Shape != mesh.Line3 || !slices.Equal(edge.Nodes, []int{3, 0, 7}) {
		t.Errorf("the last edge is %v", edge)
	}
	m.Points[4][2] = 1e-5
	near(t, "the plane of a bent face", Plane(m, []int{0}), vec.V{})
}

// The shares are the integrals of the shape functions: −1/12 and 1/3 of a uniform load on a quad8,
// and 0, 1/3 and 2/3 of one that rises from zero along a line3.
func TestConsistentLoads(t *testing.T) {
	m := rectangle()
	rising := func(s Sample) vec.V { return vec.V{Z: s.Position.X} }
	edge := EdgeCell(m, model.Edge{})
	for name, c := range map[string]struct {
		cell mesh.Cell
		q    Intensity
		want [8]float64
	}{
		"a pressure of 1":    {m.Cells[0], func(s Sample) vec.V { return s.Normal }, [8]float64{-1, -1, -1, -1, 4, 4, 4, 4}},
		"a rising line load": {edge, rising, [8]float64{1: 8. / 3, 4: 16. / 3}},
	} {
		var got [8]vec.V
		Spread(m, c.cell, c.q, func(n int, load vec.V) { got[n] = got[n].Add(load) })
		for n, want := range c.want {
			near(t, name, got[n], vec.V{Z: want})
		}
	}
	near(t, "the mean of x²", Mean(m, m.Cells[0], func(s Sample) vec.V { return rising(s).Scale(s.Position.X) }), vec.V{Z: 16. / 3})
}

// With the weight 1 − r², the mean of r² is 1/5.
func TestTheInnerNodeOfAQuad8(t *testing.T) {
	m := rectangle()
	in := InnerOf(m, m.Cells[0], func(s Sample) vec.V { return vec.V{X: 1, Z: s.At.R * s.At.R} }, 10)
	near(t, "the traction", in.Traction(), vec.V{X: 10, Z: 2})
	near(t, "the pressure", vec.V{Z: in.Pressure()}, vec.V{Z: 2})
	if !in.MetBy(in.Traction(), 0) || !in.MetBy(vec.V{X: 10}, 2) || in.MetBy(vec.V{}, 2) {
		t.Error("the share is met by the traction, or by the pressure with the part along the face, and not by the pressure alone")
	}
}

func TestSum(t *testing.T) {
	var a, b Sum[string]
	a.Add("none", vec.V{})
	a.Add("z", vec.V{X: 1})
	a.Add("a", vec.V{Y: 1})
	a.Add("z", vec.V{X: 2})
	b.AddAll(a, 2)
	var places []string
	for at, v := range b.All() {
		places = append(places, at)
		near(t, at, v, map[string]vec.V{"z": {X: 6}, "a": {Y: 2}}[at])
	}
	if !slices.Equal(places, []string{"z", "a"}) || b.Len() != 2 || b.Has("none") || a.Near(b) {
		t.Errorf("got %v", b)
	}
	b.AddAll(a, -1+1e-14)
	if !a.Near(b) {
		t.Errorf("%v is not near %v", a, b)
	}
}

func TestIDs(t *testing.T) {
	for own, want := range map[[2]int][2]int{{9, 4}: {9, 4}, {4, 4}: {1, 2}, {0, 4}: {1, 2}, {10, 4}: {1, 2}} {
		if got, kept := IDs(2, 9, func(i int) int { return own[i] }); [2]int(got) != want || kept != (own == want) {
			t.Errorf("%v gives %v, %v", own, got, kept)
		}
	}
}

// Nodes 0, 1 and 2 are moved along the direction (3, 4, 0)/5. Node 1 is also held along X, and node 2 is not in the deck.
func TestNodeAxes(t *testing.T) {
	skew := &model.Axes{A: [3]float64{3, 4}, B: [3]float64{1: 1}}
	m := &model.Model{Mesh: rectangle(), Steps: []model.Step{{Supports: []model.Support{
		{Nodes: []int{0, 1, 2}, Dof: model.UX, Axes: skew, Value: 8},
		{Nodes: []int{1}, Dof: model.UX},
	}}}}
	var faults diag.List
	a := ChooseAxes(m, map[int]bool{2: true}, &faults)
	if len(a.Own) != 1 || a.Own[0] != skew || faults != nil {
		t.Fatalf("got the axes %v, and %v", a.Own, faults)
	}
	want := map[int][]float64{0: {8}, 1: {0, 10}} // 0.6 ux + 0.8 uy = 8
	for n, dofs := range a.Supports(&m.Steps[0]) {
		for i, p := range dofs {
			if held := i < len(want[n]); held != (p.Support != nil) || held && !(math.Abs(p.Value-want[n][i]) <= 1e-13) {
				t.Errorf("node %d has %+v in %v", n, p, model.Dof(i+1))
			}
		}
		delete(want, n)
	}
	if len(want) > 0 {
		t.Errorf("%v are missing", want)
	}

	terms, defined := a.Terms(model.Term{Dof: model.RX, Coefficient: 5}) // X is 0.6 e1 − 0.8 e2
	if !defined || len(terms) != 2 || terms[0].Dof != model.RY || terms[1].Dof != model.RX {
		t.Fatalf("got the terms %v", terms)
	}
	near(t, "their coefficients", vec.V{X: terms[1].Coefficient, Y: terms[0].Coefficient}, vec.V{X: 3, Y: -4})
	if dof, value := a.Stop(model.Stop{Node: 1, Dof: model.UX, Axes: &model.Axes{A: [3]float64{2: -1}}, Value: 2}); dof != model.UZ || value != -2 {
		t.Errorf("2 along −Z is %v = %g", dof, value)
	}
}

func TestSupportsThatNoAxesSuit(t *testing.T) {
	alongX := model.Support{Nodes: []int{0}, Dof: model.UX}
	skew, moved := alongX, alongX
	skew.Axes = &model.Axes{A: [3]float64{3, 4}}
	moved.Value = 1
	for want, steps := range map[string][]model.Step{
		"neither parallel nor at right angles": {{Supports: []model.Support{alongX}}, {Supports: []model.Support{skew}}},
		"contradicts another":                  {{Supports: []model.Support{alongX, moved}}},
	} {
		var faults diag.List
		ChooseAxes(&model.Model{Mesh: rectangle(), Steps: steps}, nil, &faults)
		if len(faults) != 1 || !strings.Contains(faults[0].Message, want) {
			t.Errorf("got %v, want %q", faults, want)
		}
	}
}

package counted_test

import (
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/counted"
)

func TestAmountsHaveCommasAndPlurals(t *testing.T) {
	for n, want := range map[int]string{0: "0 nodes", 1: "1 node", 999: "999 nodes", 1000: "1,000 nodes", 123456789: "123,456,789 nodes"} {
		if got := counted.Of(n, "node"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAGroupIsCountedByWhatItHolds(t *testing.T) {
	for want, g := range map[string]mesh.Group{
		"2 nodes":  {Nodes: []int{4, 5}},
		"1 point":  {Cells: []int{0}},
		"2 lines":  {Dimension: 1, Cells: []int{0, 1}},
		"1 face":   {Dimension: 2, Cells: []int{0}},
		"0 solids": {Dimension: 3},
	} {
		if got := counted.Members(g); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

package mend_test

import (
	"fmt"
	"log"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/mesh/mend"
)

// Two triangles in millimetres share no node and face opposite ways. The last node is in neither.
func Example() {
	m := &mesh.Mesh{
		Points: [][3]float64{{0, 0}, {500, 0}, {0, 500}, {500, 0}, {0, 500}, {500, 500}, {900, 900}},
		Cells: []mesh.Cell{
			{Shape: mesh.Tri3, ID: 1, Nodes: []int{0, 1, 2}},
			{Shape: mesh.Tri3, ID: 2, Nodes: []int{3, 4, 5}},
		},
	}
	dropped := mend.DropOrphans(m)
	merged, err := mend.Merge(m, 0, nil)
	if err != nil {
		log.Fatal(err)
	}
	turned := m.Orient()
	if err := mend.Scale(m, 0.001, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println("dropped", dropped, "merged", merged.Nodes, "turned", turned)
	fmt.Println(m.NodeIDs, m.Points)
	// Output:
	// dropped 1 merged 2 turned 1
	// [1 2 3 6] [[0 0 0] [0.5 0 0] [0 0.5 0] [0.5 0.5 0]]
}

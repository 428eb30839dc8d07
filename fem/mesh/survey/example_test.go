package survey_test

import (
	"fmt"
	"log"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/mesh/survey"
)

// An angle section: a leg of 1 and a leg of 2, both 4 long.
func ExampleOf() {
	s, err := survey.Of(&mesh.Mesh{
		Points: [][3]float64{{0, 1, 0}, {0, 0, 0}, {0, 0, 2}, {4, 1, 0}, {4, 0, 0}, {4, 0, 2}},
		Cells: []mesh.Cell{
			{Shape: mesh.Quad4, ID: 1, Nodes: []int{0, 1, 4, 3}},
			{Shape: mesh.Quad4, ID: 2, Nodes: []int{1, 2, 5, 4}},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("area", s.Faces.Area, "free edges", s.Faces.FreeEdges, "folds", s.Faces.FoldEdges)
	fmt.Println("aspect ratio", s.Faces.AspectRatio.Value, "in element", s.Faces.AspectRatio.Element)
	// Output:
	// area 12 free edges 6 folds 1
	// aspect ratio 4 in element 1
}

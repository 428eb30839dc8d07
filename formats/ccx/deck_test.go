package ccx

import (
	"fmt"
	"strings"

	"github.com/lamina/lamina/internal/vec"
)

// patterns has the elements that fill a cell of 3 × 3 grid points, as pairs of digits: column and row.
var patterns = map[string][]string{
	"S3":  {"00 20 22", "00 22 02"},
	"S4":  {"00 20 22 02"},
	"S6":  {"00 20 22 10 21 11", "00 22 02 11 12 01"},
	"S8R": {"00 20 22 02 10 21 12 01"},
}

// sheet returns the model part of a deck: a steel surface over the unit square, 2 thick. It has the node sets
// Root and Tip at s = 0 and 1 and Quarter at s = 1/4, and the element set One beside that.
func sheet(element string, columns, rows int, at func(s, t float64) vec.V) string {
	width := 2*columns + 1
	var nodes, elements strings.Builder
	used, count, one := map[int]bool{}, 0, 0
	for cell := range columns * rows {
		for _, pattern := range patterns[element] {
			count++
			if cell == rows/2*columns+columns/4 {
				one = count
			}
			fmt.Fprint(&elements, count)
			for p := range strings.FieldsSeq(pattern) {
				id := 1 + 2*(cell%columns) + int(p[0]-'0') + width*(2*(cell/columns)+int(p[1]-'0'))
				used[id] = true
				fmt.Fprint(&elements, ", ", id)
			}
			elements.WriteByte('\n')
		}
	}
	byColumn := make([]string, width)
	for i := range width * (2*rows + 1) {
		if used[i+1] {
			x := at(float64(i%width)/float64(2*columns), float64(i/width)/float64(2*rows))
			fmt.Fprintf(&nodes, "%d, %.12g, %.12g, %.12g\n", i+1, x.X, x.Y, x.Z)
			byColumn[i%width] += fmt.Sprintln(i + 1)
		}
	}
	return fmt.Sprintf(`*HEADING
Hash: abc, Unit system: MM_TON_S_C
*NODE
%s*ELEMENT, TYPE=%s, ELSET=Sheet
%s*NSET, NSET=Root
%s*NSET, NSET=Quarter
%s*NSET, NSET=Tip
%s*ELSET, ELSET=One
%d
*MATERIAL, NAME=Steel
*ELASTIC
200000, 0
*DENSITY
8e-9
*SHELL SECTION, ELSET=Sheet, MATERIAL=Steel
2
`, &nodes, element, &elements, byColumn[0], byColumn[columns/2], byColumn[width-1], one)
}

// strip is a cantilever along x, 100 long and 20 wide, with EI = 8e6/3.
func strip(element string) string {
	return sheet(element, 16, 1, func(s, t float64) vec.V { return vec.V{X: 100 * s, Y: 20 * t} }) + "*BOUNDARY\nRoot, 1, 6\n"
}

// endMoment shares a moment about y among the nodes of a strip's tip. It stretches the top.
func endMoment(element string, moment float64) string {
	if element == "S3" || element == "S4" {
		return fmt.Sprintf("*CLOAD\n33, 5, %g\n99, 5, %[1]g\n", moment/2)
	}
	return fmt.Sprintf("*CLOAD\n33, 5, %.12g\n99, 5, %.12[1]g\n66, 5, %.12g\n", moment/6, moment*2/3)
}

// Package counted puts amounts into words.
package counted

import (
	"strconv"

	"github.com/lamina/lamina/fem/mesh"
)

// Of gives "1 node" or "12,345 nodes".
func Of(n int, noun string) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if n != 1 {
		noun += "s"
	}
	return digits + " " + noun
}

// Members gives a group's size, such as "24 lines".
func Members(g mesh.Group) string {
	if len(g.Nodes) > 0 {
		return Of(len(g.Nodes), "node")
	}
	return Of(len(g.Cells), [...]string{"point", "line", "face", "solid"}[g.Dimension])
}

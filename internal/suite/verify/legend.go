package verify

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// legend puts places of a model into words, and gives the model a probe at each node that it names.
type legend struct{ build.Problem }

// node returns the name of a node's probe: P and the node's number.
func (l *legend) node(node int) string {
	p := model.Probe{Name: fmt.Sprint("P", l.Mesh.NodeID(node)), Node: node}
	if !slices.Contains(l.Probes, p) {
		l.Probes = append(l.Probes, p)
	}
	return p.Name
}

// motion spells out a weighted sum of displacements, such as "-uz(P7) / 0.3024".
func (l *legend) motion(weights map[int]vec.V) string {
	const roundOff = 1e-12 // of a component, beside its vector
	var terms []string
	for _, node := range slices.Sorted(maps.Keys(weights)) {
		for i, weight := range weights[node].Array() {
			if math.Abs(weight) <= roundOff*weights[node].Norm() {
				continue
			}
			term := l.component("displacement", node, i)
			if weight < 0 {
				term = "-" + term
			}
			if unit := precise(1 / math.Abs(weight)); unit != "1" {
				term += " / " + unit
			}
			terms = append(terms, term)
		}
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

// component names one value at a node, such as "M11(P7)".
func (l *legend) component(field string, node, i int) string {
	return componentName(field, i) + "(" + l.node(node) + ")"
}

func componentName(field string, i int) string {
	plane := []string{"11", "22", "12"}
	switch {
	case field == "displacement":
		return "u" + "xyz"[i:i+1]
	case field == "rotation":
		return "r" + "xyz"[i:i+1]
	case field == "stress_resultant":
		return "N" + plane[i]
	case field == "stress_couple":
		return "M" + plane[i]
	case field == "shear_resultant":
		return fmt.Sprint("Q", i+1)
	case field == "reaction_force":
		return field + "." + "XYZ"[i:i+1]
	case field == "stress_top", field == "stress_bottom":
		return field + "." + []string{"XX", "YY", "ZZ", "XY", "YZ", "XZ"}[i]
	case strings.HasPrefix(field, "ply_"):
		return field + ".S" + plane[i]
	}
	return field
}

// precise writes a factor with more digits than any entry shows, and without its round-off.
func precise(x float64) string { return strconv.FormatFloat(x, 'g', 8, 64) }

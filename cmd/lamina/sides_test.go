package main

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
)

// withTwoSpans holds the strip along its inner line, where its nodes then have two sides.
func withTwoSpans(t *testing.T, changes ...string) {
	t.Helper()
	withStrip(t, append([]string{"4, 1, 6\n", "4, 1, 6\n2, 3, 3\n5, 3, 3\n"}, changes...)...)
}

// viewsIn returns the names of the views in some kind of section of a .msh file, in the order of Gmsh's numbers.
func viewsIn(t *testing.T, path, section string) (names []string) {
	t.Helper()
	for _, match := range regexp.MustCompile(`(?m)^\$`+section+`\n1\n"(.*)"`).FindAllStringSubmatch(contentOf(t, path), -1) {
		if !slices.Contains(names, match[1]) {
			names = append(names, match[1])
		}
	}
	return names
}

func TestAGmshResultWithSidesConvertsWhole(t *testing.T) {
	const roundOff = 1e-8 // on stresses of about 1000
	same := func(a, b float64) bool { return math.Abs(a-b) < roundOff }
	for _, step := range []string{"*STEP", "*STEP, NLGEOM"} {
		withTwoSpans(t, "*STEP", step)
		succeed(t, "solve", "strip.inp", "-o", "a.msh", "-o", "a.vtu")
		nodal, perElement := viewsIn(t, "a.msh", "NodeData"), viewsIn(t, "a.msh", "ElementNodeData")
		for _, name := range []string{"displacement", "director", "thickness", "reaction_force"} {
			if !slices.Contains(nodal, name) || slices.Contains(perElement, name) || !slices.Contains(perElement, "shear_resultant:Q1") {
				t.Errorf("%s: the nodal views are %q, and those per element %q", step, nodal, perElement)
			}
		}
		succeed(t, "convert", "a.msh", "b.vtu")
		got, want := meshIn(t, "b.vtu"), meshIn(t, "a.vtu")
		for _, f := range want.Fields {
			back := got.Field(f.Name, f.Location)
			if back == nil || !slices.EqualFunc(back.Values, f.Values, same) {
				t.Errorf("%s: %s comes back as %v, want %v", step, f.Name, back, f.Values)
			}
		}
		succeed(t, "convert", "a.msh", "b.csv")
		if table := contentOf(t, "b.csv"); !strings.Contains(table, "shear_resultant_Q1") || strings.Count(table, "\n") != 1+len(want.Points) {
			t.Errorf("%s: the table is\n%s", step, table)
		}
		for _, from := range []string{"a.msh", "a.vtu"} {
			succeed(t, "convert", from, from+".vtu", "--body")
		}
		if !slices.EqualFunc(meshIn(t, "a.msh.vtu").Field("stress", mesh.OnNodes).Values,
			meshIn(t, "a.vtu.vtu").Field("stress", mesh.OnNodes).Values, same) {
			t.Errorf("%s: the bodies differ", step)
		}
	}
}

func TestReactionViewsKeepTheirNumbersAfterModes(t *testing.T) {
	withStrip(t, "*SHELL", "*DENSITY\n1\n*SHELL", "*STEP", "*STEP\n*FREQUENCY\n2\n*END STEP\n*STEP")
	succeed(t, "solve", "strip.inp", "-o", "a.msh")
	views := viewsIn(t, "a.msh", "NodeData")
	after := views[slices.Index(views, "von_mises")+1:]
	if !slices.Equal(after[:3], []string{"reaction_force", "reaction_moment", "resultant_tensor"}) {
		t.Errorf("the views are %q", views)
	}
	if steps := strings.Count(contentOf(t, "a.msh"), "\n\"couple_tensor\"\n"); steps != 3 {
		t.Errorf("couple_tensor has %d time steps, want 3", steps)
	}
}

package fibre

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// warnOfUnused warns of the fields that seem meant as directors and are not taken. A result's are the solver's own.
func warnOfUnused(m *mesh.Mesh, given bool, warnf Warnf) {
	if IsResult(m) {
		return
	}
	warnOfLookalikes(m, warnf)
	if !given {
		warnOfNormals(m, warnf)
	}
}

// aboutDirectors matches names such as "director_x" and "ShellDirectors", but not "directory".
var aboutDirectors = regexp.MustCompile(`(?i)director([^yi]|$)`)

// warnOfLookalikes names the fields that seem meant as directors, but whose name or place does not make them so.
func warnOfLookalikes(m *mesh.Mesh, warnf Warnf) {
	var names []string
	for _, f := range m.Fields {
		if !IsDirector(f) && aboutDirectors.MatchString(f.Name) && !slices.Contains(names, strconv.Quote(f.Name)) {
			names = append(names, strconv.Quote(f.Name))
		}
	}
	if names != nil {
		warnf("directors are not taken from %s; if that is meant, make one field of three components on the nodes or cells, and call it %q",
			strings.Join(names, ", "), DirectorField)
	}
}

// warnOfNormals looks at fields called "Normals". Programs add them for shading, so they are not taken for directors,
// and deserve a warning only where they lean too far to be the surface's normals.
func warnOfNormals(m *mesh.Mesh, warnf Warnf) {
	// A true normal is this far from that of a facet at the rim of a mesh that is only just smooth.
	const faceting = 10 * math.Pi / 180
	for _, f := range candidates(m, func(f mesh.Field) bool {
		return f.Location != mesh.OnMesh && isNamed(f.Name, "normal", "normals")
	}, "normal", 3, Quiet) {
		own := normals(m)
		_, folded := ByNode(m, own, func(a, b vec.V) bool { return sine(a, b) <= math.Sin(faceting) })
		least := slices.Repeat([]float64{math.Inf(1)}, len(m.Points))
		for c := range Corners(m) {
			least[c.Node] = min(least[c.Node], sine(c.vector(f), own[c.Row]))
		}
		var leaning tally
		for c := range Corners(m) {
			if !folded[c.Node] && least[c.Node] > math.Sin(faceting) {
				leaning.add(c.Node)
			}
		}
		leaning.report(m, warnf, "at %s, %s leans from the faces' normal, but it is not used; if it holds directors, call it %q",
			describe(f), DirectorField)
	}
}

package fibre

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
)

// The names under which fields and groups are written.
const (
	DirectorField        = "director"
	InitialDirectorField = "initial_director" // of a result about a deformed state
	LeanField            = "director_lean"    // of a result in which some director leans
	ThicknessField       = "thickness"
	FictitiousGroup      = "fictitious"
)

func isNamed(name string, spellings ...string) bool {
	return slices.Contains(spellings, strings.ToLower(strings.TrimSpace(name)))
}

// IsDirector reports whether a field's name says that it holds directors.
func IsDirector(f mesh.Field) bool {
	return f.Location != mesh.OnMesh && isNamed(f.Name, DirectorField, "directors", InitialDirectorField)
}

// IsThickness reports whether a field's name says that it holds the thickness.
func IsThickness(f mesh.Field) bool {
	return f.Location != mesh.OnMesh && isNamed(f.Name, ThicknessField, "thicknesses")
}

// IsFibre reports whether a field holds directors or the thickness.
func IsFibre(f mesh.Field) bool { return IsDirector(f) || IsThickness(f) }

// describe names a field for a message.
func describe(f *mesh.Field) string {
	kind := [...]string{mesh.OnNodes: "nodal", mesh.OnCells: "cell", mesh.OnCellNodes: "cell-node", mesh.OnMesh: "whole-mesh"}[f.Location]
	return fmt.Sprintf("the %s field %q", kind, f.Name)
}

// candidates returns the last time step of each chosen field that has the right width. They come in order of
// precedence: the nodal field of the usual name, then those on the nodes of cells, on nodes and on cells.
func candidates(m *mesh.Mesh, chosen func(mesh.Field) bool, usual string, width int, warnf Warnf) (fields []*mesh.Field) {
	type key struct {
		name string
		at   mesh.Location
	}
	seen := map[key]bool{}
	for _, f := range m.Fields {
		if !chosen(f) || seen[key{f.Name, f.Location}] {
			continue
		}
		seen[key{f.Name, f.Location}] = true
		last := m.Field(f.Name, f.Location)
		if last.Width != width {
			warnf("%s is not used, since it has %d components and a %s has %d; correct or rename it", describe(last), last.Width, usual, width)
			continue
		}
		if changes(m, last) {
			warnf("%s differs between its time steps, and only the last is used; keep just the one that is meant", describe(last))
		}
		fields = append(fields, last)
	}
	rank := func(f *mesh.Field) int {
		if f.Name == usual && f.Location == mesh.OnNodes {
			return 0
		}
		return [...]int{mesh.OnCellNodes: 1, mesh.OnNodes: 2, mesh.OnCells: 3}[f.Location]
	}
	slices.SortStableFunc(fields, func(a, b *mesh.Field) int { return cmp.Compare(rank(a), rank(b)) })
	return fields
}

// changes reports whether another time step of a field has other values. NaN counts as equal to NaN.
func changes(m *mesh.Mesh, f *mesh.Field) bool {
	return slices.ContainsFunc(m.Fields, func(g mesh.Field) bool {
		return g.Name == f.Name && g.Location == f.Location && slices.Compare(g.Values, f.Values) != 0
	})
}

package conventions_test

import (
	"go/ast"
	"path"
	"slices"
	"strings"
	"testing"
)

// layer is a part of the design.
type layer string

const (
	data     layer = "the data"
	leaf     layer = "a leaf"
	solver   layer = "the solver"
	registry layer = "the registry"
	format   layer = "a format"
	top      layer = "the top package"
	suite    layer = "the suites"
	command  layer = "a command"
)

// uses has the layers that each may depend on, even by way of others. A format may use its own packages too.
var uses = map[layer][]layer{
	data:     {data, leaf},
	leaf:     {data, leaf, registry},
	solver:   {data, leaf, solver},
	registry: {data, leaf, registry},
	format:   {data, leaf, registry},
	top:      {data, leaf, solver, registry, format},
	suite:    {data, leaf, solver, registry, format, top, suite},
	command:  {data, leaf, solver, registry, format, top, suite, command},
}

func under(pkg string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(pkg+"/", folder+"/") })
}

// layerOf returns that of a package, or "" for a new folder at the top.
func layerOf(pkg string) layer {
	switch {
	case pkg == ".":
		return top
	case under(pkg, "internal/suite"), strings.HasSuffix(pkg, "test"): // such as meshtest, which is for tests alone
		return suite
	case under(pkg, "diag", "fem/mesh", "fem/model"):
		return data
	case under(pkg, "fem"):
		return solver
	case pkg == "formats", under(pkg, "formats/internal"):
		return registry
	case under(pkg, "formats", "abaqus", "gmsh", "vtk"):
		return format
	case under(pkg, "internal", "examples"):
		return leaf
	case under(pkg, "cmd"):
		return command
	}
	return ""
}

// formatOf names the format that a package belongs to.
func formatOf(pkg string) string {
	name, _, _ := strings.Cut(strings.TrimPrefix(pkg, "formats/"), "/")
	return name
}

func mayUse(pkg, other string) bool {
	from, to := layerOf(pkg), layerOf(other)
	return slices.Contains(uses[from], to) || from == format && to == format && formatOf(pkg) == formatOf(other)
}

// importGraph returns the packages of this module that each one imports, outside its tests.
func importGraph(t *testing.T) map[string][]string {
	graph := map[string][]string{}
	for _, s := range sources(t) {
		for _, spec := range s.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "github.com/lamina/lamina")
			if ours && !s.isTest() {
				graph[s.folder()] = append(graph[s.folder()], path.Join(".", imported))
			}
		}
	}
	return graph
}

func TestLayersKeepApart(t *testing.T) {
	graph := importGraph(t)
	if len(graph["gmsh"]) == 0 || len(graph["fem"]) == 0 {
		t.Fatalf("the imports were not found: %v", graph)
	}
	for pkg := range graph {
		if layerOf(pkg) == "" {
			t.Errorf("%s is in no layer; give it one in layerOf", pkg)
			continue
		}
		seen := map[string]bool{}
		var visit func(string)
		visit = func(via string) {
			for _, imported := range graph[via] {
				if seen[imported] {
					continue
				}
				seen[imported] = true
				if mayUse(pkg, imported) {
					visit(imported)
				} else {
					t.Errorf("%s (%s) depends on %s (%s), which %s imports", pkg, layerOf(pkg), imported, layerOf(imported), via)
				}
			}
		}
		visit(pkg)
	}
}

// A command may name the types of the solver and of the formats. Joining the two is for the top package, so that Go can do all that it does.
func TestCommandsSolveThroughTheTopPackage(t *testing.T) {
	joins := func(node ast.Node) bool {
		x, name := selects(node)
		return slices.Contains([]string{"fem.Solve", "fem.Check", "formats.Record"}, x+"."+name)
	}
	wantVerdicts(t, joins, map[string]bool{"var _ fem.Options": false, "fem.Solve(ctx, m)": true})
	for _, s := range sources(t) {
		if layerOf(s.folder()) != command || s.isTest() {
			continue
		}
		for _, place := range s.where(joins) {
			t.Errorf("%s: a command solves and records through lamina.Run", place)
		}
	}
}

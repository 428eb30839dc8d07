package formats_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"
)

// importGraph returns the packages of this module that each one imports, outside its tests and under any build tags.
func importGraph(t *testing.T) map[string][]string {
	graph := map[string][]string{}
	must(t, fs.WalkDir(os.DirFS(".."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if imported, ok := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "github.com/lamina/lamina/"); ok {
				graph[path.Dir(name)] = append(graph[path.Dir(name)], imported)
			}
		}
		return nil
	}))
	return graph
}

// layer names the part of the design that a package belongs to: the data, the solver, the registry,
// one format, or none.
func layer(pkg string) string {
	switch first, rest, _ := strings.Cut(pkg, "/"); {
	case pkg == "fem/mesh", strings.HasPrefix(pkg, "fem/mesh/"), pkg == "fem/model", pkg == "diag":
		return "data"
	case first == "fem":
		return "solver"
	case pkg == "formats":
		return "registry"
	case first == "formats" && !strings.HasPrefix(rest, "internal"):
		name, _, _ := strings.Cut(rest, "/")
		return "format " + name
	case first == "gmsh", first == "abaqus", first == "vtk":
		return "format " + first
	}
	return ""
}

// Every layer may use the data, and a format may use the registry. Nothing else crosses layers, even through a helper.
func TestImportRules(t *testing.T) {
	graph := importGraph(t)
	if len(graph["gmsh"]) == 0 || len(graph["fem"]) == 0 {
		t.Fatalf("the sources were not found: %v", graph)
	}
	for pkg := range graph {
		from, seen := layer(pkg), map[string]bool{}
		var visit func(string)
		visit = func(via string) {
			for _, imported := range graph[via] {
				if seen[imported] {
					continue
				}
				seen[imported] = true
				to := layer(imported)
				if allowed := to == "" || to == from || to == "data" || to == "registry" && strings.HasPrefix(from, "format"); !allowed {
					t.Errorf("%s (%s) depends on %s (%s), which %s imports", pkg, from, imported, to, via)
				}
				visit(imported)
			}
		}
		if from != "" {
			visit(pkg)
		}
	}
}

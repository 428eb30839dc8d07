package conventions_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strings"
	"sync"
	"testing"
)

// source is a Go file, under any build tags.
type source struct {
	*ast.File
	name      string // from the top of the module
	positions *token.FileSet
}

func (s source) folder() string { return path.Dir(s.name) }

func (s source) isTest() bool { return strings.HasSuffix(s.name, "_test.go") }

func parse(name string, text []byte) (source, error) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, name, text, parser.SkipObjectResolution)
	return source{file, name, positions}, err
}

var parseModule = sync.OnceValues(func() (all []source, err error) {
	module := os.DirFS("../../..")
	err = fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if err != nil || path.Ext(name) != ".go" {
			return err
		}
		text, err := fs.ReadFile(module, name)
		if err != nil {
			return err
		}
		s, err := parse(name, text)
		all = append(all, s)
		return err
	})
	return all, err
})

func sources(t *testing.T) []source {
	all, err := parseModule()
	if err != nil || len(all) == 0 {
		t.Fatalf("the sources were not found: %v", err)
	}
	return all
}

// where returns the places in a file that break a rule.
func (s source) where(breaks func(ast.Node) bool) (places []string) {
	for node := range ast.Preorder(s.File) {
		if breaks(node) {
			places = append(places, fmt.Sprintf("%s:%d", s.name, s.positions.Position(node.Pos()).Line))
		}
	}
	return places
}

// wantVerdicts tries a rule on statements, each with whether it breaks the rule.
func wantVerdicts(t *testing.T, breaks func(ast.Node) bool, statements map[string]bool) {
	t.Helper()
	for statement, want := range statements {
		s, err := parse("a.go", []byte("package a; func f() { "+statement+" }"))
		if err != nil {
			t.Fatal(err)
		}
		if got := s.where(breaks) != nil; got != want {
			t.Errorf("%s: breaks the rule is %v, want %v", statement, got, want)
		}
	}
}

// selects returns x and name of an expression x.name. The x is "" unless it is a plain name.
func selects(node ast.Node) (x, name string) {
	selector, ok := node.(*ast.SelectorExpr)
	if !ok {
		return "", ""
	}
	if plain, ok := selector.X.(*ast.Ident); ok {
		x = plain.Name
	}
	return x, selector.Sel.Name
}

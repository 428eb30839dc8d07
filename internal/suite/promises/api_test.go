package promises_test

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var add = flag.Bool("add", false, "add the exported names that are not yet listed to testdata/api/next.txt")

const (
	module = "github.com/lamina/lamina"
	root   = "../../.."
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAPIOnlyGrows(t *testing.T) {
	var exported []string
	for _, pkg := range publicPackages(t) {
		exported = append(exported, describe(pkg)...)
	}
	lists, _ := filepath.Glob(root + "/testdata/api/*.txt")
	var listed []string
	for _, list := range lists {
		for _, line := range readLines(t, list) {
			listed = append(listed, line)
			if !slices.Contains(exported, line) {
				t.Errorf("%s promises what is gone or has changed: %s", filepath.Base(list), line)
			}
		}
	}
	fresh := slices.DeleteFunc(exported, func(line string) bool { return slices.Contains(listed, line) })
	switch {
	case len(fresh) == 0:
	case *add:
		next := root + "/testdata/api/next.txt"
		if slices.Contains(lists, next) {
			fresh = append(fresh, readLines(t, next)...)
		}
		slices.Sort(fresh)
		must(t, os.WriteFile(next, []byte(strings.Join(fresh, "\n")+"\n"), 0o644))
	default:
		t.Errorf("these are exported but not listed; if they are meant for good, run go test ./internal/suite/promises -run API -add\n%s",
			strings.Join(fresh, "\n"))
	}
}

func readLines(t *testing.T, path string) []string {
	text, err := os.ReadFile(path)
	must(t, err)
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
}

// publicPackages returns the types of the packages that another module can import.
func publicPackages(t *testing.T) (packages []*types.Package) {
	// Walking the folders here, and not in the go command, tells the cache of test results what this test depends on.
	var folders []string
	must(t, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case name == "cmd", path.Base(name) == "internal", path.Base(name) == "testdata", entry.IsDir() && name != "." && name[0] == '.':
			return fs.SkipDir
		case strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go"):
			folders = append(folders, path.Join(module, path.Dir(name)))
		}
		return nil
	}))
	slices.Sort(folders)
	folders = slices.Compact(folders)

	list := exec.CommandContext(t.Context(), "go", append([]string{"list", "-export", "-f", "{{.Export}}"}, folders...)...)
	list.Stderr = os.Stderr
	out, err := list.Output()
	must(t, err)
	compiled := strings.Split(string(out), "\n")
	from := importer.ForCompiler(token.NewFileSet(), "gc", func(pkg string) (io.ReadCloser, error) {
		return os.Open(compiled[slices.Index(folders, pkg)])
	})
	for _, folder := range folders {
		pkg, err := from.Import(folder)
		must(t, err)
		packages = append(packages, pkg)
	}
	return packages
}

// describe returns a line for each thing that a package's user can rely on.
func describe(pkg *types.Package) (lines []string) {
	d := describer{pkg}
	lines = []string{"package " + pkg.Name()}
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			lines = append(lines, fmt.Sprintf("const %s %s = %s", name, d.text(object.Type()), object.Val().ExactString()))
		case *types.Var:
			lines = append(lines, fmt.Sprintf("var %s %s", name, d.text(object.Type())))
		case *types.Func:
			lines = append(lines, "func "+name+d.signature(object.Signature()))
		case *types.TypeName:
			lines = append(lines, d.declaration(name, object.Type())...)
		}
	}
	for i := range lines {
		lines[i] = strings.TrimPrefix(pkg.Path(), path.Dir(module)+"/") + ": " + lines[i]
	}
	return lines
}

// describer words types as they are seen from a package.
type describer struct{ pkg *types.Package }

// declaration returns the lines of a type, its fields and its methods.
func (d describer) declaration(name string, t types.Type) (lines []string) {
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		lines = append(lines, "type "+name+" struct")
		if types.Comparable(t) {
			lines = append(lines, "type "+name+" is comparable")
		}
		for i := range underlying.NumFields() {
			field := underlying.Field(i)
			line := strings.TrimSpace(fmt.Sprintf("field %s.%s %s %s", name, field.Name(), d.text(field.Type()), underlying.Tag(i)))
			if field.Embedded() {
				line += ", embedded"
			}
			if field.Exported() {
				lines = append(lines, line)
			}
		}
	case *types.Interface: // on one line, since one more method breaks whoever implements it
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name()+d.signature(method.Signature()))
		}
		return []string{"type " + name + " interface { " + strings.Join(methods, "; ") + " }"}
	default:
		lines = append(lines, "type "+name+" "+d.text(underlying))
	}
	onValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method := selection.Obj().(*types.Func)
		receiver := name
		if onValue.Lookup(method.Pkg(), method.Name()) == nil {
			receiver = "*" + name
		}
		if method.Exported() {
			lines = append(lines, fmt.Sprintf("method (%s) %s%s", receiver, method.Name(), d.signature(method.Signature())))
		}
	}
	return lines
}

func (d describer) signature(s *types.Signature) string { return strings.TrimPrefix(d.text(s), "func") }

func (d describer) text(t types.Type) string {
	return types.TypeString(unnamed(t), func(other *types.Package) string {
		if other == d.pkg {
			return ""
		}
		return other.Name()
	})
}

// unnamed takes the names of the parameters out of a function's type, since no caller depends on them.
func unnamed(t types.Type) types.Type {
	s, ok := t.(*types.Signature)
	if !ok {
		return t
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var bare []*types.Var
		for v := range tuple.Variables() {
			bare = append(bare, types.NewParam(token.NoPos, nil, "", unnamed(v.Type())))
		}
		return types.NewTuple(bare...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(s.Params()), strip(s.Results()), s.Variadic())
}

package starter

import (
	"bytes"
	_ "embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"text/template"
	"unicode"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/counted"
	"github.com/lamina/lamina/internal/fibre"
)

//go:embed case.toml.tmpl
var caseTemplate string

// Case returns a case for the mesh in a file. Its supports and loads are comments that name the mesh's own groups.
func Case(meshPath, casePath string, warn func(diag.Error)) (File, error) {
	m, err := formats.ReadFile(meshPath, formats.Options{Warn: warn})
	if err != nil {
		return File{}, err
	}
	at := diag.Position{File: meshPath}
	switch {
	case strings.EqualFold(filepath.Ext(meshPath), ".toml"):
		return File{}, diag.Errorf(at, "this is a case already; name a mesh")
	case !slices.ContainsFunc(m.Mesh.Cells, func(c mesh.Cell) bool { return c.Shape.Dimension() == 2 }):
		return File{}, diag.Errorf(at, "the mesh has no faces; mesh the surfaces (gmsh -2) and put them in a Physical Surface")
	}
	directors := fibre.Directors(m, func(format string, args ...any) { warn(diag.Errorf(at, format, args...)) })
	text, err := caseText(m.Mesh, directors != nil, pathFrom(filepath.Dir(casePath), meshPath))
	return File{casePath, text}, err
}

// pathFrom returns a path as seen from a folder, with forward slashes.
func pathFrom(folder, path string) string {
	folder, _ = filepath.Abs(folder) // on failure Rel fails too
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if relative, err := filepath.Rel(folder, path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// caseText fills in the template.
func caseText(m *mesh.Mesh, directors bool, meshPath string) ([]byte, error) {
	data := struct {
		Mesh           string
		Groups         []string
		Of             [4][]string // the groups' names by dimension
		NodalThickness bool
		Directors      bool
	}{Mesh: quoted(meshPath), NodalThickness: hasThickness(m), Directors: directors}
	for _, g := range m.Groups {
		data.Groups = append(data.Groups, fmt.Sprintf("%-24s %s", quoted(g.Name), counted.Members(g)))
		if len(g.Cells)+len(g.Nodes) > 0 && !fibre.IsFictitious(g) {
			data.Of[g.Dimension] = append(data.Of[g.Dimension], quoted(g.Name))
		}
	}
	last := func(names []string) string { return names[len(names)-1] }
	var text bytes.Buffer
	err := template.Must(template.New("case").Funcs(template.FuncMap{"last": last}).Parse(caseTemplate)).Execute(&text, data)
	return text.Bytes(), err
}

// hasThickness reports whether a mesh gives a thickness at every node of every face.
func hasThickness(m *mesh.Mesh) bool {
	table := fibre.Thickness(m, fibre.Quiet)
	for c := range fibre.Corners(m) {
		if table == nil || !(table[c.Row] > 0) {
			return false
		}
	}
	return true
}

// quoted returns a TOML string that stays on one line, so that it may stand in a comment too.
// Go's own quoting has escapes that TOML lacks.
func quoted(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}

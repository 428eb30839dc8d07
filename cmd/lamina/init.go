package main

import (
	"bytes"
	"context"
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
	"github.com/lamina/lamina/internal/fibre"
)

//go:embed init.toml.tmpl
var caseTemplate string

func initCommand() command {
	return command{
		name:      "init",
		arguments: "MESH [CASE]",
		summary:   "start a case for a mesh, with its groups listed",
		details:   "CASE is by default beside the mesh, with the extension .toml. It is never replaced.",
		example:   "lamina init roof.msh wind.toml",
		setup:     withoutFlags(runInit),
	}
}

func runInit(_ context.Context, c *console, args []string) error {
	meshPath, casePath := args[0], append(args, stem(args[0])+".toml")[1]
	if !strings.EqualFold(filepath.Ext(casePath), ".toml") {
		return usagef("a case's name ends in .toml, which %s does not", casePath)
	}
	m, err := formats.ReadFile(meshPath, formats.Options{Warn: c.warn})
	if err != nil {
		return err
	}
	at := diag.Position{File: meshPath}
	switch {
	case strings.EqualFold(filepath.Ext(meshPath), ".toml"):
		return diag.Errorf(at, "this is a case already; name a mesh")
	case !slices.ContainsFunc(m.Mesh.Cells, func(c mesh.Cell) bool { return c.Shape.Dimension() == 2 }):
		return diag.Errorf(at, "the mesh has no faces; mesh the surfaces (gmsh -2) and put them in a Physical Surface")
	}
	directors := fibre.Directors(m, func(format string, args ...any) { c.warn(diag.Errorf(at, format, args...)) })
	text, err := startCase(m.Mesh, directors != nil, pathFrom(filepath.Dir(casePath), meshPath))
	if err != nil {
		return err
	}
	return c.create([]newFile{{casePath, text}}, "edit it, then solve it with: lamina solve "+casePath)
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

// startCase returns a case whose supports and loads are comments that name the mesh's own groups.
func startCase(m *mesh.Mesh, directors bool, meshPath string) ([]byte, error) {
	data := struct {
		Mesh           string
		Groups         []string
		Of             [4][]string // the groups' names by dimension
		NodalThickness bool
		Directors      bool
	}{Mesh: quoted(meshPath), NodalThickness: hasThickness(m), Directors: directors}
	for _, g := range m.Groups {
		data.Groups = append(data.Groups, fmt.Sprintf("%-24s %s", quoted(g.Name), groupSize(g)))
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

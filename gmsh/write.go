package gmsh

import (
	"cmp"
	"math"
	"strings"
	"unicode"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/tally"
)

// largestInt is the largest tag of version 2, and of a view's rows in any version.
const largestInt = math.MaxInt32

// writer writes a mesh, then any number of fields, then the extras.
type writer struct {
	encoder
	*layout
	file     diag.Position
	warnings tally.Warnings
	version  string
	rows     []row // the elements, in the file's order
	extras   extras
	plans    map[planKey]*plan
	taken    map[string]bool // names of views

	// By the name of a nodal field: whether the kind of its views is chosen, and whether they are given per element.
	settled, perElement map[string]bool
}

// row is an element in the file: a cell or, in version 2, its copy for a further group.
type row struct{ cell, tag, physical int }

// Write writes a model's mesh as an MSH file. The setting "msh-version" is 4.1 or 2.2, and "encoding"
// is ascii or binary; the first of each is the default.
func Write(out *formats.Output, m *model.Model) error {
	w, err := newWriter(out, m.Title)
	if err != nil {
		return err
	}
	defer w.warnings.Give(out.Warn)
	largest := largestInt
	if w.version == "4.1" && len(m.Mesh.Fields) == 0 {
		largest = math.MaxInt
	}
	if err := w.arrange(m.Mesh, largest); err != nil {
		return err
	}
	w.writeMesh()
	w.chooseKinds(m.Mesh.Fields, func(string) bool { return false })
	for _, f := range m.Mesh.Fields {
		w.writeField(f)
	}
	w.writeExtras()
	return w.flush()
}

func newWriter(out *formats.Output, title string) (*writer, error) {
	version, err := out.Choice(versionSetting.Name, versionSetting.Choices...)
	if err != nil {
		return nil, err
	}
	encoding, err := out.Choice(encodingSetting.Name, encodingSetting.Choices...)
	return &writer{
		encoder: encoder{out: out, binary: encoding == "binary"},
		file:    diag.Position{File: out.Path},
		version: version, extras: extras{Title: title},
		plans: map[planKey]*plan{}, taken: map[string]bool{},
		settled: map[string]bool{}, perElement: map[string]bool{},
	}, err
}

func (w *writer) warnf(format string, args ...any) { w.warnings.Addf(w.file, format, args...) }

// arrange lays a mesh out, and puts its elements in order.
func (w *writer) arrange(m *mesh.Mesh, largest int) (err error) {
	w.layout, err = layOut(m, largest, w.warnf)
	if err != nil {
		return err
	}
	w.extras.NodeSetPoints = len(w.cells) - len(m.Cells)
	w.rows = make([]row, 0, len(w.cells))
	if w.version == "4.1" {
		w.orderRows4()
	} else {
		w.orderRows2()
	}
	return nil
}

func (w *writer) writeMesh() {
	if w.binary {
		w.printf("$MeshFormat\n%s 1 8\n", w.version)
		w.ints(1)
	} else {
		w.printf("$MeshFormat\n%s 0 8\n", w.version)
	}
	w.endSection("MeshFormat")
	w.writeNames()
	if w.version == "4.1" {
		w.writeNodes4(w.writeEntities())
		w.writeElements4()
	} else {
		w.writeNodes2()
		w.writeElements2()
	}
}

func (w *writer) writeNames() {
	if len(w.groups) == 0 {
		return
	}
	w.printf("$PhysicalNames\n%d\n", len(w.groups))
	for _, g := range w.groups {
		name := w.fitName(g.Name)
		if name != g.Name {
			w.extras.Groups = append(w.extras.Groups, groupName{key{g.Dimension, g.Tag}, g.Name})
		}
		w.printf("%d %d \"%s\"\n", g.Dimension, g.Tag, name)
	}
	w.printf("$EndPhysicalNames\n")
}

// fitName returns the name that is written for one, and warns if they differ.
func (w *writer) fitName(name string) string {
	fit := fitted(name)
	if fit != name {
		w.warnf("Gmsh cannot read the name %q, and will show %q", name, fit)
	}
	return fit
}

// fitted returns the nearest name that Gmsh and meshio can read: short, on one line, and with nothing that ends its quotes.
func fitted(name string) string {
	const longest = 120 // Gmsh cuts at 128 bytes, and a view's name may get a number added
	fit := strings.Map(func(r rune) rune {
		switch {
		case r == '"':
			return '\''
		case r == '\\':
			return '/'
		case unicode.IsControl(r):
			return ' '
		}
		return r
	}, name)
	return cmp.Or(strings.ToValidUTF8(fit[:min(len(fit), longest)], ""), "unnamed")
}

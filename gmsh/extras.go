package gmsh

import (
	"bytes"
	"encoding/json"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/scan"
)

// extrasSection holds, as JSON, what MSH has no place for. Other programs skip it, or copy it unread into
// a file whose mesh and views they have changed. It is then stale, and is passed over.
const extrasSection = "Lamina"

type extras struct {
	Title         string      `json:",omitempty"`
	NodeSetPoints int         `json:",omitempty"` // so many cells at the end only stand for the nodes of node sets
	Groups        []groupName `json:",omitempty"` // those whose name had to be changed
	Fields        []*plan     `json:",omitempty"` // those that are more than their view says
	MeshFields    []meshField `json:",omitempty"`
	Checksum      uint32      `json:",omitempty"` // CRC-32 of the file before the section; the first releases wrote none
}

type groupName struct {
	key
	Name string
}

// meshField is a field OnMesh. Its numbers are text, as JSON has no NaN.
type meshField struct {
	plan
	Step         int
	Time, Values string
}

func (x *extras) addMeshField(f mesh.Field) {
	text := func(values ...float64) string {
		words := make([]string, len(values))
		for i, v := range values {
			words[i] = strconv.FormatFloat(v, 'g', -1, 64)
		}
		return strings.Join(words, " ")
	}
	x.MeshFields = append(x.MeshFields, meshField{plan{f.Name, f.Width, f.Components, f.Integer, nil}, f.Step, text(f.Time), text(f.Values...)})
}

func (w *writer) writeExtras() {
	if text, _ := json.Marshal(w.extras); string(text) == "{}" { // strings and integers cannot fail
		return
	}
	_ = w.flush() // the next flush reports a failure
	w.extras.Checksum = w.checksum
	text, _ := json.Marshal(w.extras)
	// Gmsh skips the section in pieces, and would stop at one that began with a dollar sign.
	w.printf("$%s\n%s\n$End%[1]s\n", extrasSection, bytes.ReplaceAll(text, []byte("$"), []byte(`\u0024`)))
}

// readExtras keeps the section, unless it was not written for what comes before it or is not one line of JSON.
func (r *reader) readExtras(before []byte, at diag.Position) {
	var x extras
	line, _, _ := bytes.Cut(bytes.TrimSpace(r.Rest()), []byte("\n"))
	if json.Unmarshal(line, &x) == nil && (x.Checksum == 0 || x.Checksum == crc32.ChecksumIEEE(before)) {
		r.extras = x
	}
	r.skip(extrasSection, at)
}

// applyExtras uses all of the section or, if any part does not fit the file, none of it.
func (r *reader) applyExtras() {
	fields, fieldsFit := r.restoredFields()
	meshFields, meshFieldsFit := r.extras.meshFields()
	if !fieldsFit || !meshFieldsFit || !r.nodeSetsFit() || !r.namesFit() {
		r.extras = extras{}
		return
	}
	r.mesh.Fields = fields
	r.restoreNodeSets()
	r.restoreNames()
	r.mesh.Fields = append(r.mesh.Fields, meshFields...)
}

func (r *reader) namesFit() bool {
	return !slices.ContainsFunc(r.extras.Groups, func(g groupName) bool { return r.names[g.key] != fitted(g.Name) })
}

func (r *reader) restoreNames() {
	names := map[key]string{}
	for _, g := range r.extras.Groups {
		names[g.key] = g.Name
	}
	for i, g := range r.mesh.Groups {
		if name, changed := names[key{g.Dimension, g.Tag}]; changed {
			r.mesh.Groups[i].Name = name
		}
	}
}

func (r *reader) nodeSetsFit() bool {
	cells := r.mesh.Cells
	n := len(cells) - r.extras.NodeSetPoints
	return n >= 0 && n <= len(cells) && !slices.ContainsFunc(cells[n:], func(c mesh.Cell) bool { return c.Shape != mesh.Point })
}

// restoreNodeSets drops the point elements that were added for node sets.
func (r *reader) restoreNodeSets() {
	m := &r.mesh
	n := len(m.Cells) - r.extras.NodeSetPoints
	for i := range m.Groups {
		if g := &m.Groups[i]; len(g.Cells) > 0 && slices.Max(g.Cells) >= n {
			g.Nodes, g.Cells = m.NodesOf(*g), nil
			slices.Sort(g.Nodes)
		}
	}
	m.Cells, r.origins = m.Cells[:n], r.origins[:n]
	for i := range m.Fields {
		if f := &m.Fields[i]; f.Location != mesh.OnNodes {
			f.Values = f.Values[:len(f.Values)-f.Width*r.extras.NodeSetPoints]
		}
	}
}

// restoredFields puts each field together again from its views, where the first of them was.
func (r *reader) restoredFields() (fields []mesh.Field, fit bool) {
	type viewStep struct {
		name string
		step int
	}
	views, plans := map[viewStep]*mesh.Field{}, map[string]*plan{}
	shown := map[string]bool{}
	for i, f := range r.mesh.Fields {
		shown[f.Name] = true
		views[viewStep{f.Name, f.Step}] = &r.mesh.Fields[i]
	}
	for _, p := range r.extras.Fields {
		if p == nil || !p.valid() || !shown[p.Views[0]] && len(r.mesh.Cells) > 0 {
			return nil, false
		}
		for _, name := range p.Views {
			plans[name] = p
		}
	}
	for _, f := range r.mesh.Fields {
		switch p := plans[f.Name]; {
		case p == nil:
		case f.Name != p.Views[0]:
			continue
		case !r.assemble(&f, p, func(name string) *mesh.Field { return views[viewStep{name, f.Step}] }):
			return nil, false
		}
		fields = append(fields, f)
	}
	return fields, true
}

func (p *plan) valid() bool {
	whole := len(p.Views) == 1 && isWhole(mesh.Field{Width: p.Width})
	return (whole || p.Width > 1 && len(p.Views) == p.Width) && (len(p.Components) == 0 || len(p.Components) == p.Width)
}

// assemble turns a field's first view into the field.
func (r *reader) assemble(f *mesh.Field, p *plan, view func(name string) *mesh.Field) bool {
	rows := len(f.Values) / f.Width
	if !r.spend(rows*p.Width, diag.Position{File: r.path}) {
		return false
	}
	f.Name = p.Name
	f.Width = p.Width
	f.Components = p.Components
	f.Integer = p.Integer
	f.Values = make([]float64, rows*p.Width)
	for i, name := range p.Views {
		v, columns := view(name), p.columns(i)
		if v == nil || v.Location != f.Location || v.Width != len(columns) {
			return false
		}
		for row := range rows {
			for j, c := range columns {
				f.Row(row)[c] = v.Row(row)[j]
			}
		}
	}
	return true
}

func (x *extras) meshFields() (fields []mesh.Field, fit bool) {
	for _, f := range x.MeshFields {
		var numbers []float64
		for word := range strings.FieldsSeq(f.Time + " " + f.Values) {
			v, ok := scan.Float([]byte(word))
			if !ok {
				return nil, false
			}
			numbers = append(numbers, v)
		}
		if len(numbers) == 0 || f.Width < 1 || (len(numbers)-1)%f.Width != 0 || len(f.Components) != 0 && len(f.Components) != f.Width {
			return nil, false
		}
		fields = append(fields, mesh.Field{
			Name: f.Name, Location: mesh.OnMesh, Width: f.Width, Components: f.Components, Integer: f.Integer,
			Step: f.Step, Time: numbers[0], Values: numbers[1:],
		})
	}
	return fields, true
}

package vtk

import (
	"bytes"
	"errors"
	"net/url"
	"regexp"
	"strings"
	"sync"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/scan"
)

func isLegacy(head []byte) bool {
	const magic = "# vtk datafile"
	head = bytes.TrimSpace(head)
	return strings.EqualFold(string(head[:min(len(head), len(magic))]), magic)
}

// legacyHeader finds the encoding and the kind of data set, after the title.
var legacyHeader = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)[\r\n]\s*(ascii|binary)\s+dataset\s+(\w+)`)
})

// legacyReader reads sections in the order of the file. After its first error it does nothing.
type legacyReader struct {
	data   []byte
	at     int
	binary bool
	err    error
	budget *budget
	warnf  warnFunc

	piece
	lists    map[string]*piece // of cells, by keyword
	location mesh.Location     // of the arrays that follow
	rows     int
}

// polyKinds are the lists of a POLYDATA file, in the order that its cell data follows.
var polyKinds = []struct {
	keyword string
	code    float64
}{{"VERTICES", polyVertex}, {"LINES", polyLine}, {"POLYGONS", polygon}, {"TRIANGLE_STRIPS", triangleStrip}}

func readLegacy(in *formats.Input, b *budget, warnf warnFunc) (*mesh.Mesh, error) {
	r := &legacyReader{budget: b, warnf: warnf, lists: map[string]*piece{}, location: mesh.OnMesh}
	r.data, r.err = in.Bytes()
	if r.err != nil {
		return nil, r.err
	}
	header := func() [][]byte { return legacyHeader().FindSubmatch(r.data[:min(len(r.data), 4096)]) }
	if h := header(); h != nil && bytes.EqualFold(h[1], []byte("binary")) {
		r.binary = true
	} else {
		r.data, _ = in.Text()
	}
	h := header()
	if h == nil {
		return nil, errors.New("the header lacks the lines ASCII or BINARY, and DATASET; this is not a legacy VTK file, or it is cut short")
	}
	r.at = bytes.Index(r.data, h[0]) + len(h[0])
	r.err = b.admit(in.Path, len(r.data))
	if kind := strings.ToUpper(string(h[2])); kind != "UNSTRUCTURED_GRID" && kind != "POLYDATA" {
		r.failf("a %s is not read, only UNSTRUCTURED_GRID and POLYDATA; in ParaView, apply Append Datasets and save again", kind)
	}
	for keyword := r.keyword(); keyword != ""; keyword = r.keyword() {
		r.section(keyword)
	}
	r.gatherCells()
	if r.err != nil {
		return nil, diag.Errorf(diag.Position{File: in.Path, Line: 1 + bytes.Count(r.data[:r.at], []byte("\n"))}, "%v", r.err)
	}
	m, err := r.mesh(b, warnf)
	if err != nil {
		return nil, err
	}
	rightWedges(m, r.data[:bytes.Index(r.data, h[0])+len(h[0])])
	return m, nil
}

func (r *legacyReader) section(keyword string) {
	switch keyword {
	case "POINTS":
		r.points = r.array(r.count(), 3)
	case "CELLS", "VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS":
		r.lists[keyword] = r.cells()
	case "CELL_TYPES":
		r.types = r.values(i32, r.count(), 1)
	case "POINT_DATA":
		r.location, r.rows = mesh.OnNodes, r.count()
	case "CELL_DATA":
		r.location, r.rows = mesh.OnCells, r.count()
	case "FIELD":
		r.word()
		for n := r.count(); n > 0 && r.err == nil; n-- {
			if name := r.word(); name != "NULL_ARRAY" {
				width := r.count()
				r.field(name, r.count(), width)
			}
		}
	case "SCALARS":
		name, n, width := r.word(), r.number(), 1
		if word := r.line(); word != "" {
			width, _ = scan.Int([]byte(word))
		}
		if r.accept("LOOKUP_TABLE") {
			r.word()
		}
		r.add(name, n, r.values(n, r.rows, width), width)
	case "VECTORS", "NORMALS":
		r.field(r.word(), r.rows, 3)
	case "TENSORS":
		r.field(r.word(), r.rows, 9)
	case "TENSORS6":
		r.field(r.word(), r.rows, 6)
	case "GLOBAL_IDS", "PEDIGREE_IDS", "EDGE_FLAGS":
		r.field(r.word(), r.rows, 1)
	case "TEXTURE_COORDINATES":
		r.field(r.word(), r.rows, r.count())
	case "COLOR_SCALARS":
		name, width := r.word(), r.count()
		r.add(name, f64, r.colours(r.rows, width), width)
	case "LOOKUP_TABLE":
		r.word()
		r.colours(r.count(), 4)
	default:
		r.failf("%.40q is not a keyword of a legacy VTK file; check it, and the count of the section before", keyword)
	}
}

// cells reads a list of cells: offsets and connectivity from version 5 on, else each cell's size and nodes.
func (r *legacyReader) cells() *piece {
	count := r.count()
	size := r.count()
	p := &piece{}
	if r.accept("OFFSETS") {
		p.offsets = r.array(count, 1)
		if !r.accept("CONNECTIVITY") {
			r.failf("CONNECTIVITY must follow OFFSETS; the file is cut short or a count is wrong")
		}
		p.connectivity = r.array(size, 1)
		p.offsets = p.offsets[min(1, len(p.offsets)):]
		return p
	}
	list := r.values(i32, size, 1)
	p.connectivity = list[:0]
	for len(list) > 0 && list[0] >= 0 && list[0] < float64(len(list)) {
		end := 1 + int(list[0])
		p.connectivity = append(p.connectivity, list[1:end]...)
		p.offsets = append(p.offsets, float64(len(p.connectivity)))
		list = list[end:]
	}
	if len(list) > 0 || len(p.offsets) != count {
		r.failf("the %d numbers of this list do not make %d cells; check both counts", size, count)
	}
	return p
}

// gatherCells makes one list of the cells, and checks the fields against it.
func (r *legacyReader) gatherCells() {
	if list := r.lists["CELLS"]; list != nil {
		r.connectivity, r.offsets = list.connectivity, list.offsets
	}
	for _, kind := range polyKinds {
		if list := r.lists[kind.keyword]; list != nil {
			for _, end := range list.offsets {
				r.offsets = append(r.offsets, end+float64(len(r.connectivity)))
				r.types = append(r.types, kind.code)
			}
			r.connectivity = append(r.connectivity, list.connectivity...)
		}
	}
	if r.points == nil {
		r.failf("there is no POINTS section; the file may be cut short")
	}
	if len(r.lists) == 0 {
		r.warnf("the file has points but no cells; it may be cut short")
	}
	rows := []int{mesh.OnNodes: len(r.points) / 3, mesh.OnCells: len(r.offsets)}
	for _, f := range r.fields {
		if f.Location != mesh.OnMesh && len(f.Values) != rows[f.Location]*f.Width {
			r.failf("the array %q has %d rows where %d are due; check the counts", f.Name, len(f.Values)/f.Width, rows[f.Location])
		}
	}
}

// field reads an array from its type on.
func (r *legacyReader) field(name string, rows, width int) {
	if r.accept("string") || r.accept("utf8_string") {
		r.warnf("the array %q is left out: it holds text", unescape(name))
		r.skipStrings(rows * width)
		r.metadata(&mesh.Field{Width: width})
		return
	}
	n := r.number()
	r.add(name, n, r.values(n, rows, width), width)
}

func (r *legacyReader) add(name string, n number, values []float64, width int) {
	f := mesh.Field{Name: unescape(name), Location: r.location, Width: width, Integer: n.integer(), Values: values}
	r.metadata(&f)
	if r.err == nil {
		r.fields = append(r.fields, f)
	}
}

// array reads an array of the geometry from its type on.
func (r *legacyReader) array(rows, width int) []float64 {
	values := r.values(r.number(), rows, width)
	r.metadata(&mesh.Field{Width: width})
	return values
}

// metadata reads the block that may follow an array, for the labels of its components.
func (r *legacyReader) metadata(f *mesh.Field) {
	if !r.accept("METADATA") {
		return
	}
	for line := r.nextLine(); line != ""; line = r.nextLine() {
		for i := 0; strings.EqualFold(line, "COMPONENT_NAMES") && i < f.Width && r.err == nil; i++ {
			r.err = label(f, i, unescape(r.nextLine()), r.budget)
		}
	}
}

// colours are bytes in a binary file, and fractions in text.
func (r *legacyReader) colours(rows, width int) []float64 {
	if !r.binary {
		return r.values(f64, rows, width)
	}
	values := r.values(u8, rows, width)
	for i := range values {
		values[i] /= 255
	}
	return values
}

func unescape(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToValidUTF8(name, "\uFFFD")
}

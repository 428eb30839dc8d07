package vtk

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/limit"
)

// maxWidth is the most components of an array.
const maxWidth = 1 << 16

// vtuReader reads the arrays of one file.
type vtuReader struct {
	unpacker
	appended []byte
	offsets  []int // of the appended arrays, in order, if they are in base64
	warnf    warnFunc
}

// readVTU reads a file's pieces as one mesh, whose ids, groups and time are still among its fields.
func readVTU(in *formats.Input, b *budget, warnf warnFunc) (*mesh.Mesh, error) {
	markup, appended, err := splitVTU(in)
	if err != nil {
		return nil, err
	}
	if err := b.admit(in.Path, len(markup)+len(appended)); err != nil {
		return nil, diag.Errorf(diag.Position{File: in.Path}, "%v", err)
	}
	root, err := parseXML(in.Path, markup, b)
	if err != nil {
		return nil, err
	}
	r, err := newVTUReader(root, appended, b, warnf)
	if err != nil {
		return nil, err
	}
	grid, err := root.need("UnstructuredGrid")
	if err != nil {
		return nil, err
	}
	if _, err := grid.need("Piece"); err != nil {
		return nil, err
	}
	var parts []*mesh.Mesh
	for _, e := range grid.all("Piece") {
		p, err := r.piece(e)
		if err != nil {
			return nil, err
		}
		part, err := p.mesh(b, warnf)
		if err != nil {
			return nil, e.errorf("%v", err)
		}
		parts = append(parts, part)
	}
	m, err := join(parts, b)
	if err != nil {
		return nil, grid.errorf("%v", err)
	}
	head, _, _ := bytes.Cut(markup, []byte("<UnstructuredGrid"))
	rightWedges(m, head)
	m.Fields, err = r.appendFields(m.Fields, grid.all("FieldData"), mesh.OnMesh, -1)
	return m, err
}

// splitVTU returns a file's XML as clean text, and what follows the underscore in AppendedData, which may not be text.
func splitVTU(in *formats.Input) (markup, appended []byte, err error) {
	content, err := in.Bytes()
	if err != nil {
		return nil, nil, err
	}
	const tag = "<AppendedData"
	start := bytes.Index(content, []byte(tag))
	if start < 0 {
		content, _ = in.Text()
		start = bytes.Index(content, []byte(tag))
		if start < 0 {
			return content, nil, nil
		}
	}
	opening, appended, _ := bytes.Cut(content[start:], []byte("_"))
	markup, err = (&formats.Input{Reader: bytes.NewReader(content[:start+len(opening)])}).Text()
	return markup, appended, err
}

func newVTUReader(root *element, appended []byte, b *budget, warnf warnFunc) (*vtuReader, error) {
	if kind := root.attribute("type"); kind != "UnstructuredGrid" {
		return nil, root.errorf("this VTK file holds a %.40q, not an unstructured grid; in ParaView, apply Append Datasets and save as .vtu", kind)
	}
	r := &vtuReader{appended: appended, warnf: warnf}
	r.unpacker = unpacker{order: binary.LittleEndian, header: u32, compression: compression(root.attribute("compressor")), budget: b}
	if root.attribute("byte_order") == "BigEndian" {
		r.order = binary.BigEndian
	}
	if strings.HasSuffix(root.attribute("header_type"), "64") {
		r.header = u64
	}
	if !slices.Contains([]compression{uncompressed, withZlib, withLZ4, withLZMA}, r.compression) {
		return nil, root.errorf("the compressor %.40q is unknown; save the file with zlib, LZ4, LZMA or none", r.compression)
	}
	if data := root.all("AppendedData"); len(data) > 0 && data[0].attribute("encoding") != "raw" {
		r.appended, _, _ = bytes.Cut(appended, []byte("<"))
		r.offsets = appendOffsets([]int{len(r.appended)}, root)
		slices.Sort(r.offsets)
	}
	return r, nil
}

func appendOffsets(offsets []int, e *element) []int {
	if offset, err := strconv.Atoi(strings.TrimSpace(e.attribute("offset"))); err == nil {
		offsets = append(offsets, offset)
	}
	for _, c := range e.children {
		offsets = appendOffsets(offsets, c)
	}
	return offsets
}

func (r *vtuReader) piece(e *element) (p *piece, err error) {
	points, err := e.count("NumberOfPoints", -1, limit.Count)
	if err != nil {
		return nil, err
	}
	cells, err := e.count("NumberOfCells", -1, limit.Count)
	if err != nil {
		return nil, err
	}
	p = &piece{}
	p.points, err = r.part(e, "Points", "", 3*points)
	if err != nil {
		return nil, err
	}
	p.types, err = r.part(e, "Cells", "types", cells)
	if err != nil {
		return nil, err
	}
	p.offsets, err = r.part(e, "Cells", "offsets", cells)
	if err != nil {
		return nil, err
	}
	if cells > 0 {
		p.connectivity, err = r.part(e, "Cells", "connectivity", max(0, int(p.offsets[cells-1])))
		if err != nil {
			return nil, err
		}
	}
	p.fields, err = r.appendFields(nil, e.all("PointData"), mesh.OnNodes, points)
	if err != nil {
		return nil, err
	}
	p.fields, err = r.appendFields(p.fields, e.all("CellData"), mesh.OnCells, cells)
	return p, err
}

// part reads an array of a piece's geometry. An empty name stands for any.
func (r *vtuReader) part(piece *element, section, name string, count int) ([]float64, error) {
	if count == 0 {
		return nil, nil
	}
	parent, err := piece.need(section)
	if err != nil {
		return nil, err
	}
	for _, e := range parent.all("DataArray") {
		if n, ok := xmlNumber(e); ok && (name == "" || e.attribute("Name") == name) {
			return r.values(e, n, count)
		}
	}
	return nil, parent.errorf("the array of %s is missing; export the file again", cmp.Or(name, "coordinates"))
}

func xmlNumber(e *element) (number, bool) {
	for n := range numbers {
		if numbers[n].xml == e.attribute("type") {
			return number(n), true
		}
	}
	return 0, false
}

// appendFields reads the arrays of some sections, each of so many rows, or of any number if that is negative.
func (r *vtuReader) appendFields(fields []mesh.Field, sections []*element, at mesh.Location, rows int) ([]mesh.Field, error) {
	for _, section := range sections {
		for _, e := range section.children {
			n, ok := xmlNumber(e)
			if !ok {
				r.warnf("the array %q is left out: its type, %.40q, is not a number", e.attribute("Name"), e.attribute("type"))
				continue
			}
			width, err := e.count("NumberOfComponents", 1, maxWidth)
			if err != nil {
				return nil, err
			}
			f := mesh.Field{Name: cmp.Or(e.attribute("Name"), "unnamed"), Location: at, Width: max(width, 1), Integer: n.integer()}
			f.Values, err = r.values(e, n, rows*f.Width)
			if err != nil {
				return nil, err
			}
			if len(f.Values)%f.Width != 0 {
				return nil, e.errorf("%d values do not make rows of %d; export the file again", len(f.Values), f.Width)
			}
			for _, a := range e.attributes {
				var i int
				if _, err := fmt.Sscanf(a.Name.Local, "ComponentName%d", &i); err == nil && i >= 0 && i < f.Width {
					if err := label(&f, i, a.Value, r.budget); err != nil {
						return nil, e.errorf("%v", err)
					}
				}
			}
			fields = append(fields, f)
		}
	}
	return fields, nil
}

// label names one component of a field.
func label(f *mesh.Field, i int, name string, b *budget) error {
	if f.Components == nil {
		if err := b.spend(f.Width, 16); err != nil {
			return err
		}
		f.Components = make([]string, f.Width)
	}
	f.Components[i] = name
	return nil
}

// values reads an array of count values, or of any number if that is negative.
func (r *vtuReader) values(e *element, n number, count int) (values []float64, err error) {
	if count == 0 {
		return nil, nil
	}
	if e.attribute("format") == "ascii" {
		values, err = r.text(e.text, n, count)
	} else {
		values, err = r.binary(e, n, count)
	}
	if err != nil {
		return nil, e.errorf("%v", err)
	}
	return values, nil
}

func (r *vtuReader) text(text []byte, n number, count int) ([]float64, error) {
	words := 0
	for start, end := nextWord(text, 0); start < end; start, end = nextWord(text, end) {
		words++
	}
	values, err := r.budget.floats(words, 1)
	if err == nil {
		_, err = n.parse(values, text)
	}
	return values, cmp.Or(err, checkCount(words, count))
}

func (r *vtuReader) binary(e *element, n number, count int) ([]float64, error) {
	data, err := r.locate(e)
	if err == nil {
		data, err = r.unpack(data)
	}
	err = cmp.Or(err, checkCount(len(data)/n.size(), count))
	if err != nil {
		return nil, err
	}
	values, err := r.budget.floats(len(data)/n.size(), 1)
	n.decode(values, data, r.order)
	return values, err
}

func checkCount(found, due int) error {
	if due >= 0 && found != due {
		return fmt.Errorf("there are %d values where %d are due; the file is cut short or a count is wrong", found, due)
	}
	return nil
}

// locate returns the bytes that start with an array's header.
func (r *vtuReader) locate(e *element) ([]byte, error) {
	switch format := e.attribute("format"); format {
	case "binary":
		return fromBase64(e.text)
	case "appended":
	default:
		return nil, fmt.Errorf("the format %.40q is unknown; it must be ascii, binary or appended", format)
	}
	offset, err := e.count("offset", -1, int64(len(r.appended)-1))
	if err != nil {
		return nil, errShort
	}
	if r.offsets == nil {
		return r.appended[offset:], nil
	}
	next, _ := slices.BinarySearch(r.offsets, offset+1)
	if err := r.budget.spend(r.offsets[next]-offset, 1); err != nil { // many arrays could name one offset
		return nil, err
	}
	return fromBase64(r.appended[offset:r.offsets[next]])
}

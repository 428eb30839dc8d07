package vtk

import (
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"runtime"
	"strconv"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
)

// style is the way a VTU file is encoded.
type style struct {
	encoding    string
	compression compression
	threads     int
}

// styleOf reads the settings "encoding", "compression" and "threads", and checks "body" and "vtk-wedges".
func styleOf(o formats.Options) (s style, err error) {
	if err := checkShown(o); err != nil {
		return s, err
	}
	// Raw is a quarter smaller than base64, but meshio misreads about one such file in a hundred.
	s.encoding, err = o.Choice(xmlEncodingSetting.Name, xmlEncodingSetting.Choices...)
	if err != nil {
		return s, err
	}
	name, err := o.Choice(compressionSetting.Name, compressionSetting.Choices...)
	if s.encoding != "ascii" {
		s.compression = map[string]compression{"zlib": withZlib, "lz4": withLZ4}[name]
	}
	s.threads = runtime.GOMAXPROCS(0)
	if n, err := strconv.Atoi(o.Settings["threads"]); err == nil && n > 0 {
		s.threads = min(n, s.threads)
	}
	return s, err
}

// vtuWriter writes one file. It runs an array behind, so that one is written while the next is compressed.
type vtuWriter struct {
	out sink
	style
	packer   *packer
	pending  func()    // writes the array before this one
	markup   []byte    // the tags since then
	appended []*packed // the arrays of a raw file
	offset   int
}

// writeVTU writes a mesh that has at most one time step of each field.
func writeVTU(out *formats.Output, m *mesh.Mesh, warnf warnFunc) error {
	s, err := styleOf(out.Options)
	if err != nil {
		return err
	}
	m, err = shown(out.Options, m, warnf)
	if err != nil {
		return err
	}
	l := layOut(m, warnf)
	v := &vtuWriter{out: newSink(out), style: s, packer: newPacker(s.compression, s.threads), pending: func() {}}
	defer v.packer.stop()

	v.tag(`<?xml version="1.0" encoding="UTF-8"?>` + "\n" +
		`<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64"`)
	if s.compression != uncompressed {
		v.tag(` compressor="%s"`, s.compression)
	}
	v.tag(">\n")
	if note := wedgeNote(out.Options, m); note != "" {
		v.tag("<!-- %s -->\n", note)
	}
	v.tag("<UnstructuredGrid>\n")
	v.section("FieldData", "", l.fieldData...)
	v.tag("<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n", l.points.rows, l.types.rows)
	v.section("Points", "", l.points)
	v.section("Cells", "", l.connectivity, l.offsets, l.types)
	active := ""
	if i := l.activeVector(); i >= 0 {
		active = fmt.Sprintf(` Vectors="%s"`, l.pointData[i].name)
	}
	v.section("PointData", active, l.pointData...)
	v.section("CellData", "", l.cellData...)
	v.pending()
	v.out.printf("%s</Piece>\n</UnstructuredGrid>\n", v.markup)
	if s.encoding == "raw" {
		v.out.printf("<AppendedData encoding=\"raw\">\n_")
		for _, a := range v.appended {
			v.out.put(v.packer.header(a))
			v.packer.drain(a, v.out)
		}
		v.out.printf("\n</AppendedData>\n")
	}
	v.out.printf("</VTKFile>\n")
	return v.out.Flush()
}

func (v *vtuWriter) tag(format string, args ...any) {
	v.markup = fmt.Appendf(v.markup, format, args...)
}

func (v *vtuWriter) section(name, attributes string, arrays ...array) {
	if len(arrays) == 0 {
		return
	}
	v.tag("<%s%s>\n", name, attributes)
	for _, a := range arrays {
		v.tag(`<DataArray type="%s" Name="%s"`, numbers[a.number].xml, escape(a.name))
		if a.width > 1 {
			v.tag(` NumberOfComponents="%d"`, a.width)
		}
		for i, label := range a.components {
			v.tag(` ComponentName%d="%s"`, i, escape(label))
		}
		if name == "FieldData" {
			v.tag(` NumberOfTuples="%d"`, a.rows)
		}
		v.queue(a)
	}
	v.tag("</%s>\n", name)
}

// queue starts on an array whose tag is open, and writes the one before.
func (v *vtuWriter) queue(a array) {
	var data *packed
	if v.encoding != "ascii" {
		data = v.packer.pack(a)
	}
	v.pending()
	markup := v.markup
	v.markup = nil
	v.pending = func() {
		v.out.put(markup)
		switch v.encoding {
		case "ascii":
			v.out.printf(" format=\"ascii\">\n")
			v.out.text(a)
		case "raw":
			v.out.printf(" format=\"appended\" offset=\"%d\">", v.offset)
			v.reserve(data)
		default:
			v.out.printf(" format=\"binary\">\n")
			v.inline(data)
		}
		v.out.printf("</DataArray>\n")
	}
}

// reserve keeps an array for the end of the file.
func (v *vtuWriter) reserve(data *packed) {
	v.offset += len(v.packer.header(data))
	for _, b := range data.blocks {
		v.offset += b.data.Len()
	}
	v.appended = append(v.appended, data)
}

// inline writes an array as base64. VTK wants the header padded apart from compressed data only.
func (v *vtuWriter) inline(data *packed) {
	text := base64.NewEncoder(base64.StdEncoding, v.out)
	_, _ = text.Write(v.packer.header(data))
	if v.compression != uncompressed {
		_ = text.Close()
		text = base64.NewEncoder(base64.StdEncoding, v.out)
	}
	v.packer.drain(data, text)
	_ = text.Close()
	v.out.printf("\n")
}

// escape makes text fit for an XML attribute.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text))
	return b.String()
}

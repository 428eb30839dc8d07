package vtk

import (
	"net/url"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/vec"
)

type legacyWriter struct {
	sink
	ascii bool
}

// legacyEncoding reads the setting "encoding", and checks "body" and "vtk-wedges".
func legacyEncoding(o formats.Options) (string, error) {
	if err := checkShown(o); err != nil {
		return "", err
	}
	return o.Choice(legacyEncodingSetting.Name, legacyEncodingSetting.Choices...)
}

// writeLegacy writes version 4.2, since Gmsh and older VTK cannot read 5.1.
func writeLegacy(out *formats.Output, m *mesh.Mesh, warnf warnFunc) error {
	encoding, err := legacyEncoding(out.Options)
	if err != nil {
		return err
	}
	m, err = shown(out.Options, m, warnf)
	if err != nil {
		return err
	}
	w := legacyWriter{newSink(out), encoding == "ascii"}
	for _, f := range m.Fields {
		if w.ascii && !vec.Finite(f.Values...) {
			warnf("the field %q has gaps, which VTK cannot read from a legacy text file, so the file is binary; an ASCII .vtu holds them", f.Name)
			w.ascii = false
		}
	}
	l := layOut(m, warnf)
	title := "Written by Lamina"
	if note := wedgeNote(out.Options, m); note != "" {
		title += ", with " + note
	}
	w.printf("# vtk DataFile Version 4.2\n%s\n%s\nDATASET UNSTRUCTURED_GRID\n", title, map[bool]string{true: "ASCII", false: "BINARY"}[w.ascii])
	w.printf("POINTS %d double\n", l.points.rows)
	w.values(l.points)
	w.cells(m.Cells, l)
	w.fields(l.fieldData) // Gmsh fails on any before the points
	if len(l.pointData) > 0 {
		w.printf("POINT_DATA %d\n", l.points.rows)
		if i := l.activeVector(); i >= 0 {
			w.printf("VECTORS %s ", l.pointData[i].name)
			w.array(l.pointData[i])
			l.pointData = slices.Delete(l.pointData, i, i+1)
		}
		w.fields(l.pointData)
	}
	if len(l.cellData) > 0 {
		w.printf("CELL_DATA %d\n", l.types.rows)
		w.fields(l.cellData)
	}
	return w.Flush()
}

func (w legacyWriter) cells(cells []mesh.Cell, l *layout) {
	w.printf("CELLS %d %d\n", len(cells), len(cells)+l.connectivity.rows)
	var row []byte
	for _, c := range cells {
		shape := nearest(c.Shape)
		row = w.appendValue(row[:0], i32, float64(shape.Nodes()))
		for k := range shape.Nodes() {
			row = w.appendValue(row, i32, float64(c.Nodes[cellTypes[shape].node(k)]))
		}
		if w.ascii {
			row[len(row)-1] = '\n'
		}
		w.put(row)
	}
	w.printf("\nCELL_TYPES %d\n", len(cells))
	l.types.number = i32
	w.values(l.types)
}

// fields writes arrays as a FIELD, the only form of which every reader takes any number.
func (w legacyWriter) fields(arrays []array) {
	if len(arrays) > 0 {
		w.printf("FIELD FieldData %d\n", len(arrays))
	}
	for _, a := range arrays {
		w.printf("%s %d %d ", url.PathEscape(a.name), a.width, a.rows)
		w.array(a)
	}
}

// array writes the type, the values and the labels.
func (w legacyWriter) array(a array) {
	if a.number == i64 {
		a.number = f64 // readers disagree on the name and size of a long integer
	}
	w.printf("%s\n", numbers[a.number].legacy)
	w.values(a)
	if a.components != nil && !slices.Contains(a.components, "") {
		w.printf("METADATA\nCOMPONENT_NAMES\n")
		for _, label := range a.components {
			w.printf("%s\n", url.PathEscape(label))
		}
		w.printf("\n")
	}
}

func (w legacyWriter) values(a array) {
	if w.ascii {
		w.text(a)
		return
	}
	for v := range a.values {
		w.put(w.appendValue(w.AvailableBuffer(), a.number, v))
	}
	w.printf("\n")
}

// appendValue appends text and a blank, or bytes in big-endian order.
func (w legacyWriter) appendValue(b []byte, n number, v float64) []byte {
	if w.ascii {
		return append(n.appendText(b, v), ' ')
	}
	b = n.appendBinary(b, v)
	slices.Reverse(b[len(b)-n.size():])
	return b
}

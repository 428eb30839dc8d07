package vtk

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
)

const polyData = `# vtk DataFile Version 3.0
a strip, a square and a line in two parts
ASCII
DATASET POLYDATA
POINTS 4 float
0 0 0  1 0 0  0 1 0  1 1 0
TRIANGLE_STRIPS 1 5
4 0 1 2 3
POLYGONS 1 5
4 0 1 3 2
LINES 1 4
3 0 1 3
CELL_DATA 3
SCALARS my%20kind int
LOOKUP_TABLE default
10 20 30
`

const trianglePiece = `<Piece NumberOfPoints="3" NumberOfCells="1">
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">0 0 0 1 0 0 <!-- c --> 0 1 0</DataArray></Points>
<Cells><DataArray type="Int64" Name="connectivity" format="ascii">0 1 2</DataArray>
<DataArray type="Int64" Name="offsets" format="ascii">3</DataArray><DataArray type="UInt8" Name="types" format="ascii">5</DataArray></Cells>
<CellData/>
</Piece>`

func grid(content string) string {
	return `<VTKFile type="UnstructuredGrid" header_type="UInt64" compressor="vtkZLibDataCompressor"><UnstructuredGrid>` + content +
		"</UnstructuredGrid></VTKFile>"
}

func withCellData(arrays string) string {
	return strings.Replace(trianglePiece, "<CellData/>", "<CellData>"+arrays+"</CellData>", 1)
}

func TestPolyDataIsCutIntoCells(t *testing.T) {
	s := newSession(t)
	m := s.read(s.save("a.vtk", polyData))
	want := "[{line2 1 [0 1]} {line2 2 [1 3]} {quad4 3 [0 1 3 2]} {tri3 4 [0 1 2]} {tri3 5 [2 1 3]}] [10 10 20 30 30]"
	if got := fmt.Sprint(m.Cells, m.Field("my kind", mesh.OnCells).Values); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPiecesAreJoined(t *testing.T) {
	s := newSession(t)
	m := s.read(s.save("a.vtu", grid(trianglePiece+
		withCellData(`<DataArray type="Int8" Name="p" format="ascii">7</DataArray><Array type="String" Name="note"/>`))))
	if got := fmt.Sprint(m.Cells, m.Fields[0].Values); got != "[{tri3 1 [0 1 2]} {tri3 2 [3 4 5]}] [NaN 7]" || !strings.Contains(s.warnings, `"note"`) {
		t.Errorf("got %s, with the warnings %q", got, s.warnings)
	}
}

func TestMaskOverrulesAStaleRecord(t *testing.T) {
	m, s := roof(2, 0), newSession(t)
	m.Groups = []mesh.Group{{Name: "g", Dimension: 2, Tag: 5, Cells: []int{1, 0}}}
	text := string(s.content(s.write(m, [3]string{".vtu", "ascii"})))
	got := s.read(s.save("edited.vtu", strings.Replace(text, "\n1 1 0 0\n", "\n0 1 0 1\n", 1)))
	if fmt.Sprint(got.Groups) != "[{g 2 0 [1 3] []}]" {
		t.Errorf("got %v", got.Groups)
	}
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	m := randomMesh(rand.New(rand.NewPCG(3, 4)), 4, false)
	s := newSession(t)
	for _, v := range [][3]string{{".vtu", "ascii"}, {".vtu", "base64"}, {".vtk", "ascii"}} {
		text := string(s.content(s.write(m, v)))
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		s.check(err)
		for i, saved := range []string{"\uFEFF" + text, wide, strings.ReplaceAll(text, "\n", " \r\n"), strings.ReplaceAll(text, "\n", "\r"),
			strings.TrimSpace(text)} {
			if describe(s.read(s.save("saved.txt", saved))) != describe(m) {
				t.Errorf("%v: variant %d reads differently", v, i)
			}
		}
	}
}

func TestBrokenFiles(t *testing.T) {
	var bomb []byte
	for _, n := range []uint64{1, 1 << 36, 0, 0} {
		bomb = binary.LittleEndian.AppendUint64(bomb, n)
	}
	vtu := grid(trianglePiece)
	for _, c := range [][4]string{
		{vtu, `NumberOfPoints="3"`, `NumberOfPoints="199999999"`, `a:2: there are 9 values where 599999997 are due`},
		{vtu, `NumberOfCells="1"`, `NumberOfCells="-1"`, "a:1: NumberOfCells"},
		{vtu, ">0 1 2<", ">0 1 3<", "refers to point 3"},
		{vtu, ">0 0 0 1", ">0 0 0,5 1", "decimal point"},
		{vtu, ">0 0 0 1", ">0 0 nan 1", "must be finite"},
		{vtu, ">5<", ">42<", "VTK type 42"},
		{vtu, `"UnstructuredGrid"`, `"PolyData"`, "Append Datasets"},
		{vtu, "<CellData/>", strings.Repeat("<a>", 100), "nests too deeply"},
		{vtu, `"ascii">5`, `"binary">` + base64.StdEncoding.EncodeToString(bomb), "exceed the limit"},
		{vtu, `"ascii">5`, `"appended" offset="9">`, "end too soon"},
		{polyData, "POINTS 4", "POINTS 2000000000", "a:5: 6000000000 values are declared"},
		{polyData, "LINES 1 4", "LINES 2 4", "do not make 2 cells"},
		{polyData, "POLYGONS 1 5\n4 0 1 3 2", "POLYGONS 1 6\n5 0 3 1 2 0", "Triangulate"},
		{polyData, "POLYDATA", "STRUCTURED_POINTS", "Append Datasets"},
		{`<VTKFile type="Collection"><Collection><DataSet file="b"/></Collection></VTKFile>`, `"b"`, `"a"`, "not an unstructured grid"},
		{`<VTKFile type="Collection"><Collection><DataSet file="b"/></Collection></VTKFile>`, "", "", "no such file"},
	} {
		_, err := formats.ReadFile(newSession(t).save("a", strings.Replace(c[0], c[1], c[2], 1)), formats.Options{})
		if err == nil || !strings.Contains(err.Error(), c[3]) {
			t.Errorf("with %.40s: got %v, want %q", c[2], err, c[3])
		}
	}
}

func readerOf(content []byte) readFunc {
	if isLegacy(content) {
		return interpreted(readLegacy)
	}
	return interpreted(readVTU)
}

func parse(content []byte) (*mesh.Mesh, error) {
	return readerOf(content)(&formats.Input{Reader: bytes.NewReader(content)}, &budget{}, func(string, ...any) {})
}

func smallMesh() *mesh.Mesh {
	m := roof(1, 1)
	m.Fields[0].Components = []string{"a", "b", "c"}
	m.Groups = []mesh.Group{{Name: "g", Dimension: 2, Cells: []int{0}}, {Name: "g", Nodes: []int{3, 1}}}
	return m
}

func TestTruncatedVTUIsRefusedOrWhole(t *testing.T) {
	s := newSession(t)
	for _, v := range variants[:7] {
		path := s.write(smallMesh(), v)
		content := s.content(path)
		want := describe(s.read(path))
		for n := 0; n < len(content); n += 7 {
			if m, err := parse(content[:n]); err == nil && describe(m) != want {
				t.Errorf("%v cut at %d reads as %s", v, n, describe(m))
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	s := newSession(f)
	for _, v := range variants[:9] {
		f.Add(s.content(s.write(smallMesh(), v)))
	}
	f.Add([]byte(polyData))
	f.Add([]byte(grid(trianglePiece + trianglePiece)))
	f.Fuzz(func(t *testing.T, content []byte) {
		if m, err := parse(content); err == nil {
			if err := m.Validate(); err != nil && !strings.Contains(err.Error(), "finite") {
				t.Error(err)
			}
		}
	})
}

func FuzzListFrames(f *testing.F) {
	s := newSession(f)
	f.Add(s.content(s.write(smallMesh(), [3]string{".pvd"})))
	f.Fuzz(func(t *testing.T, content []byte) {
		if frames, err := listFrames(&formats.Input{Reader: bytes.NewReader(content)}, &budget{}); err == nil && len(frames) == 0 {
			t.Error("a series without frames is accepted")
		}
	})
}

package gmsh_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/gmsh"
	"github.com/lamina/lamina/internal/meshtest"
	"github.com/lamina/lamina/internal/vec"
)

// read reads a file's content, and returns its warnings too, one a line.
func read(content string) (m *model.Model, warnings string, err error) {
	options := formats.Options{Warn: func(w diag.Error) { warnings += w.Error() + "\n" }}
	m, err = gmsh.Read(&formats.Input{Reader: strings.NewReader(content), Path: "a.msh", Options: options})
	return m, warnings, err
}

func mustRead(t testing.TB, content string) *mesh.Mesh {
	t.Helper()
	m, _, err := read(content)
	if err != nil {
		t.Fatal(err)
	}
	return m.Mesh
}

func contentOf(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// samples returns the content of the files that Gmsh made from testdata/angle.geo, by name.
func samples(t testing.TB) map[string]string {
	paths, _ := filepath.Glob("testdata/angle-*.msh")
	if len(paths) != 10 {
		t.Fatalf("found %d samples", len(paths))
	}
	contents := map[string]string{}
	for _, path := range paths {
		contents[filepath.Base(path)] = contentOf(t, path)
	}
	return contents
}

// The expected groups follow from angle.geo: each has so many cells, with this mean of their corners.
func TestReadsEveryFormThatGmshSaves(t *testing.T) {
	want := []string{
		"tip 0/1: 1 at [2.00 1.00 0.00]",
		"root 1/1: 4 at [0.00 0.25 0.25]",
		"PhysicalLine7 1/7: 2 at [2.00 0.50 0.00]",
		"all 2/1: 12 at [1.00 0.20 0.30]",
		"âme, 2 <&> 2/2: 8 at [1.00 0.00 0.50]",
		"root 2/3: 4 at [1.00 0.50 0.00]",
	}
	for name, content := range samples(t) {
		m := mustRead(t, content)
		var got []string
		for _, g := range m.Groups {
			var sum vec.V
			count := 0.0
			for _, c := range g.Cells {
				for _, n := range m.Cells[c].Nodes {
					sum = sum.Add(vec.Of(m.Points[n]))
					count = count + 1
				}
			}
			got = append(got, fmt.Sprintf("%s %d/%d: %d at %.2f", g.Name, g.Dimension, g.Tag, len(g.Cells), sum.Scale(1/count).Array()))
		}
		area := 0.0
		for _, c := range m.Cells {
			if c.Shape.Dimension() == 2 {
				area += vec.Of(m.VectorArea(c)).Norm()
			}
		}
		if len(m.Points) != 15 || !(math.Abs(area-4) <= 1e-9) || !slices.Equal(got, want) || m.Orient() != 0 {
			t.Errorf("%s: %d nodes, area %v, groups\n%s", name, len(m.Points), area, strings.Join(got, "\n"))
		}
	}
}

// square is two triangles with sparse tags. Element 20 is on line 14.
const square = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
4
0 0 0 0
7 1 0 0
2000000000 1 1 0
3 0 1 0
$EndNodes
$Elements
2
10 2 2 1 1 0 7 2000000000
20 2 2 1 1 0 2000000000 3
$EndElements
`

func TestCellsKnowTheirLines(t *testing.T) {
	m, _, err := read(square)
	if want := (diag.Position{File: "a.msh", Line: 14}); err != nil || m.CellOrigins[1] != want {
		t.Fatalf("origins %v, error %v", m.CellOrigins, err)
	}
}

func TestReadsViews(t *testing.T) {
	copied := strings.Replace(square, "2\n10 2", "3\n10 2", 1)
	copied = strings.Replace(copied, "$EndElements", "30 2 2 5 1 0 3 2000000000\n$EndElements", 1) // 20 again, reversed
	m := mustRead(t, copied+`
$NodeData
1
"thickness"
1
0.5
4
1 1 1 1
3 0.25
$EndNodeData
$NodeData
1
"thickness"
1
0.5
4
1 1 1 2
0 0.75
$EndNodeData
$ElementNodeData
1
"t"
0
3
0 1 1
30 3 1 2 3
$EndElementNodeData
`)
	got := fmt.Sprint(len(m.Cells), m.Fields)
	if want := "2 [{thickness 0 1 [] false [0.75 NaN NaN 0.25] 1 0.5} {t 2 1 [] false [NaN NaN NaN 1 3 2] 0 0}]"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestReadsBigEndianAndNarrowSizes(t *testing.T) {
	var b bytes.Buffer
	put := func(text string, values ...any) {
		b.WriteString(text)
		for _, v := range values {
			_ = binary.Write(&b, binary.BigEndian, v)
		}
	}
	put("$MeshFormat\n4.1 1 4\n", int32(1))
	put("\n$EndMeshFormat\n$Nodes\n", []int32{1, 2, 5, 6, 1, 1, 0, 2, 5, 6}, []float64{0, 0, 0, 1, 2, 3})
	put("\n$EndNodes\n$Elements\n", []int32{1, 1, 9, 9, 1, 1, 1, 1, 9, 6, 5})
	put("\n$EndElements\n")
	want := &mesh.Mesh{Points: [][3]float64{{}, {1, 2, 3}}, NodeIDs: []int{5, 6}, Cells: []mesh.Cell{{Shape: mesh.Line2, ID: 9, Nodes: []int{1, 0}}}}
	if diff := meshtest.Diff(meshtest.Facts(mustRead(t, b.String())), meshtest.Facts(want)); diff != "" {
		t.Error(diff)
	}
}

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"2.2 0", "3 0", "a.msh:2: MSH version 3 is not supported"},
		{"$MeshFormat", "Point(1)", "a.msh:1: this is not a Gmsh mesh"},
		{"$MeshFormat", "$NOD", "a.msh:1: MSH version 1"},
		{"2.2 0", "2.2 1", "binary data is damaged"},
		{"$Nodes\n4", "$Nodes\n4000000000000", "a.msh:5: 4000000000000 nodes are declared"},
		{"$Nodes\n4", "$Nodes\n-1", "a.msh:5: the number of nodes is -1"},
		{"$Nodes\n4", "$Nodes\n3", `a.msh:9: found "3" where $EndNodes should be`},
		{"$Nodes\n4", "$Nodes\n5", `a.msh:10: found "$EndNodes" where a whole number should be`},
		{"7 1 0 0", "7 1,5 0 0", `a.msh:7: "1,5" has a decimal comma`},
		{"7 1 0 0", "7 nan 0 0", "a.msh:7: node 7 is at [NaN 0 0]"},
		{"7 1 0 0", "7 1 0", "a.msh:7: the row of node 7 has too many or too few values"},
		{"3 0 1 0", "7 0 1 0", "a.msh:9: node 7 is defined twice, in different places; give each node its own number\n" +
			"a.msh:14: element 20 uses node 3"},
		{"10 2 2", "10 23 2", "a.msh:13: element type 23 is not supported"},
		{"0 7 2000000000", "0 7", "a.msh:13: the row of element 10 has too many or too few values"},
		{"$EndElements\n", "$EndElements\n$Notes\n", "a.msh:16: section $Notes has no end"},
		{square[strings.Index(square, "$Nodes"):], "", "a.msh: the file holds no nodes"},
		{square[strings.Index(square, "$Nodes"):], "$NodeData\n0\n0\n3\n0 1 0\n$EndNodeData", "a.msh: the file holds views but no mesh"},
	} {
		if _, _, err := read(strings.Replace(square, c.old, c.new, 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q: got %v\nwant %s", c.new, err, c.want)
		}
	}
}

func TestWarnsOfWhatIsIgnored(t *testing.T) {
	const view = "$NodeData\n1\n\"v\"\n0\n3\n0 1 1\n99 1\n$EndNodeData\n"
	for content, want := range map[string]string{
		square + "$Periodic\n0\n$EndPeriodic":                       "a.msh:16: section $Periodic is ignored",
		square + view:                                               "rows for nodes that the mesh lacks, such as 99",
		square + view + view:                                        `is read as "v (2)"`,
		strings.Replace(square, "20 2", "10 2", 1):                  "a.msh:14: element number 10 is used again",
		samples(t)["angle-41.msh"]:                                  "lists surface 1 with a minus sign",
		square + "$PhysicalNames\n1\n-1 1 \"a\"\n$EndPhysicalNames": "has dimension -1",
		strings.ReplaceAll(square, "2 2 1", "2 2 0") + "$PhysicalNames\n1\n2 1 \"a\"\n$EndPhysicalNames": "Mesh.SaveAll",
	} {
		if _, warnings, err := read(content); err != nil || !strings.Contains(warnings, want) {
			t.Errorf("got %q and error %v; want %q", warnings, err, want)
		}
	}
}

// A cut between two sections cannot be told from a file without the later ones. Any other must be refused.
func TestRefusesAFileCutAnywhere(t *testing.T) {
	for name, content := range samples(t) {
		for n := range len(content) {
			cut := strings.TrimSpace(content[:n])
			atEnd := strings.HasPrefix(cut[strings.LastIndexByte(cut, '\n')+1:], "$End")
			if m, _, err := read(content[:n]); err == nil && (!atEnd || len(m.Mesh.Cells) == 0) {
				t.Fatalf("%s is read when cut at byte %d", name, n)
			}
		}
	}
}

func TestSparseViewsCannotExhaustMemory(t *testing.T) {
	var b strings.Builder
	b.WriteString("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1000\n")
	for n := range 1000 {
		fmt.Fprintln(&b, n, "0 0 0")
	}
	b.WriteString("$EndNodes\n$Elements\n0\n$EndElements\n$NodeData\n0\n0\n3\n0 60000 0\n$EndNodeData\n")
	if _, _, err := read(b.String()); err == nil || !strings.Contains(err.Error(), "more memory than the limit") {
		t.Errorf("got %v", err)
	}
}

func TestRefusesMillionsOfElementsFromATinyFile(t *testing.T) {
	const n = 3_000_000
	for _, head := range []string{
		fmt.Sprint("2.2 0 8\n$EndMeshFormat\n$Elements\n", n),
		fmt.Sprint("4.1 0 8\n$EndMeshFormat\n$Elements\n1 1 1 1\n0 1 15 ", n),
	} {
		path := filepath.Join(t.TempDir(), "bomb.msh.zst")
		err := new(formats.Target).Create(path, func(out *formats.Output) error {
			_, err := io.WriteString(out, "$MeshFormat\n"+head+strings.Repeat("\n1 15 0 1", n))
			return err
		})
		if err == nil {
			_, err = formats.ReadFile(path, formats.Options{})
		}
		if err == nil || !strings.Contains(err.Error(), "the elements exceed the limit") {
			t.Errorf("got %.200v", err)
		}
	}
}

func TestWarningsDoNotFlood(t *testing.T) {
	_, warnings, err := read(square + strings.Repeat("$A\n$EndA\n", 1000) + "$B\n$EndB\n")
	if err != nil || warnings != "a.msh:16: section $A is ignored (and 1 more like it, for \"B\")\n" {
		t.Errorf("got %.2000q and error %v", warnings, err)
	}
}

// FuzzRead demands that whatever is read is a valid mesh, which can be written and read again.
func FuzzRead(f *testing.F) {
	for _, content := range samples(f) {
		f.Add(content)
	}
	small := meshtest.Random(3, meshtest.Recipe{Shapes: []mesh.Shape{mesh.Tri3}, Locations: everywhere})
	for _, settings := range styles {
		content, _ := write(f, small, settings)
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		m, _, err := read(content)
		if err != nil {
			return
		}
		if err := m.Mesh.Validate(); err != nil {
			t.Fatal(err)
		}
		again, _ := write(t, m.Mesh, styles[len(content)%len(styles)])
		mustRead(t, again)
	})
}

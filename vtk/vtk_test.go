package vtk

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// variants lists each way to write a file, as extension, encoding and compression.
var variants = [][3]string{
	{".vtu", "base64", "zlib"}, {".vtu", "base64", "lz4"}, {".vtu", "base64", "none"},
	{".vtu", "raw", "zlib"}, {".vtu", "raw", "lz4"}, {".vtu", "raw", "none"}, {".vtu", "ascii"},
	{".vtk", "binary"}, {".vtk", "ascii"}, {".pvd"},
}

// session writes and reads in a folder of its own, and keeps the warnings.
type session struct {
	testing.TB
	folder   string
	warnings string
}

func newSession(t testing.TB) *session { return &session{TB: t, folder: t.TempDir()} }

func (s *session) options(settings map[string]string) formats.Options {
	return formats.Options{Settings: settings, Warn: func(e diag.Error) { s.warnings += e.Message + "\n" }}
}

func (s *session) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *session) write(m *mesh.Mesh, variant [3]string) string {
	s.Helper()
	path := filepath.Join(s.folder, "a&"+variant[1]+variant[2]+variant[0])
	s.check(formats.WriteFile(path, &model.Model{Mesh: m}, s.options(map[string]string{"encoding": variant[1], "compression": variant[2]})))
	return path
}

func (s *session) read(path string) *mesh.Mesh {
	s.Helper()
	m, err := formats.ReadFile(path, s.options(nil))
	s.check(err)
	return m.Mesh
}

func (s *session) content(path string) []byte {
	s.Helper()
	content, err := os.ReadFile(path)
	s.check(err)
	return content
}

func (s *session) save(name, content string) string {
	path := filepath.Join(s.folder, name)
	s.check(os.WriteFile(path, []byte(content), 0o666))
	return path
}

// describe gives all of a mesh as text, with its fields in one order.
func describe(m *mesh.Mesh) string {
	lines := []string{}
	for _, f := range m.Fields {
		lines = append(lines, fmt.Sprintln(f))
	}
	slices.Sort(lines)
	return fmt.Sprintln(m.Points, m.NodeIDs, m.Cells, "\n", m.Groups, "\n", lines)
}

var awkwardNames = []string{"plain", `a <b> & "c"`, "=1+2, 50%", "Träger 屋根", " two\nlines\t"}

// randomMesh has every shape that VTK holds, groups that overlap and share names, and fields of every kind.
func randomMesh(r *rand.Rand, groups int, gaps bool) *mesh.Mesh {
	m := &mesh.Mesh{}
	for _, id := range r.Perm(30) {
		m.Points = append(m.Points, [3]float64{r.NormFloat64(), r.Float64(), 1e-30 * r.Float64()})
		m.NodeIDs = append(m.NodeIDs, id*id<<r.IntN(2)+id<<33)
	}
	for i, s := range r.Perm(2 * len(cellTypes)) {
		if shape := mesh.Shape(s / 2); nearest(shape) == shape {
			m.Cells = append(m.Cells, mesh.Cell{Shape: shape, ID: 900 - 3*i, Nodes: r.Perm(30)[:shape.Nodes()]})
		}
	}
	for i := range groups {
		g := mesh.Group{Name: awkwardNames[r.IntN(len(awkwardNames))] + strings.Repeat("x", i/8*i), Dimension: r.IntN(4), Tag: r.IntN(9)}
		for _, c := range r.Perm(len(m.Cells))[:r.IntN(len(m.Cells))] {
			if m.Cells[c].Shape.Dimension() == g.Dimension {
				g.Cells = append(g.Cells, c)
			}
		}
		if r.IntN(4) == 0 {
			g = mesh.Group{Name: g.Name, Nodes: r.Perm(30)[:r.IntN(30)]}
		}
		m.Groups = append(m.Groups, g)
	}
	for i, name := range append(awkwardNames, "displacement") {
		f := mesh.Field{Name: name, Location: mesh.Location((i + 3) % 4), Width: 3, Time: 0.25}
		if i%2 == 0 {
			f.Width = 2
			f.Integer = true
			f.Components = awkwardNames[1:3]
		}
		for range f.Width * max(1, m.Rows(f.Location)) {
			f.Values = append(f.Values, r.NormFloat64())
			if f.Integer {
				f.Values[len(f.Values)-1] = float64(r.IntN(200) - 100)
			}
		}
		if gaps && !f.Integer {
			f.Values[0] = math.NaN()
			f.Values[1] = math.Inf(-1)
		}
		m.Fields = append(m.Fields, f)
	}
	return m
}

func TestRoundTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i, groups := range []int{0, 3, 8, 8, 12, 2 * maxMasks} {
		m := randomMesh(r, groups, i == 3)
		s := newSession(t)
		for _, v := range variants {
			if got, want := describe(s.read(s.write(m, v))), describe(m); got != want {
				t.Fatalf("%v with %d groups: got\n%s\nwant\n%s", v, groups, got, want)
			}
		}
	}
}

func TestArraysOfSeveralBlocksAreTheSameOnAnyThreads(t *testing.T) {
	m, s := roof(90, 2), newSession(t)
	m.Fields = append(m.Fields, mesh.Field{Name: "one full block", Location: mesh.OnMesh, Width: 1, Values: make([]float64, blockSize/8)})
	for _, v := range variants[:6] {
		path := s.write(m, v)
		single := filepath.Join(s.folder, "single.vtu")
		s.check(formats.WriteFile(single, &model.Model{Mesh: m}, s.options(map[string]string{"encoding": v[1], "compression": v[2], "threads": "1"})))
		if !bytes.Equal(s.content(path), s.content(single)) {
			t.Errorf("%v depends on the number of threads", v)
		}
		got := s.read(path)
		if !slices.Equal(got.Points, m.Points) || !slices.EqualFunc(got.Fields, m.Fields,
			func(a, b mesh.Field) bool { return slices.Equal(a.Values, b.Values) }) {
			t.Errorf("%v changes the values", v)
		}
	}
}

func TestLossesAreNamed(t *testing.T) {
	m := roof(3, 0)
	m.Cells[0] = mesh.Cell{Shape: mesh.Tri9, ID: 1, Nodes: []int{0, 1, 2, 3, 4, 5, 6, 7, 8}}
	for step := range 2 {
		m.Fields = append(m.Fields, mesh.Field{Name: "T", Location: mesh.OnMesh, Width: 1, Values: []float64{float64(step)}, Step: step})
	}
	s := newSession(t)
	got := s.read(s.write(m, variants[0]))
	if !strings.Contains(s.warnings, "tri9") || !strings.Contains(s.warnings, `last time step of the field "T"`) ||
		got.Cells[0].Shape != mesh.Tri3 || got.Fields[0].Values[0] != 1 {
		t.Errorf("got %v and %v, with the warnings\n%s", got.Cells[0], got.Fields, s.warnings)
	}
}

func TestEmptyMesh(t *testing.T) {
	s := newSession(t)
	for _, v := range variants {
		if m := s.read(s.write(&mesh.Mesh{}, v)); len(m.Points)+len(m.Cells)+len(m.Fields) != 0 {
			t.Errorf("%v: %v", v, m)
		}
	}
}

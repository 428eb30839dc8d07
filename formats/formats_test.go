package formats_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	_ "github.com/lamina/lamina/gmsh"
	_ "github.com/lamina/lamina/vtk"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

// wantFiles checks the names in the working folder.
func wantFiles(t *testing.T, want string) {
	t.Helper()
	if names, _ := filepath.Glob("*"); strings.Join(names, " ") != want {
		t.Errorf("the folder holds %q, want %q", names, want)
	}
}

func triangle(size float64) *model.Model {
	return &model.Model{Mesh: &mesh.Mesh{
		Points: [][3]float64{{}, {size}, {0, size}},
		Cells:  []mesh.Cell{{Shape: mesh.Tri3, ID: 1, Nodes: []int{0, 1, 2}}},
	}}
}

func TestTextIsTheSameHoweverItWasSaved(t *testing.T) {
	const want = "*Heading\nâme – 5 €\n\nend"
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", end))
			must(t, err)
			if got, err := (&formats.Input{Reader: strings.NewReader(saved)}).Text(); err != nil || string(got) != want {
				t.Errorf("%v with %q: got %q, error %v", e, end, got, err)
			}
		}
	}
}

func TestCleanTextIsNotCopied(t *testing.T) {
	in := &formats.Input{Reader: strings.NewReader("âme\n")}
	raw, _ := in.Bytes()
	if text, _ := in.Text(); &text[0] != &raw[0] {
		t.Error("the text is a copy")
	}
}

func TestContentDecidesTheFormat(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, magic := range map[string]string{"a.msh": "$Mesh", "a.MSH.GZ": "\x1f\x8b", "a.vtk.zst": "\x28\xb5\x2f\xfd"} {
		must(t, formats.WriteFile(name, triangle(2), formats.Options{}))
		must(t, os.Rename(name, "misnamed.vtu"))
		content, _ := os.ReadFile("misnamed.vtu")
		m, err := formats.ReadFile("misnamed.vtu", formats.Options{})
		must(t, err)
		if !bytes.HasPrefix(content, []byte(magic)) || m.Mesh.Points[1][0] != 2 {
			t.Errorf("%s starts with %.5q and holds %v", name, content, m.Mesh.Points)
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, formats.WriteFile("roof.msh.gz", triangle(1), formats.Options{}))
	whole, _ := os.ReadFile("roof.msh.gz")
	must(t, errors.Join(os.WriteFile("cut.msh.gz", whole[:len(whole)-5], 0o666), os.WriteFile("empty.msh", nil, 0o666),
		os.WriteFile("part.step", []byte("ISO-10303-21;"), 0o666), os.Mkdir("folder.msh", 0o777)))
	for name, want := range map[string]string{
		"rof.msh.gz": `rof.msh.gz: no such file; did you mean "roof.msh.gz"?`,
		"cut.msh.gz": "cut.msh.gz: the compressed file is cut short",
		"empty.msh":  "empty.msh: the file is empty",
		"part.step":  `part.step: cannot read ".step" files; use one of`,
		"folder.msh": "it is a folder",
	} {
		_, err := formats.ReadFile(name, formats.Options{})
		wantError(t, err, want)
	}
	if _, err := formats.Open("none", formats.Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestRefusesADecompressionBomb(t *testing.T) {
	packer, err := zstd.NewWriter(nil)
	must(t, err)
	path := filepath.Join(t.TempDir(), "bomb.zst")
	must(t, os.WriteFile(path, bytes.Repeat(packer.EncodeAll(make([]byte, 4<<20), nil), 1000), 0o666))
	in, err := formats.Open(path, formats.Options{})
	must(t, err)
	n, err := io.Copy(io.Discard, in)
	wantError(t, err, "exceeds the limit")
	if n > 300<<20 {
		t.Errorf("%d bytes were let through", n)
	}
	must(t, in.Close())
}

func TestNeverReplacesAnInput(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, formats.WriteFile("a.msh", triangle(1), formats.Options{}))
	must(t, errors.Join(os.Link("a.msh", "link.msh"), os.WriteFile("included.vtu", nil, 0o666)))
	options := formats.Options{Inputs: &formats.Inputs{}}
	in, err := formats.Open("included.vtu", options)
	must(t, err)
	must(t, in.Close())
	m, err := formats.ReadFile("a.msh", formats.Options{})
	must(t, err)
	for _, name := range []string{"a.msh", "./a.msh", "link.msh", "included.vtu"} {
		wantError(t, formats.WriteFile(name, m, options), "would replace an input")
		_, err := formats.Record(name, m, options)
		wantError(t, err, "would replace an input")
	}
	wantFiles(t, "a.msh included.vtu link.msh")
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a.txt", []byte("old"), 0o666))
	err := new(formats.Target).Create("a.txt", func(out *formats.Output) error {
		_, _ = out.Write(make([]byte, 1<<20))
		return errors.New("it went wrong")
	})
	wantError(t, err, "a.txt: it went wrong")
	if content, _ := os.ReadFile("a.txt"); string(content) != "old" {
		t.Errorf("the file holds %.10q", content)
	}
	wantFiles(t, "a.txt")
}

func TestRecord(t *testing.T) {
	t.Chdir(t.TempDir())
	_, err := formats.Record("a.vtx", triangle(1), formats.Options{})
	wantError(t, err, `cannot write results to ".vtx" files`)
	_, err = formats.Record(filepath.Join("none", "a.vtu"), triangle(1), formats.Options{})
	wantError(t, err, "there is no folder none")

	for _, frames := range []int{0, 3} {
		r, err := formats.Record(fmt.Sprint(frames, ".vtu"), triangle(1), formats.Options{})
		must(t, err)
		for i := range frames {
			must(t, r.Add(&model.Frame{Mesh: triangle(float64(i + 1)).Mesh}))
		}
		must(t, r.Close())
	}
	wantFiles(t, "3.vtu")
	m, err := formats.ReadFile("3.vtu", formats.Options{})
	must(t, err)
	if m.Mesh.Points[1][0] != 3 {
		t.Errorf("the file holds %v, not the last frame", m.Mesh.Points)
	}
}

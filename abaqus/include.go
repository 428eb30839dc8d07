package abaqus

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/limit"
	"github.com/lamina/lamina/internal/locate"
)

// include reads another file in the place of a card, or as its data.
func (d *deck) include(c *card, name string, parents []os.FileInfo) {
	path, info := d.locate(c.at, name)
	switch {
	case info != nil && slices.ContainsFunc(parents, func(p os.FileInfo) bool { return os.SameFile(p, info) }):
		c.fail("%s includes itself, directly or through other files; remove this *INCLUDE", name)
		return
	case len(parents) > limit.Depth:
		c.fail("files include one another more than %d deep; flatten them", limit.Depth)
		return
	case info != nil && !info.Mode().IsRegular():
		c.fail("%s is not a plain file; name the file to include", name)
		return
	}
	// Opening a file is charged as well, or files that each include the next twice would never end.
	if !d.afford(c.at, 16, deckio.CardCost, "included files") {
		return
	}
	text, size, err := d.readText(path)
	if err != nil {
		c.fail("%v", err)
		return
	}
	if !d.afford(c.at, 1, int64(len(text)), "included text") {
		return
	}
	if seen := "read " + path; !d.said[seen] { // a second reading buys no more room
		d.said[seen] = true
		d.budget.Earn(size)
	}
	if isForeign(text) {
		d.includeMesh(c, path)
		return
	}
	d.lex(path, text, parents)
}

func (d *deck) readText(path string) (text []byte, storedSize int64, err error) {
	in, err := formats.Open(path, d.Options)
	if err != nil {
		return nil, 0, err
	}
	defer func() { _ = in.Close() }() // what was read is good whether or not the file closes
	text, err = in.Text()
	return text, in.StoredSize(), err
}

// locate finds a file that a deck names, or one of several that it may mean. Both programs look in the
// working folder, which for them is the deck's own. So that comes first, then the folder of the file
// that holds the name, then the real working folder. If there is no such file, info is nil.
func (d *deck) locate(at diag.Position, names ...string) (path string, info os.FileInfo) {
	return locate.File([]string{filepath.Dir(d.path), filepath.Dir(at.File), "."}, names...)
}

// isForeign reports whether an included file is in another format. Its name cannot tell: CalculiX GraphiX calls its decks .msh.
func isForeign(text []byte) bool {
	head := text[:min(len(text), 4096)]
	return !opening.Match(head) && slices.ContainsFunc(formats.All(), func(f formats.Format) bool {
		return f.Read != nil && f.Sniff != nil && f.Sniff(head)
	})
}

// readOther reads the mesh of a file in any format. That file may not lead to another: a case could name this very deck as its mesh.
func (d *deck) readOther(path string) (*mesh.Mesh, error) {
	options := formats.Options{Warn: d.Warn, Inputs: d.Inputs, Within: []string{formatName}}
	m, err := formats.ReadFile(path, options)
	if err != nil {
		return nil, err
	}
	return m.Mesh, nil
}

package abaqus

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/deckio"
	"github.com/lamina/lamina/internal/limit"
	"github.com/lamina/lamina/internal/locate"
)

// passage is a run of data lines, not yet cut into lines.
type passage struct {
	text  []byte
	at    diag.Position // of its first line
	lines int           // at most
}

// nameComment starts the comment in which the writer keeps a name that a deck cannot spell.
const nameComment = "** lamina name: "

// lex cuts a file into cards. Data lines are only counted here: it jumps from one asterisk to the
// next. Parents are the files that include this one.
func (d *deck) lex(path string, text []byte, parents []os.FileInfo) {
	if info, err := os.Stat(path); err == nil {
		parents = append(parents, info)
	}
	at := diag.Position{File: path, Line: 1}
	fullName := ""
	for len(text) > 0 && !d.faults.Full() {
		data := text[:nextKeyword(text)]
		lines := bytes.Count(data, newline)
		d.addData(passage{data, at, lines + 1})
		at.Line += lines

		var line []byte
		line, text, _ = bytes.Cut(text[len(data):], newline)
		line = bytes.TrimSpace(line)
		if quoted, ok := bytes.CutPrefix(line, []byte(nameComment)); ok {
			fullName, _ = strconv.Unquote(string(quoted)) // a damaged comment is only a comment
		} else if len(line) > 0 && !bytes.HasPrefix(line, []byte("**")) {
			c := newCard(d, at, string(line[1:]))
			for c.goesOn(line, text) {
				line, text, _ = bytes.Cut(text, newline)
				c.addParameters(cutAtCommas(string(line)))
				at.Line++
			}
			c.fullName, fullName = fullName, ""
			d.addCard(c, parents)
		}
		at.Line++
	}
}

var newline = []byte("\n")

// nextKeyword returns the start of the first line that begins with an asterisk, or the length of the text.
func nextKeyword(text []byte) int {
	for from := 0; ; {
		star := bytes.IndexByte(text[from:], '*')
		if star < 0 {
			return len(text)
		}
		start := len(bytes.TrimRight(text[:from+star], " \t"))
		if start == 0 || text[start-1] == '\n' {
			return start
		}
		from += star + 1
	}
}

// addData gives data lines to the latest card. Text before the first keyword is passed over, as both programs do.
func (d *deck) addData(p passage) {
	switch {
	case len(bytes.TrimSpace(p.text)) == 0:
	case len(d.cards) == 0:
		d.ignore("text before the first keyword")
	default:
		c := d.cards[len(d.cards)-1]
		c.data = append(c.data, p)
	}
}

func (d *deck) addCard(c *card, parents []os.FileInfo) {
	if !d.afford(c.at, 1, deckio.CardCost, "cards") {
		return
	}
	if c.keyword.name == "INCLUDE" {
		c.checkParameters()
		c.need("INPUT")
	} else {
		d.cards = append(d.cards, c)
	}
	if name := c.text("INPUT"); name != "" {
		d.include(c, name, parents)
	}
}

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

// cutAtCommas cuts a keyword line at the commas that are not in quotes.
func cutAtCommas(line string) []string {
	quoted := false
	return strings.FieldsFunc(line, func(r rune) bool {
		quoted = quoted != (r == '"')
		return r == ',' && !quoted
	})
}

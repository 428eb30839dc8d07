package abaqus

import (
	"bytes"
	"os"
	"strconv"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/deckio"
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

// cutAtCommas cuts a keyword line at the commas that are not in quotes.
func cutAtCommas(line string) []string {
	quoted := false
	return strings.FieldsFunc(line, func(r rune) bool {
		quoted = quoted != (r == '"')
		return r == ',' && !quoted
	})
}

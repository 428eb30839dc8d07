package abaqus

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/deckio"
)

// writer is the state of one writing. The mesh goes straight to the head of the deck. The rest is
// gathered in the body, so that the sets, orientations and amplitudes that it needs can still precede it.
type writer struct {
	*model.Model
	*printer  // of the body
	head      *printer
	out       *formats.Output
	whole     bool // the deck holds an analysis, and so no cells but faces
	ccx       bool // CalculiX must run it, even at some loss
	labelled  bool // CalculiX need not or cannot run it, so distributed loads keep the labels that only Abaqus has
	imperfect bool // a step has imperfections
	offset    bool // a section has one
	rubber    bool // it has a *HYPERELASTIC material

	faults  diag.List
	said    map[string]bool
	foreign [2][]string // by program, what it cannot take

	id      [2][]int          // by kind and index
	lastID  int               // of the elements
	taken   map[string]bool   // names, each after its keyword
	defined map[string]string // the name of each set, orientation and amplitude, by its content
	centres map[int]bool      // the nodes that 9-node faces have lost
	section []*model.Section  // of each cell
	massAt  map[int][]int     // each node's elements of type MASS
	axes    *deckio.NodeAxes
	fibres
	past
}

// program is a reader of decks other than Lamina.
type program int

const (
	abaqus program = iota
	calculix
)

// Write writes a mesh, or a whole model as a deck that keeps to what both Abaqus and CalculiX know as far as
// it can. It warns of what is lost or approximated, and of what either program would not take.
func Write(out *formats.Output, m *model.Model) error {
	dialect, err := out.Choice(dialectSetting.Name, dialectSetting.Choices...)
	if err != nil {
		return err
	}
	var body bytes.Buffer
	own := *m
	w := &writer{
		Model: &own, printer: &printer{to: &body}, head: &printer{to: out}, out: out,
		whole: len(m.Sections)+len(m.Steps) > 0, ccx: dialect == "ccx",
		said: map[string]bool{}, taken: map[string]bool{}, defined: map[string]string{}, massAt: map[int][]int{},
	}
	w.imperfect = w.anyStep(isImperfect)
	w.labelled = out.Settings["dialect"] == "abaqus" || w.imperfect
	w.gatherFibres()
	w.writeMesh()
	w.writeDirectors()
	w.writeThickness()
	w.writeSections()
	w.writeMasses()
	w.writeTransforms()
	w.writeConstraints()
	w.writeSteps()
	if len(w.faults) > 0 {
		return w.faults
	}
	for p, name := range []string{abaqus: "Abaqus", calculix: "CalculiX"} {
		if w.foreign[p] != nil {
			w.warnf("%s will refuse this deck or read it otherwise, because of: %s", name, strings.Join(w.foreign[p], "; "))
		}
	}
	_, err = body.WriteTo(out)
	return cmp.Or(w.head.err, err)
}

// warnf gives a warning, once.
func (w *writer) warnf(format string, args ...any) {
	if message := fmt.Sprintf(format, args...); !w.said[message] {
		w.said[message] = true
		w.out.Warnf(diag.Position{File: w.out.Path}, "%s", message)
	}
}

// lacks refuses a part of the model for which the writer has no cards.
func (w *writer) lacks(at diag.Position, what string) {
	w.faults.Addf(at, "%s cannot be written to a deck; remove it, or write only the mesh", what)
}

// beyond notes something in the deck that Lamina reads as meant, and these programs do not.
func (w *writer) beyond(what string, programs ...program) {
	for _, p := range programs {
		if !slices.Contains(w.foreign[p], what) {
			w.foreign[p] = append(w.foreign[p], what)
		}
	}
}

// printer writes the lines of a deck.
type printer struct {
	to     io.Writer
	err    error
	buffer []byte
}

// card writes a keyword line. Empty parameters are left out.
func (p *printer) card(keyword string, parameters ...string) {
	p.line("*" + joined(append([]string{keyword}, parameters...)...))
}

func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(s string) bool { return s == "" }), ", ")
}

// when returns a parameter if it applies, and otherwise "".
func when(applies bool, parameter string) string {
	if applies {
		return parameter
	}
	return ""
}

func (p *printer) line(values ...any) { p.flush(appendFields(p.buffer[:0], values...)) }

func (p *printer) flush(line []byte) {
	p.buffer = append(line, '\n')
	if _, err := p.to.Write(p.buffer); p.err == nil {
		p.err = err
	}
}

// numbers writes so many to a line.
func (p *printer) numbers(perLine int, values ...float64) {
	for line := range slices.Chunk(values, perLine) {
		p.line(line)
	}
}

// integers writes 16 to a line, the most that both programs take. A comma says that more follow.
func (p *printer) integers(values []int) {
	line := p.buffer[:0]
	for i, v := range values {
		if i > 0 && i%16 == 0 {
			line = append(line, ",\n"...)
		} else if i > 0 {
			line = append(line, ", "...)
		}
		line = strconv.AppendInt(line, int64(v), 10)
	}
	if len(line) > 0 {
		p.flush(line)
	}
}

// fields returns values as they stand on a data line.
func fields(values ...any) string { return string(appendFields(nil, values...)) }

func appendFields(line []byte, values ...any) []byte {
	for i, value := range values {
		if i > 0 {
			line = append(line, ", "...)
		}
		switch v := value.(type) {
		case float64:
			line = appendNumbers(line, v)
		case [3]float64:
			line = appendNumbers(line, v[:]...)
		case []float64:
			line = appendNumbers(line, v...)
		case model.Dof:
			line = strconv.AppendInt(line, int64(v), 10)
		default:
			line = fmt.Append(line, v)
		}
	}
	return line
}

// widestNumber is how much of a field CalculiX reads. It drops the rest, exponent and all, without a word.
const widestNumber = 20

// appendNumbers writes each number exactly if that fits, and otherwise with as many digits as do: at least 13.
func appendNumbers(line []byte, values ...float64) []byte {
	for i, v := range values {
		if i > 0 {
			line = append(line, ", "...)
		}
		if v == 0 {
			v = 0 // without a sign
		}
		start := len(line)
		line = strconv.AppendFloat(line, v, 'g', -1, 64)
		for digits := 15; len(line)-start > widestNumber; digits-- {
			line = strconv.AppendFloat(line[:start], v, 'e', digits, 64)
			if n := len(line); line[n-2] == '0' && line[n-4] == 'e' {
				line = append(line[:n-2], line[n-1])
			}
		}
	}
	return line
}

// plainName replaces all but letters, digits and hyphens by underscores.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if isLetter(r) || '0' <= r && r <= '9' || r == '-' {
			return r
		}
		return '_'
	}, name)
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// newName returns a name like the wanted one that both programs take, and that nothing of the keyword has yet.
func (w *writer) newName(keyword, wanted string) string {
	plain := plainName(wanted)
	if plain == "" || !isLetter(rune(plain[0])) {
		plain = keyword + plain
	}
	plain = plain[:min(len(plain), 60)]
	name := plain
	for i := len(w.taken); w.taken[keyword+" "+key(name)]; i++ {
		name = fmt.Sprint(plain, "_", i)
	}
	w.taken[keyword+" "+key(name)] = true
	return name
}

// keepName writes the comment from which Lamina restores a name that the next card cannot spell.
func (p *printer) keepName(wanted, written string) {
	if wanted != written && wanted != "" {
		p.line(nameComment + strconv.QuoteToASCII(wanted))
	}
}

// definition returns the name of an orientation, amplitude or surface, which is written if it is new.
func (w *writer) definition(keyword, parameter string, lines ...string) string {
	content := fmt.Sprint(keyword, parameter, lines)
	if w.defined[content] == "" {
		w.defined[content] = w.newName(keyword, "")
		w.head.card(keyword, "NAME="+w.defined[content], parameter)
		w.head.line(strings.Join(lines, "\n"))
	}
	return w.defined[content]
}

func isFace(c mesh.Cell) bool { return c.Shape.Dimension() == 2 }

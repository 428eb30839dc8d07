package abaqus

import (
	"bytes"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/suggest"
)

// card is a keyword line with its data lines, in one scope.
type card struct {
	*deck
	*scope
	at       diag.Position
	keyword  *keyword
	known    vocabulary        // the keyword's parameters
	values   map[string]string // by the parameter's name in the table
	strays   []string          // parameters that the keyword does not have
	last     string            // the latest parameter
	data     []passage
	fullName string // of the set, step or deck that it names, from a comment
	done     bool

	cells    []int // the faces that a section keeps
	replaced bool  // later sections have taken them all
}

// newCard parses a keyword line, given without its asterisk.
func newCard(d *deck, at diag.Position, line string) *card {
	c := &card{deck: d, at: at, values: map[string]string{}}
	fields := append(cutAtCommas(line), "")
	name := strings.TrimSpace(fields[0])
	i := keywords.names.find(name)
	if head, _, ok := strings.Cut(name, "="); ok {
		// CalculiX does not miss the comma in "*EXPANSION TYPE=ISO".
		if blank := strings.LastIndexAny(strings.TrimSpace(head), " \t"); blank > 0 {
			i = keywords.names.find(name[:blank])
			fields = slices.Insert(fields, 1, name[blank:])
		}
	}
	if i < 0 {
		c.keyword = &keyword{name: name, stage: propertyStage, read: func(c *card) {
			remedy := "remove it if the answer does not depend on it"
			if nearest := suggest.Nearest(name, keywords.names.words); nearest != "" {
				remedy = "did you mean *" + nearest + "?"
			}
			c.fail("the keyword *%.40s is unknown or not supported; %s", name, remedy)
		}}
		return c
	}
	c.keyword = &keywords.rows[i]
	c.known = keywords.known[i]
	if len(c.known.words) > 0 || c.keyword.read != nil {
		c.addParameters(fields[1:])
	}
	return c
}

func (c *card) addParameters(fields []string) {
	for _, field := range fields {
		name, value, assigned := strings.Cut(field, "=")
		switch i := c.known.find(name); {
		case key(field) == "":
		case i >= 0:
			c.last = c.known.words[i]
			c.values[c.last] = strings.TrimSpace(value)
		case !assigned && strings.HasPrefix(name, "_") && strings.HasSuffix(c.last, "SET"):
			c.values[c.last] = `"` + c.values[c.last] + "," + name + `"` // Gmsh writes the group "a, b" as a,_b
		default:
			c.strays = append(c.strays, strings.TrimSpace(name))
		}
	}
}

// goesOn reports whether the keyword line continues in the text that follows. Decks for CalculiX
// end keyword lines with a comma and go on with data, so the next line must look like parameters.
func (c *card) goesOn(line, text []byte) bool {
	if len(c.known.words) == 0 || !bytes.HasSuffix(bytes.TrimSpace(line), []byte(",")) {
		return false
	}
	next, _, _ := bytes.Cut(text, newline)
	fields := cutAtCommas(string(bytes.TrimSpace(next)))
	return len(fields) > 0 && !strings.HasPrefix(fields[0], "*") && !slices.ContainsFunc(fields, func(f string) bool {
		return key(f) != "" && !strings.Contains(f, "=") && !slices.Contains(c.known.keys, key(f))
	})
}

// run reads the card, once.
func (c *card) run() {
	if c.done {
		return
	}
	c.done = true
	k := c.keyword
	if k.place == inMaterial && c.material != nil {
		defer c.blame(&c.material.definition)()
	}
	switch {
	case k.reason != "":
		c.fail("*%s is not supported, as it needs %s; Lamina solves elastic shells", k.name, k.reason)
		c.refused = c.refused || k.stage == historyStage
	case k.place == inMaterial && c.material == nil:
		c.fail("*%s belongs to no material; put it after a *MATERIAL", k.name)
	case k.place == inStep && c.step == nil:
		c.fail("*%s is outside a step; put it between *STEP and *END STEP", k.name)
	case k.read == nil:
		c.ignore("*%s", k.name)
		c.refuseStrays()
	default:
		c.checkParameters()
		k.read(c)
	}
}

// checkParameters refuses the unknown parameters and notes the ignored ones.
func (c *card) checkParameters() {
	c.refuseStrays()
	for _, name := range split(c.keyword.passed) {
		if c.has(name) {
			c.ignore("%s of *%s", name, c.keyword.name)
		}
	}
}

func (c *card) refuseStrays() {
	for _, name := range c.strays {
		remedy := "it takes none"
		if len(c.known.words) > 0 {
			remedy = suggest.Remedy(name, c.known.words)
		}
		c.fail("the parameter %.40s of *%s is unknown or not supported; %s", strings.ToUpper(name), c.keyword.name, remedy)
	}
}

func (c *card) fail(format string, args ...any) { c.faults.Addf(c.at, format, args...) }

func (c *card) has(parameter string) bool {
	_, ok := c.values[parameter]
	return ok
}

// text returns a parameter's value without its quotes, or "".
func (c *card) text(parameter string) string {
	return strings.ReplaceAll(c.values[parameter], `"`, "")
}

// need is text for a parameter that must be given.
func (c *card) need(parameter string) string {
	value := c.text(parameter)
	if value == "" {
		c.fail("*%s lacks %s=; add it", c.keyword.name, parameter)
	}
	return value
}

// value presents a parameter as a data line of one field.
func (c *card) value(parameter string) *row {
	return &row{card: c, at: c.at, fields: [][]byte{[]byte(c.values[parameter])}}
}

// choice returns which of the choices a parameter names. The first is the default.
func (c *card) choice(parameter string, choices ...string) string {
	if c.text(parameter) == "" {
		return choices[0]
	}
	i := words(choices...).find(c.text(parameter))
	if i < 0 {
		c.fail("%s=%.40s on *%s is not supported; choose from %s", parameter, c.text(parameter), c.keyword.name, strings.Join(choices, ", "))
		return ""
	}
	return choices[i]
}

// flag returns a parameter that may be bare, YES or NO.
func (c *card) flag(parameter string, absent bool) bool {
	if !c.has(parameter) {
		return absent
	}
	return c.choice(parameter, "YES", "NO") == "YES"
}

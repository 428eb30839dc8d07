package casefile

import (
	"errors"
	"strconv"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"

	"github.com/lamina/lamina/diag"
)

// document is what the tables of one file share.
type document struct {
	file string
	outline
	errs diag.List
}

// largestCase is far above any real case, and stops a mesh with the wrong name early.
const largestCase = 16 << 20

// parse returns the root table of a TOML text.
func parse(file string, text []byte) (*table, error) {
	if len(text) > largestCase {
		return nil, diag.Errorf(diag.Position{File: file}, "a case may be at most 16 MiB; keep the mesh in a file of its own")
	}
	keys, tooDeep := outlineOf(text)
	if tooDeep > 0 {
		return nil, diag.Errorf(diag.Position{File: file, Line: tooDeep},
			"keys, tables and lists nest more than %d deep here, which no case needs; check the dots and brackets", deepest)
	}
	var values map[string]any
	if err := toml.Unmarshal(text, &values); err != nil {
		at := diag.Position{File: file}
		if e, ok := errors.AsType[*toml.DecodeError](err); ok {
			at.Line, _ = e.Position()
		}
		return nil, diag.Errorf(at, "%s; %s", strings.TrimPrefix(err.Error(), "toml: "), syntaxRemedy(text, at.Line))
	}
	return &table{document: &document{file: file, outline: keys}, path: top, values: values, title: "the case"}, nil
}

// syntaxRemedy guesses what is wrong with a line that is not TOML.
func syntaxRemedy(text []byte, line int) string {
	lines := strings.Split(string(text), "\n")
	statement, _, _ := strings.Cut(lines[min(max(line, 1), len(lines))-1], "#")
	_, value, assigns := strings.Cut(statement, "=")
	value = strings.TrimSpace(value)
	isNumber := func(s string) bool {
		_, err := strconv.ParseFloat(s, 64)
		return err == nil
	}
	switch {
	case strings.ContainsFunc(statement, func(r rune) bool { return r > unicode.MaxASCII && unicode.IsSpace(r) }):
		return "the line has a special blank, as in text pasted from a page; type an ordinary one"
	case strings.HasPrefix(strings.TrimSpace(statement), "[") && !assigns:
		return "a table that may repeat has double brackets, as in [[support]], and a material has single ones"
	case strings.ContainsAny(value, "“”‘’"):
		return "use straight quotes"
	case strings.Contains(value, `\`):
		return "write a path with / or within single quotes"
	case strings.Contains(value, ",") && isNumber(strings.Replace(value, ",", ".", 1)):
		return "write a decimal point, not a decimal comma"
	}
	return `a line is key = value, with each key once, text and formulas in quotes, and digits on both sides of a decimal point`
}

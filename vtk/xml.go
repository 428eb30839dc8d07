package vtk

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/limit"
)

// element is an XML element. Its text is as in the file, which is good for numbers and base64.
type element struct {
	name       string
	attributes []xml.Attr
	text       []byte
	children   []*element
	at         diag.Position
}

// parseXML returns the VTKFile element, as far as its AppendedData. The decoder sees only the
// tags: the text between them is nearly all of a file, and is taken without a copy.
func parseXML(path string, text []byte, b *budget) (*element, error) {
	r := bytes.NewReader(text)
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	document := &element{at: diag.Position{File: path}}
	open := []*element{document}
	line := 1
	counted := 0
	for {
		parent, rest := open[len(open)-1], text[len(text)-r.Len():]
		n := bytes.IndexByte(rest, '<')
		if n < 0 {
			n = len(rest)
		}
		if own := bytes.TrimSpace(rest[:n]); parent.text == nil && len(own) > 0 {
			parent.text = slices.Clip(own)
		} else if len(own) > 0 {
			parent.text = append(append(parent.text, ' '), own...)
		}
		_, _ = r.Seek(int64(n), io.SeekCurrent)
		line = line + bytes.Count(text[counted:len(text)-r.Len()], []byte("\n"))
		counted = len(text) - r.Len()
		at := diag.Position{File: path, Line: line}

		token, err := decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New(syntax.Msg)
		}
		if err != nil {
			return nil, diag.Errorf(at, "this is not a whole VTK XML file (%v); it may be cut short, so copy or export it again", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if len(open) > limit.Depth || b.spend(1+len(t.Attr), 256) != nil {
				return nil, diag.Errorf(at, "the XML has too many elements or nests too deeply; the file is damaged")
			}
			e := &element{name: t.Name.Local, attributes: t.Attr, at: at}
			parent.children = append(parent.children, e)
			open = append(open, e)
			if e.name == "AppendedData" {
				return document.need("VTKFile")
			}
		case xml.EndElement:
			open = open[:len(open)-1]
			if len(open) == 1 {
				return document.need("VTKFile")
			}
		}
	}
}

// isXML reports whether head starts a VTK XML file, and whether that is a collection.
func isXML(head []byte) (ok, collection bool) {
	_, tag, found := bytes.Cut(head, []byte("<VTKFile"))
	tag, _, _ = bytes.Cut(tag, []byte(">"))
	return found && bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")), bytes.Contains(tag, []byte("Collection"))
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// count returns an attribute that is a number from 0 to most, or otherwise if it is missing and that is not negative.
func (e *element) count(name string, otherwise int, most int64) (int, error) {
	text := strings.TrimSpace(e.attribute(name))
	if text == "" && otherwise >= 0 {
		return otherwise, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || int64(n) > most {
		return 0, e.errorf("%s is %.40q; it must be a whole number from 0 to %d", name, text, most)
	}
	return n, nil
}

// all returns the children of a name.
func (e *element) all(name string) []*element {
	return slices.DeleteFunc(slices.Clone(e.children), func(c *element) bool { return c.name != name })
}

// need returns the first child of a name.
func (e *element) need(name string) (*element, error) {
	if found := e.all(name); len(found) > 0 {
		return found[0], nil
	}
	return nil, e.errorf("the element <%s> is missing; export the file again", name)
}

func (e *element) errorf(format string, args ...any) error {
	if name := e.attribute("Name"); name != "" {
		return diag.Errorf(e.at, "array %q: %s", name, fmt.Sprintf(format, args...))
	}
	return diag.Errorf(e.at, format, args...)
}

package casefile

import (
	"bytes"
	"cmp"
	"strconv"

	"github.com/pelletier/go-toml/v2/unstable"
)

// path numbers a key or a table of a document. Zero is one that it does not have.
type path int

// top is the path of the root table.
const top path = 1

// deepest is the most keys and lists that may lead to a value. The TOML decoder's cost grows with the square of that.
const deepest = 32

// outline has the line of every key and table, which the TOML decoder does not keep.
type outline struct {
	paths map[branch]path
	lines []int // by path
}

// branch leads from a table to one of its keys, or from a list to the item with that index.
type branch struct {
	from path
	name string
}

func (o *outline) below(p path, name string) path { return o.paths[branch{p, name}] }

// outliner makes an outline.
type outliner struct {
	outline
	text         []byte
	offset, line int
	depths       []int        // by path
	lengths      map[path]int // of each array of tables, so far
	tooDeep      int          // the first line on which the nesting passes deepest, or 0
}

// outlineOf outlines a text, as far as it is TOML.
func outlineOf(text []byte) (_ outline, tooDeep int) {
	o := outliner{outline: outline{map[branch]path{}, make([]int, top+1)}, text: text, line: 1, depths: make([]int, top+1), lengths: map[path]int{}}
	var parser unstable.Parser
	current := top
	for parser.Reset(text); o.tooDeep == 0 && parser.NextExpression(); {
		switch e := parser.Expression(); e.Kind {
		case unstable.KeyValue:
			o.value(o.follow(current, e), e.Value())
		case unstable.Table:
			current = o.follow(top, e)
		case unstable.ArrayTable:
			array := o.follow(top, e)
			current = o.enter(array, strconv.Itoa(o.lengths[array]))
			o.lengths[array]++
		}
	}
	return o.outline, o.tooDeep
}

// enter returns the path below another. A new one is on the present line.
func (o *outliner) enter(p path, name string) path {
	if o.depths[p] >= deepest {
		o.tooDeep = cmp.Or(o.tooDeep, o.line)
		return p
	}
	if o.below(p, name) == 0 {
		o.paths[branch{p, name}] = path(len(o.lines))
		o.lines = append(o.lines, o.line)
		o.depths = append(o.depths, o.depths[p]+1)
	}
	return o.below(p, name)
}

// follow extends a path by a node's dotted key. An array of tables on the way stands for its last table.
func (o *outliner) follow(p path, n *unstable.Node) path {
	for keys := n.Key(); keys.Next(); {
		if length := o.lengths[p]; length > 0 {
			p = o.below(p, strconv.Itoa(length-1))
		}
		o.reach(keys.Node())
		p = o.enter(p, string(keys.Node().Data))
	}
	return p
}

func (o *outliner) value(p path, n *unstable.Node) {
	children := n.Children()
	for i := 0; children.Next(); i++ {
		switch child := children.Node(); child.Kind {
		case unstable.KeyValue:
			o.value(o.follow(p, child), child.Value())
		case unstable.InlineTable, unstable.Array:
			o.reach(child)
			o.value(o.enter(p, strconv.Itoa(i)), child)
		}
	}
}

// reach moves on to a node's line. Nodes come in the order of the text.
func (o *outliner) reach(n *unstable.Node) {
	if offset := int(n.Raw.Offset); offset > o.offset {
		o.line += bytes.Count(o.text[o.offset:offset], []byte("\n"))
		o.offset = offset
	}
}

package abaqus

import (
	"fmt"
	"strconv"
	"strings"
)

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

package abaqus

import (
	"encoding/binary"
	"slices"
)

var setKeyword = [...]string{node: "NSET", element: "ELSET"}

// setKey is the same for sets with the same members.
func setKey(k kind, members []int) string {
	content := []byte(setKeyword[k])
	for _, m := range slices.Sorted(slices.Values(members)) {
		content = binary.AppendUvarint(content, uint64(m))
	}
	return string(content)
}

// newSet writes a set, and returns its name in the deck.
func (w *writer) newSet(k kind, wanted string, members []int) string {
	name := w.newName(setKeyword[k], wanted)
	if name != wanted && wanted != "" {
		w.warnf("the set %q is named %s in the deck; Lamina restores its name from a comment", wanted, name)
	}
	if w.whole && w.defined[setKey(k, members)] == "" {
		w.defined[setKey(k, members)] = name
	}
	numbers := make([]int, 0, len(members))
	for _, m := range members {
		if k == element || !w.centres[m] {
			numbers = append(numbers, w.id[k][m])
		}
	}
	w.head.keepName(wanted, name)
	w.head.card(setKeyword[k], setKeyword[k]+"="+name)
	w.head.integers(numbers)
	return name
}

// set returns the name of a set with these members, which is written if there is none yet.
func (w *writer) set(k kind, members []int) string {
	if name := w.defined[setKey(k, members)]; name != "" {
		return name
	}
	return w.newSet(k, "", members)
}

// listing gathers data lines, each of which starts with a node or element.
type listing struct {
	cards   []string
	rests   map[string][]string // by card: what follows the first field
	members map[[2]string][]int // by card and rest
}

func (l *listing) add(card, rest string, member int) {
	if l.members == nil {
		l.rests, l.members = map[string][]string{}, map[[2]string][]int{}
	}
	if l.rests[card] == nil {
		l.cards = append(l.cards, card)
	}
	line := [2]string{card, rest}
	if l.members[line] == nil {
		l.rests[card] = append(l.rests[card], rest)
	}
	l.members[line] = append(l.members[line], member)
}

// list writes a listing, with a further parameter on each card. With sets, one line stands for all that differ only in their member.
func (w *writer) list(l listing, k kind, parameter string, sets bool) {
	const fewest = 10 // members that are worth a new set
	for _, card := range l.cards {
		w.card(card, parameter)
		for _, rest := range l.rests[card] {
			members := l.members[[2]string{card, rest}]
			if sets && (len(members) >= fewest || w.defined[setKey(k, members)] != "") {
				w.line(w.set(k, members), rest)
				continue
			}
			for _, m := range members {
				w.line(w.id[k][m], rest)
			}
		}
	}
}

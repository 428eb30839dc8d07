package abaqus

import "strings"

// vocabulary is a list of words, which a deck may write in any case, without blanks, or cut short.
type vocabulary struct{ words, keys []string }

func words(list ...string) vocabulary {
	v := vocabulary{words: list}
	for _, word := range list {
		v.keys = append(v.keys, key(word))
	}
	return v
}

// find returns the index of the word that is meant, or −1 if none is or several may be.
func (v vocabulary) find(written string) int {
	written = key(written)
	found, count := -1, 0
	for i, k := range v.keys {
		if k == written {
			return i
		}
		if strings.HasPrefix(k, written) {
			found, count = i, count+1
		}
	}
	if count != 1 || written == "" {
		return -1
	}
	return found
}

// key is the form in which names are compared: in upper case, without blanks or quotes.
func key(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '\t' || r == '"' || r == '\u00a0' {
			return -1
		}
		return r
	}, strings.ToUpper(name))
}

package verify

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// labels returns the parts of the row's and the column's names.
func (l listing) labels() []string { return strings.Split(l.Row+", "+l.Column, ", ") }

// index finds the entries that each analysis gives.
type index struct {
	analyses []*analysis // in order of first use
	entries  map[*analysis][]listing
}

func newIndex(chapters []Chapter) index {
	x := index{entries: map[*analysis][]listing{}}
	for e := range listings(chapters) {
		for _, a := range e.quantity.analyses() {
			if x.entries[a] == nil {
				x.analyses = append(x.analyses, a)
			}
			x.entries[a] = append(x.entries[a], e)
		}
	}
	return x
}

// analyses lists each analysis that the quantity needs, once.
func (q quantity) analyses() (all []*analysis) {
	for _, r := range q.needs {
		if !slices.Contains(all, r.analysis) {
			all = append(all, r.analysis)
		}
	}
	return all
}

// fileNames names each analysis after the chapter, the table, and what its entries' labels have in common.
// Where several would have one name, they are numbered.
func (x index) fileNames() map[*analysis]string {
	namesakes := map[string][]*analysis{}
	for _, a := range x.analyses {
		stem := commonStem(x.entries[a])
		namesakes[stem] = append(namesakes[stem], a)
	}
	names := map[*analysis]string{}
	for stem, analyses := range namesakes {
		for i, a := range analyses {
			names[a] = stem + ".inp"
			if len(analyses) > 1 {
				names[a] = fmt.Sprintf("%s_part%d.inp", stem, i+1)
			}
		}
	}
	return names
}

// commonStem goes by the first entry, and by those of its table that need as many analyses.
func commonStem(entries []listing) string {
	first := entries[0]
	labels := first.labels()
	for _, other := range entries {
		if other.table == first.table && len(other.quantity.analyses()) == len(first.quantity.analyses()) {
			labels = slices.DeleteFunc(labels, func(label string) bool { return !slices.Contains(other.labels(), label) })
		}
	}
	words := append([]string{first.chapter.Name, first.table.Name}, labels...)
	for i, word := range words {
		words[i] = plain(word)
	}
	return strings.Join(words, "_")
}

var (
	spelling = strings.NewReplacer(
		" × ", "x", "°", "deg", "−", " minus ", " -", " minus ",
		"α", "alpha", "ε", "eps", "λ", "lambda", "φ", "phi", "₁", "1", "₂", "2",
	)
	unsafe = regexp.MustCompile(`[^a-z0-9.]+`)
)

// plain spells a label with small letters, digits, points and hyphens, which every file system and shell takes as they are.
func plain(label string) string {
	return strings.Trim(unsafe.ReplaceAllString(spelling.Replace(" "+strings.ToLower(label)), "-"), "-.")
}

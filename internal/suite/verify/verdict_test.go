package verify

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

// expected is the verdict of an entry that has not been run, if it does not miss.
func expected(e *Entry) Verdict { return e.ifMet() }

func TestVerdicts(t *testing.T) {
	paper := elementPaper("a paper")
	exact := theory.near(1)
	for i, c := range []struct {
		reference Reference
		ours      float64
		want      Verdict
	}{
		{paper.within(1, 0.003), 1.002, Pass},
		{paper.within(1, 0.003), 0.996, Miss},
		{paper.percent(-200, 1), -201.9, Pass},
		{paper.percent(-200, 1), -197.9, Miss},
		{paper.atMost(1), 1.1, Miss},
		{paper.atLeast(1), 0.9, Miss},
		{paper.atLeast(1), math.NaN(), Miss},
		{paper.shown(1), 7, Informative},
		{paper.shown(1), math.NaN(), Miss},
		{independent.within(1, 0.1).unreproduced(paper, 2), 1, NotReproduced},
		{independent.within(1, 0.1).unreproduced(paper, 2), 2, Miss},

		{paper.within(0.951, 0.003).aiming(exact), 0.949, Pass}, // the reference decides, so that round-off cannot
		{paper.within(0.949, 0.003).aiming(exact), 0.951, KnownWeak},
		{paper.within(1.051, 0.003).aiming(exact), 1.051, KnownWeak},
		{paper.within(0.5, 0.003).aiming(exact), 0.49, Miss},
		{paper.within(0.5, 0.003).aiming(exact), 1, Miss},
		{paper.within(0.5, 0.003).aiming(exact), math.NaN(), Miss},
		{independent.within(0.5, 0.1).unreproduced(paper, 2).aiming(exact), 0.5, NotReproduced},
		{shownError, 4.9, Informative},
		{shownError, 5.1, Miss},
		{shownError, math.NaN(), Miss},
	} {
		e := Entry{Reference: c.reference, Ours: c.ours}
		if got := e.Verdict(); got != c.want {
			t.Errorf("case %d: %g is %v, want %v", i, c.ours, got, c.want)
		}
	}
	failed := Entry{Reference: paper.shown(1), Err: errors.ErrUnsupported}
	if got := failed.Verdict(); got != Miss {
		t.Errorf("a failed analysis is %v, want a miss", got)
	}
}

func TestARecordHoldsAWeakEntryToItsValue(t *testing.T) {
	table := newTable("table", "", "")
	table.check("row", "rate", quantity{}, theory.atLeast(1.75))
	table.check("row", "error", quantity{}, shownError)
	holdToRecords([]Chapter{{Name: "chapter", Tables: []*Table{table}}}, map[string]float64{
		"chapter/table/row/rate": 1.5, "chapter/table/row/error": 20,
	})
	for i, record := range []float64{1.5, 20} {
		e := table.Entries[i]
		for factor, want := range map[float64]Verdict{0.99: Miss, 1.001: KnownWeak, 1.01: Miss} {
			e.Ours = factor * record
			if e.Verdict() != want || e.source.origin != Itself {
				t.Errorf("%g against the record %g is %v (%v), want %v", e.Ours, record, e.Verdict(), e.source.origin, want)
			}
		}
	}
}

func TestAnEntryNeedsASource(t *testing.T) {
	for _, r := range []Reference{{value: 1}, source{name: "somewhere"}.percent(1, 1)} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("a table takes the reference %+v", r)
				}
			}()
			newTable("table", "", "").check("row", "column", quantity{}, r)
		}()
	}
}

func TestEachRecordIsOfAWeakEntry(t *testing.T) {
	weak := map[string]bool{}
	for e := range listings(Chapters()) {
		weak[e.path()] = expected(e.Entry) == KnownWeak
	}
	for path := range records {
		if !weak[path] {
			t.Errorf("%s is no entry, or meets its demand; delete its record", path)
		}
	}
}

func TestEachWeakEntryIsExplained(t *testing.T) {
	chapters := Chapters()
	explained := map[*Entry]bool{}
	found := sortWeak(expected, chapters)
	for _, f := range found {
		for _, e := range f.entries {
			explained[e.Entry] = true
		}
	}
	for e := range listings(chapters) {
		if expected(e.Entry) == KnownWeak && !explained[e.Entry] {
			t.Errorf("%s is weak, and none of the weaknesses matches it", e.path())
		}
	}
	for _, w := range weaknesses() {
		if !slices.ContainsFunc(found, func(f finding) bool { return f.text == w.text }) {
			t.Errorf("no entry shows the weakness %q; delete it", w.text)
		}
	}
}

// An entry that is held to the same element would pass however wrong that is, unless it has a goal.
func TestOnlyTheListedTablesLackAnExactAnswer(t *testing.T) {
	const want = "sze-zhu/table-6, vu-quoc/table-6.4, zhong/figures-18-19, brank/table-2, brank/table-3, brank/table-4, " +
		"brank/table-5, brank/table-7, brank/table-8, brank/figure-7, brank/figures-8-9"
	if got := markup.Replace(tableNames(withoutGoal(Chapters()))); got != want {
		t.Errorf("these tables have entries with no goal:\n%s\nwant\n%s\nGive each its exact answer, if one is known.", got, want)
	}
}

// A tolerance cannot be widened to let an entry in: not past far, and not for one element.
func TestNoToleranceHidesAWeakness(t *testing.T) {
	type demand struct {
		table  *Table
		column string
		source source
		value  float64
	}
	tolerances := map[demand]float64{}
	for e := range listings(Chapters()) {
		if expected(e.Entry) != Pass {
			continue
		}
		if e.rule == ruleRelative && e.tolerance > far/100.0 {
			t.Errorf("%s allows %s, which is far", e.path(), e.allowed())
		}
		d := demand{e.table, e.Column, e.source, e.value}
		if other, ok := tolerances[d]; ok && other != e.tolerance {
			t.Errorf("%s has another tolerance than an entry above it with the same reference", e.path())
		}
		tolerances[d] = e.tolerance
	}
}

func TestTheDeckOfAWeakEntrySaysSo(t *testing.T) {
	const want = "a known weakness, since it falls short of 1 ±5% (accepted solution)"
	deck := decks(t, Chapters(), "straight-beam/quad4/trapezoids")[0]
	if !strings.Contains(unwrapped(markup.Replace(string(deck.Text))), want) {
		t.Errorf("%q is missing from\n%s", want, deck.Text)
	}
}

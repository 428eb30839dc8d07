package verify

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

func TestCountsAreBySourceAndValue(t *testing.T) {
	table := func(name string) *Table {
		t := newTable(name, "", "")
		for _, r := range []Reference{
			theory.percent(1, 1), theory.percent(1, 1), nafems.percent(1, 1), theory.percent(1.001, 1), theory.percent(2, 1),
			independent.percent(1, 1), independent.percent(1, 1).aiming(theory.near(2)),
			itself("other model").percent(1, 1), alone,
		} {
			t.check("row", "column", quantity{}, r)
			t.Entries[len(t.Entries)-1].Ours = 1
		}
		return t
	}
	want := Tally{
		All: Share{Counts{Pass: 12, KnownWeak: 2, Informative: 2, Miss: 2}, 10},
		By: [...]Share{
			Outside:     {Counts{Pass: 8, KnownWeak: 2, Miss: 2}, 6},
			Independent: {Counts{Pass: 2}, 2},
			Itself:      {Counts{Pass: 2, Informative: 2}, 2},
		},
	}
	if got := Count(Chapter{Tables: []*Table{table("one"), table("other")}}); got != want {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
}

// unwrapped joins lines, and leaves one space between words.
func unwrapped(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestTheREADMEHasTheCounts(t *testing.T) {
	readme, err := os.ReadFile("../../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	tally := tallyBy(expected, Chapters())
	number := message.NewPrinter(language.English)
	for _, want := range []string{
		number.Sprintf("%d pass against outside references", tally.By[Outside].Counts[Pass]),
		number.Sprintf("%d distinct values", tally.By[Outside].Distinct),
		number.Sprintf("%d against an independent implementation", tally.By[Independent].Counts[Pass]),
		number.Sprintf("%d against Lamina itself", tally.By[Itself].Counts[Pass]),
		number.Sprintf("%d are [known weak]", tally.All.Counts[KnownWeak]),
		number.Sprintf("more than %d%% from", far),
		number.Sprintf("%d entries of the papers are not reproduced", tally.All.Counts[NotReproduced]),
	} {
		if !strings.Contains(unwrapped(string(readme)), " "+want) {
			t.Errorf("README.md is stale: it should say %q", want)
		}
	}
}

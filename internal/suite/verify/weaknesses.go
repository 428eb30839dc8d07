package verify

import (
	"regexp"
	"slices"
)

// weakness says in a line what some known-weak entries have in common.
type weakness struct {
	text  string
	paths *regexp.Regexp
}

func weakAt(pattern, text string) weakness { return weakness{text, regexp.MustCompile(pattern)} }

// finding is a weakness with its entries.
type finding struct {
	weakness
	entries []listing
}

// findWeaknesses sorts the known-weak entries that have not missed. Each goes to the first weakness that matches its path.
func findWeaknesses(chapters []Chapter) []finding { return sortWeak((*Entry).Verdict, chapters) }

func sortWeak(judge func(*Entry) Verdict, chapters []Chapter) []finding {
	var found []finding
	for _, w := range weaknesses() {
		found = append(found, finding{weakness: w})
	}
	for e := range listings(chapters) {
		if judge(e.Entry) != KnownWeak {
			continue
		}
		i := slices.IndexFunc(found, func(f finding) bool { return f.paths.MatchString(e.path()) })
		if i >= 0 {
			found[i].entries = append(found[i].entries, e)
		}
	}
	return slices.DeleteFunc(found, func(f finding) bool { return f.entries == nil })
}

// weaknesses lists those of the default elements, and then those of the papers'.
func weaknesses() []weakness {
	const byDefault = `^(resultants/.*/|every-element/.*/default, )`
	return []weakness{
		weakAt(byDefault+`quad[89]/.*rate`, "quad8 and quad9: on irregular meshes, N and the thickness change converge at a rate of 1.3 to 1.5, not 2"),
		weakAt(byDefault+`tri10/.*rate`, "tri10: M and Q converge at a rate of 0.9 to 1.5, not 3"),
		weakAt(`^default/.*-beam/quad4/`, "quad4: a beam one face wide is too stiff, and trapezoids that bend in their plane lock"),
		weakAt(`^(default/curved-beam|folds/z-section)/tri3/`, "tri3: very stiff when bent in its plane"),
		weakAt(`^folds/beams/tri10/`, "tri10: slightly soft in twisting an open section"),
		weakAt(byDefault+`.*/Q, thin`, "quad4 and tri3: Q is about 20% off on an irregular mesh of a thin plate"),
		weakAt(`^every-element/arc-force/default, tri.*/N11`, "tri3, tri6 and tri10: N is 12 to 52% off in a thin arc that bends"),
		weakAt(`^every-element/.*/default, `, "tri3, tri10 and quad4: Q of tri3, and N where directors lean, are up to 7% off on strips and arcs"),
		weakAt(`^(default|folds|resultants)/`, "every default element: up to 35% off on coarse meshes"),

		weakAt(`^every-element/arc-force/sze-`, "`sze-…`: N is noise in a thin arc that bends"),
		weakAt(`^every-element/.*/sze-`, "`sze-2` to `sze-5`: slow rates, and N up to 3% off where directors lean"),
		weakAt(`^sze-zhu/`, "`sze-…`: far off on coarse meshes, as in the paper; `sze-1` locks"),
		weakAt(`^vu-quoc/.*/full/|/vu-quoc-full, `, "`vu-quoc-full`: locks, and its N, M and Q are far off"),
		weakAt(`^vu-quoc/unit-free/`, "`vu-quoc`: too stiff on a very thin, doubly curved shell"),
		weakAt(`^vu-quoc/`, "`vu-quoc-kf…`: far off on coarse meshes and in very thin plates; kf1 and kf3 fail the bending patch test"),
		weakAt(`^every-element/.*/(vu-quoc|zhong)`, "`vu-quoc…` and `zhong…`: Q is noise on irregular, thin plates; slow rates with eight nodes; kf3 is off in a thin arc"),
		weakAt(`^zhong/`, "`zhong…`: stiff on coarse meshes; `zhong-printed` locks when thin, or with a large α"),
		weakAt(`^walls/.*/brank-`, "`brank-…`: the stress at the faces of a thick, curved wall is up to 9% off"),
		weakAt(`^every-element/.*/brank-7.-printed/[MQ](, rate|, thin)?$`, "`brank-7e-printed` and `brank-7r-printed`: M and Q depend on the unit of length"),
		weakAt(`^every-element/.*/brank-`, "`brank-…`: Q is off in thin plates and where directors lean; with 7e, M stalls and leaning upsets the thickness"),
	}
}

package abaqus

import (
	"io"
	"strings"
	"testing"

	"github.com/lamina/lamina/formats"
)

// survive checks that a deck is refused, or else gives a sound mesh and a model that the writer can take.
func survive(t *testing.T, deck string, settings ...string) {
	if strings.Contains(key(deck), "INP") || strings.Contains(key(deck), "FILE=") {
		return // it may name any file
	}
	m, _, err := tryRead(deck, settings...)
	if err != nil {
		return
	}
	must(t, m.Mesh.Validate())
	_ = Write(&formats.Output{Writer: io.Discard, Target: &formats.Target{}}, m) // it may refuse, but not panic
}

func FuzzRead(f *testing.F) {
	for _, deck := range []string{
		sampleDeck(f, "assembly.inp"), sampleDeck(f, "laminate.inp"),
		strip + lines("*MPC|BEAM, 5, 15|*NFILL|ROOT, TIP, 2, 100") +
			static("*DLOAD|STRIP, TRSHR, 1, 1|STRIP, CENTRIF, 1, 0, 0, 0, 1|*DSLOAD|END, EDLD, 1, 1"),
	} {
		f.Add(deck, false, false)
		f.Add(deck, true, true)
	}
	f.Fuzz(func(t *testing.T, deck string, ccx, meshOnly bool) {
		survive(t, deck, when(ccx, "dialect=ccx"), when(meshOnly, "content=mesh"))
	})
}

func TestDamagedDecksDoNotPanic(t *testing.T) {
	for _, name := range []string{"assembly.inp", "laminate.inp"} {
		deck := sampleDeck(t, name)
		for start, end := 0, 0; end < len(deck); end++ {
			if !strings.Contains(",=\n", deck[end:end+1]) {
				continue
			}
			survive(t, deck[:end])
			for _, field := range []string{"", "0", "-1", "ALL"} {
				survive(t, deck[:start]+field+deck[end:])
			}
			start = end + 1
		}
	}
}

package abaqus

import (
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/model"
)

// Each change sets something that the model says has no meaning, so the deck must stay as it is.
func TestWriterIgnoresWhatTheSolverDoes(t *testing.T) {
	const mass = "*ELEMENT, TYPE=MASS, ELSET=LUMP|9, 15|*MASS, ELSET=LUMP|2|"
	for name, c := range map[string]struct {
		step   string
		change func(*model.Step)
	}{
		"Perturbation on a nonlinear step": {"*STEP, NLGEOM|*STATIC|*CLOAD|15, 3, 1", func(s *model.Step) { s.Perturbation = true }},
		"Preloaded on a general step":      {"*STEP|*STATIC|*CLOAD, FOLLOWER|15, 3, 1", func(s *model.Step) { s.Preloaded = true }},
		"Nodes of a pressure":              {"*STEP|*STATIC|*DLOAD|STRIP, P, 1", func(s *model.Step) { s.Loads[0].Nodes = []int{7} }},
	} {
		m, _ := read(t, strip+lines(mass+c.step+"|*END STEP"))
		want, _ := write(t, m)
		c.change(&m.Steps[0])
		if got, _ := write(t, m); got != want {
			t.Errorf("%s gives\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestWriterRefusesWhatItLacks(t *testing.T) {
	const unknown = 99
	for want, change := range map[string]func(*model.Model){
		"a.inp:39: a step of this kind (unknown)": func(m *model.Model) { m.Steps[0].Kind = unknown },
		"a.inp:42: a load of this kind":           func(m *model.Model) { m.Steps[0].Loads[0].Kind = unknown },
		"a.inp:42: an amplitude on this curve":    func(m *model.Model) { m.Steps[0].Loads[0].Amplitude.Curve = unknown },
		"a.inp:36: an amplitude on this curve":    func(m *model.Model) { m.Steps[0].Supports[0].Amplitude.Curve = unknown },
		"a.inp:38: a link of this kind":           func(m *model.Model) { m.Links[0].Kind = unknown },
		"a.inp:26: the law of this material":      func(m *model.Model) { m.Sections[0].Material.Law = unknown },
	} {
		m, _ := read(t, strip+lines("*MPC|BEAM, 5, 15")+static("*DLOAD|STRIP, P, 1"))
		change(m)
		_, _, err := tryWrite(m)
		wantText(t, err, want+" cannot be written")
	}
}

func TestWriterHasEveryKindOfStep(t *testing.T) {
	for _, kind := range model.Kinds() {
		m, _ := read(t, strip+static("*DLOAD|STRIP, P, 1"))
		m.Steps[0].Kind = kind
		deck, _ := write(t, m)
		if back, _ := read(t, deck); back.Steps[0].Kind != kind {
			t.Errorf("a %v step comes back as a %v one", kind, back.Steps[0].Kind)
		}
	}
}

func TestAProbeThatNoStepPrintsIsNamed(t *testing.T) {
	for requests, lost := range map[string]bool{"": false, "*NODE PRINT, NSET=TIP|U": false, "*NODE PRINT, NSET=ROOT|RF": true, "*NODE FILE|U": true} {
		m, _ := read(t, strip+static(requests))
		m.Probes = append(m.Probes, model.Probe{Name: "end", Node: nodeIndex(t, m, 15)})
		if _, warnings := write(t, m); strings.HasSuffix(warnings, "so these are left out: end\n") != lost {
			t.Errorf("with %q the warnings are %q", requests, warnings)
		}
	}
}

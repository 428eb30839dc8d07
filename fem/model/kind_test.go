package model_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/model"
)

func TestKindsHaveTheNamesOfACaseFile(t *testing.T) {
	if got, want := fmt.Sprint(model.Kinds()), "[static nonlinear arc-length buckling frequency]"; got != want {
		t.Errorf("the kinds are %s, want %s", got, want)
	}
	for _, k := range []model.Kind{-1, model.Kind(len(model.Kinds()))} {
		if k.String() != "unknown" || k.Modal() || k.Incremental() {
			t.Errorf("kind %d is %v, modal %v and incremental %v", int(k), k, k.Modal(), k.Incremental())
		}
	}
}

// The rows are those of docs/results.md, "What a step starts from".
func TestWhatAStepIsLike(t *testing.T) {
	const path = "general incremental large continues"
	for _, c := range []struct {
		step model.Step
		want string
	}{
		{model.Step{Kind: model.Static}, "general"},
		{model.Step{Kind: model.Static, Preloaded: true}, "general"},
		{model.Step{Kind: model.Static, Perturbation: true}, ""},
		{model.Step{Kind: model.Static, Perturbation: true, Preloaded: true}, "continues"},
		{model.Step{Kind: model.Nonlinear}, path},
		{model.Step{Kind: model.Nonlinear, Perturbation: true}, path},
		{model.Step{Kind: model.ArcLength}, path},
		{model.Step{Kind: model.Buckling}, "modal"},
		{model.Step{Kind: model.Buckling, Preloaded: true}, "continues modal"},
		{model.Step{Kind: model.Frequency}, "modal"},
		{model.Step{Kind: model.Frequency, Preloaded: true}, "continues modal"},
	} {
		s := &c.step
		var got []string
		for i, is := range []bool{s.General(), s.Incremental(), s.LargeDisplacement(), s.Continues(), s.Kind.Modal()} {
			if is {
				got = append(got, []string{"general", "incremental", "large", "continues", "modal"}[i])
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%v with Perturbation %v and Preloaded %v is %q, want %q", s.Kind, s.Perturbation, s.Preloaded, got, c.want)
		}
	}
}

func TestAStepWithoutAPeriodLastsOne(t *testing.T) {
	for period, want := range map[float64]float64{0: 1, 0.25: 0.25} {
		if got := (&model.Step{Period: period}).Duration(); got != want {
			t.Errorf("the period %g gives %g, want %g", period, got, want)
		}
	}
}

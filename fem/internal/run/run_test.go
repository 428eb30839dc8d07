package run

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
)

func twoSteps(ctx context.Context) *Run {
	return &Run{Context: ctx, Model: &model.Model{Steps: []model.Step{{}, {Origin: diag.Position{File: "a.inp", Line: 7}}}}}
}

func TestWarningsComeOnce(t *testing.T) {
	r := twoSteps(t.Context())
	var heard []string
	r.OnWarning = func(e diag.Error) { heard = append(heard, e.Error()) }
	for r.Step = range r.Model.Steps {
		r.Warnf("thin")
		r.Warnf("thin")
		r.WarnOncef("spin", "it spins by %d", r.Step)
	}
	want := []string{"step 1: thin", "step 1: it spins by 0", "a.inp:7: step 2: thin"}
	if !slices.Equal(heard, want) || !slices.Equal(r.Warnings, want) {
		t.Errorf("heard %q and kept %q, want %q", heard, r.Warnings, want)
	}
}

func TestBlame(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := twoSteps(ctx)
	r.Step = 1
	blamed := r.Blame(r.Blame(errors.New("no pivot")))
	if f, ok := errors.AsType[*Failure](blamed); !ok || *f != (Failure{1, "step 2: no pivot"}) {
		t.Errorf("the failure is %v", blamed)
	}
	cancel()
	if err := r.Blame(errors.New("broken pipe")); !errors.Is(err, context.Canceled) || r.Blame(nil) != nil {
		t.Errorf("a run that was called off ends with %v", err)
	}
}

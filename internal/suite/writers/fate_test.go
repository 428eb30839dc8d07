package writers_test

import (
	"reflect"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/random"
)

// fate is what a writer does with a field.
type fate string

const (
	kept    fate = "kept"
	named   fate = "named in a warning or an error"
	needed  fate = "needed, since any change to it spoils the model"
	dropped fate = "dropped"
)

// trials are those of one writer.
type trials struct {
	writer
	folder    string
	unchanged map[given]outcome
}

// given is what a writer gets: a model, or only its mesh and one more of its fields.
type given struct {
	*model.Model
	only string
}

type outcome struct {
	arrived  string
	warnings []string
	failed   bool
}

// fateOf compares what arrives of models that set a field with what arrives when it is cleared, or else nudged.
func (t *trials) fateOf(path string, models []*model.Model) fate {
	changes := []func(reflect.Value){reflect.Value.SetZero}
	if element(find(reflect.ValueOf(models[0]), path)[0].Type()).Kind() != reflect.Struct {
		changes = append(changes, nudge)
	}
	spoiled, unnoticed := false, false
	for _, m := range models {
		g := given{Model: m}
		if t.meshOnly { // so that another field's warning does not hide this one's
			g.only, _, _ = strings.Cut(path, ".")
		}
		with, known := t.unchanged[g]
		if !known {
			with = t.try(g, path, func(reflect.Value) {})
			t.unchanged[g] = with
		}
		for _, change := range changes {
			without := t.try(g, path, change)
			switch {
			case without.failed:
				spoiled = spoiled || !with.failed
			case with.failed, slices.ContainsFunc(with.warnings, func(s string) bool { return !slices.Contains(without.warnings, s) }):
				return named
			case with.arrived != without.arrived:
				return kept
			default:
				unnoticed = true
			}
		}
	}
	if spoiled && !unnoticed {
		return needed
	}
	return dropped
}

// try passes on a model, with a change to each instance of a field.
func (t *trials) try(g given, path string, change func(reflect.Value)) (o outcome) {
	m := g.Model
	if g.only != "" {
		m = &model.Model{Mesh: g.Mesh}
		find(reflect.ValueOf(m), g.only)[0].Set(find(reflect.ValueOf(g.Model), g.only)[0])
	}
	m = random.Clone(m)
	for _, v := range find(reflect.ValueOf(m), path) {
		change(v)
	}
	defer func() { // a change may leave a model unsound, and a writer takes it for sound
		o.failed = o.failed || recover() != nil
	}()
	arrived, err := t.pass(t.folder, m, func(e diag.Error) { o.warnings = append(o.warnings, e.Message) })
	if err != nil {
		return outcome{failed: true}
	}
	var out strings.Builder
	text(&out, reflect.ValueOf(arrived))
	o.arrived = out.String()
	return o
}

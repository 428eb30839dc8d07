package random_test

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/random"
)

// unset lists the fields that no feature sets, and why.
var unset = map[string]string{
	"Origin":                     "it only places messages",
	"Model.CellOrigins":          "it only places messages",
	"Model.Sources":              "it says where the model was read from",
	"Model.NoAnalysis":           "it asks that the model not be solved",
	"Step.Output":                "the solver ignores it",
	"Element.FilterDisplacement": "the printed filters depend on the units, as their paper has them",
	"Element.FilterRotation":     "likewise",
	"Field.Components":           "the solver reads only a field's values",
	"Field.Integer":              "likewise",
	"Field.Step":                 "likewise",
	"Field.Time":                 "likewise",
}

// fields visits each field under a value, by its path and by its name with that of its type.
func fields(v reflect.Value, path string, visit func(path, name string, v reflect.Value)) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			fields(v.Elem(), path, visit)
		}
	case reflect.Slice:
		for i := range v.Len() {
			fields(v.Index(i), fmt.Sprintf("%s[%d]", path, i), visit)
		}
	case reflect.Struct:
		for f, value := range v.Fields() {
			if name := v.Type().Name() + "." + f.Name; unset[name] == "" && unset[f.Name] == "" {
				visit(path+"."+f.Name, name, value)
				fields(value, path+"."+f.Name, visit)
			}
		}
	}
}

// listing gives a line for each field of a model that is set. A function shows its value at the first node.
func listing(m *model.Model) string {
	var text strings.Builder
	fields(reflect.ValueOf(m), "Model", func(path, _ string, v reflect.Value) {
		leaf := v.Type()
		for leaf.Kind() == reflect.Pointer || leaf.Kind() == reflect.Slice {
			leaf = leaf.Elem()
		}
		switch {
		case v.IsZero() || leaf.Kind() == reflect.Struct:
		case v.Kind() == reflect.Func:
			fmt.Fprintln(&text, path, "at the first node =", v.Call([]reflect.Value{reflect.ValueOf(m.Mesh.Points[0])})[0])
		default:
			fmt.Fprintln(&text, path, "=", reflect.Indirect(v))
		}
	})
	return text.String()
}

// sample is enough models to hold the rarest feature several times.
const sample = 500

func TestEveryFieldIsSet(t *testing.T) {
	set, features := map[string]bool{}, map[string]bool{}
	shapes := map[mesh.Shape]bool{}
	loads := map[model.LoadKind]bool{}
	kinds := map[model.Kind]bool{}
	for seed := range uint64(sample) {
		s := random.New(seed)
		fields(reflect.ValueOf(s.Model), "", func(_, name string, v reflect.Value) {
			set[name] = set[name] || !v.IsZero()
			switch name {
			case "Cell.Shape":
				shapes[v.Interface().(mesh.Shape)] = true
			case "Step.Kind":
				kinds[v.Interface().(model.Kind)] = true
			case "Load.Kind":
				loads[v.Interface().(model.LoadKind)] = true
			}
		})
		for _, name := range s.Features {
			features[name] = true
		}
		if faces := len(s.Model.Mesh.Cells); faces < 10 || faces > 26 {
			t.Errorf("seed %d has %d faces", seed, faces)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		if !set[name] {
			t.Errorf("no model sets %s; add a feature that does", name)
		}
	}
	for _, name := range random.Features() {
		if !features[name] {
			t.Errorf("no model has the feature %s; raise its chance, or loosen its condition", name)
		}
	}
	if len(shapes) != 6 || len(kinds) != len(model.Kinds()) {
		t.Errorf("the models have only the shapes %v and the kinds of step %v", shapes, kinds)
	}
	for kind := model.LoadKind(0); kind.Dimension() != -1; kind++ {
		if !loads[kind] {
			t.Errorf("no model has a load of kind %d", kind)
		}
	}
}

func TestSeedGivesOneModelWhichChangesLeaveAlone(t *testing.T) {
	for seed := range uint64(20) {
		m := random.New(seed).Model
		random.Turn(m, random.Direction(random.Stream(seed, "turn")), random.Direction(random.Stream(seed, "shift")))
		random.Scale(m, random.Units{Length: 2, Force: 3, Time: 5})
		random.Renumber(m, random.Stream(seed, "order"))
		random.Flip(m)
		if listing(m) != listing(random.New(seed).Model) {
			t.Errorf("seed %d gives another model the second time, or a change wrote to the first", seed)
		}
	}
}

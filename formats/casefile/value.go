package casefile

import (
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suggest"
	"github.com/lamina/lamina/internal/vec"
)

// list returns the items under a key. A lone value is a list of one.
func (t *table) list(key string) []any {
	if !t.has(key) {
		return nil
	}
	items, ok := t.values[key].([]any)
	if !ok {
		return []any{t.values[key]}
	}
	if len(items) == 0 {
		t.errorf(key, "%s is an empty list; fill it or remove it", key)
	}
	return items
}

func (t *table) text(key string) string {
	s, _ := t.values[key].(string)
	if t.has(key) && s == "" {
		t.errorf(key, `%s must be text; write it in quotes, as %[1]s = "..."`, key)
	}
	return s
}

// flag returns a boolean, or otherwise if it is not given.
func (t *table) flag(key string, otherwise bool) bool {
	if !t.has(key) {
		return otherwise
	}
	b, ok := t.values[key].(bool)
	if !ok {
		t.errorf(key, "%s must be true or false; write it without quotes", key)
	}
	return b
}

// choice returns the index of the word under a key among the choices, 0 if it is not given, and −1 if it is wrong.
func (t *table) choice(key string, choices ...string) int {
	if !t.has(key) {
		return 0
	}
	return t.pick(key, t.values[key], choices)
}

// pick returns the index of an item among the choices, whatever its letter case, or −1.
func (t *table) pick(key string, item any, choices []string) int {
	word, ok := item.(string)
	i := slices.Index(choices, strings.ToLower(strings.TrimSpace(word)))
	if !ok {
		t.errorf(key, "%s must be a word in quotes; choose from %s", key, strings.Join(choices, ", "))
	} else if i < 0 {
		t.errorf(key, "%s cannot be %q; %s", key, word, suggest.Remedy(word, choices))
	}
	return i
}

// count returns a whole number from 1, or 0 if it is not given.
func (t *table) count(key string) int {
	n := t.number(key)
	if t.has(key) && !t.failed(key) && (n < 1 || n > 1e9 || n != math.Trunc(n)) {
		t.errorf(key, "%s is %g; give a whole number from 1", key, n)
		return 0
	}
	return int(n)
}

// failed reports whether the latest error is about a key.
func (t *table) failed(key string) bool {
	errs := t.document.errs
	return len(errs) > 0 && errs[len(errs)-1].Position == t.at(key) && strings.HasPrefix(errs[len(errs)-1].Message, key)
}

// scalar converts an item, which is a number or a formula.
func (t *table) scalar(key string, item any) scalar {
	var s scalar
	var err error
	switch v := item.(type) {
	case int64:
		s.value = float64(v)
	case float64:
		s.value = v
	case string:
		s, err = compile(v)
		if err != nil {
			t.errorf(key, "%s = %q: %v", key, v, err)
		}
	default:
		t.errorf(key, "%s holds something that is not a number; give a number, or a formula in quotes", key)
	}
	if !vec.Finite(s.value) {
		t.errorf(key, "%s is %g; give a finite number", key, s.value)
		return scalar{}
	}
	return s
}

// varying returns the number or formula under a key.
func (t *table) varying(key string) scalar {
	if !t.has(key) {
		return scalar{}
	}
	return t.scalar(key, t.values[key])
}

// constant converts an item that must not depend on position.
func (t *table) constant(key string, item any) float64 {
	s := t.scalar(key, item)
	if s.formula != nil {
		t.errorf(key, "%s cannot vary with x, y or z; give a number", key)
	}
	return s.value
}

func (t *table) number(key string) float64 {
	if !t.has(key) {
		return 0
	}
	return t.constant(key, t.values[key])
}

// bounded returns a number that must pass a test, which the remedy puts in words.
func (t *table) bounded(key string, ok func(float64) bool, remedy string) float64 {
	v := t.number(key)
	if t.has(key) && !t.failed(key) && !ok(v) {
		t.errorf(key, "%s is %g; %s", key, v, remedy)
	}
	return v
}

func (t *table) positive(key string) float64 {
	return t.bounded(key, func(v float64) bool { return v > 0 }, "it must be positive")
}

func (t *table) nonNegative(key string) float64 {
	return t.bounded(key, func(v float64) bool { return v >= 0 }, "it must not be negative")
}

// sized returns the items of a list that must have one of some lengths, which form shows.
func (t *table) sized(key string, item any, form string, lengths ...int) []any {
	items, ok := item.([]any)
	if !ok {
		items = []any{item}
	}
	if !slices.Contains(lengths, len(items)) {
		t.errorf(key, "%s has the wrong number of values; write it as %s", key, form)
		return nil
	}
	return items
}

// numbers returns the constants under a key, or nil.
func (t *table) numbers(key, form string, lengths ...int) []float64 {
	if !t.has(key) {
		return nil
	}
	return t.constants(key, t.sized(key, t.values[key], form, lengths...))
}

func (t *table) constants(key string, items []any) (values []float64) {
	for _, item := range items {
		values = append(values, t.constant(key, item))
	}
	return values
}

func (t *table) vector(key string) (v [3]float64) {
	copy(v[:], t.numbers(key, "[x, y, z]", 3))
	return v
}

// direction returns a vector that must not be zero.
func (t *table) direction(key string) [3]float64 {
	v := t.vector(key)
	if t.has(key) && !t.failed(key) && v == [3]float64{} {
		t.errorf(key, "%s is the zero vector; give a direction", key)
	}
	return v
}

// field returns the three numbers or formulas under a key.
func (t *table) field(key string) (f field) {
	if t.has(key) {
		for i, item := range t.sized(key, t.values[key], "[x, y, z]", 3) {
			f[i] = t.scalar(key, item)
		}
	}
	return f
}

// axes reads local axes: rectangular { x, y } or cylindrical { origin, axis }. Nil is the global ones.
func (t *table) axes() (axes *model.Axes) {
	t.one("axes", func(t *table) {
		t.need("x", "axis")
		if t.oneOf("x", "axis") == "axis" {
			origin := t.vector("origin")
			axes = &model.Axes{A: origin, B: vec.Of(origin).Add(vec.Of(t.direction("axis"))).Array(), Cylindrical: true}
			t.refuse("is for rectangular axes; remove it", "y")
			return
		}
		axes = &model.Axes{A: t.direction("x"), B: t.direction("y")}
		t.refuse("is for cylindrical axes; give their axis, not x", "origin")
		if t.has("x") && t.need("y") && !t.failed("x") && !t.failed("y") && axes.At([3]float64{}) == [3][3]float64{} {
			t.errorf("y", "x and y are parallel; give two directions that span the local x-y plane")
		}
	})
	return axes
}

// amplitude reads a history of the form [[time, factor], ...] or "constant". The default is a ramp.
func (t *table) amplitude() (a model.Amplitude) {
	const key = "amplitude"
	if _, isList := t.values[key].([]any); !isList {
		t.refuse("needs amplitude = [[time, factor], ...]; add that or remove this", "smooth")
		if t.choice(key, "ramp", "constant") == 1 {
			return model.Amplitude{Curve: model.Table, Times: []float64{0}, Values: []float64{1}}
		}
		return a
	}
	for _, item := range t.list(key) {
		if point := t.constants(key, t.sized(key, item, "[[time, factor], ...]", 2)); point != nil {
			if len(a.Times) > 0 && point[0] <= a.Times[len(a.Times)-1] {
				t.errorf(key, "amplitude has time %g after %g; the times must rise", point[0], a.Times[len(a.Times)-1])
			}
			a.Times = append(a.Times, point[0])
			a.Values = append(a.Values, point[1])
			a.Curve = model.Table
		}
	}
	if t.flag("smooth", false) && a.Times != nil {
		a.Curve = model.SmoothStep
	}
	return a
}

// dofNames returns the names of the degrees of freedom from ux to last.
func dofNames(last model.Dof) (names []string) {
	for d := model.UX; d <= last; d++ {
		names = append(names, d.String())
	}
	return names
}

// dofs reads a list of degrees of freedom from ux to last, in which "pinned" and "clamped" stand for three and six.
func (t *table) dofs(key string, last model.Dof) (dofs []model.Dof) {
	all := []model.Dof{model.UX, model.UY, model.UZ, model.RX, model.RY, model.RZ}
	for _, item := range t.list(key) {
		switch i := t.pick(key, item, append([]string{"pinned", "clamped"}, dofNames(last)...)); {
		case i == 0:
			dofs = append(dofs, all[:3]...)
		case i == 1:
			dofs = append(dofs, all...)
		case i > 1:
			dofs = append(dofs, model.Dof(i-1))
		}
	}
	slices.Sort(dofs)
	return slices.Compact(dofs)
}

package writers_test

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/model"
)

// A field is known by its path from the model, without indices, as in "Steps.Loads.Amplitude.Curve".

// element returns the type under any pointers, lists and maps.
func element(t reflect.Type) reflect.Type {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Map {
		t = t.Elem()
	}
	return t
}

// isOrigin reports whether a field only says where something was read from.
func isOrigin(f reflect.StructField) bool {
	return element(f.Type) == reflect.TypeFor[diag.Position]() || f.Name == "Sources"
}

// paths lists the fields under a type, each before its parts.
func paths(t reflect.Type, prefix string) (all []string) {
	if element(t).Kind() != reflect.Struct {
		return nil
	}
	for f := range element(t).Fields() {
		if !isOrigin(f) {
			all = append(all, prefix+f.Name)
			all = append(all, paths(f.Type, prefix+f.Name+".")...)
		}
	}
	return all
}

// within reports whether a field is another one, or a part of it.
func within(path, other string) bool { return strings.HasPrefix(path+".", other+".") }

// members returns what a pointer, list or map holds, and false for any other value.
func members(v reflect.Value) (all []reflect.Value, ok bool) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			all = append(all, v.Elem())
		}
	case reflect.Slice:
		for i := range v.Len() {
			all = append(all, v.Index(i))
		}
	case reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
		for _, key := range keys {
			all = append(all, v.MapIndex(key))
		}
	default:
		return nil, false
	}
	return all, true
}

// find returns every instance of a field under a value.
func find(v reflect.Value, path string) (found []reflect.Value) {
	if all, ok := members(v); ok {
		for _, member := range all {
			found = append(found, find(member, path)...)
		}
		return found
	}
	name, rest, deeper := strings.Cut(path, ".")
	if deeper {
		return find(v.FieldByName(name), rest)
	}
	return []reflect.Value{v.FieldByName(name)}
}

func sets(m *model.Model, path string) bool {
	return slices.ContainsFunc(find(reflect.ValueOf(m), path), func(v reflect.Value) bool { return !v.IsZero() })
}

// nudge makes another change than clearing, for the numbers and names that a sound model cannot do without.
func nudge(v reflect.Value) {
	switch {
	case v.Kind() == reflect.Bool:
		v.SetBool(!v.Bool())
	case v.CanFloat():
		v.SetFloat(v.Float() * 0.875)
	case v.CanInt():
		v.SetInt(v.Int()%2 + 1)
	case v.CanUint():
		v.SetUint(v.Uint()%2 + 1)
	case v.Kind() == reflect.String:
		v.SetString(v.String() + "X")
	case (v.Kind() == reflect.Array || v.Kind() == reflect.Slice) && v.Len() > 0:
		nudge(v.Index(v.Len() - 1))
	}
}

// text spells out a value but for its origins. A function shows its value at one point.
func text(out *strings.Builder, v reflect.Value) {
	all, holds := members(v)
	switch {
	case holds && element(v.Type()).Kind() == reflect.Struct:
		for _, member := range all {
			text(out, member)
		}
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).Type() != reflect.TypeFor[diag.Position]() {
				text(out, v.Field(i))
			}
		}
	case v.Kind() == reflect.Func && !v.IsNil():
		fmt.Fprint(out, v.Call([]reflect.Value{reflect.ValueOf([3]float64{0.3, 0.5, 0.7})})[0])
	case !v.IsZero():
		fmt.Fprint(out, reflect.Indirect(v))
	}
	out.WriteByte(';')
}

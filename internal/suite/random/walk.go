package random

import (
	"reflect"

	"github.com/lamina/lamina/fem/model"
)

// Clone returns a copy of a model in which no two parts share memory, so that each can be changed in place.
func Clone(m *model.Model) *model.Model {
	unshare(reflect.ValueOf(&m).Elem())
	return m
}

func unshare(whole reflect.Value) {
	walk(whole, func(v reflect.Value) {
		switch {
		case v.Kind() == reflect.Pointer && !v.IsNil():
			own := reflect.New(v.Type().Elem())
			own.Elem().Set(v.Elem())
			v.Set(own)
		case v.Kind() == reflect.Slice && !v.IsNil():
			v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		case v.Kind() == reflect.Map && !v.IsNil():
			own := reflect.MakeMap(v.Type())
			for key, value := range v.Seq2() {
				entry := reflect.New(value.Type()).Elem()
				entry.Set(value)
				unshare(entry)
				own.SetMapIndex(key, entry)
			}
			v.Set(own)
		}
	})
}

// each visits every value of a type, wherever it is in a model.
func each[T any](m *model.Model, visit func(*T)) {
	wanted := reflect.TypeFor[T]()
	walk(reflect.ValueOf(m).Elem(), func(v reflect.Value) {
		if v.Type() == wanted {
			visit(v.Addr().Interface().(*T))
		}
	})
}

// walk visits a value, and then its parts. It stops short of the members of arrays and of lists of numbers.
func walk(v reflect.Value, visit func(reflect.Value)) {
	visit(v)
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			walk(v.Elem(), visit)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			walk(v.Field(i), visit)
		}
	case reflect.Slice:
		for i := 0; i < v.Len() && v.Type().Elem().Kind() > reflect.Array; i++ {
			walk(v.Index(i), visit)
		}
	}
}

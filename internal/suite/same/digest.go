package main

import (
	"bytes"
	"encoding/binary"
	"hash/fnv"
	"math"
	"reflect"
	"slices"
)

// digest sums up every bit of a value. That of a zero value is 0, and a struct leaves such fields out,
// so that a new field changes nothing until it is used.
func digest(v reflect.Value) uint64 {
	switch {
	case v.CanFloat():
		return math.Float64bits(v.Float())
	case v.CanInt():
		return uint64(v.Int())
	case v.CanUint():
		return v.Uint()
	}
	var parts []byte
	add := func(name string, part reflect.Value) {
		if d := digest(part); d != 0 {
			parts = binary.LittleEndian.AppendUint64(append(parts, name...), d)
		}
	}
	switch v.Kind() {
	case reflect.Bool:
		if v.Bool() {
			return 1
		}
	case reflect.String:
		parts = []byte(v.String())
	case reflect.Pointer:
		if !v.IsNil() {
			parts = append(parts, '*')
			add("", v.Elem())
		}
	case reflect.Struct:
		for field, part := range v.Fields() {
			if field.Name != "Sources" { // paths, which differ from tree to tree
				add(field.Name, part)
			}
		}
	case reflect.Array:
		for i := range v.Len() {
			add(string(rune(i)), v.Index(i))
		}
	case reflect.Slice:
		for i := range v.Len() {
			parts = binary.LittleEndian.AppendUint64(parts, digest(v.Index(i)))
		}
	case reflect.Map:
		var entries [][]byte
		for key, part := range v.Seq2() {
			entry := binary.LittleEndian.AppendUint64(nil, digest(key))
			entries = append(entries, binary.LittleEndian.AppendUint64(entry, digest(part)))
		}
		slices.SortFunc(entries, bytes.Compare)
		parts = slices.Concat(entries...)
	case reflect.Func: // of position: one value stands for all
		if !v.IsNil() {
			parts = append(parts, 'f')
			add("", v.Call([]reflect.Value{reflect.ValueOf([3]float64{0.3, 0.5, 0.7})})[0])
		}
	default:
		panic("same: there is no digest for a " + v.Type().String())
	}
	if len(parts) == 0 {
		return 0
	}
	hash := fnv.New64a()
	hash.Write(parts)
	return hash.Sum64()
}

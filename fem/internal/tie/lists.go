package tie

import (
	"maps"
	"slices"

	"github.com/lamina/lamina/internal/vec"
)

// relative returns points as seen from an origin, which keeps their digits wherever the model lies.
func relative(x []vec.V, origin vec.V) []vec.V {
	x = slices.Clone(x)
	for i := range x {
		x[i] = x[i].Sub(origin)
	}
	return x
}

func pick[T any, I int | int32](all []T, indices []I) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}

func all[T any](list []T, test func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !test(item) })
}

func sortedKeys[V any](m map[int32]V) []int32 { return slices.Sorted(maps.Keys(m)) }

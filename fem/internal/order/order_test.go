package order

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func mustOrder(t testing.TB, in *input, threads int) []int32 {
	t.Helper()
	order, err := NestedDissection(t.Context(), in.start, in.neighbours, in.weights, threads)
	if err != nil {
		t.Fatal(err)
	}
	return order
}

func count(n int) []int32 {
	all := make([]int32, n)
	for v := range all {
		all[v] = int32(v)
	}
	return all
}

func TestPermutationWhateverTheThreads(t *testing.T) {
	var star [][]int32
	for v := range int32(3000) {
		star = append(star, []int32{v, 3000})
	}
	weightless, lopsided := grid(20, 20), grid(20, 20)
	clear(weightless.weights)
	lopsided.weights[7] = 1e6
	graphs := map[string]*input{
		"empty": {}, "one vertex": fromCliques(1, nil), "no edges": fromCliques(5000, nil),
		"clique": fromCliques(600, [][]int32{count(600)}), "star": fromCliques(3001, star),
		"grid": grid(120, 90), "strip": grid(2, 3000), "weightless": weightless, "lopsided": lopsided,
	}
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 40 {
		graphs[fmt.Sprint("random ", i)] = randomGraph(r, 1+r.IntN(5000))
	}
	for name, in := range graphs {
		order := mustOrder(t, in, 1)
		if !slices.Equal(slices.Sorted(slices.Values(order)), count(len(in.weights))) {
			t.Errorf("%s: not a permutation", name)
		}
		for _, threads := range []int{0, 2, 7} {
			if !slices.Equal(mustOrder(t, in, threads), order) {
				t.Errorf("%s: %d threads give another order", name, threads)
			}
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := grid(50, 50)
	if _, err := NestedDissection(ctx, in.start, in.neighbours, in.weights, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkGrid(b *testing.B) {
	for _, n := range []int32{200, 1000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			in := grid(n, n)
			b.ReportAllocs()
			var order []int32
			for b.Loop() {
				order = mustOrder(b, in, 1)
			}
			_, flops := factorCost(in, order)
			b.ReportMetric(flops/1e9, "GFLOP")
		})
	}
}

// The reference is METIS 5.1 (METIS_NodeND, default options) on the same grid: 19.0e9 by the measure of factorCost.
func TestGridCostsNoMoreThanWithMETIS(t *testing.T) {
	const n = 201
	spokes := quads(n, n)
	for v := range int32(n) {
		spokes = append(spokes, []int32{v, n * n}, []int32{n*n - 1 - v, n * n})
	}
	for name, in := range map[string]*input{
		"in rows":    grid(n, n),
		"shuffled":   fromCliques(n*n, shuffled(n*n, quads(n, n))),
		"with a hub": fromCliques(n*n+1, spokes),
	} {
		if _, flops := factorCost(in, mustOrder(t, in, 2)); !(flops <= 1.05*19.0e9) {
			t.Errorf("%s: %.3g flops", name, flops)
		}
	}
}

package structure

import (
	"cmp"
	"math"
	"slices"

	"github.com/lamina/lamina/internal/fibre"
	"github.com/lamina/lamina/internal/vec"
)

// fans groups unit vectors, their signs ignored.
type fans struct {
	of   []int16 // the fan of each vector
	mean []vec.V // of each fan
}

// find keeps joining the two closest fans, as long as every pair in the union is within the fold angle.
func (f *fans) find(vectors []vec.V) {
	if len(vectors) > mostLinked {
		chosen, nearest := delegates(vectors)
		f.group(chosen)
		for i, delegate := range nearest {
			nearest[i] = f.of[delegate]
		}
		f.of = nearest
	} else {
		f.group(vectors)
	}
}

// average finds the fans' means of some vectors. A fan's mean is that of its given vectors, if it has any.
func (f *fans) average(vectors []vec.V, given []bool) {
	f.mean = f.mean[:0]
	for fan := range slices.Max(f.of) + 1 {
		var sum, sumOfGiven vec.V
		first := vectors[slices.Index(f.of, fan)]
		for i, v := range vectors {
			if f.of[i] != fan {
				continue
			}
			sum = sum.Add(v.Towards(first))
			if given != nil && given[i] {
				sumOfGiven = sumOfGiven.Add(v.Towards(first))
			}
		}
		f.mean = append(f.mean, cmp.Or(sumOfGiven, sum).Unit())
	}
}

// group finds the fan of each of a few vectors.
func (f *fans) group(vectors []vec.V) {
	f.of = f.of[:0]
	smooth := true
	for i, v := range vectors {
		f.of = append(f.of, 0)
		for _, u := range vectors[:i] {
			smooth = smooth && math.Abs(v.Dot(u)) >= fibre.FoldCosine
		}
	}
	if !smooth {
		f.link(vectors)
	}
}

// link is complete-linkage clustering.
func (f *fans) link(vectors []vec.V) {
	n := len(vectors)
	cosine := make([]float64, n*n) // of the widest pair between two fans; 0 once either is gone
	for i, v := range vectors {
		f.of[i] = int16(i)
		for j, u := range vectors {
			cosine[i*n+j] = math.Abs(v.Dot(u))
		}
		cosine[i*n+i] = 0
	}
	for {
		closest := slices.Index(cosine, slices.Max(cosine))
		a, b := closest/n, closest%n
		if cosine[closest] < fibre.FoldCosine {
			break
		}
		for k := range n {
			widest := min(cosine[a*n+k], cosine[b*n+k])
			cosine[a*n+k], cosine[k*n+a] = widest, widest
			cosine[b*n+k], cosine[k*n+b] = 0, 0
			if int(f.of[k]) == b {
				f.of[k] = int16(a)
			}
		}
	}
	labels := slices.Compact(slices.Sorted(slices.Values(f.of)))
	for i, label := range f.of {
		f.of[i] = int16(slices.Index(labels, label))
	}
}

// mostLinked is the most vectors that are grouped pair by pair, which costs the cube of their number.
// So many, spread round the apex of a cone, lie about 2° apart.
const mostLinked = 128

// delegates returns a few of a crowd of unit vectors, each as far as can be from those before it (Gonzalez's
// farthest-point traversal), and for each vector the index of the nearest of them. Signs are ignored.
func delegates(vectors []vec.V) (chosen []vec.V, nearest []int16) {
	var mean vec.V
	for _, v := range vectors {
		mean = mean.Add(v.Towards(vectors[0]))
	}
	next := slices.MinFunc(vectors, func(a, b vec.V) int { return cmp.Compare(math.Abs(a.Dot(mean)), math.Abs(b.Dot(mean))) })
	cosine := make([]float64, len(vectors)) // to the nearest so far
	nearest = make([]int16, len(vectors))
	for range mostLinked {
		for i, v := range vectors {
			if c := math.Abs(v.Dot(next)); c > cosine[i] {
				cosine[i] = c
				nearest[i] = int16(len(chosen))
			}
		}
		chosen = append(chosen, next)
		least := slices.Min(cosine)
		if least > sameCosine {
			break
		}
		next = vectors[slices.Index(cosine, least)]
	}
	return chosen, nearest
}

// sameCosine is that of an angle, 0.003°, within which a vector needs no delegate of its own.
const sameCosine = 1 - 1e-9

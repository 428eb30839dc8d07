// Package near finds the points that lie at one place.
package near

import (
	"math"
	"math/bits"

	"github.com/lamina/lamina/internal/vec"
)

// Share is the part of a model's size within which points usually coincide. It allows for coordinates that were once
// stored in single precision.
const Share = 1e-6

// Bounds returns the corners of the box that holds the points.
func Bounds(points [][3]float64) (low, high [3]float64) {
	if len(points) > 0 {
		low, high = points[0], points[0]
	}
	for _, p := range points {
		for i, x := range p {
			low[i] = min(low[i], x)
			high[i] = max(high[i], x)
		}
	}
	return low, high
}

// Extent is the diagonal of the box that holds the points.
func Extent(points [][3]float64) float64 {
	low, high := Bounds(points)
	return vec.Of(high).Sub(vec.Of(low)).Norm()
}

// Points are filed in a grid of boxes.
const (
	boxTolerances = 16    // a box's width, so that most points have only their own to search
	narrowestBox  = 1e-15 // as a part of the extent, so that the boxes can be numbered
	boxOffset     = 0.382 // keeps round coordinates off the walls
)

// First returns for each point the first one within tolerance of it, among those that are their own first.
func First(points [][3]float64, tolerance float64) []int {
	low, _ := Bounds(points)
	width := max(boxTolerances*tolerance, narrowestBox*Extent(points), math.SmallestNonzeroFloat64)
	box := func(p [3]float64, shift float64) (b [3]int) {
		for i := range b {
			b[i] = int((p[i]-low[i]+shift)/width + boxOffset)
		}
		return b
	}
	// Boxes share buckets by a hash. That does no harm, since the distance decides, and is several times faster than a map.
	order := bits.Len(uint(len(points)))
	bucket := func(b [3]int) uint64 {
		var hash uint64
		for _, i := range b {
			hash = (hash + uint64(i)) * 0x9e3779b97f4a7c15
		}
		return hash >> (64 - order)
	}
	latest := make([]int32, 1<<order)      // a bucket's last point, plus 1
	previous := make([]int32, len(points)) // the one before each in its bucket, plus 1
	first := make([]int, len(points))
	for n, p := range points {
		first[n] = n
		from, to := box(p, -tolerance), box(p, tolerance)
		for x := from[0]; x <= to[0]; x++ {
			for y := from[1]; y <= to[1]; y++ {
				for z := from[2]; z <= to[2]; z++ {
					for other := latest[bucket([3]int{x, y, z})]; other > 0; other = previous[other-1] {
						if vec.Of(points[other-1]).Sub(vec.Of(p)).Norm() <= tolerance {
							first[n] = min(first[n], int(other-1))
						}
					}
				}
			}
		}
		if first[n] == n {
			b := bucket(box(p, 0))
			previous[n] = latest[b]
			latest[b] = int32(n + 1)
		}
	}
	return first
}

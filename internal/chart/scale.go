package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// scale maps values to pixels. It runs from its first tick to its last.
type scale struct {
	log      bool
	ticks    []float64
	from, to float64 // pixels
}

// The sizes between which ticks can be worked out without overflow or underflow.
const (
	largest    = 1e300
	smallest   = 1e-300 // on a logarithmic axis
	negligible = 1e-290 // on a linear one, whose steps may be a ten-millionth of it
)

func drawable(v float64, log bool) bool {
	return math.Abs(v) < largest && (v > smallest || !log)
}

func newScale(values []float64, log bool, from, to float64) scale {
	low, high := 1.0, 1.0
	if len(values) > 0 {
		low, high = slices.Min(values), slices.Max(values)
	}
	if log {
		return scale{log, logTicks(low, high), from, to}
	}
	return scale{log, linearTicks(low, high), from, to}
}

func (s scale) pixel(v float64) float64 {
	low, high := s.ticks[0], s.ticks[len(s.ticks)-1]
	if s.log {
		v, low, high = math.Log(v), math.Log(low), math.Log(high)
	}
	return s.from + (s.to-s.from)*(v-low)/(high-low)
}

// slack keeps round-off in the data from adding a tick.
const slack = 1e-6

// linearTicks covers a range with at most eight steps of 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64) (ticks []float64) {
	const flat = 1e-6 // a range, over the values' size, that is drawn as a constant
	if size := max(math.Abs(low), math.Abs(high)); size < negligible {
		low, high = -1, 1
	} else if high-low < flat*size {
		low, high = low-size/10, high+size/10
	}
	decade := math.Pow(10, math.Floor(math.Log10((high-low)/7)))
	step := 10 * decade
	for _, k := range []float64{5, 2, 1} {
		if 7*k*decade >= high-low {
			step = k * decade
		}
	}
	for k := math.Floor(low/step + slack); k <= math.Ceil(high/step-slack); k++ {
		ticks = append(ticks, k*step)
	}
	return ticks
}

// logTicks covers a short range with 1, 2 and 5 times the powers of ten, and a long one with some of the powers.
func logTicks(low, high float64) (ticks []float64) {
	const (
		flat  = 1.01 // the ratio of the ends below which the values are drawn as a constant
		short = 300  // the same below which the powers alone would be too few ticks
	)
	if high < flat*low {
		low, high = low/1.5, high*1.5
	}
	first := math.Floor(math.Log10(low) + slack)
	last := math.Ceil(math.Log10(high) - slack)
	mantissas := []float64{1}
	if high/low < short {
		mantissas = []float64{1, 2, 5}
	}
	for power := first; ; power += math.Ceil((last - first) / 9) {
		for _, m := range mantissas {
			t := m * math.Pow(10, power)
			if t <= low*(1+slack) {
				ticks = ticks[:0]
			}
			ticks = append(ticks, t)
			if t >= high*(1-3*slack) {
				return ticks
			}
		}
	}
}

var tidy = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−")

func label(tick float64) string {
	if tick == 0 {
		return "0"
	}
	tick, _ = strconv.ParseFloat(strconv.FormatFloat(tick, 'g', 10, 64), 64)
	format := byte('f')
	if size := math.Abs(tick); size < 1e-4 || size >= 1e6 {
		format = 'e'
	}
	return tidy.Replace(strconv.FormatFloat(tick, format, -1, 64))
}

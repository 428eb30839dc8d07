package loading

import (
	"slices"

	"github.com/lamina/lamina/fem/internal/material"
	"github.com/lamina/lamina/fem/model"
)

// At sets the factors to those at a time in the step, and the rates to their derivatives by the fraction of the step.
func (l *Loading) At(t float64) {
	for i := range l.loads {
		l.factors[i] = factorAt(l.loads[i].Amplitude, t, l.period)
	}
	for node := range l.heat {
		l.heat[node], l.heatRate[node] = l.histories[node].at(t, l.period)
	}
}

// Proportional sets the factors and the rates to multiples of the factors at a time.
func (l *Loading) Proportional(t, now, rate float64) {
	l.At(t)
	for i, f := range l.factors {
		l.factors[i] = factor{now * f.now, rate * f.now}
	}
	for node, h := range l.heat {
		l.heat[node] = material.Heat{}.Plus(now, h)
		l.heatRate[node] = material.Heat{}.Plus(rate, h)
	}
}

func factorAt(a model.Amplitude, t, period float64) factor {
	return factor{a.At(t, period), Slope(a, t, period)}
}

// Slope returns the derivative of an amplitude by the fraction of the step. At a corner it is that of what follows.
func Slope(a model.Amplitude, t, period float64) float64 {
	switch a.Curve {
	case model.Ramp:
		return 1
	case model.Hold:
		return 0
	case model.Fade:
		return -1
	}
	const roundOff = 1e-9 // of the period: a time so near a corner is at it
	i, _ := slices.BinarySearch(a.Times, t+roundOff*period)
	if i == 0 || i == len(a.Times) {
		return 0
	}
	span := a.Times[i] - a.Times[i-1]
	slope := (a.Values[i] - a.Values[i-1]) * period / span
	if a.Curve == model.SmoothStep {
		x := (t - a.Times[i-1]) / span
		slope *= 30 * x * x * (1 - x) * (1 - x)
	}
	return slope
}

// Chord sets the factors at time t, and their rates, as if every amplitude went straight between two other times.
func (l *Loading) Chord(from, to, t float64) {
	span, beyond := (to-from)/l.period, (t-to)/l.period
	for i := range l.loads {
		a := &l.loads[i].Amplitude
		end := a.At(to, l.period)
		rate := (end - a.At(from, l.period)) / span
		l.factors[i] = factor{end + beyond*rate, rate}
	}
	for node := range l.heat {
		start, _ := l.histories[node].at(from, l.period)
		end, _ := l.histories[node].at(to, l.period)
		rate := material.Heat{}.Plus(1/span, end.Plus(-1, start))
		l.heat[node], l.heatRate[node] = end.Plus(beyond, rate), rate
	}
}

// Onset sets the factors to a share of those at the start of the step, and the rates to their derivatives by that share.
// The step has so many loads of its own. The rest are forces of released supports, which act in full already.
func (l *Loading) Onset(share float64, own int) {
	l.Proportional(0, share, 1)
	for i := own; i < len(l.factors); i++ {
		l.factors[i] = factor{now: l.factors[i].rate}
	}
}

package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/lamina/lamina/internal/suite/roof"
)

// scaling solves decks of rising size and, if there are several, fits powers of the size to time and memory.
type scaling struct {
	decks     []roof.Deck
	gigabytes float64 // the most that the last may take
}

func (c scaling) measure(b *bench) (rows []row, err error) {
	var sizes, times, peaks, nLogN []float64
	for i, deck := range c.decks {
		if err := b.create("job.inp", deck.Write); err != nil {
			return rows, err
		}
		samples, err := b.race(b.solve())
		if err != nil {
			return rows, err
		}
		n := samples[0][0].Equations
		time := median(samples[0], wall)
		peak := median(samples[0], memory)
		sizes = append(sizes, n)
		times = append(times, time)
		peaks = append(peaks, peak)
		nLogN = append(nLogN, n*math.Log(n))
		var limit floor
		if i == len(c.decks)-1 {
			limit = atMost(c.gigabytes)
		}
		rows = append(rows,
			alone(fmt.Sprintf("time, %.0f equations", n), seconds, time, floor{}),
			alone(fmt.Sprintf("peak memory, %.0f equations", n), gigabytes, peak, limit))
	}
	if len(sizes) > 1 {
		rows = append(rows,
			alone("exponent of time", plain, exponent(sizes, times), atMost(1.5)),
			alone("exponent of memory, against that of n log n", plain, exponent(sizes, peaks), atMost(exponent(sizes, nLogN))))
	}
	return rows, nil
}

// exponent fits y = a xᵖ by least squares in the logarithms, and returns p.
func exponent(x, y []float64) float64 {
	logX, logY := make([]float64, len(x)), make([]float64, len(y))
	for i := range x {
		logX[i], logY[i] = math.Log(x[i]), math.Log(y[i])
	}
	_, slope := stat.LinearRegression(logX, logY, nil, false)
	return slope
}

package abaqus

import (
	"slices"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

// amplitude is an *AMPLITUDE.
type amplitude struct {
	definition
	model.Amplitude
	total bool // its times count from the start of the first step
}

func readAmplitude(c *card) {
	a := &amplitude{}
	define(c, &c.amplitudes, a)
	defer c.blame(&a.definition)()
	a.total = c.choice("TIME", "STEP TIME", "TOTAL TIME") == "TOTAL TIME"
	c.choice("VALUE", "RELATIVE")
	a.Curve = model.Table
	switch c.choice("DEFINITION", "TABULAR", "SMOOTH STEP", "EQUALLY SPACED") {
	case "SMOOTH STEP":
		a.Curve = model.SmoothStep
		fallthrough
	case "TABULAR":
		for r := range c.rows() {
			for i := 0; i < len(r.fields); i += 2 {
				if !r.has(i + 1) {
					r.fail("the time %g has no value; give pairs of time and value", r.float(i))
				}
				a.Times = append(a.Times, r.float(i))
				a.Values = append(a.Values, r.float(i+1))
			}
		}
	case "EQUALLY SPACED":
		begin := c.value("BEGIN").float(0)
		interval := c.value("FIXED INTERVAL").positive(0, "FIXED INTERVAL")
		for r := range c.rows() {
			for i := range r.fields {
				a.Times = append(a.Times, begin+float64(len(a.Times))*interval)
				a.Values = append(a.Values, r.float(i))
			}
		}
	}
	a.Times = affine(a.Times, c.value("SCALEX").floatOr(0, 1), c.value("SHIFTX").float(0))
	a.Values = affine(a.Values, c.value("SCALEY").floatOr(0, 1), c.value("SHIFTY").float(0))
	if len(a.faults) == 0 && (len(a.Times) == 0 || !slices.IsSorted(a.Times)) {
		c.fail("the amplitude needs pairs of time and value, in rising order of time; correct its data")
	}
}

// affine returns scale·x + shift for each x.
func affine(xs []float64, scale, shift float64) []float64 {
	ys := make([]float64, len(xs))
	for i, x := range xs {
		ys[i] = scale*x + shift
	}
	return ys
}

// amplitude returns the card's AMPLITUDE, with its TIME DELAY, or nil.
func (c *card) amplitude() *amplitude {
	if !c.has("AMPLITUDE") {
		if c.has("TIME DELAY") {
			c.warnOnce(c.at, "TIME DELAY delays an amplitude, and does nothing here; add AMPLITUDE, or remove it")
		}
		return nil
	}
	a := c.amplitudes.get(c.text("AMPLITUDE"))
	if a == nil {
		c.value("AMPLITUDE").undefined("amplitude", c.text("AMPLITUDE"), c.amplitudes.names)
		return nil
	}
	if !c.use(&a.definition) || !c.afford(c.at, len(a.Times), deckio.MemberCost, "points of amplitudes") {
		return nil
	}
	delayed := *a
	delayed.Times = affine(a.Times, 1, c.value("TIME DELAY").float(0))
	return &delayed
}

// from returns the curve in the time of a step that starts at the given total time.
func (a *amplitude) from(start float64) model.Amplitude {
	curve := a.Amplitude
	if a.total {
		curve.Times = affine(a.Times, 1, -start)
	}
	return curve
}

// sameAmplitude reports whether two amplitudes, which may be nil, have the same points in the same time.
func sameAmplitude(a, b *amplitude) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.total == b.total && a.Curve == b.Curve && slices.Equal(a.Times, b.Times) && slices.Equal(a.Values, b.Values)
}

package casefile

import (
	"cmp"
	"math"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/model"
)

// What a key means is settled only by solving. The model is a cantilever along x with its normal along z,
// and every expected value is from beam theory: L = 10, EA = 12000, EI = 10, GA = 5000, mass per length 0.2.
func TestKeysMeanWhatTheManualSays(t *testing.T) {
	const (
		head = `mesh = "../../../testdata/cantilever.msh"
			node = { hub = [12, 0.5, 0] }
			material.m = { young = 1.2e5, poisson = 0, density = 2, expansion = 1e-3 }
			probe = { at = [10, 0.5, 0] }
			`
		plain   = `material = "m", thickness = 0.1`
		clamped = `{ group = "root", fix = "clamped" }`
		lift    = `load = { group = "tip", line_force = [0, 0, 0.03] }`
		pull    = `load = { group = "tip", line_force = [120, 0, 0] }`
		push    = `load = { group = "tip", line_force = [-0.1, 0, 0] }`
		euler   = math.Pi * math.Pi * 10 / 400
	)
	ux := func(f *model.Frame) float64 { return f.Probes[0].Displacement[0] }
	uz := func(f *model.Frame) float64 { return f.Probes[0].Displacement[2] }
	factor := func(f *model.Frame) float64 { return f.BucklingFactor }
	omega := func(f *model.Frame) float64 { return 2 * math.Pi * f.Frequency }

	for name, c := range map[string]struct {
		section, support, more, steps string
		of                            func(*model.Frame) float64
		want                          float64
	}{
		"line force":    {steps: "{" + lift + "}", of: uz, want: 1},
		"line moment":   {steps: `{ load = { group = "tip", line_moment = [0, -0.2, 0] } }`, of: uz, want: 1},
		"edge moment":   {steps: `{ load = { group = "tip", edge_moment = 0.2 } }`, of: uz, want: -1},
		"edge pressure": {steps: `{ load = { group = "tip", edge_pressure = 120 } }`, of: ux, want: -0.1},
		"pressure":      {steps: `{ load = { pressure = 0.008 } }`, of: uz, want: 1},
		"on the faces": { // they squeeze it by 12, without a net load
			steps: `{ load = [{ pressure = 12, on = "bottom" }, { pressure = -12, on = "Top" }] }`,
			of:    func(f *model.Frame) float64 { return f.ProbeSides[0][0].ThicknessChange }, want: -1e-4},
		"formula":      {steps: `{ load = { traction = [0, 0, "0.03*(1 - x/10)"] } }`, of: uz, want: 1},
		"body force":   {steps: `{ load = { body_force = [0, 0, 0.08] } }`, of: uz, want: 1},
		"load in axes": {steps: `{ load = { group = "tip", line_force = [0.03, 0, 0], axes = { x = [0, 0, 1], y = [0, 1, 0] } } }`, of: uz, want: 1},
		"added mass":   {section: plain + ", added_mass = 0.2", steps: `{ load = { gravity = [0, 0, 0.02] } }`, of: uz, want: 1},
		"taper":        {section: `material = "m", thickness = "0.1 + x/100"`, steps: "{" + pull + "}", of: ux, want: 0.1 * math.Ln2},
		"offset":       {section: plain + ", offset = 0.5", steps: "{" + pull + "}", of: uz, want: -120 * 0.05 * 5},
		"director":     {section: plain + ", director = [0, 0, -1]", steps: "{" + lift + "}", of: uz, want: 1},
		"plies": {
			more:    `material.ply = { e1 = 1.2e5, e2 = 6e4, nu12 = 0, g12 = 3e4, g13 = 3e4, g23 = 3e4 }`,
			section: `plies = [{ material = "ply", thickness = 0.1, angle = 90 }]`, steps: "{" + lift + "}", of: uz, want: 2},
		"abd": {
			section: "abd = [[12000,0,0,0,0,0],[0,12000,0,0,0,0],[0,0,6000,0,0,0],[0,0,0,5,0,0],[0,0,0,0,10,0],[0,0,0,0,0,5]]",
			steps:   "{" + lift + "}", of: uz, want: 2},
		"symmetry": {
			support: `{ group = "root", symmetry = [1, 0, 0], fix = ["uy", "uz"] }`, steps: "{" + lift + "}", of: uz, want: 1},

		"temperature": {more: "initial_temperature = { value = 20 }", steps: `{ temperature = { value = 30 } }`, of: ux, want: 0.1},
		"gradient":    {steps: `{ temperature = { gradient = 20 } }`, of: uz, want: -1},

		"rigid link": {
			more:  `link = { kind = "rigid", group = "tip", reference = "hub" }`,
			steps: `{ load = { group = "hub", force = [0, 0, 0.03] } }`, of: uz, want: 1.3},
		"distributing link": {
			more:  `link = { kind = "distributing", group = "tip", reference = "hub" }`,
			steps: `{ load = { group = "hub", force = [120, 0, 0] } }`, of: ux, want: 0.1},
		"equation": {
			more:  `equation = { terms = [{ group = "tip", dof = "uz", coefficient = 1 }, { group = "hub", dof = "ux", coefficient = -2 }] }`,
			steps: `{ support = { group = "hub", ux = 0.5 } }`, of: uz, want: 1},

		"a step has its own loads": {steps: "{" + lift + "}, {" + lift + "}", of: uz, want: 1},
		"keep":                     {steps: "{" + lift + "}, { keep = true, " + lift + "}", of: uz, want: 2},
		"hold": {steps: `{ kind = "nonlinear", support = { group = "tip", uz = 1 } }, { kind = "nonlinear", ` +
			`support = { group = "tip", hold = "uz" } }`, of: uz, want: 1},
		"amplitude": {steps: `{ load = { pressure = 0.008, amplitude = [[0, 0], [1, 3]] } }`, of: uz, want: 3},
		"half a circle": {
			steps: `{ kind = "nonlinear", increments = 4, load = { group = "tip", line_moment = [0, "-pi", 0] } }`, of: uz, want: 20 / math.Pi},
		"unrolling": {
			steps: `{ kind = "nonlinear", load = { group = "tip", edge_moment = "-pi" } }, { kind = "nonlinear", ` +
				`load = { group = "tip", edge_moment = "-pi/2" } }`,
			of: ux, want: 20/math.Pi - 10},
		"stop": {steps: `{ kind = "arc-length", stop = { at = [10, 0.5, 0], uz = 3 }, ` + lift + "}", of: uz, want: 3},

		"buckling": {steps: `{ kind = "buckling", modes = 1, ` + push + "}", of: factor, want: euler / 0.1},
		"buckling on a preload": {steps: "{" + push + `}, { kind = "buckling", modes = 1, preload = true, ` + push + "}", of: factor,
			want: euler/0.1 - 1},
		"buckling of kept loads": {steps: "{" + push + `}, { kind = "buckling", modes = 1, keep = true }`, of: factor, want: euler / 0.1},
		"imperfection": {
			steps: `{ kind = "buckling", modes = 1, ` + push + `}, { kind = "nonlinear", imperfection = { scale = 0.1 }, ` + push + "}",
			of:    func(f *model.Frame) float64 { return math.Abs(uz(f)) }, want: 0.1 / (euler/0.1 - 1)},
		"frequency": {steps: `{ kind = "frequency", modes = 1 }`, of: omega, want: 3.516 * math.Sqrt(10/0.2) / 100},
		"point mass": { // with Rayleigh's 33/140 of the beam's own
			more:  `mass = { at = [10, 0.5, 0], mass = 20 }`,
			steps: `{ kind = "frequency", modes = 1 }`, of: omega, want: math.Sqrt(0.03 / (20 + 2*33./140))},
	} {
		t.Run(name, func(t *testing.T) {
			m := mustRead(t, head+c.more+"\nsection = {"+cmp.Or(c.section, plain)+"}\nsupport = "+cmp.Or(c.support, clamped)+"\nstep = ["+c.steps+"]")
			var last *model.Frame
			if _, err := fem.Solve(t.Context(), m, fem.Options{}, func(f *model.Frame) error { last = f; return nil }); err != nil {
				t.Fatal(err)
			}
			if got := c.of(last); !(math.Abs(got/c.want-1) < 2e-3) {
				t.Errorf("got %g, want %g", got, c.want)
			}
		})
	}
}

package casefile

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

func lastStep(t *testing.T, text string) model.Step {
	t.Helper()
	steps := mustRead(t, shell+text).Steps
	return steps[len(steps)-1]
}

func TestATemperatureReplacesOnlyWhatItNames(t *testing.T) {
	const first = "[[step]]\ntemperature = "
	const kept = "\n[[step]]\nkeep = true\ntemperature = "
	for text, want := range map[string][2][2]float64{ // at the root and at the tip
		first + "{ value = 100 }" + kept + "{ gradient = 7 }":                                   {{100, 7}, {100, 7}},
		first + "{ value = 100 }\n" + first + "{ gradient = 7 }":                                {{0, 7}, {0, 7}},
		first + "{ value = 100, gradient = 7 }" + kept + "{ group = 'tip', value = 50 }":        {{100, 7}, {50, 7}},
		first + "[{ group = 'tip', value = '10 + 0*x' }, { gradient = 7 }]":                     {{0, 7}, {10, 7}},
		first + "[{ value = 1 }, { gradient = 7 }, { group = 'root', value = 0 }]":              {{0, 7}, {1, 7}},
		first + "{ value = 10, amplitude = [[0, 0], [1, 3]] }" + kept + "{ gradient = 7 }":      {{30, 7}, {30, 7}},
		"[[initial_temperature]]\nvalue = 20\n" + first + "{ gradient = 7 }":                    {{20, 7}, {20, 7}},
		"[[initial_temperature]]\nvalue = 20\n" + first + "{ gradient = 7 }\nperturbation=true": {{0, 7}, {0, 7}},
	} {
		var got [2][2]float64
		for _, given := range lastStep(t, text).Temperatures {
			if given.ValueAt != nil {
				given.Value, given.Gradient = given.ValueAt([3]float64{})
			}
			for i, node := range []int{0, 5} {
				if slices.Contains(given.Nodes, node) {
					got[i] = [2]float64{given.Value, given.Gradient}
				}
			}
		}
		equal(t, text, got, want)
	}
}

func TestAMassIsWeighedByEachGravity(t *testing.T) {
	const g, wave = "gravity = [0, 0, -1]", ", amplitude = [[0, 0], [0.5, 1], [1, 0]]"
	const near, far = "{ group = 'near', " + g, "{ group = 'far', " + g
	for loads, want := range map[string]int{
		"[" + near + " }, " + far + " }]":                                          1,
		near + " }\n[[step]]\nkeep = true\nload = " + far + " }":                   1,
		"[" + near + " }, " + near + " }]":                                         2,
		"[" + near + wave + " }, " + far + " }]":                                   2,
		"[" + near + " }, " + far + ", axes = { x = [0, 0, 1], y = [0, 1, 0] } }]": 2,
		"[{ " + g + " }, { " + g + " }]":                                           2,
		"[{ " + g + " }, " + far + " }]":                                           2,
	} {
		got := 0
		for _, l := range lastStep(t, "[[mass]]\nnodes = 12\nmass = 1\n[[step]]\nload = "+loads).Loads {
			got += len(l.Nodes)
		}
		equal(t, loads, got, want)
	}
}

func TestStepControls(t *testing.T) {
	arc := lastStep(t, "[[step]]\nkind = 'arc-length'\nincrements = { limit = 20 }")
	equal(t, "the stop under a limit", arc.Stop.LoadFactor, 1)
	arc = lastStep(t, "[[step]]\nkind = 'arc-length'\nincrements = { limit = 20 }\nstop = { increments = 50 }")
	equal(t, "the lower of two limits", []float64{arc.Stop.LoadFactor, float64(arc.Increments.Limit)}, []float64{0, 20})
	timed := lastStep(t, "[[step]]\nkind = 'nonlinear'\nincrements = 2\ntime_points = [0.2, '1/3']")
	equal(t, "time points", timed.TimePoints, []float64{0.2, 1. / 3})
	equal(t, "room for them", timed.Increments.Limit, 4)
	equal(t, "unit modes", lastStep(t, "[[step]]\nkind = 'frequency'\nnormalize = 'displacement'").UnitModes, true)
	tied := mustRead(t, shell+"[[tie]]\ngroup = 'tip'\nto = 'near'\nthickness = false\n[[step]]")
	equal(t, "a tie without the thickness", tied.Ties[0].NoThickness, true)
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		shell + "[[step]]\ntemperature = [{ value = 1 }, { gradient = 1, amplitude = 'constant' }]": "keep the value of line 9",
		shell + "[[step]]\nkind = 'nonlinear'\ntime_points = [0.5, 2]":                              "case.toml:10: time_points has 2 after 0.5",
		"\na" + strings.Repeat(".a", 50_000) + " = 1":                                               "case.toml:2: keys, tables and lists nest",
		"[a" + strings.Repeat(".a", 50_000) + "]":                                                   "case.toml:1: keys, tables and lists nest",
		"a = " + strings.Repeat("[{a=", 100) + "1" + strings.Repeat("}]", 100):                      "case.toml:1: keys, tables and lists nest",
		"a = " + strings.Repeat("[", 100_000):                                                       "nested more than",
	} {
		if _, _, err := readText(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s gives %.200v, want %q", text, err, want)
		}
	}
}

func TestAMeshIsFoundAsOnWindows(t *testing.T) {
	mustRead(t, `mesh = '..\TestData\STRIP.msh'`+shell[18:]+"[[step]]")
}

func TestTheClosestNodeIsThatOfAFullSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	point := func() vec.V { return vec.V{X: random.Float64(), Y: random.Float64(), Z: random.Float64()} }
	r := &reader{mesh: &mesh.Mesh{}}
	for n := range 200 {
		r.mesh.Points = append(r.mesh.Points, point().Array())
		r.joined = append(r.joined, n%3 > 0)
	}
	for range 200 {
		at := point().Scale(2)
		node, distance := r.closest(at, -1, 10)
		for n, p := range r.mesh.Points {
			if r.joined[n] && vec.Of(p).Sub(at).Norm() < distance || !r.joined[node] {
				t.Fatalf("node %d is taken for the closest to %v, but see node %d", node, at, n)
			}
		}
	}
}

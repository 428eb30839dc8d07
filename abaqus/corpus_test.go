//go:build external

package abaqus

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/vec"
)

func corpus(t *testing.T, name string) string {
	t.Helper()
	if os.Getenv("LAMINA_CORPUS") == "" {
		t.Skip("LAMINA_CORPUS names no folder of public decks")
	}
	return filepath.Join(os.Getenv("LAMINA_CORPUS"), "abaqus", name+".inp")
}

// measure takes the values to compare from a run's frames.
type measure func(*testing.T, []*model.Frame) []float64

// atEnds measures the last frame of each step.
func atEnds(of func(*testing.T, *model.Frame) []float64) measure {
	return func(t *testing.T, frames []*model.Frame) (values []float64) {
		for _, f := range frames {
			if f.Last {
				values = append(values, of(t, f)...)
			}
		}
		return values
	}
}

// u measures a displacement component, from 1.
func u(component, id int) measure {
	return atEnds(func(t *testing.T, f *model.Frame) []float64 { return displacement(t, f, id)[component-1 : component] })
}

var largestU = atEnds(func(_ *testing.T, f *model.Frame) []float64 {
	largest := 0.0
	for u := range slices.Chunk(f.Mesh.Field("displacement", mesh.OnNodes).Values, 3) {
		largest = max(largest, vec.Of([3]float64(u)).Norm())
	}
	return []float64{largest}
})

// extreme measures the component of a nodal field that is largest in size.
func extreme(name string, column int) measure {
	return atEnds(func(_ *testing.T, f *model.Frame) []float64 {
		field := f.Mesh.Field(name, mesh.OnNodes)
		most := 0.0
		for n := range f.Mesh.Points {
			if v := field.Row(n)[column]; math.Abs(v) > math.Abs(most) || math.IsNaN(v) {
				most = v
			}
		}
		return []float64{most}
	})
}

func eigenvalues(_ *testing.T, frames []*model.Frame) (values []float64) {
	for _, f := range frames {
		if f.Mode > 0 {
			values = append(values, f.BucklingFactor+f.Frequency)
		}
	}
	return values
}

func TestPublicDecks(t *testing.T) {
	// The values are CalculiX 2.20's, unless a comment says otherwise.
	for name, c := range map[string]struct {
		measure measure
		want    []float64
	}{
		"finetools/raasch_s4_5x36":    {extreme("displacement", 2), []float64{5.022}}, // a refined solid model
		"barbero/Job-pert":            {eigenvalues, []float64{211.2}},                // thin plate theory
		"bfe/Job-1":                   {u(3, 1), []float64{0.150204}},                 // Abaqus
		"abaqusreader/shell_analysis": {u(3, 8), []float64{0.00493}},                  // qL⁴/8D + qL²/2κGh
		"yahoo/job_Calc2":             {u(1, 39), []float64{1e-6 / 46444}},            // P/A11 of a square whose width is held

		"beso/Plane_mesh":       {u(2, 2), []float64{-0.08047}},
		"launcher/_face_ld":     {u(2, 22), []float64{0.04529}},
		"launcher/_shellbuckl":  {eigenvalues, []float64{16.809, 60.696, 100.66}},
		"launcher/_s8r-linear":  {u(3, 294), []float64{-0.003492}},
		"yahoo/PV_mesh_lin.msh": {largestU, []float64{0.002937}},
		"yahoo/PressureGravity": {largestU, []float64{0}},
		"yahoo/bow":             {eigenvalues, []float64{35.600, 35.641, 139.48}},
		"yahoo/fstatstauchs4":   {largestU, []float64{1}},
		"yahoo/shell":           {eigenvalues, []float64{0, 30.40, 73.41}},

		"freecad/ccx_cantilever_ele_quad4":                {u(3, 3), []float64{-87.60}},
		"freecad/ccx_cantilever_ele_tria6":                {u(3, 3), []float64{-88.34}},
		"freecad/material_multiple_bendingbeam_fivefaces": {u(2, 913), []float64{-1.035}},
	} {
		t.Run(name, func(t *testing.T) {
			got := c.measure(t, sameThroughADeck(t, readFile(t, corpus(t, name)), 1e-5))
			for i, want := range c.want {
				if want == 0 && i+1 < len(c.want) { // a rigid mode's frequency is the root of round-off, so it is measured by the next
					wantNear(t, "the rigid mode", []float64{got[i], c.want[i+1]}, c.want[i:i+2], 1e-4)
					continue
				}
				wantNear(t, fmt.Sprint("value ", i+1), got[i:i+1], c.want[i:i+1], 0.05)
			}
		})
	}
}

// coarse is a deck whose mesh is too coarse for CalculiX to judge it: the node to compare, and how to cut each face.
type coarse struct{ node, cuts int }

func (c coarse) check(t *testing.T, m *model.Model) {
	sameThroughADeck(t, m, 1e-5)
	refine(m, c.cuts)
	m.Probes = []model.Probe{{Name: "probe", Node: nodeIndex(t, m, c.node)}}
	sameInCalculiX(t, m, 0.05, "dialect=ccx")
}

func TestCoarsePublicDecksAgreeOnceRefined(t *testing.T) {
	for name, c := range map[string]coarse{
		"pynastran/force_cquad4": {2, 8}, "yahoo/plate3": {11, 1}, "yahoo/tria-s4": {6234, 1}, "yahoo/PLATE": {10505, 1}, "yahoo/mt": {7, 12},
		"yahoo/buckling_Case2_calc": {41, 1}, "yahoo/membrane": {2, 16}, "yahoo/test_S8_bC28210": {83, 2},
	} {
		t.Run(name, func(t *testing.T) { c.check(t, readFile(t, corpus(t, name))) })
	}
}

func TestShellDecksOfCalculiXAgreeOnceRefined(t *testing.T) {
	const folder = "/usr/share/doc/calculix-ccx-test/examples/test" // of Debian's package
	for name, c := range map[string]coarse{
		"rot4": {15, 6}, "shell1": {14, 6}, "shell1lin": {15, 6}, "shell2": {7, 12}, "shell3": {19, 6}, "shellnor": {8, 8},
	} {
		t.Run(name, func(t *testing.T) { c.check(t, readFile(t, folder, name+".inp")) })
	}
}

// These have no reference on their own mesh. The box is clamped at one point, so its displacements grow without bound
// under refinement, and the others are far from converged.
func TestPublicDecksWithoutAReferenceSurviveWriting(t *testing.T) {
	for _, name := range []string{"yahoo/BOX_TEST_REACT_FORCE", "yahoo/paneltest2Calc", "finetools/nle5xf3c", "finetools/barrelvault_stri3_irreg"} {
		t.Run(name, func(t *testing.T) { sameThroughADeck(t, readFile(t, corpus(t, name)), 1e-5) })
	}
}

func TestRefinedZSection(t *testing.T) {
	m := readFile(t, corpus(t, "finetools/nle5xf3c"))
	refine(m, 4)
	f := solve(t, m)[0].Mesh
	a := slices.Index(f.Points, [3]float64{2.5, -1, -1})
	wantNear(t, "the axial stress of NAFEMS LE5", []float64{f.Field("stress_resultant", mesh.OnNodes).Row(a)[0] / 0.1}, []float64{-108e6}, 0.05)
}

// The strip is free to slide along X, so the displacements that CalculiX gives include an arbitrary drift.
// Those between its ends, nodes 6 and 20, do not.
func TestBentStripThatIsFreeToSlide(t *testing.T) {
	m := readFile(t, corpus(t, "launcher/_simplepl"))
	frames := solve(t, m)
	shortening := u(1, 6)(t, frames)[0] - u(1, 20)(t, frames)[0]
	wantNear(t, "shortening and sag", []float64{shortening, u(3, 49)(t, frames)[0]}, []float64{2.289851 - 2.054142, -0.237558}, 0.05)
}

func TestImperfectPlateNearsItsBucklingLoad(t *testing.T) {
	deck, err := os.ReadFile(corpus(t, "barbero/Job-risk"))
	must(t, err)
	folder := inFolder(t, "risk.inp", string(deck))
	record(t, readFile(t, corpus(t, "barbero/Job-pert")), filepath.Join(folder, "Job-pert.pvd"))
	m := readFile(t, folder, "risk.inp")
	m.Steps[0].Increments.Limit = 15
	frames := solve(t, m)
	// An imperfection w₀ grows by w = w₀ λ/(λ_cr − λ) (Southwell).
	w := math.Abs(extreme("displacement", 2)(t, frames)[0])
	load := frames[len(frames)-1].LoadFactor
	wantNear(t, "the buckling load", []float64{load * (1 + 0.05/w)}, []float64{211.2}, 0.02)
}

func TestPublicDecksThatMustFail(t *testing.T) {
	for name, want := range map[string]string{
		"abaqusreader/shell_box":             "shell_box.inp:36: *PLASTIC is not supported",
		"compdam/test_S4R_elementSize":       "test_S4R_elementSize.inp:57: *USER MATERIAL is not supported",
		"abaqustraining/ContactInteractions": "ContactInteractions.inp:68: *CONTACT PAIR is not supported",
		"yahoo/piastra_comp_7":               "piastra_comp_7.inp:129: this line of *ELASTIC has 7 values",
		"sgio/plate400s4r":                   "no section",
	} {
		m, err := formats.ReadFile(corpus(t, name), formats.Options{})
		if err == nil {
			_, err = trySolve(t, m)
		}
		wantText(t, err, want)
	}
}

func TestEveryPublicDeckGivesItsMesh(t *testing.T) {
	paths, err := filepath.Glob(corpus(t, "*/*"))
	must(t, err)
	wantText(t, fmt.Sprint(len(paths), " decks"), "40 decks")
	for _, path := range paths {
		m, err := formats.ReadFile(path, formats.Options{Settings: map[string]string{"content": "mesh"}})
		if err != nil || !slices.ContainsFunc(m.Mesh.Cells, isFace) {
			t.Errorf("%s gives no faces: %v", path, err)
		}
	}
}

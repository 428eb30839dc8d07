package main

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lamina/lamina/cmd/lamina/internal/starter"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/vec"
)

// solved is a run of an example, whose files are in the current folder.
type solved struct {
	*testing.T
	report  string
	summary fem.Summary
	last    *mesh.Mesh // the last frame
}

// expectations holds each example to the values that its input cites.
var expectations = map[string]func(solved){
	"roof": func(s solved) {
		s.near("uz at A", s.at("displacement", 16.07, 25, 19.15)[2], -0.3024, 0.01)
		s.near("weight", s.summary.Steps[0].ReactionForce[2], 90*50*25*80*math.Pi/180, 1e-5)
		s.says("625 nodes, 144 elements", "largest displacement", "largest von Mises stress", "probe", "applied", "reaction", "wrote roof.vtu")
	},
	"z-section": func(s solved) {
		s.near("axial stress at A", s.at("stress_resultant", 2.5, 1, 1)[0]/0.1, -108e6, 0.04)
		s.says("reaction  0  0  0\n") // round-off is not shown
	},
	"hemisphere": func(s solved) {
		s.near("ux at A", s.at("displacement", 10, 0, 0)[0], 0.94, 0.015)
		s.near("uy at B", s.at("displacement", 0, 10, 0)[1], -0.94, 0.015)
		s.near("director at A", math.Abs(s.at("director", 10, 0, 0)[0]), 1, 1e-12)
		s.near("points, which leave out the fictitious node", float64(len(s.last.Points)), 17*17, 0)
	},
	"slit-ring": func(s solved) {
		uz := s.history("history.csv", "B_uz")
		s.near("uz at B", uz[len(uz)-1], 17.528, 0.02)
		s.says("increment", "load factor", "iterations")
	},
	"snap-back": func(s solved) {
		factors, uz := s.history("history.csv", "load_factor"), s.history("history.csv", "centre_uz")
		lowest := slices.Index(factors, slices.Min(factors))
		s.near("peak", slices.Max(factors[:lowest]), 0.1953, 0.02)
		s.near("trough", factors[lowest], -0.1288, 0.03)
		s.near("turning point", slices.Min(uz[:lowest]), -17.0, 0.02)
		if !(uz[lowest] >= -16.5) || !strings.Contains(contentOf(s.T, "history.svg"), "centre") {
			s.Errorf("the centre does not snap back, or is not plotted: %v", uz)
		}
	},
	"rubber": func(s solved) {
		s.near("ux of the grip", s.at("displacement", 10, 0, 0)[0], 20, 1e-12)
		s.near("frames", float64(len(s.summary.Steps[0].Increments)), 10, 0)
		// The rim of the hole is in uniaxial tension, where an isotropic sheet thins as much as it narrows. It is
		// stretched more than twofold, and with Poisson's ratio 0.45 a twofold stretch already thins it by a quarter.
		if change := s.at("thickness_change", 0, 3, 0)[0]; !(-0.6 <= change && change <= -0.25) {
			s.Errorf("the rim's thickness changes by %g", change)
		}
	},
	"stiffened-panel": func(s solved) {
		factors := s.summary.Steps[0].BucklingFactors
		if len(factors) != 5 || !slices.IsSorted(factors) || !(6.75 <= factors[0] && factors[0] <= 11.8) {
			s.Errorf("the factors are %v", factors)
		}
		s.says("buckling factor", number(factors[4]), "wrote stiffened-panel.pvd")
	},
	"laminate": func(s solved) {
		s.near("deflection", s.history("history.csv", "centre_uz")[0], 3.717, 0.005)
		s.near("frequency", s.summary.Steps[1].Frequencies[0], 84.25, 0.005)
		s.says("effective mass", number(s.summary.Steps[1].Frequencies[5]))
	},
}

func TestExamples(t *testing.T) {
	all, err := starter.Examples()
	if err != nil || len(all) != len(expectations) {
		t.Fatal("each example needs its expectations;", err)
	}
	for _, e := range all {
		t.Run(e.Name, func(t *testing.T) {
			inExample(t, e.Name)
			args, result := append(strings.Fields(e.Command)[1:], "--summary", "summary.json"), e.Name+".vtu"
			switch e.Name {
			case "slit-ring", "laminate":
				args = append(args, "-o", "history.csv", "--table", "history", "-o", result)
			case "snap-back", "rubber":
				args = append(args, "-o", result)
			case "stiffened-panel":
				result = ""
			}
			status, stdout, stderr := invoke(t, args...)
			warning := map[string]string{"slit-ring": "unless that is a slit", "hemisphere": "line elements"}[e.Name]
			if status != exitDone || !strings.Contains(stderr, warning) || strings.Count(stderr, "\n") != min(1, len(warning)) {
				t.Fatalf("status %d\n%s%s", status, stdout, stderr)
			}
			s := solved{T: t, report: stdout, summary: summaryIn(t, "summary.json")}
			if result != "" {
				s.last = meshIn(t, result)
			}
			expectations[e.Name](s)
		})
	}
}

func summaryIn(t *testing.T, path string) (s fem.Summary) {
	t.Helper()
	if err := json.Unmarshal([]byte(contentOf(t, path)), &s); err != nil {
		t.Fatal(err)
	}
	return s
}

func meshIn(t *testing.T, path string) *mesh.Mesh {
	t.Helper()
	m, err := formats.ReadFile(path, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m.Mesh
}

func (s solved) near(what string, got, want, tolerance float64) {
	s.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		s.Errorf("%s: got %g, want %g within %g%%", what, got, want, 100*tolerance)
	}
}

func (s solved) says(phrases ...string) {
	s.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(s.report, phrase) {
			s.Errorf("the report lacks %q:\n%s", phrase, s.report)
		}
	}
}

// at returns a field of the last frame at the point nearest to a place.
func (s solved) at(field string, x, y, z float64) []float64 {
	distance := func(point int) float64 { return vec.Of(s.last.Points[point]).Sub(vec.Of([3]float64{x, y, z})).Norm() }
	nearest := 0
	for point := range s.last.Points {
		if distance(point) < distance(nearest) {
			nearest = point
		}
	}
	return s.last.Field(field, mesh.OnNodes).Row(nearest)
}

// history returns a column of a CSV file.
func (s solved) history(path, name string) (values []float64) {
	rows, err := csv.NewReader(strings.NewReader(contentOf(s.T, path))).ReadAll()
	if err != nil || !slices.Contains(rows[0], name) {
		s.Fatalf("%s has no column %s: %v", path, name, err)
	}
	for _, row := range rows[1:] {
		v, err := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64)
		if err != nil {
			s.Fatal(err)
		}
		values = append(values, v)
	}
	return values
}

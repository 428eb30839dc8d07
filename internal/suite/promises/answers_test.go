package promises_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lamina/lamina"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/mesh/survey"
	"github.com/lamina/lamina/formats"
)

// The expected values here are a release's own. They show that an answer has not moved; that it is right is for lamina verify to show.

// agreement is the part of a quantity's size by which round-off and the end of Newton's iterations may move it.
const agreement = 1e-7

// tolerance returns that for a value, by its place. It is wider where the method has been mended since a release.
func tolerance(place string) float64 {
	for _, known := range []struct {
		place     string
		tolerance float64
	}{
		// How the answer was found is no part of it.
		{`\.json: \.(seconds|factor_nonzeros|steps\[\d\]\.increments\[\d\]\.iterations)`, math.Inf(1)},
		// It projected an imperfect shell's fibres on that shell, and not on the perfect one.
		{`release-1/steps\.\w+\.csv: row 3,`, 1e-4},
		// It recovered stresses otherwise at clamps and under leaning directors, which tells on four faces.
		{`release-1/papers\.csv: row \d+, (stress_|shear_resultant|von_mises)`, 0.15},
	} {
		if regexp.MustCompile(known.place).MatchString(filepath.ToSlash(place)) {
			return known.tolerance
		}
	}
	return agreement
}

func wantNear(t *testing.T, place string, got, want, size float64) {
	t.Helper()
	miss := math.Abs(got - want)
	if !(miss <= agreement*size || miss <= tolerance(place)*size) {
		t.Errorf("%s is %g, and was %g", place, got, want)
	}
}

// Beside each case or deck NAME are its summary, NAME.json, and its probes' history, NAME.csv.
func TestStoredModelsGiveTheirAnswers(t *testing.T) {
	for _, folder := range releases(t) {
		for _, summary := range stored(t, folder, ".toml.json", ".inp.json") {
			input := strings.TrimSuffix(summary, ".json")
			out := filepath.Join(t.TempDir(), "out")
			_, err := lamina.Run(t.Context(), lamina.Job{
				Input: input, Outputs: []string{out + ".csv"}, SummaryFile: out + ".json", Settings: map[string]string{"table": "history"},
			})
			must(t, err)
			wantJSON(t, summary+": ", readJSON(t, out+".json"), readJSON(t, summary))
			wantTable(t, out+".csv", input+".csv")
		}
	}
}

func TestResultsKeepTheirColumnsAndFields(t *testing.T) {
	for _, name := range []string{"papers.csv", "papers.msh", "papers.pvd", "steps.vtu", "steps.vtk"} {
		old := filepath.Join(root, "testdata/release-1", name)
		fresh := filepath.Join(t.TempDir(), name)
		input := strings.TrimSuffix(old, filepath.Ext(old)) + ".toml"
		job := lamina.Job{Input: input, Outputs: []string{fresh}}
		if filepath.Ext(name) == ".csv" {
			job.Settings = map[string]string{"table": "nodes"}
		}
		_, err := lamina.Run(t.Context(), job)
		must(t, err)
		if filepath.Ext(name) == ".csv" {
			wantTable(t, fresh, old)
			continue
		}
		written := readMesh(t, fresh).Fields
		for _, f := range readMesh(t, old).Fields {
			alike := func(g mesh.Field) bool {
				return g.Name == f.Name && g.Step == f.Step && g.Width == f.Width && slices.Equal(g.Components, f.Components)
			}
			if !slices.ContainsFunc(written, alike) {
				t.Errorf("%s had the field %q %v in step %d", name, f.Name, f.Components, f.Step)
			}
		}
	}
}

func TestSurveyKeepsItsKeys(t *testing.T) {
	const name = root + "/testdata/release-1/strip"
	s, err := survey.Of(readMesh(t, name+".msh"))
	must(t, err)
	text, err := json.Marshal(s)
	must(t, err)
	var got any
	must(t, json.Unmarshal(text, &got))
	wantJSON(t, "strip.info: ", got, readJSON(t, name+".info"))
}

func readMesh(t *testing.T, path string) *mesh.Mesh {
	m, err := formats.ReadFile(path, formats.Options{})
	must(t, err)
	return m.Mesh
}

func readJSON(t *testing.T, path string) (value any) {
	text, err := os.ReadFile(path)
	must(t, err)
	must(t, json.Unmarshal(text, &value))
	return value
}

// wantJSON demands every key that there was, with its value. There may be more keys, and other warnings.
func wantJSON(t *testing.T, place string, got, want any) {
	if fmt.Sprintf("%T", got) != fmt.Sprintf("%T", want) {
		t.Errorf("%s is %v, and was %v", place, got, want)
		return
	}
	switch want := want.(type) {
	case map[string]any:
		for key, value := range want {
			wantJSON(t, place+"."+key, got.(map[string]any)[key], value)
		}
	case []any:
		got := got.([]any)
		switch {
		case strings.HasSuffix(place, ".warnings"):
		case len(got) != len(want):
			t.Errorf("%s has %d members, and had %d", place, len(got), len(want))
		default:
			for i := range want {
				wantJSON(t, fmt.Sprintf("%s[%d]", place, i), got[i], want[i])
			}
		}
	case float64:
		const nought = 0.01 // the smallest load of these models, beside which a smaller total is round-off
		wantNear(t, place, got.(float64), want, max(math.Abs(want), nought))
	default:
		if got != want {
			t.Errorf("%s is %v, and was %v", place, got, want)
		}
	}
}

// wantTable demands every column that there was, in its place and with its values. More may follow.
func wantTable(t *testing.T, fresh, old string) {
	header, want := readTable(t, old)
	freshHeader, got := readTable(t, fresh)
	if len(got) != len(want) || !slices.Equal(freshHeader[:min(len(header), len(freshHeader))], header) {
		t.Errorf("%s had %d rows of %v, and has %d of %v", old, len(want), header, len(got), freshHeader)
		return
	}
	// The components of a quantity share its size, so that round-off in one of them counts as such.
	component := regexp.MustCompile(`[xyz]$|_[A-Z]+\d*$`)
	quantities := make([]string, len(header))
	size := map[string]float64{}
	for c, name := range header {
		quantities[c] = component.ReplaceAllString(name, "")
		for _, row := range want {
			size[quantities[c]] = max(size[quantities[c]], math.Abs(row[c]), roundOff)
		}
	}
	for r, row := range want {
		for c, name := range header {
			wantNear(t, fmt.Sprintf("%s: row %d, %s", old, r+1, name), got[r][c], row[c], size[quantities[c]])
		}
	}
}

// roundOff is the size of a quantity that vanishes in a whole table, as a rotation does on a plane of symmetry.
const roundOff = 1e-4

func readTable(t *testing.T, path string) (header []string, rows [][]float64) {
	text, err := os.ReadFile(path)
	must(t, err)
	cells, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	must(t, err)
	for _, line := range cells[1:] {
		row := make([]float64, len(line))
		for c, cell := range line {
			row[c], err = strconv.ParseFloat(cell, 64)
			must(t, err)
		}
		rows = append(rows, row)
	}
	return cells[0], rows
}

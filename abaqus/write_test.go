package abaqus

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/meshtest"
)

func tryWrite(m *model.Model, settings ...string) (deck, warnings string, err error) {
	var text strings.Builder
	err = Write(&formats.Output{Writer: &text, Target: &formats.Target{Path: "b.inp", Options: options(&warnings, settings...)}}, m)
	return text.String(), warnings, err
}

func write(t testing.TB, m *model.Model, settings ...string) (deck, warnings string) {
	t.Helper()
	deck, warnings, err := tryWrite(m, settings...)
	must(t, err)
	return deck, warnings
}

func TestNumbersFitTheFieldsOfCalculiX(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 10000 {
		v := r.NormFloat64() * math.Pow10(r.IntN(30)-15)
		text := fields(v)
		if back, err := strconv.ParseFloat(text, 64); err != nil || len(text) > widestNumber || !(math.Abs(back/v-1) <= 1e-13) {
			t.Fatalf("%v is written as %s", v, text)
		}
	}
	wantText(t, fields(0.1, 3.0, -1e-300, math.Copysign(0, -1), 1.0/3), "0.1, 3, -1e-300, 0, 0.3333333333333333")
}

func TestMeshSurvives(t *testing.T) {
	var shapes []mesh.Shape
	for s := mesh.Line2; s <= mesh.Pyramid14; s++ {
		shapes = append(shapes, s)
	}
	for seed := range uint64(50) {
		m := meshtest.Random(seed, meshtest.Recipe{Shapes: shapes})
		thickness := mesh.Field{Name: "thickness", Width: 1}
		director := mesh.Field{Name: "director", Width: 3}
		for n := range m.Points {
			m.Points[n] = [3]float64{float64(n) / 8, -float64(n + 1), 1e-30}
			thickness.Values = append(thickness.Values, float64(1+n%3))
			director.Values = append(director.Values, 1, float64(n), -2)
		}
		thickness.Values[1] = math.NaN()
		director.Values[0] = math.NaN()
		director.Values[1] = math.NaN()
		director.Values[2] = math.NaN()
		m.Fields = []mesh.Field{thickness, director}
		deck, _ := write(t, &model.Model{Mesh: m})
		back, warnings := read(t, deck)
		if diff := meshtest.Diff(meshtest.Facts(back.Mesh), meshtest.Facts(m)); diff != "" || warnings != "" {
			t.Errorf("seed %d: %s%s", seed, diff, warnings)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	m, _ := read(t, strip+static(""))
	const text = "*CLOAD\n5, 1, 1e9"
	m.Title = text
	m.Steps[0].Name = text
	m.Sections[0].Material.Name = text
	m.Mesh.Groups[0].Name = text
	m.Mesh.Groups[1].Name = "12"
	m.Mesh.Groups[2].Name = "a b"
	m.Mesh.Groups[3].Name = "A_B"
	deck, _ := write(t, m)
	back, _ := read(t, deck)
	if diff := meshtest.Diff(meshtest.Facts(back.Mesh), meshtest.Facts(m.Mesh)); diff != "" || back.Title != text || back.Steps[0].Name != text ||
		back.Steps[0].Loads != nil {
		t.Errorf("%s\n%s", diff, deck)
	}
}

func TestFictitiousNodesSurvive(t *testing.T) {
	m, _ := read(t, stripMesh+lines("*NODE|99, 0, 0, 5|*DIRECTOR|ROOT, 99|*NORMAL|2, 13, 0, 1, 1"))
	deck, _ := write(t, m)
	wantText(t, deck, lines("*NORMAL|2, 13, 0, 0.7071067811865476, 0.7071067811865476|*DIRECTOR|1, 99|11, 99|21, 99"))
}

func TestLossesAreNamed(t *testing.T) {
	for want, change := range map[string]func(*model.Model){
		"left out: heat": func(m *model.Model) {
			m.Mesh.Fields = []mesh.Field{{Name: "heat", Width: 1, Values: make([]float64, 13)}}
		},
		"nodes are numbered":    func(m *model.Model) { m.Mesh.NodeIDs[0] = 0 },
		"elements are numbered": func(m *model.Model) { m.Mesh.Cells[1].ID = 1 },
		"for line elements (1)": func(m *model.Model) {
			m.Mesh.Cells = append(m.Mesh.Cells, mesh.Cell{Shape: mesh.Line2, ID: 3, Nodes: []int{0, 1}})
		},
		"Abaqus will refuse this deck or read it otherwise, because of: the section parameters FORMULATION=zhong": func(m *model.Model) {
			m.Sections[0].Element.Name = "zhong"
		},
		"CalculiX will refuse this deck or read it otherwise, " +
			"because of: an arc-length step": func(m *model.Model) { m.Steps[0].Kind = model.ArcLength },
		"replaced by their mean": func(m *model.Model) {
			m.Steps[0].Loads = []model.Load{{Kind: model.Gravity, Cells: []int{0}, ValueAt: func(p [3]float64) [3]float64 { return p }}}
		},
	} {
		m, _ := read(t, strip+static(""))
		change(m)
		deck, warnings := write(t, m)
		wantText(t, warnings, want)
		read(t, deck)
	}
}

func TestWhatNoDeckCanSayIsRefused(t *testing.T) {
	slide := func(x, y float64) model.Step {
		return model.Step{Supports: []model.Support{{Nodes: []int{4}, Dof: model.UX, Axes: &model.Axes{A: [3]float64{x, y}}}}}
	}
	for want, steps := range map[string][]model.Step{
		"neither parallel nor at right angles": {slide(1, 1), slide(1, 2)},
		"a linear step cannot follow":          {{Kind: model.Nonlinear}, {}},
		"no general step can follow":           {{Kind: model.ArcLength}, {Kind: model.Nonlinear}},
		"can only scale the change of its load": {{Kind: model.ArcLength,
			Loads: []model.Load{{Nodes: []int{4}, Value: [3]float64{1}, Amplitude: hold}}}},
	} {
		m, _ := read(t, strip+static(""))
		m.Steps = steps
		_, _, err := tryWrite(m)
		wantText(t, err, want)
	}
}

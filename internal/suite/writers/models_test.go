package writers_test

import (
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/random"
)

// settersOf returns, for each field, the smallest few models that set it.
func settersOf(fields []string) map[string][]*model.Model {
	const few = 4
	const seeds = 300 // enough to hold the generator's rarest feature
	var models []*model.Model
	for seed := range uint64(seeds) {
		models = append(models, specimen(seed))
	}
	size := func(m *model.Model) int { return len(m.Mesh.Points) * len(m.Steps) }
	slices.SortStableFunc(models, func(a, b *model.Model) int { return size(a) - size(b) })
	setBy := map[string][]*model.Model{}
	for _, m := range models {
		for _, path := range fields {
			if len(setBy[path]) < few && sets(m, path) {
				setBy[path] = append(setBy[path], m)
			}
		}
	}
	return setBy
}

// specimen returns a model of the generator's, with the fields set that it leaves unset.
func specimen(seed uint64) *model.Model {
	m := random.New(seed).Model
	m.NoAnalysis = true

	values := make([]float64, 2*len(m.Mesh.Points))
	for i := range values {
		values[i] = float64(i)
	}
	for step := range 2 {
		m.Mesh.Fields = append(m.Mesh.Fields, mesh.Field{
			Name: "marks", Location: mesh.OnNodes, Width: 2, Components: []string{"left", "right"}, Integer: true,
			Values: slices.Clone(values), Step: step, Time: 0.5 + float64(step),
		})
	}
	for i := range m.Sections {
		if element := &m.Sections[i].Element; element.Name == "vu-quoc" {
			element.FilterDisplacement = 1e-5
			element.FilterRotation = 1e-6
		}
	}
	for i := range m.Steps {
		if seed%2 == 0 { // a deck prints the probes only where a step has no requests
			m.Steps[i].Output = requests()
		}
		if axes := m.Steps[i].Stop.Axes; axes != nil {
			axes.Cylindrical = seed%2 == 0
		}
	}
	if m.InitialTemperatures != nil && seed%2 == 0 {
		m.InitialTemperatures[0].ValueAt = func(point [3]float64) (value, gradient float64) { return point[0], 0 }
	}
	return m
}

func requests() model.Output {
	axes := func() *model.Axes {
		return &model.Axes{A: [3]float64{7, 8, 9}, B: [3]float64{8, 7, 9}, Cylindrical: true}
	}
	return model.Output{
		NodeFile:    []string{"U"},
		ElementFile: []string{"S"},
		MidSurface:  true,
		Local:       []string{"U", "S"},
		NodeAxes:    map[int]*model.Axes{3: axes()},
		Prints: []model.Print{
			{Set: "SOME_NODES", Nodes: []int{2}, Variables: []string{"RF"}, Totals: model.WithTotals, Axes: []*model.Axes{axes()}, Every: 2},
			{Set: "A_ROT_NODE", Nodes: []int{4}, Variables: []string{"U"}, RotNodes: map[int]int{4: 5}},
			{Set: "SOME_FACES", Cells: []int{2}, Variables: []string{"S"}, Global: true},
		},
	}
}

package abaqus

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	_ "github.com/lamina/lamina/formats/casefile"
	"github.com/lamina/lamina/internal/deckio"
)

// panel returns a mesh of 6 × 4 faces on a strip 3 long and 1 wide, which is bent round an axis along Y
// by the given angle and then turned by 30° about Z. Its groups are skin, root, tip and side, and the node corner.
func panel(shape mesh.Shape, bend float64) *mesh.Mesh {
	const along, across = 12, 8
	m := &mesh.Mesh{Groups: []mesh.Group{{Name: "skin", Dimension: 2}, {Name: "root", Dimension: 1}, {Name: "tip", Dimension: 1},
		{Name: "side", Dimension: 1}}}
	index := map[[2]int]int{}
	add := func(group int, shape mesh.Shape, i, j int, offsets ...[2]int) {
		cell := mesh.Cell{Shape: shape, ID: len(m.Cells) + 1}
		for _, o := range offsets[:shape.Nodes()] {
			at := [2]int{i + o[0], j + o[1]}
			if _, ok := index[at]; !ok {
				x := 3 * float64(at[0]) / along
				y := float64(at[1]) / across
				z := 0.0
				if bend != 0 {
					x, z = 3/bend*math.Sin(bend*x/3), 3/bend*(math.Cos(bend*x/3)-1)
				}
				sin, cos := deckio.SinCos(30)
				index[at] = len(m.Points)
				m.Points = append(m.Points, [3]float64{cos*x - sin*y, sin*x + cos*y, z})
			}
			cell.Nodes = append(cell.Nodes, index[at])
		}
		m.Groups[group].Cells = append(m.Groups[group].Cells, len(m.Cells))
		m.Cells = append(m.Cells, cell)
	}
	line, _ := deckio.Relative(mesh.Line2, len(shape.Edges()[0]))
	for j := 0; j < across; j += 2 {
		for i := 0; i < along; i += 2 {
			add(0, shape, i, j, [][2]int{{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0}, {2, 1}, {1, 2}, {0, 1}, {1, 1}}...)
			if j == 0 {
				add(3, line, i, 0, [][2]int{{0, 0}, {2, 0}, {1, 0}}...)
			}
		}
		add(1, line, 0, j, [][2]int{{0, 0}, {0, 2}, {0, 1}}...)
		add(2, line, along, j, [][2]int{{0, 0}, {0, 2}, {0, 1}}...)
	}
	m.Groups = append(m.Groups, mesh.Group{Name: "corner", Nodes: []int{index[[2]int{along, across}]}})
	return m
}

// panelCase is a case on the panel, which is clamped at its root.
type panelCase struct {
	shape     mesh.Shape
	bend      float64
	section   string
	rest      string
	tolerance float64 // between the case and its deck; 0 means round-off, which nodal loads on 8-node faces do not reach
}

const (
	steel  = `material = "steel"|thickness = 0.02|`
	plies  = `plies = [{ material = "cfrp", thickness = 0.01, angle = 30 }, { material = "cfrp", thickness = 0.02, angle = -60 }]|`
	linear = `[[step]]|kind = "static"|`
	large  = `[[step]]|kind = "nonlinear"|increments = 2|`
	load   = `[[step.load]]|`
	weight = load + `gravity = [0, 1, -9.81]|`
	atTip  = load + `group = "tip"|`
)

// panelCases are cases that become decks. CalculiX can run those whose names start with "ccx".
var panelCases = map[string]panelCase{
	"ccx gravity":       {mesh.Quad8, 1, steel, linear + weight, 0},
	"ccx quad4":         {mesh.Quad4, 0, steel, linear + load + `pressure = 100`, 0},
	"ccx idle centres":  {mesh.Quad9, 1, steel, linear + weight + load + `pressure = -300`, 0},
	"ccx quad9":         {mesh.Quad9, 1, steel, linear + load + `traction = [10, 0, "x*y"]|` + weight, 0},
	"ccx line loads":    {mesh.Quad8, 0, steel, linear + atTip + `line_force = [5, 0, "10*y"]|` + atTip + `line_moment = [-5, 8.66, 0]`, 0},
	"ccx edge":          {mesh.Quad8, 0, steel, linear + atTip + `edge_pressure = 1e5`, 0},
	"ccx body force":    {mesh.Quad9, 0, steel, linear + load + `body_force = [1e6, 1e6, 0]`, 0},
	"offset body force": {mesh.Quad4, 0, steel + `offset = 0.5|`, linear + load + `body_force = [1e6, 1e6, 1e3]`, 0},
	"ccx formulas":      {mesh.Quad8, 1, `material = "steel"|thickness = "0.03 + z/200"|`, linear + load + `pressure = "100*x"`, 0.005},
	"ccx directors":     {mesh.Quad8, 0, steel + `director = [0.5, 0, -1]|`, linear + weight, 0},
	"ccx symmetry": {mesh.Quad8, 0, steel, `[[support]]|group = "side"|symmetry = [-1, 1.7320508075688772, 0]|` + linear + load +
		`group = "corner"|force = [1, 2, 300]`, 0},
	"ccx plies": {mesh.Quad8, 0, plies, linear + weight, 0},
	"ccx cross-ply": {mesh.Quad8, 0, `plies = [{ material = "cfrp", thickness = 0.01, ` +
		`angle = 90 }, { material = "cfrp", thickness = 0.02 }]|`, linear + weight, 0},
	"ccx heat": {mesh.Quad8, 0, steel, `[[initial_temperature]]|value = 20|` + linear +
		`[[step.temperature]]|value = "20 + 10*x"|gradient = 50`, 0},
	"ccx cooling": {mesh.Quad8, 0, steel, linear + heat + `value = 20|gradient = 5000|` + linear + weight, 0},
	"ccx steps": {mesh.Quad8, 1, steel, linear + weight + linear + load + `pressure = 100|` + linear +
		`[[step.support]]|group = "tip"|uz = 0.01`, 0},
	"ccx nonlinear": {mesh.Quad8, 1, steel, large + weight + large + weight + load +
		`pressure = 2000|amplitude = [[0, 0], [0.5, 2], [1, 1]]|` + large + load + `pressure = -500`, 0},
	"ccx buckling": {mesh.Quad8, 0, steel, linear + atTip + `line_force = [-8660, -5000, 0]|[[step]]|kind = "buckling"|modes = 1|` + atTip +
		`line_force = [-8660, -5000, 0]`, 0},
	"ccx vibration": {mesh.Quad8, 1, steel, `[[mass]]|group = "corner"|mass = 50|` + linear + weight + `[[step]]|kind = "frequency"|modes = 2`, 0},
	"ccx equation": {mesh.Quad8, 1, steel, `[[equation]]|` +
		`terms = [{ group = "corner", dof = "ux", coefficient = 1 }, { group = "corner", dof = "uz", coefficient = 2 }]|` + linear + weight, 0},
	"ccx no NLGEOM":     {mesh.Quad8, 0, `material = "hooke"|thickness = 0.1|` + hooke, linear + atTip + `line_force = [0, 0, 2]`, 0},
	"ccx time points":   {mesh.Quad8, 1, steel, large + `time_points = [0.3]|` + weight + large + load + `pressure = 500`, 0},
	"ccx two gravities": {mesh.Quad8, 1, steel, large + weight + weight + wave + large + load + `gravity = [0, 0, 1]|` + wave, 0},
	"ccx rigid link": {mesh.Quad8, 0, steel, `[node]|hub = [3, 3, 0.5]|[[link]]|kind = "rigid"|group = "tip"|reference = "hub"|` + linear +
		load + `group = "hub"|force = [10, 0, 30]|moment = [0, 40, 0]`, 0},
	"curved plies": {mesh.Quad4, 1, plies + `direction = [0, 1, 0]|angle = 20|offset = 0.3|`, linear + weight, 0.002},
	"formulas":     {mesh.Quad9, 1, `material = "steel"|thickness = "0.03 + z/200"|`, linear + load + `pressure = "100*x"`, 0},
	"inner node":   {mesh.Quad8, 0, steel, linear + load + `pressure = "100*x*x"|` + load + `traction = [0, 0, "50*y"]`, 0},
	"follower": {mesh.Quad4, 1, steel, large + atTip + `line_force = [0, 0, 2000]|follower = true|` + load +
		`traction = [0, 0, 500]|follower = true`, 0},
	"rubber": {mesh.Quad4, 0, `material = "rubber"|thickness = 0.1|element = "brank-7r"|`, large + atTip + `line_force = [866, 500, 0]`, 0},
	"pressed faces": {mesh.Quad4, 3, `material = "steel"|thickness = 0.2|`,
		large + load + `pressure = 2e6|on = "bottom"|` + load + `pressure = -1e6|on = "top"|` + large + load + `pressure = 2e6|on = "top"`, 0},
	"mean pressure": {mesh.Quad8, 1, steel, large + load + `pressure = "100*x"`, 0.02},
	"imperfection": {mesh.Quad4, 0, steel, `[[step]]|kind = "buckling"|modes = 1|` + atTip + `line_force = [-8660, -5000, 0]|` +
		`[[step]]|kind = "arc-length"|increments = 2|imperfection = [{ step = 1, mode = 1, scale = 0.01 }]|` + atTip +
		`line_force = [-8660, -5000, 0]`, 0},
}

func (c panelCase) read(t *testing.T) *model.Model {
	t.Helper()
	folder := inFolder(t, "panel.toml", lines(fmt.Sprintf(`mesh = "panel.msh"
		material.steel = { young = 2e11, poisson = 0.3, density = 7800, expansion = 1e-5 }
		material.rubber = { young = 1e5, poisson = 0.4, law = "neo-hookean" }
		material.cfrp = { e1 = 14e10, e2 = 1e10, nu12 = 0.3, g12 = 5e9, g13 = 5e9, g23 = 3.5e9, density = 1600 }
		probe = [{ group = "corner" }]
		[[section]]|%s[[support]]|group = "root"|fix = "clamped"|%s`, c.section, c.rest)))
	must(t, formats.WriteFile(filepath.Join(folder, "panel.msh"), &model.Model{Mesh: panel(c.shape, c.bend)}, formats.Options{}))
	m, err := formats.ReadFile(filepath.Join(folder, "panel.toml"), formats.Options{})
	must(t, err)
	return m
}

func TestACaseAndItsDeckGiveTheSameAnswer(t *testing.T) {
	for name, c := range panelCases {
		t.Run(name, func(t *testing.T) {
			m := c.read(t)
			sameThroughADeck(t, m, max(c.tolerance, 1e-6))
			if _, warnings := write(t, m, "dialect=ccx"); strings.HasPrefix(name, "ccx") && strings.Contains(warnings, "CalculiX will refuse") {
				t.Error(warnings)
			}
		})
	}
}

package abaqus

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

const (
	matrix = `abd = [[4e9, 1e9, 0, 0, 0, 0], [1e9, 3e9, 0, 0, 0, 0], [0, 0, 1e9, 0, 0, 0], ` +
		`[0, 0, 0, 3e5, 0, 0], [0, 0, 0, 0, 2e5, 0], [0, 0, 0, 0, 0, 1e5]]|`
	pull   = atTip + `line_force = [86600, 50000, 0]|`
	lift   = atTip + `line_force = [0, 0, 100]|`
	side   = `[[step]]|perturbation = true|`
	modes  = `[[step]]|kind = "frequency"|modes = 1|`
	buckle = `[[step]]|kind = "buckling"|modes = 1|` + atTip + `line_force = [-8660, -5000, 0]|`
	radial = `axes = { origin = [0, 0, -3], axis = [-0.5, 0.8660254037844386, 0] }|`
	wave   = `amplitude = [[0, 0], [0.5, 1], [1, 0.25]]|`
	hooke  = `[material.hooke]|young = 1e5|poisson = 0.2|law = "abaqus-neo-hooke"|`
	heat   = `[[step.temperature]]|`
)

// agreeing are cases whose decks give the same results in every dialect.
var agreeing = map[string]panelCase{
	"matrix": {mesh.Quad4, 1, matrix + `thickness = 0.05|`, linear + load + `body_force = [0, 0, 1e3]`, 0},
	"offset matrix": {mesh.Quad4, 1, matrix + `thickness = 0.05|offset = 0.5|added_mass = 9|`,
		linear + load + `body_force = [0, 0, 1e3]|` + modes, 0},
	"no preload":    {mesh.Quad4, 0, steel, linear + pull + side + `preload = false|` + lift, 0},
	"preload":       {mesh.Quad4, 0, steel, linear + pull + side + lift + modes + modes + `preload = false|normalize = "displacement"`, 0},
	"linear rubber": {mesh.Quad4, 0, `material = "hooke"|thickness = 0.5|` + hooke, linear + atTip + `line_force = [0, 0, 10]`, 0},
	"time points":   {mesh.Quad4, 0, steel, large + `time_points = [0.2, 0.7]|` + lift + large + pull, 0},
	"two gravities": {mesh.Quad4, 0, steel, `[[mass]]|group = "corner"|mass = 50|` + large + weight + weight + wave + large + load +
		`gravity = [0, 0, 1]|` + wave, 0},
	"after a side": {mesh.Quad4, 0, steel, large + lift + buckle + large + weight + modes +
		`[[step]]|kind = "arc-length"|increments = 2|keep = true|` + lift, 0},
	"equal radial": {mesh.Quad4, 1, steel, `[[link]]|kind = "equal"|group = "side"|reference = "corner"|dofs = ["uy"]|` +
		radial + linear + weight, 0},
	"equal on an axis": {mesh.Quad4, 1, steel, `[node]|hub = [0, 0, -3]|[[link]]|kind = "equal"|group = "tip"|reference = "hub"|dofs = ["ux"]|` +
		radial + linear + `support = { group = "hub", ux = 0.01, uy = 0.02, uz = 0.03 }`, 0},
	"equal turns": {mesh.Quad4, 1, steel, `[[link]]|kind = "equal"|group = "tip"|reference = "corner"|` + large + atTip +
		`line_force = [0, 3000, 9000]`, 0},
	"pin": {mesh.Quad4, 1, steel, `[[link]]|kind = "pin"|group = "tip"|reference = "corner"|` + linear + weight, 0},
	"rigid": {mesh.Quad4, 1, steel, `[node]|hub = [3, 3, 0.5]|[[link]]|kind = "rigid"|group = "tip"|reference = "hub"|` + linear +
		load + `group = "hub"|force = [10, 0, 30]`, 0},
	"rigid dofs": {mesh.Quad4, 1, steel, `[[link]]|kind = "rigid"|group = "tip"|reference = "corner"|dofs = ["ux", "uz"]|` +
		radial + linear + weight, 0},
	"distributing": {mesh.Quad4, 1, steel, `[node]|hub = [3, 3, 0.5]|[[link]]|kind = "distributing"|group = "tip"|weight = "1 + y"|` +
		`reference = "hub"|` + linear + load + `group = "hub"|force = [10, 0, 30]`, 0},
	"inertia": {mesh.Quad4, 1, steel, `[[mass]]|group = "corner"|inertia = [30, 40, 50, 1, 2, 3]|` + modes, 0},
	"heat": {mesh.Quad4, 0, steel, `[[initial_temperature]]|value = 20|` + large + heat + `value = 30|` + wave + side + heat +
		`gradient = 9|` + large + `keep = true|` + heat + `gradient = 50|` + large, 0},
	"held": {mesh.Quad4, 0, steel, large + lift + side + `support = { group = "side", uz = 0.001 }|` + large +
		`support = { group = "tip", hold = "uz" }|` + large, 0},
	"varying on edges": {mesh.Quad4, 1, steel, large + atTip + `edge_moment = "900*y"|` + atTip + `line_force = [0, 0, "500*y"]|follower = true`, 0},
	"spinning":         {mesh.Quad4, 0, steel + `added_mass = 30|`, large + load + `gravity = ["x", "y", "x*x"]`, 0},
	"traction":         {mesh.Quad4, 1, steel, linear + load + `traction = [3, 0, 10]`, 0},
	"imperfections": {mesh.Quad4, 0, steel, buckle + large + `imperfection = { scale = 0.1 }|` + lift + load + `traction = [0, 0, 10]|` +
		modes + `preload = true|imperfection = { step = 1, scale = 0.2 }|` + large + pull + large +
		`imperfection = { step = 1, scale = 0.05 }|` + pull, 0},
	"a ply along x": {mesh.Quad4, 1, `direction = [0, 1, 0]|` +
		`plies = [{ material = "cfrp", thickness = 0.02, direction = "x" }, { material = "cfrp", thickness = 0.01 }]|`, linear + weight, 0},
	"arc limit":         {mesh.Quad4, 0, steel, `[[step]]|kind = "arc-length"|increments = { first = 0.5, limit = 20 }|` + lift, 0},
	"imperfect, in all": {mesh.Quad4, 0, steel, `[[imperfection]]|shape = [0, 0, "x*y/1000"]|` + linear + lift, 0},
}

func TestACaseAndItsDeckAgreeInEveryDialect(t *testing.T) {
	for name, c := range agreeing {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := c.read(t)
			want := solve(t, m)
			for _, settings := range [][]string{nil, {"dialect=abaqus"}, {"dialect=ccx"}} {
				deck, _ := write(t, m, settings...)
				back, _ := read(t, deck, settings...)
				sameFrames(t, strings.Join(settings, ""), solve(t, back), want)
			}
		})
	}
}

// The axes of a curved section cannot be turned in a deck, but whatever depends on them can.
func TestACurvedSectionKeepsTheDirectionOfItsExpansion(t *testing.T) {
	const wood = `material = "wood"|thickness = 0.02|angle = 30|[material.wood]|young = 1e9|poisson = 0.3|expansion = [1e-6, 5e-5]|`
	sameThroughADeck(t, panelCase{mesh.Quad4, 1, wood, linear + heat + `value = 30`, 0}.read(t), 1e-6)
}

func TestTheWriterNamesWhatWouldDiffer(t *testing.T) {
	for want, c := range map[string]panelCase{
		"miss the faces' inner node":             {mesh.Quad8, 1, steel, linear + load + `traction = [0, 0, 1]`, 0},
		"a perturbation step without a preload":  agreeing["no preload"],
		"rotations become equations":             agreeing["equal turns"],
		"its fibres are projected on that shell": {mesh.Quad4, 0, plies, `[[imperfection]]|shape = [0, 0, "x*y/100"]|` + linear + lift, 0},
	} {
		_, warnings := write(t, c.read(t))
		wantText(t, warnings, want)
	}
}

func TestAbaqusKeepsTheLoadOnAnInnerNode(t *testing.T) {
	c := panelCase{mesh.Quad8, 0, steel, large + load + `traction = [9, 0, "50*y*y"]|` + load + `body_force = [1e3, 0, 1e3]`, 0}
	sameThroughADeck(t, c.read(t), 1e-6, "dialect=abaqus")
}

// sameFrames finds each wanted frame among those of a deck, which may have more increments, and compares its results.
func sameFrames(t *testing.T, what string, got, want []*model.Frame) {
	t.Helper()
	for _, f := range want {
		where := fmt.Sprintf("%s step %d, time %g, mode %d", what, f.Step+1, f.StepTime, f.Mode)
		i := slices.IndexFunc(got, func(g *model.Frame) bool {
			return g.Step == f.Step && g.Mode == f.Mode && math.Abs(g.StepTime-f.StepTime) < 1e-9
		})
		if i < 0 {
			t.Errorf("%s: the deck has no such frame", where)
			continue
		}
		wantNear(t, where+": eigenvalue", []float64{got[i].BucklingFactor, got[i].Frequency}, []float64{f.BucklingFactor, f.Frequency}, 1e-6)
		for _, name := range []string{"displacement", "von_mises", "stress_top", "shear_resultant", "thickness_change"} {
			if field := f.Mesh.Field(name, mesh.OnNodes); field != nil {
				wantNear(t, where+": "+name, got[i].Mesh.Field(name, mesh.OnNodes).Values, field.Values, 1e-5)
			}
		}
	}
}

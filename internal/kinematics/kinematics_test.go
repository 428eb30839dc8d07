package kinematics_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/kinematics"
	"github.com/lamina/lamina/internal/vec"
)

// uniform returns the frame of a unit square in the plane z = 0, whose fields are the same at each corner.
func uniform(large bool, rows map[string][]float64) *mesh.Mesh {
	m := &mesh.Mesh{
		Points: [][3]float64{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
		Cells:  []mesh.Cell{{Shape: mesh.Quad4, Nodes: []int{0, 1, 2, 3}}},
	}
	for name, row := range rows {
		m.Fields = append(m.Fields, mesh.Field{Name: name, Width: len(row), Values: slices.Repeat(row, 4)})
	}
	if large {
		m.Fields = append(m.Fields, mesh.Field{Name: "large_rotation", Location: mesh.OnMesh, Width: 1, Values: []float64{1}})
	}
	return m
}

func near(t *testing.T, what string, got, want vec.V) {
	t.Helper()
	if !(got.Sub(want).Norm() < 1e-14) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// The nodes are a quarter of the thickness of 2 above the middle, so the faces are at z = −1.5 and 0.5. They move by u + z(θ × d + εd).
func TestSmallMotionOfAnOffsetFibre(t *testing.T) {
	f := kinematics.Of(uniform(false, map[string][]float64{
		"director": {0, 0, 1}, "thickness": {2}, "offset": {0.25},
		"displacement": {1, 2, 3}, "rotation": {0.1, 0.2, 0.3}, "thickness_change": {-0.04},
	}))
	near(t, "the arm to the bottom", f.Arm(0, -1), vec.V{Z: -1.5})
	near(t, "the arm to the top", f.Arm(0, 1), vec.V{Z: 0.5})
	near(t, "the motion of the bottom", f.DisplacementAt(0, -1), vec.V{X: 0.7, Y: 2.15, Z: 3.06})
	near(t, "the motion of the top", f.DisplacementAt(0, 1), vec.V{X: 1.1, Y: 1.95, Z: 2.98})
}

// A fibre turns from z to x and shrinks to half, so its top goes from (0, 0, 1) to (0.5, 0, 0) beside the node.
func TestLargeMotionOfAFibre(t *testing.T) {
	f := kinematics.Of(uniform(true, map[string][]float64{
		"initial_director": {0, 0, 1}, "director": {1, 0, 0}, "thickness": {2},
		"displacement": {0, 7, 0}, "rotation": {0, math.Pi / 2, 0}, "thickness_change": {-0.5},
	}))
	near(t, "the arm to the top", f.Arm(0, 1), vec.V{Z: 1})
	near(t, "the motion of the top", f.DisplacementAt(0, 1), vec.V{X: 0.5, Y: 7, Z: -1})
}

// However a leaning fibre turns on a surface that stays, its top rises by what the wall gains: 0.8 of the depth at first, and a tenth more.
func TestALeaningFibreEndsOnTheFace(t *testing.T) {
	for name, frame := range map[string]*mesh.Mesh{
		"small": uniform(false, map[string][]float64{"director": {0.6, 0, 0.8}, "rotation": {0, 0.2, 0}}),
		"large": uniform(true, map[string][]float64{"initial_director": {0.6, 0, 0.8}, "director": {0.8, 0, 0.6}}),
	} {
		wall := uniform(false, map[string][]float64{"thickness": {2}, "thickness_change": {0.1}, "director_lean": {math.Acos(0.8)}})
		frame.Fields = append(frame.Fields, wall.Fields...)
		near(t, name+": the rise of the top", vec.V{Z: kinematics.Of(frame).DisplacementAt(2, 1).Z}, vec.V{Z: 0.08})
	}
}

func TestARigidTurnDoesNotStretchALeaningFibre(t *testing.T) {
	theta, d := vec.V{X: 0.3, Y: -0.5, Z: 0.4}, vec.V{X: 0.6, Z: 0.8}
	for large, move := range map[bool]func(vec.V) vec.V{false: theta.Cross, true: vec.Exp(theta).Change} {
		rows := map[string][]float64{
			"director": {d.X, d.Y, d.Z}, "director_lean": {math.Acos(0.8)}, "thickness": {2},
			"displacement": {0, 0, 0}, "rotation": {theta.X, theta.Y, theta.Z},
		}
		if large {
			turned := d.Add(move(d))
			rows["initial_director"] = rows["director"]
			rows["director"] = []float64{turned.X, turned.Y, turned.Z}
		}
		frame := uniform(large, rows)
		for i, p := range frame.Points {
			move(vec.Of(p)).Store(frame.Field("displacement", mesh.OnNodes).Row(i))
		}
		near(t, "the motion of the top", kinematics.Of(frame).DisplacementAt(2, 1), move(vec.V{X: 1, Y: 1}.Add(d)))
	}
}

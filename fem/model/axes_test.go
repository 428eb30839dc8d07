package model_test

import (
	"slices"
	"testing"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

func near(a, b [3]float64) bool { return vec.Of(a).Sub(vec.Of(b)).Norm() < 1e-14 }

func TestAxesAtAPoint(t *testing.T) {
	type v = [3]float64
	alongX := &model.Axes{A: v{1, 1, 1}, B: v{5, 1, 1}, Cylindrical: true}
	for name, c := range map[string]struct {
		axes  *model.Axes
		point v
		want  [3]v
	}{
		"global":                 {nil, v{1, 2, 3}, [3]v{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
		"rectangular":            {&model.Axes{A: v{3, 4, 0}, B: v{6, 8, 7}}, v{1, 2, 3}, [3]v{{0.6, 0.8, 0}, {0, 0, 1}, {0.8, -0.6, 0}}},
		"parallel":               {&model.Axes{A: v{0.1, 0.2, 0.3}, B: v{0.3, 0.6, 0.9}}, v{}, [3]v{}},
		"cylindrical":            {alongX, v{9, 4, 5}, [3]v{{0, 0.6, 0.8}, {0, -0.8, 0.6}, {1, 0, 0}}},
		"on the cylinder's axis": {alongX, v{9, 1, 1}, [3]v{}},
	} {
		if got := c.axes.At(c.point); !slices.EqualFunc(got[:], c.want[:], near) {
			t.Errorf("%s: the axes are %v, want %v", name, got, c.want)
		}
	}
}

func TestOneDirectionIsCompletedToARightHandedTriad(t *testing.T) {
	e := (&model.Axes{A: [3]float64{2, -4, 4}}).At([3]float64{})
	e1, e2, e3 := vec.Of(e[0]), vec.Of(e[1]), vec.Of(e[2])
	if !near(e[0], [3]float64{1.0 / 3, -2.0 / 3, 2.0 / 3}) || !near(e2.Cross(e3).Array(), e[0]) || !near(e3.Cross(e1).Array(), e[1]) {
		t.Errorf("the axes are %v", e)
	}
}

func TestDegreesOfFreedomAreNumberedAsInADeck(t *testing.T) {
	const none = "no degree of freedom"
	for number, want := range []string{none, "ux", "uy", "uz", "rx", "ry", "rz", "stretch", "stretch_gradient", none} {
		if got := model.Dof(number).String(); got != want {
			t.Errorf("%d is %q, want %q", number, got, want)
		}
	}
}

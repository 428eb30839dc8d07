package deckio

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/internal/limit"
	"github.com/lamina/lamina/internal/scan"
	"github.com/lamina/lamina/internal/vec"
)

func near(t *testing.T, what string, got, want vec.V) {
	t.Helper()
	if !(got.Sub(want).Norm() <= 1e-13) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestFortranNumbers(t *testing.T) {
	for _, seven := range []string{"7", "7.", ".7E1", "0.7+1", "70.-1", "7.D0", "+ 7 .0", ".70  E+1", "700d-2"} {
		if v, ok := Float([]byte(seven)); !ok || v != 7 {
			t.Errorf("%q gives %g, %v", seven, v, ok)
		}
	}
	for _, bad := range []string{"", ".", "7 0", "7,0", "7e", "E1", "nan", "inf", "1e999", "1+999"} {
		if v, ok := Float([]byte(bad)); ok {
			t.Errorf("%q gives %g", bad, v)
		}
	}
}

func TestPlainNumbers(t *testing.T) {
	for line, want := range map[string][]int{"1, 2 ,3": {1, 2, 3}, " 4,": {4}, "1,,2": nil, "1 2": nil, "1, A": nil} {
		if got, plain := PlainNumbers([]byte(line), nil, scan.IntPrefix); plain != (want != nil) || plain && !slices.Equal(got, want) {
			t.Errorf("%q gives %v, %v", line, got, plain)
		}
	}
}

func TestBudgetGrowsWithTheDeck(t *testing.T) {
	var b Budget
	all := int(limit.Expanded(0) / CardCost)
	if b.Spend(all+1, CardCost, "cards") == nil || b.Spend(-1, CardCost, "cards") == nil {
		t.Error("too many, or fewer than none, are allowed")
	}
	if err := b.Spend(all, CardCost, "cards"); err != nil {
		t.Errorf("a refusal has used up some of the budget: %v", err)
	}
	if err := b.Spend(1, NodeCost, "nodes"); err == nil || !strings.Contains(err.Error(), "more nodes than the limit of 256 MiB") {
		t.Errorf("a spent budget gives %v", err)
	}
	b.Earn(1000)
	if err := b.Spend(1, NodeCost, "nodes"); err != nil {
		t.Errorf("another file earns nothing: %v", err)
	}
}

func TestCoordinates(t *testing.T) {
	if got := Cylindrical(2, 450, 5); got != (vec.V{Y: 2, Z: 5}) {
		t.Errorf("a right angle is not exact: %v", got)
	}
	near(t, "cylindrical", Cylindrical(2, 30, 5), vec.V{X: math.Sqrt(3), Y: 1, Z: 5})
	near(t, "spherical", Spherical(4, 60, 30), vec.V{X: math.Sqrt(3), Y: 3, Z: 2})
	near(t, "a third of a turn about the diagonal", Turn(vec.V{X: 1, Y: 2, Z: 3}, vec.V{X: 1, Y: 1, Z: 1}.Unit(), 120), vec.V{X: 3, Y: 1, Z: 2})
}

func TestSystems(t *testing.T) {
	axes, ok := Spanned(vec.V{Y: 2}, vec.V{Y: 7, Z: 3})
	if _, onALine := Spanned(vec.V{Y: 2}, vec.V{Y: -1}); !ok || onALine {
		t.Fatalf("a plane gives %v, and a line %v", ok, onALine)
	}
	s := System{Origin: vec.V{X: 10}, Axes: axes} // its axes are Y, Z and X
	v := vec.V{X: 1, Y: 2, Z: 3}
	near(t, "a vector", s.Vector(v), vec.V{X: 3, Y: 1, Z: 2})
	near(t, "a point", s.Point(v), vec.V{X: 13, Y: 1, Z: 2})
	s = s.Turned(vec.V{X: 8}, vec.V{Z: 1}, 90)
	near(t, "that point after a quarter turn about x = 8", s.Point(v), vec.V{X: 7, Y: 5, Z: 2})
}

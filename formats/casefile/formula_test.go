package casefile

import (
	"math"
	"testing"
)

func TestFormulas(t *testing.T) {
	for text, want := range map[string]float64{
		"1/2":                          0.5,
		"-x^2":                         -4,
		"2^3^2":                        512,
		"2^-1 + 2**2":                  4.5,
		"x*-y":                         -6,
		"1 - x - y":                    -4,
		"12/x/y":                       2,
		"1e3 + .5 + 2. + 1E-1":         1002.6,
		"010":                          10,
		"4000000000 * 4000000000":      1.6e19,
		"SIN(Pi/6) + sqrt(X*8)":        4.5,
		"atan2(z, z) * 4":              math.Pi,
		"max(x, y) + abs(-z)":          8,
		"sign(-x) + floor(y/2)":        0,
		"x < y && z < y ? 1 : 2":       2,
		"10*(x >= 2) + hypot(y, 4)":    15,
		"log(exp(x)) + log10(1000)":    5,
		"x > 5 ? sqrt(x - 5) : 7 % 4.": 3,
	} {
		s, err := compile(text)
		if got := s.at([3]float64{2, 3, 5}); err != nil || !(math.Abs(got-want) <= 1e-14*math.Abs(want)) {
			t.Errorf("%s = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestWrongFormulas(t *testing.T) {
	for _, text := range []string{"", "x // 2", "x /* 2 */", "1,5", "2x", "t", "sine(x)", "sin(x, y)", "min(x)", "'a'", "[1]", "1..3", "x.y",
		"(1", "x == 1", "len(x)", "0 # 1"} {
		if _, err := compile(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestAComparisonHidesNoUndefinedValue(t *testing.T) {
	if s, err := compile("sqrt(x) > 1 ? 1 : 2"); err != nil || !math.IsNaN(s.at([3]float64{-1})) {
		t.Errorf("got %v, %v; want NaN", s.at([3]float64{-1}), err)
	}
}

package main

import "testing"

func TestOnlyTheLastDigitMayDiffer(t *testing.T) {
	const page = "# Title\n| quad4 | 0.995 | 4.846e-07 | 12 |\n"
	for now, want := range map[string]int{
		page: 0,
		"# Title\n| quad4 | 0.996 | 4.845e-07 | 12 |\n": 0,
		"# Title\n| quad4 | 0.997 | 4.846e-07 | 12 |\n": 2,
		"# Title\n| quad4 | 0.995 | 4.848e-07 | 12 |\n": 2,
		"# Title\n| quad4 | 0.995 | 4.846e-07 | 13 |\n": 2,
		"# Other\n| quad4 | 0.995 | 4.846e-07 | 12 |\n": 1,
		page + "more\n": 3,
	} {
		if got := firstDifference(page, now, 0); got != want {
			t.Errorf("%q differs at line %d, want %d", now, got, want)
		}
	}
}

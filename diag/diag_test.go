package diag_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
)

func TestAFindingSaysAsMuchOfItsPlaceAsIsKnown(t *testing.T) {
	for want, at := range map[string]diag.Position{
		"roof.inp:12: node 7 is lost": {File: "roof.inp", Line: 12},
		"roof.inp: node 7 is lost":    {File: "roof.inp"},
		"node 7 is lost":              {},
	} {
		if e := diag.Errorf(at, "node %d is lost", 7); e.Error() != want || e.String() != want {
			t.Errorf("got %q and %q, want %q", e.Error(), e.String(), want)
		}
	}
}

func TestAListKeepsEachFindingOnceAndInOrder(t *testing.T) {
	var list diag.List
	if err := list.Err(); err != nil {
		t.Errorf("an empty list is the error %q", err)
	}
	for _, line := range []int{9, 3, 9} {
		list.Addf(diag.Position{File: "a", Line: line}, "wrong")
	}
	list.Addf(diag.Position{File: "a", Line: 3}, "worse")
	const want = "a:9: wrong\na:3: wrong\na:3: worse"
	if err := list.Err(); !errors.As(err, new(diag.List)) || err.Error() != want {
		t.Errorf("got %q, want %q", err, want)
	}
}

func TestAFullListSaysSo(t *testing.T) {
	var list diag.List
	for i := range 150 {
		if list.Full() != (i >= 100) {
			t.Fatalf("after %d findings, Full is %v", i, list.Full())
		}
		list.Addf(diag.Position{}, "finding %d", i+1)
	}
	if text := list.Error(); !strings.HasSuffix(text, "\nfinding 100\nonly the first 100 findings are listed") {
		t.Errorf("the list reads:\n%s", text)
	}
}

package roof

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
)

// block returns the data lines under a keyword, split at commas.
func block(deck, keyword string) (rows [][]string) {
	_, rest, _ := strings.Cut(deck, keyword)
	data, _, _ := strings.Cut(rest, "\n*")
	for _, line := range strings.Split(data, "\n")[1:] {
		rows = append(rows, strings.Split(line, ", "))
	}
	return rows
}

func TestMesh(t *testing.T) {
	for element, want := range map[string][2]int{"S3": {25, 32}, "S4": {25, 16}, "S6": {81, 32}, "S8R": {65, 16}} {
		d := Deck{4, element, "static"}
		var text strings.Builder
		if err := d.Write(&text); err != nil {
			t.Fatal(err)
		}
		nodes, elements := block(text.String(), "*NODE"), block(text.String(), "*ELEMENT")
		if got := [2]int{len(nodes), len(elements)}; got != want {
			t.Errorf("%s: %v nodes and elements, want %v", element, got, want)
		}
		used := map[string]bool{}
		for _, row := range elements {
			for _, node := range row[1:] {
				used[node] = true
			}
		}
		for _, row := range nodes {
			if !used[row[0]] || len(used) != len(nodes) {
				t.Fatalf("%s: the elements use other nodes than are defined", element)
			}
			edge := fmt.Sprintf("%.12g 25", 25*math.Sin(40*math.Pi/180))
			if (row[1]+" "+row[2] == edge) != (row[0] == fmt.Sprint(d.Probe())) {
				t.Errorf("%s: probe %d, but node %v", element, d.Probe(), row)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, d := range []Deck{{3, "S4", "static"}, {0, "S4", "static"}, {2, "S5", "static"}, {2, "S4", "dynamic"}} {
		if d.Write(io.Discard) == nil {
			t.Errorf("%v was accepted", d)
		}
	}
}

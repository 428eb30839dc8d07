package csv

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

var (
	nodeQuantities = []string{"ux", "uy", "uz", "rx", "ry", "rz", "fx", "fy", "fz", "mx", "my", "mz"}
	sideQuantities = []string{"N11", "N22", "N12", "M11", "M22", "M12", "Q1", "Q2", "thickness_change"}
)

// history writes a row for each increment. The file is replaced each time, so it is always current and whole.
// The columns of every probe's node come first, then those of the shell's sides, which only the frames tell.
type history struct {
	target *formats.Target
	probes []model.Probe
	names  []string
	first  map[sideKey]int // column of each side
	rows   []byte
}

// sideKey tells a side in every frame.
type sideKey struct {
	probe, place int
	prefix       string
}

func newHistory(t *formats.Target, probes []model.Probe) *history {
	h := &history{target: t, probes: probes, names: []string{"step", "increment", "time", "load_factor"}, first: map[sideKey]int{}}
	for _, p := range probes {
		h.addColumns(p.Name, nodeQuantities)
	}
	return h
}

// addColumns widens the table. The rows so far get empty cells.
func (h *history) addColumns(prefix string, quantities []string) {
	for _, quantity := range quantities {
		h.names = append(h.names, prefix+"_"+quantity)
	}
	gaps := bytes.Repeat([]byte{','}, len(quantities))
	h.rows = bytes.ReplaceAll(h.rows, []byte{'\n'}, append(gaps, '\n'))
}

// column returns the first column of one of a probe's sides, and adds its columns if it is new.
func (h *history) column(probe int, sides []model.Side, place int) int {
	key := sideKey{probe, place, h.probes[probe].Name}
	if len(sides) > 1 {
		key.prefix += "_element_" + strconv.Itoa(sides[place].Element)
	}
	if _, known := h.first[key]; !known {
		h.first[key] = len(h.names)
		h.addColumns(key.prefix, sideQuantities)
	}
	return h.first[key]
}

// values returns a frame's row, with NaN for the sides that it lacks.
func (h *history) values(f *model.Frame) []float64 {
	row := []float64{float64(f.Step + 1), float64(f.Increment), f.Time, f.LoadFactor}
	for _, p := range f.Probes {
		row = append(row, slices.Concat(p.Displacement[:], p.Rotation[:], p.ReactionForce[:], p.ReactionMoment[:])...)
	}
	widen := func() {
		for len(row) < len(h.names) {
			row = append(row, math.NaN())
		}
	}
	widen()
	for probe, sides := range f.ProbeSides {
		for place, s := range sides {
			first := h.column(probe, sides, place)
			widen()
			copy(row[first:], slices.Concat(s.Resultant[:], s.Couple[:], s.Shear[:], []float64{s.ThicknessChange}))
		}
	}
	return row
}

func (h *history) Add(f *model.Frame) error {
	if !f.Kind.Modal() {
		cells := appendValues(nil, h.values(f)...)
		h.rows = append(h.rows, cells[1:]...) // the first needs no comma
		h.rows = append(h.rows, '\n')
	}
	return h.target.Create(h.target.Path, func(out *formats.Output) error {
		_, err := out.Write(append(header(slices.Clone(h.names)), h.rows...))
		return err
	})
}

func (h *history) Close() error { return nil }

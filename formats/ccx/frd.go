package ccx

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/vec"
)

// frd writes the mesh with the first frame, then a block for each variable of each frame.
type frd struct {
	text
	target    *formats.Target
	model     *model.Model
	expanded  bool
	variables [][]variable // of each step

	out            *formats.Output
	err            error // the first in writing
	mesh           *frdMesh
	frames, blocks int
}

// maxID is the largest id that readers take from the ten columns.
const maxID = 999_999_999

func recordFRD(t *formats.Target, m *model.Model) (formats.Recorder, error) {
	if err := checkKinds(m); err != nil {
		return nil, err
	}
	outputs := slices.Clone(outputSetting.Choices)
	if slices.ContainsFunc(m.Steps, func(s model.Step) bool { return s.Output.MidSurface }) {
		slices.Reverse(outputs)
	}
	output, err := t.Choice(outputSetting.Name, outputs...)
	if err != nil {
		return nil, err
	}
	if lastID(m.Mesh) > maxID/2 || slices.ContainsFunc(m.Mesh.Cells, func(c mesh.Cell) bool { return c.ID > maxID }) {
		return nil, errors.New("the model's node or element numbers are too large for a .frd file; renumber it, or write a .vtu")
	}
	w := &frd{target: t, model: m, expanded: output == "3d"}
	w.chooseVariables()
	seen := map[mesh.Shape]bool{}
	for _, c := range m.Mesh.Cells {
		if !seen[c.Shape] && written(c.Shape) != c.Shape {
			seen[c.Shape] = true
			warnf(t, "a .frd file has no %s, so those faces are written as %s; a .vtu holds all their nodes", c.Shape, written(c.Shape))
		}
	}
	return w, nil
}

func lastID(m *mesh.Mesh) int {
	if len(m.NodeIDs) == 0 {
		return len(m.Points)
	}
	return slices.Max(m.NodeIDs)
}

func (w *frd) Add(f *model.Frame) error {
	s := stateOf(f)
	if w.out == nil {
		if err := w.begin(f, s); err != nil {
			return err
		}
	}
	if len(f.Mesh.Points) != len(w.mesh.shell.Points) {
		return fmt.Errorf("%s: step %d has another mesh than the first, which a .frd file cannot hold; write a .pvd", w.target.Path, f.Step+1)
	}
	if len(w.variables[f.Step]) > 0 {
		w.frames++
	}
	for _, v := range w.variables[f.Step] {
		local := slices.Contains(w.model.Steps[f.Step].Output.Local, v.request)
		if values := v.values(w, f, s, local); values != nil {
			w.writeBlock(f, v, values)
		}
	}
	w.flush()
	if w.err != nil {
		return w.out.Finish() // it names the failure, and leaves nothing
	}
	return nil
}

func (w *frd) Close() error {
	if w.out == nil && w.model.NoAnalysis { // a model check leaves the mesh alone
		f := &model.Frame{Mesh: w.model.Mesh}
		for c := range f.Mesh.Cells {
			f.Cells = append(f.Cells, c)
		}
		w.expanded = false
		if err := w.begin(f, nil); err != nil {
			return err
		}
	}
	if w.out == nil || w.err != nil {
		return nil
	}
	w.printf(" 9999\n")
	w.flush()
	return w.out.Finish()
}

func (w *frd) flush() {
	_, w.err = w.out.Write(w.text) // an output keeps its first error
	w.text = w.text[:0]
}

// begin writes the header and the mesh.
func (w *frd) begin(f *model.Frame, s *state) (err error) {
	w.out, err = w.target.Start(w.target.Path)
	if err != nil {
		return err
	}
	w.mesh = newFRDMesh(f.Mesh, w.expanded, lastID(w.model.Mesh))
	w.printf("    1C\n")
	for line := range strings.Lines(w.model.Title) { // PrePoMax finds its model and units by this
		w.printf("    1U%-66s\n", strings.TrimSpace(line))
	}
	w.printf("    1U%-66s\n", "PGM               Lamina")
	materials := w.writeMaterials()

	w.printf("    2C%30d%38d\n", len(w.mesh.nodes), 1)
	w.writeRows(func(n frdNode) []float64 {
		x := vec.Of(f.Mesh.Points[n.points[0]])
		if w.expanded {
			x = x.Add(s.Arm(n.points[0], n.height))
		}
		return []float64{x.X, x.Y, x.Z}
	})
	w.writeElements(f, materials)
	return nil
}

// writeMaterials names the materials, and returns the number of each model cell's. A laminate goes by its first ply.
func (w *frd) writeMaterials() []int {
	numbers := map[*model.Material]int{}
	byCell := make([]int, len(w.model.Mesh.Cells))
	for _, s := range w.model.Sections {
		material := s.Material
		if len(s.Plies) > 0 {
			material = s.Plies[0].Material
		}
		if material != nil && numbers[material] == 0 {
			numbers[material] = len(numbers) + 1
			w.printf("    1UMAT%5d%-58s\n", len(numbers), strings.ToUpper(strings.Join(strings.Fields(material.Name), " ")))
		}
		for _, c := range s.Cells {
			byCell[c] = numbers[material]
		}
	}
	return byCell
}

func (w *frd) writeElements(f *model.Frame, materials []int) {
	var faces []int
	for i, c := range f.Mesh.Cells {
		if c.Shape.Dimension() == 2 {
			faces = append(faces, i)
		}
	}
	slices.SortStableFunc(faces, func(a, b int) int { return f.Mesh.Cells[a].ID - f.Mesh.Cells[b].ID })
	w.printf("    3C%30d%38d\n", len(faces), 1)
	for _, i := range faces {
		code, ids := w.mesh.element(f.Mesh.Cells[i])
		w.printf(" -1%10d%5d%5d%5d\n", f.Mesh.Cells[i].ID, code, 0, max(1, materials[f.Cells[i]]))
		for line := range slices.Chunk(ids, 10) {
			w.printf(" -2")
			for _, id := range line {
				w.integer(10, id)
			}
			w.printf("\n")
		}
		w.flush()
	}
	w.printf(" -3\n")
}

func (w *frd) writeRows(values func(frdNode) []float64) {
	for _, n := range w.mesh.nodes {
		w.text = append(w.text, " -1"...)
		w.integer(10, n.id)
		w.reals(12, 5, values(n)...)
		w.text = append(w.text, '\n')
		w.flush()
	}
	w.printf(" -3\n")
}

func (w *frd) writeBlock(f *model.Frame, v variable, values func(frdNode) []float64) {
	w.blocks++
	w.printf("    1PSTEP%26d%12d%12d%10s\n", w.blocks, max(f.Increment, 1), f.Step+1, "")
	value, kind, analysis := f.Time, 0, ""
	switch f.Kind {
	case model.Buckling:
		value, kind = f.BucklingFactor, 4
	case model.Frequency:
		value = max(f.Frequency, 0)
		kind = 2
		analysis = "MODAL"
		omega := 2 * math.Pi * f.Frequency
		w.printf("    1PGM%28.6E%34s\n    1PGK%28.6E%34[2]s\n", 1.0, "", narrow(omega*math.Abs(omega)))
		w.printf("    1PHID%27d%34s\n    1PSUBC%26d%34[2]s\n    1PMODE%26[4]d%34[2]s\n", -1, "", 0, f.Mode)
	}
	w.printf("  100CL%5d%12s%12d%22d%5d%-10s%2d\n", 100+w.frames, frameValue(value), len(w.mesh.nodes), kind, w.frames, analysis, 1)
	w.printf(" -4  %-8s%5d%5d\n", v.block, len(v.components), 1)
	for _, line := range v.components {
		w.printf(" -5  %s\n", line)
	}
	w.writeRows(values)
}

// frameValue gives a time, frequency or factor as many digits as its column takes.
func frameValue(v float64) string {
	if v >= 1 && v < 1e9 {
		return fmt.Sprintf("%#.10g", v)
	}
	return fmt.Sprintf("%.5E", narrow(v))
}

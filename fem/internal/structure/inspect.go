package structure

import (
	"fmt"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/shell"
	"github.com/lamina/lamina/internal/parallel"
	"github.com/lamina/lamina/internal/vec"
)

// inspector is the scratch space of one goroutine that checks faces.
type inspector struct {
	errs    diag.List
	x       []vec.V
	element shell.Element
	work    shell.Work
}

// inspect reports the faces for which a check fails.
func (b *builder) inspect(check func(w *inspector, face int) error) error {
	const batch = 1024
	return parallel.Ordered(b.ctx, parallel.Workers[inspector](b.Threads), len(b.Faces), batch, func(w *inspector, from, to int) error {
		w.errs = w.errs[:0]
		for i := from; i < to; i++ {
			if err := check(w, i); err != nil {
				f := &b.Faces[i]
				w.errs.Addf(b.CellOrigin(f.Cell), "%s, at %s, %v", b.CellName(f.Cell), Place(b.X[f.Nodes[0]]), err)
			}
		}
		return nil
	}, func(w *inspector, _, _ int) {
		for _, e := range w.errs {
			b.errs.Addf(e.Position, "%s", e.Message)
		}
	})
}

// normals checks the faces' shapes, and returns each one's unit normals at its nodes.
func (b *builder) normals() ([][]vec.V, error) {
	normals, all := make([][]vec.V, len(b.Faces)), make([]vec.V, len(b.corners))
	for i := range b.Faces {
		normals[i], all = all[:len(b.Faces[i].Nodes)], all[len(b.Faces[i].Nodes):]
	}
	return normals, b.inspect(func(w *inspector, i int) error {
		f := &b.Faces[i]
		for k, node := range f.Nodes {
			if slices.Contains(f.Nodes[:k], node) {
				return fmt.Errorf("is degenerate: it has %s twice; correct its nodes", b.NodeName(node))
			}
		}
		w.x = b.Positions(w.x[:0], f)
		return f.Normals(w.x, normals[i])
	})
}

// checkElements finds the slenderness, and checks that each face suits its directors and its thickness.
func (b *builder) checkElements() error {
	b.Slenderness = 1
	for i := range b.Faces {
		n := b.Faces[i].Nodes
		size := b.X[n[1]].Sub(b.X[n[0]]).Norm() + b.X[n[2]].Sub(b.X[n[1]]).Norm()
		b.Slenderness = max(b.Slenderness, size/2/b.Sectors[b.Faces[i].Sectors[0]].H)
	}
	tight := make([]bool, len(b.Faces))
	err := b.inspect(func(w *inspector, i int) error {
		b.Element(&w.element, &b.Faces[i], nil)
		err := w.work.Fits(&w.element)
		tight[i] = err == nil && w.work.TooTight()
		return err
	})
	if first := slices.Index(tight, true); first >= 0 {
		cell := b.Faces[first].Cell
		count := len(slices.DeleteFunc(tight, func(is bool) bool { return !is }))
		b.Warn(diag.Errorf(b.CellOrigin(cell), "%s%s is so thick for its curvature that its inner face all but vanishes, so it is taken as less curved "+
			"and its stresses are not to be trusted; give the bend a larger radius, or mesh it more coarsely", b.CellName(cell), AndMore(count-1)))
	}
	return err
}

// cautionFaces warns of the faces whose shapes do not suit their formulations, once for each reason.
func (b *builder) cautionFaces() {
	var e shell.Element
	var cautions []string
	cells := map[string][]int32{}
	for i := range b.Faces {
		if f := &b.Faces[i]; f.FaceCaution != nil {
			b.Element(&e, f, nil)
			if caution := f.FaceCaution(e.Nodes); caution != "" {
				if cells[caution] == nil {
					cautions = append(cautions, caution)
				}
				cells[caution] = append(cells[caution], f.Cell)
			}
		}
	}
	for _, caution := range cautions {
		first := cells[caution][0]
		b.Warn(diag.Errorf(b.CellOrigin(first), "%s%s %s", b.CellName(first), AndMore(len(cells[caution])-1), caution))
	}
}

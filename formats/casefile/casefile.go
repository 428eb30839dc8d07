// Package casefile reads the case file: a few lines of TOML that turn a mesh with named groups into a model.
//
// Importing it registers the format "case", with the extension .toml. The format of the mesh must be
// registered too. docs/case-file.md describes the keys.
package casefile

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"slices"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/locate"
	"github.com/lamina/lamina/internal/recast"
)

const formatName = "case"

func init() {
	formats.Register(formats.Format{
		Name:        "case",
		Description: "Lamina case: sections, supports, loads and steps on a mesh",
		Extensions:  []string{".toml"},
		Sniff:       sniff,
		Read:        read,
	})
}

// sniff looks for the line that names the mesh.
func sniff(head []byte) bool {
	for line := range bytes.Lines(head) {
		if key, _, found := bytes.Cut(line, []byte("=")); found && string(bytes.TrimSpace(key)) == "mesh" {
			return true
		}
	}
	return false
}

// reader builds a model from a case. It goes on after an error, so that one run reports them all.
type reader struct {
	in    *formats.Input
	model *model.Model
	mesh  *mesh.Mesh

	blind     bool    // the mesh could not be read, so nothing can be said about groups
	faces     []int   // every face
	shell     []bool  // the node belongs to a face
	joined    []bool  // the node belongs to a face or a constraint, so it can carry load
	extent    float64 // the diagonal of the box round the shell
	sides     map[[2]int][]mesh.Side
	nodeByID  map[int]int
	groupsBy  map[any][]int // their number, or their name in lower case
	shadows   []shadow      // of the nodes, in order
	massive   map[int]bool  // the node has a point mass
	thickness []float64     // that the mesh gives, once it is needed
	firstRows []int         // of each cell in that table
	materials map[string]*model.Material
}

func read(in *formats.Input) (*model.Model, error) {
	if slices.Contains(in.Within, formatName) {
		return nil, errCaseInCase
	}
	text, err := in.Text()
	if err != nil {
		return nil, err
	}
	root, err := parse(in.Path, text)
	if err != nil {
		return nil, err
	}
	r := &reader{in: in, model: &model.Model{Title: root.text("title"), Origin: diag.Position{File: in.Path}}, massive: map[int]bool{}}
	r.readMesh(root)
	root.one("node", r.readNodes)
	r.readMaterials(root)
	r.readSections(root)
	r.readConstraints(root)
	root.each("probe", r.readProbe)
	r.readSteps(root)
	r.readImperfections(root)
	root.done()

	errs := root.document.errs
	slices.SortStableFunc(errs, func(a, b diag.Error) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	if errs != nil {
		return nil, errs
	}
	return r.model, nil
}

var errCaseInCase = errors.New("this is a case, which another case cannot name; name a mesh")

// readOther reads the file that a key names, or reports why not and returns nil.
func (r *reader) readOther(t *table, key string) *model.Model {
	path := t.text(key)
	if !t.need(key) || path == "" {
		return nil
	}
	path = locate.Beside(r.in.Path, path)
	options := r.in.Options
	options.Within = append(slices.Clip(options.Within), formatName)
	m, err := formats.ReadFile(path, options)
	if list, ok := errors.AsType[diag.List](err); ok {
		for _, e := range list {
			t.document.errs.Addf(e.Position, "%s", e.Message)
		}
	} else if e, ok := errors.AsType[diag.Error](err); ok && e.Line > 0 && !errors.Is(err, fs.ErrNotExist) {
		t.document.errs.Addf(e.Position, "%s", e.Message)
	} else if err != nil {
		t.errorf(key, "%v", err)
	}
	return m
}

func (r *reader) readMesh(root *table) {
	source := r.readOther(root, "mesh")
	if source == nil {
		source = &model.Model{Mesh: &mesh.Mesh{}}
		r.blind = true
	}
	r.mesh = recast.Reuse(source.Mesh, func(format string, args ...any) { r.warnf(root, "mesh", format, args...) })
	r.model.Mesh = r.mesh
	r.model.CellOrigins, r.model.Directors = source.CellOrigins, source.Directors
	constraints := len(source.Equations) + len(source.Links) + len(source.Ties)
	if constraints+len(source.Sections)+len(source.Masses)+len(source.InitialTemperatures)+len(source.Steps)+len(source.Probes) > 0 {
		r.warnf(root, "mesh", "only the mesh of %s is used, not its sections, constraints or steps; solve it directly to use them", source.Origin.File)
	}
	if source.PerfectPoints != nil {
		r.warnf(root, "mesh", "the imperfection of %s is part of the mesh here, so the shell folds, and fibres are projected, "+
			"as on the imperfect shape; give it under [[imperfection]] instead", source.Origin.File)
	}
	solids := r.survey()
	switch {
	case r.blind:
	case len(r.faces) == 0:
		r.blind = true
		root.errorf("mesh", "the mesh has no faces; mesh the surfaces (gmsh -2) and put them in a Physical Surface, "+
			"since Gmsh saves only grouped elements once any group exists")
	case solids > 0:
		r.warnf(root, "mesh", "the mesh's %d solid cells take no part in the analysis; only its faces are shells", solids)
	}
	if turned := r.mesh.Orient(); turned > 0 {
		r.warnf(root, "mesh", "the normals of %d faces disagreed with their neighbours and were turned to the majority; "+
			"check the sign of pressures and offsets, or use ReverseMesh in Gmsh", turned)
	}
}

func (r *reader) warnf(t *table, key, format string, args ...any) {
	r.in.Warnf(t.at(key), format, args...)
}

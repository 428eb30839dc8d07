package abaqus

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/deckio"
)

// deck is the state of one reading.
type deck struct {
	formats.Options
	path     string
	ccx      bool // follow CalculiX where it differs from Abaqus
	meshOnly bool // faults outside the mesh are only warnings
	analysed bool // the deck has a step, and is not read for its mesh only

	faults  *diag.List      // where errors go: the deck's own list, or that of the definition being read
	said    map[string]bool // the warnings given so far
	ignored []string        // keywords and parameters that were passed over
	budget  deckio.Budget

	cards     []*card
	setsRun   int               // how far *NFILL has run the node sets ahead of their stage
	variables map[string]number // of *PARAMETER
	root      *scope
	scopes    []*scope // the instances, then the root

	model   *model.Model
	mesh    *mesh.Mesh
	blocks  []block
	highest int    // of the nodes' numbers, once it is needed
	marks   []bool // scratch for distinct

	materials   table[material]
	amplitudes  table[amplitude]
	timePoints  table[timePoints]
	material    *material                           // the one that material options belong to
	coupling    *model.Link                         // the one that awaits its *KINEMATIC or *DISTRIBUTING
	sectionOf   []int                               // for each cell, 1 + the index of its section, or 0
	hasOffset   bool                                // some section has
	collapsed   map[int]int                         // the edge that each degenerate quadrilateral has lost
	jumps       map[[2]int]float64                  // the thickness by cell and node, where a node has several
	masses      map[int]float64                     // by cell
	transforms  map[int]*model.Axes                 // by node
	rotNodes    map[int]int                         // the reference node of each of CalculiX's ROT NODEs
	thinning    *diag.Position                      // a section's POISSON
	undecided   map[*model.Orientation]*orientation // those whose axis depends on the face
	rigid       map[int]bool                        // the cells of rigid bodies
	rigidBodies []rigidBody
	facesAt     [][]int // by node, once it is needed
	history
}

// Read reads a deck. One without steps gives a model without steps. The error lists all of the deck's faults.
func Read(in *formats.Input) (*model.Model, error) {
	dialect, err := in.Choice(dialectSetting.Name, dialectSetting.Choices...)
	if err != nil {
		return nil, err
	}
	content, err := in.Choice("content", "model", "mesh")
	if err != nil {
		return nil, err
	}
	text, err := in.Text()
	if err != nil {
		return nil, err
	}
	d := &deck{
		Options: in.Options, path: in.Path, ccx: dialect == "ccx", meshOnly: content == "mesh",
		faults: new(diag.List), said: map[string]bool{}, variables: map[string]number{}, mesh: &mesh.Mesh{},
		collapsed: map[int]int{}, masses: map[int]float64{}, transforms: map[int]*model.Axes{}, rotNodes: map[int]int{},
		jumps: map[[2]int]float64{}, undecided: map[*model.Orientation]*orientation{}, rigid: map[int]bool{},
	}
	d.model = &model.Model{Mesh: d.mesh, Origin: diag.Position{File: in.Path}}
	d.budget.Earn(in.StoredSize())
	d.lex(in.Path, text, nil)
	d.arrange()
	d.analysed = !d.meshOnly && slices.ContainsFunc(d.cards, func(c *card) bool { return c.keyword.name == "STEP" })
	d.readMesh()
	meshFaults := len(*d.faults)
	d.readAnalysis()
	if d.meshOnly && meshFaults == 0 && len(*d.faults) > 0 {
		return d.salvage(), nil
	}
	if len(*d.faults) > 0 {
		slices.SortStableFunc(*d.faults, func(a, b diag.Error) int {
			return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
		})
		return nil, *d.faults
	}
	if len(d.ignored) > 0 {
		d.Warnf(d.model.Origin, "ignored, as they do not change the answer: %s", strings.Join(d.ignored, "; "))
	}
	return d.model, nil
}

func (d *deck) readMesh() {
	d.reserve()
	d.runStage(parameterStage)
	d.placeInstances()
	d.runStage(nodeStage)
	d.runStage(elementStage)
	d.runStage(setStage)
	if len(d.mesh.Points) == 0 && len(*d.faults) == 0 {
		d.faults.Addf(d.model.Origin, "the deck defines no nodes; it needs a *NODE card, or an *INCLUDE of its mesh")
	}
	d.renumber()
}

func (d *deck) readAnalysis() {
	d.collapseAll()
	d.runStage(definitionStage)
	d.makeGroups()
	d.assignSections()
	d.runStage(propertyStage)
	d.finishSections()
	d.finishThickness()
	d.runStage(constraintStage)
	d.finishCoupling()
	d.runHistory()
	d.checkElements()
	d.finishRigidBodies()
	d.model.Sections = slices.DeleteFunc(d.model.Sections, func(s model.Section) bool { return len(s.Cells) == 0 })
	d.reportUnused()
}

// salvage gives the mesh of a deck whose analysis has faults.
func (d *deck) salvage() *model.Model {
	for _, fault := range *d.faults {
		what, _, _ := strings.Cut(fault.Message, "; ")
		d.Warnf(fault.Position, "%s", what)
	}
	d.Warnf(d.model.Origin, "only the mesh and its sets are kept; sections, constraints and steps are lost")
	return &model.Model{Title: d.model.Title, Mesh: d.mesh, Directors: d.model.Directors, Origin: d.model.Origin}
}

// runStage runs the cards of one stage.
func (d *deck) runStage(s stage) {
	for _, c := range d.cards {
		if c.keyword.stage == s && !d.faults.Full() {
			c.run()
		}
	}
}

// warnOnce gives a warning, unless one with the same format was given before.
func (d *deck) warnOnce(at diag.Position, format string, args ...any) {
	if !d.said[format] {
		d.said[format] = true
		d.Warnf(at, format, args...)
	}
}

// differ says, once, that the deck depends on a point on which the two programs disagree.
// It reports whether to follow CalculiX.
func (d *deck) differ(at diag.Position, abaqus, ccx string) bool {
	format := "Abaqus " + abaqus + ", and CalculiX " + ccx
	if d.ccx {
		d.warnOnce(at, format+"; following %s", "CalculiX")
	} else {
		d.warnOnce(at, format+"; following %s", "Abaqus (--dialect ccx follows CalculiX)")
	}
	return d.ccx
}

// ignore adds something to the deck's one notice of what was passed over.
func (d *deck) ignore(format string, args ...any) {
	if what := fmt.Sprintf(format, args...); !d.said[what] {
		d.said[what] = true
		d.ignored = append(d.ignored, what)
	}
}

// afford reports whether the deck may make count more things, and refuses it if not.
func (d *deck) afford(at diag.Position, count int, cost int64, what string) bool {
	err := d.budget.Spend(count, cost, what)
	if err != nil {
		d.faults.Addf(at, "%v", err)
	}
	return err == nil
}

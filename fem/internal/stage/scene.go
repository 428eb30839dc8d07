package stage

import (
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/joint"
	"github.com/lamina/lamina/fem/internal/rigid"
	"github.com/lamina/lamina/fem/internal/run"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/internal/system"
	"github.com/lamina/lamina/fem/internal/tie"
	"github.com/lamina/lamina/internal/vec"
)

// Scene is what the steps share so long as the undeformed shape stays the same.
type Scene struct {
	Structure *structure.Structure
	Joints    *joint.Joints

	run    *run.Run
	solver *system.Solver
	blocks []element.Block
	bodies *rigid.Bodies
}

// BlockMaker returns a structure's elements of one kind.
// If they have stiffness and are no faces, it must Attach each to the structure.
type BlockMaker func(s *structure.Structure) element.Block

// Builder is what a scene is made of, besides the places of its nodes.
type Builder struct {
	Run    *run.Run
	Solver *system.Solver
	Blocks []BlockMaker
	Family string // replaces the element of every face whose shape it fits
}

// Build makes the scene of a valid model, with its nodes at x. A tie may move some of them.
// Errors that do not keep it from going on are left in the run's list.
func (b Builder) Build(x []vec.V) (*Scene, error) {
	r := b.Run
	s, ties, err := b.tiedStructure(x)
	if err != nil {
		return nil, err
	}
	scene := &Scene{Structure: s, run: r, solver: b.Solver}
	for _, newBlock := range b.Blocks {
		if block := newBlock(s); block.Len() > 0 {
			scene.blocks = append(scene.blocks, block)
		}
	}
	scene.Joints = joint.New(s, ties, &r.Errs, r.Warn)
	scene.bodies = rigid.NewBodies(s)
	for _, block := range scene.blocks {
		block.Check(&r.Errs)
	}
	return scene, nil
}

// tiedStructure builds the structure and finds its ties. It builds it again if they move nodes, or divide its sectors.
func (b Builder) tiedStructure(x []vec.V) (*structure.Structure, *tie.Ties, error) {
	r := b.Run
	options := structure.Options{Family: b.Family, Threads: r.Threads, Warn: r.Warn}
	s, err := structure.New(r.Context, r.Model, x, options)
	if err == nil && tie.Adjust(s, x) {
		s, err = structure.New(r.Context, r.Model, x, options)
	}
	if err != nil {
		return nil, nil, err
	}
	ties := tie.New(s, &r.Errs, r.Warn)
	if ties.Divides {
		options.Tied = ties.Lines
		s, err = structure.New(r.Context, r.Model, x, options)
	}
	return s, ties, err
}

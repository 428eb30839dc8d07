package fem

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/internal/dense"
	"github.com/lamina/lamina/fem/internal/element"
	"github.com/lamina/lamina/fem/internal/loading"
	"github.com/lamina/lamina/fem/internal/stage/stagetest"
	"github.com/lamina/lamina/fem/internal/structure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/suite/verify/build"
	"github.com/lamina/lamina/internal/vec"
)

// prop is a kind of element that the solver has never heard of: one vertical bar, elastic and perfectly plastic,
// with its mass at its head. It is its own Block and its own Work.
type prop struct {
	nodes                  []int32 // its foot and its head
	stiffness, yield, mass float64

	set    []float64 // its history: how far it has flowed
	length float64   // beyond the initial one
	b      []float64 // the gradient of that
	along  float64   // its force along the direction
	matrix dense.Matrix
}

func (p *prop) Len() int                               { return 1 }
func (p *prop) Nodes(int) []int32                      { return p.nodes }
func (p *prop) Spins(int) bool                         { return false }
func (p *prop) Sizes(int, int) element.Sizes           { return element.Sizes{History: 1} }
func (p *prop) Loaded(int, *loading.Loading) bool      { return false }
func (p *prop) Check(*diag.List)                       {}
func (p *prop) HasMass() bool                          { return p.mass > 0 }
func (p *prop) NewWork() element.Work                  { return new(*p) }
func (p *prop) SumLoads(loading.Blend, *vec.Resultant) {}
func (p *prop) Flaw() element.Flaw                     { return element.Flaw{} }
func (p *prop) Stress() []float64                      { return nil }
func (p *prop) Advance() float64                       { return 0 }
func (p *prop) Redirect(y []float64)                   { p.Perturb(y) }
func (p *prop) Geometric() (dense.Matrix, bool)        { return p.zero(0), true }

func (p *prop) Select(_ int, in *element.Setting, own element.Memory) {
	foot, head := p.nodes[0], p.nodes[1]
	p.length = in.Nodes.U[head].Z - in.Nodes.U[foot].Z
	p.b = make([]float64, in.Nodes.Size(foot)+in.Nodes.Size(head))
	p.b[2] = -1
	p.b[in.Nodes.Size(foot)+2] = 1
	p.set = own.History
	if p.set == nil {
		p.set = []float64{0}
	}
}

// respond returns the force and its slope.
func (p *prop) respond() (force, slope float64) {
	const onSurface = 1e-9 // of the yield force: the round-off of a bar that has just flowed
	elastic := p.stiffness * (p.length - p.set[0])
	if math.Abs(elastic) > p.yield*(1-onSurface) {
		return math.Copysign(p.yield, elastic), 0
	}
	return elastic, p.stiffness
}

func (p *prop) zero(columns int) dense.Matrix {
	k := p.matrix.Reshape(len(p.b), len(p.b)+columns)
	k.Zero()
	return k
}

func (p *prop) Tangent() (dense.Matrix, bool) {
	force, slope := p.respond()
	k := p.zero(2)
	for i, b := range p.b {
		dense.Axpy(k.Row(i)[:len(p.b)], slope*b, p.b)
		k.Set(i, len(p.b), force*b)
	}
	return k, true
}

func (p *prop) Mass() dense.Matrix {
	m := p.zero(0)
	for i, b := range p.b {
		m.Set(i, i, max(b, 0)*p.mass)
	}
	return m
}

func (p *prop) Commit() {
	force, _ := p.respond()
	p.set[0] = p.length - force/p.stiffness
}

func (p *prop) Perturb(y []float64) {
	force, slope := p.respond()
	p.along = slope*dense.Dot(p.b, y[:len(p.b)]) + force*y[len(p.b)]
}

func (p *prop) Observe() { p.along, _ = p.respond() }

func (p *prop) Force() []float64 {
	force := make([]float64, len(p.b))
	dense.Axpy(force, p.along, p.b)
	return force
}

// propped is the strip with a prop under its tip, which stands on a node that nothing else uses.
type propped struct {
	*build.Shell
	prop      *prop
	foot, tip int
}

// tipStiffness is 3EI/L³, which the prop has too.
const tipStiffness = 3. * stagetest.Rigidity / (stagetest.Length * stagetest.Length * stagetest.Length)

func newPropped() propped {
	s := propped{Shell: stagetest.Strip()}
	s.tip = s.On(build.X, stagetest.Length)[0]
	s.foot = s.AddNode(s.Point(s.tip).Sub(vec.V{Z: 1}))
	s.Clamp([]int{s.foot})
	s.prop = &prop{nodes: []int32{int32(s.foot), int32(s.tip)}, stiffness: tipStiffness, yield: math.Inf(1)}
	return s
}

// then adds a step with the same supports and no load.
func (s propped) then(kind model.Kind) *model.Step {
	s.Steps = append(s.Steps, model.Step{Kind: kind, Supports: s.Steps[0].Supports})
	return s.Step()
}

// solve returns the last frame of each step.
func (s propped) solve(t *testing.T) (frames []*model.Frame, err error) {
	a := newAnalysis(t.Context(), s.Model, Options{}, func(f *model.Frame) error {
		if f.Last {
			frames = append(frames, f)
		}
		return nil
	})
	a.builder.Blocks = append(a.builder.Blocks, func(into *structure.Structure) element.Block {
		into.Attach(s.prop.nodes)
		return s.prop
	})
	summary, err := a.finish(a.solve())
	if len(summary.Warnings) > 0 {
		t.Errorf("it warns: %v", summary.Warnings)
	}
	return frames, err
}

func vertical(f *model.Frame, field string, node int) float64 {
	for point, of := range f.Nodes {
		if of == node {
			return f.Mesh.Field(field, mesh.OnNodes).Row(point)[2]
		}
	}
	return math.NaN()
}

// beamTheory is how far the strip is from a beam, with its shear and the twist of a load at a corner.
const beamTheory = 0.01

// Two springs side by side share a load by their stiffness.
func TestNewBlockSharesALoad(t *testing.T) {
	const load = 0.003
	s := newPropped()
	s.Force([]int{s.tip}, vec.V{Z: load})
	frames, err := s.solve(t)
	stagetest.Must(t, err)
	stagetest.Near(t, "the deflection", vertical(frames[0], "displacement", s.tip), load/(2*tipStiffness), beamTheory)
	stagetest.Near(t, "the reaction at the foot", vertical(frames[0], "reaction_force", s.foot), -load/2, beamTheory)
}

// A flap on a hinge has no rigid motion left once it stands on the prop, which by statics takes all of a load at its head.
func TestNewBlockJoinsBodies(t *testing.T) {
	const load = 0.003
	s := newPropped()
	s.Step().Supports = nil
	s.Pin(s.On(build.X, 0))
	s.Clamp([]int{s.foot})
	s.Force([]int{s.tip}, vec.V{Z: load})
	frames, err := s.solve(t)
	stagetest.Must(t, err)
	stagetest.Near(t, "the deflection", vertical(frames[0], "displacement", s.tip), load/tipStiffness, 1e-9)
}

// A mass on two springs, beside a strip without any.
func TestNewBlockVibrates(t *testing.T) {
	s := newPropped()
	s.Sections[0].Material.Density = 0
	s.prop.mass = 2
	s.Masses = []model.PointMass{{Node: s.foot, Mass: 1}} // held, on a node that only the prop has
	s.Modes(model.Frequency, 1)
	frames, err := s.solve(t)
	stagetest.Must(t, err)
	stagetest.Near(t, "the frequency", frames[0].Frequency, math.Sqrt(2*tipStiffness/s.prop.mass)/(2*math.Pi), beamTheory)
	stagetest.Near(t, "the total mass", frames[0].TotalMass[2], s.prop.mass+1, 1e-12)
}

// Beyond its yield force Y the prop leaves the rest of a load F to the strip. Both unload elastically, so a set remains,
// whether the load is taken off in the same step or in the next. The prop is far the stiffer, so its knee is sharp.
func TestNewBlockRemembersItsPath(t *testing.T) {
	const load, yield, stiffer = 0.003, 0.002, 10
	loaded := (load - yield) / tipStiffness
	set := loaded - load/((1+stiffer)*tipStiffness)
	for name, amplitudes := range map[string][]model.Amplitude{
		"two steps": {{Curve: model.Ramp}, {Curve: model.Fade}},
		"one step":  {{Curve: model.Table, Times: []float64{0, 0.5, 1}, Values: []float64{0, 1, 0}}},
	} {
		s := newPropped()
		s.prop.stiffness *= stiffer
		s.prop.yield = yield
		s.Step().Kind = model.Nonlinear
		for i, amplitude := range amplitudes {
			if i > 0 {
				s.then(model.Nonlinear)
			}
			s.Load(model.Load{Kind: model.Force, Nodes: []int{s.tip}, Value: [3]float64{0, 0, load}, Amplitude: amplitude})
		}
		frames, err := s.solve(t)
		stagetest.Must(t, err)
		stagetest.Near(t, "the set after "+name, vertical(frames[len(frames)-1], "displacement", s.tip), set, beamTheory)
	}
}

func TestPathWithHistoryIsNotReplayed(t *testing.T) {
	s := newPropped()
	s.Nonlinear(1).Force([]int{s.tip}, vec.V{Z: 0.003})
	modes := s.then(model.Frequency)
	modes.Preloaded = true
	modes.Imperfections = []model.Imperfection{{Step: 0, Scale: 1}}
	_, err := s.solve(t)
	if !errors.As(err, new(*Failure)) || !strings.Contains(err.Error(), "step 1 has a material that remembers its path") {
		t.Errorf("the error is %v", err)
	}
}

// Package random makes small random models that mix the solver's features, and changes them in ways that must not
// change their answers. Its tests hold each model to relations that need no known answer.
//
//	go test ./internal/suite/random                            a few hundred models
//	go test ./internal/suite/random -timeout 0 -models 10000   any number, from -seed on
//	go test ./internal/suite/random -v -relation deck          one relation, on every model that it applies to
//
// A failure prints its seed, the fewest features that still fail, the command that repeats it and the path of a deck.
//
// # The models
//
// Each is a cantilever sheet of irregular faces, tilted in space, with two to four steps. The sheet is 1.5 long and
// 1 wide, and the loads turn it by about 0.1. All else is a feature. A seed gives the same model in every build,
// since nothing here calls the solver.
//
// # Adding a feature
//
// Add a row to one of the tables in shell.go, sections.go, joints.go, steps.go, supports.go or loads.go:
//
//	{"added-mass", 0.15, always, func(d *draft) {
//		for s := range d.someSections(anySection) {
//			s.AddedMass = d.about(density * thickness)
//		}
//	}},
//
// The row has a name, a chance, a condition on the rows before it, and the lines that add it. Each row draws from random
// numbers of its own, so a new one leaves the rest of a seed's model as it was. Size a load by d.force, and get the nodes
// that a constraint removes from d.take, so that no two constraints conflict.
//
// A new field of the model needs a feature that sets it, or TestEveryFieldIsSet fails. Then the relation "changed" fails
// until the field is known to Turn if it has a direction, to Scale if it has a unit, to Renumber if it is an index, and to
// Flip if it depends on the normal. Axes and functions of position are found wherever they are.
//
// # Adding a relation
//
// Add a row to the table in relations_test.go. A relation returns an error, as a fraction, and may leave a model out by
// naming the reason. A solve that fails is a failure, and so is a warning that warnings_test.go does not explain.
package random

import (
	"hash/fnv"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/vec"
)

// Specimen is a random model, and what a relation needs to know to give it other steps.
type Specimen struct {
	Seed     uint64
	Features []string
	Model    *model.Model
	// InPlace is Model itself, unless that begins with a large turn. Then it is built in the turned position, and lacks that step.
	InPlace *model.Model

	Root  []int   // the nodes that every step holds
	Free  []int   // corners of the sheet that are not at its root
	Force float64 // the size of a force that turns the tip by about 0.1
	Slide vec.V   // the direction in which nothing holds the model, or zero
}

// New returns the specimen of a seed, less any features that are named.
func New(seed uint64, without ...string) *Specimen {
	m := &model.Model{Mesh: &mesh.Mesh{}}
	d := &draft{Model: m, specimen: &Specimen{Seed: seed, Model: m, InPlace: m}, added: map[string]bool{}}
	for _, f := range features() {
		d.Rand = Stream(seed, f.name)
		add := d.chance(f.chance) && f.when(d) && !slices.Contains(without, f.name)
		d.added[f.name] = add
		if add && f.chance < 1 {
			d.specimen.Features = append(d.specimen.Features, f.name)
		}
		if add {
			f.add(d)
		}
	}
	return d.specimen
}

// Has reports whether the specimen has any of some features.
func (s *Specimen) Has(features ...string) bool {
	return slices.ContainsFunc(features, func(name string) bool { return slices.Contains(s.Features, name) })
}

// Features lists the names of all that a specimen may have.
func Features() (names []string) {
	for _, f := range features() {
		if f.chance < 1 {
			names = append(names, f.name)
		}
	}
	return names
}

// Stream returns the random numbers that belong to a seed and a name.
func Stream(seed uint64, name string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return rand.New(rand.NewPCG(seed, hash.Sum64()))
}

// Direction returns a random unit vector.
func Direction(r *rand.Rand) vec.V {
	return vec.V{X: r.NormFloat64(), Y: r.NormFloat64(), Z: r.NormFloat64()}.Unit()
}

// feature is something that a model may have. One with a chance of 1 is a stage in making every model.
type feature struct {
	name   string
	chance float64
	when   func(*draft) bool
	add    func(*draft)
}

func features() []feature {
	return slices.Concat(shellFeatures, sectionFeatures, jointFeatures, stepFeatures, supportFeatures, loadFeatures, lastFeatures)
}

// draft is a specimen in the making.
type draft struct {
	*model.Model
	*rand.Rand // that of the feature in hand
	specimen   *Specimen
	added      map[string]bool // for each feature so far

	sheet
	taken      []int // the nodes that a support or constraint has for itself
	references []int // the reference nodes that belong to no face, but for the root
}

// has reports whether any of some earlier features was added.
func (d *draft) has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		added, known := d.added[name]
		if !known {
			panic("random: no earlier feature is named " + name)
		}
		return added
	})
}

func always(*draft) bool { return true }

func with(names ...string) func(*draft) bool { return func(d *draft) bool { return d.has(names...) } }

func unless(names ...string) func(*draft) bool {
	return func(d *draft) bool { return !d.has(names...) }
}

func both(a, b func(*draft) bool) func(*draft) bool {
	return func(d *draft) bool { return a(d) && b(d) }
}

func (d *draft) chance(p float64) bool { return d.Float64() < p }

func (d *draft) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// about returns a number within 30% of x.
func (d *draft) about(x float64) float64 { return x * d.between(0.7, 1.3) }

// signed returns about x or about −x.
func (d *draft) signed(x float64) float64 { return d.about(x) * pick(d, 1.0, -1.0) }

// vector returns one of about some length.
func (d *draft) vector(length float64) vec.V { return Direction(d.Rand).Scale(d.about(length)) }

func pick[T any](d *draft, choices ...T) T { return choices[d.IntN(len(choices))] }

// some yields each item that suits with an even chance, and at least one if any does.
func some[T any](d *draft, items []T, suits func(*T) bool) iter.Seq[*T] {
	return func(yield func(*T) bool) {
		first := true
		for _, i := range d.Perm(len(items)) {
			if !suits(&items[i]) || !first && d.chance(0.5) {
				continue
			}
			first = false
			if !yield(&items[i]) {
				return
			}
		}
	}
}

// wave returns a smooth function of position, between 1 − depth and 1 + depth on the shell.
func (d *draft) wave(depth float64) func(point [3]float64) float64 {
	centre := d.at(uv{0.5, 0.5})
	slope := Direction(d.Rand)
	return func(point [3]float64) float64 {
		x := vec.Of(point).Sub(centre).Dot(slope)
		return 1 + 2*depth*x/(1+x*x)
	}
}

// anyAxes returns global or rectangular axes, or cylindrical ones about a line that misses the shell.
func (d *draft) anyAxes() *model.Axes {
	return pick(d, nil, d.rectangular(), d.cylindrical())
}

func (d *draft) rectangular() *model.Axes {
	return &model.Axes{A: d.vector(2).Array(), B: d.vector(2).Array()}
}

func (d *draft) cylindrical() *model.Axes {
	axis := Direction(d.Rand)
	aside, _ := axis.Triad()
	a := d.at(uv{0.5, 0.5}).Plus(3, aside)
	return &model.Axes{A: a.Array(), B: a.Add(axis).Array(), Cylindrical: true}
}

// ownAxes returns axes along the sheet, across it and normal to it.
func (d *draft) ownAxes() *model.Axes {
	return &model.Axes{A: d.frame.E1.Array(), B: d.frame.E2.Array()}
}

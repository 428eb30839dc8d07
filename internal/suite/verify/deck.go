package verify

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"regexp"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lamina/lamina/abaqus"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// Deck is one analysis as an input file.
type Deck struct {
	Name string // of the file; it does not depend on what else is written
	Text []byte
	// Faults names each entry that the deck does not solve to. Where there can be no deck, Text is nil and this says why.
	Faults []string
}

// Decks writes the analyses behind the entries whose path matches, and those that share an entry with them.
// Each deck is read back and solved, and held to the values of its entries. The error is the context's.
func Decks(ctx context.Context, all []Chapter, pattern *regexp.Regexp) ([]Deck, error) {
	x := newIndex(all)
	wanted := x.connected(newIndex(Select(all, pattern)).analyses)
	needed := filter(all, func(_ string, e *Entry) bool { return wanted[e.quantity.needs[0].analysis] })
	if err := Run(ctx, needed, func(Chapter, *Table) {}); err != nil {
		return nil, err
	}

	analyses := newIndex(needed).analyses
	names := x.fileNames()
	set := drafts{}
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for _, a := range analyses {
		d := &draft{name: names[a], entries: x.entries[a]}
		set[a] = d
		workers.Go(func() error {
			d.err = d.write(ctx, a)
			return ctx.Err()
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	var decks []Deck
	for _, a := range analyses {
		decks = append(decks, set.finish(set[a]))
	}
	return decks, nil
}

// connected returns some analyses, and all that entries join to them.
func (x index) connected(queue []*analysis) map[*analysis]bool {
	found := map[*analysis]bool{}
	for i := 0; i < len(queue); i++ {
		if found[queue[i]] {
			continue
		}
		found[queue[i]] = true
		for _, e := range x.entries[queue[i]] {
			queue = append(queue, e.quantity.analyses()...)
		}
	}
	return found
}

// draft is a deck without its opening comment, and what it solves to.
type draft struct {
	name    string
	entries []listing

	body   []byte
	texts  []string  // for each probe, how to read it
	values []float64 // for each probe
	tuned  bool      // its element has constants that another would refuse
	err    error     // why there are no values
}

// write makes the body, and solves it as lamina solve would.
func (d *draft) write(ctx context.Context, a *analysis) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	l := &legend{a.build()}
	for _, p := range a.probes {
		d.texts = append(d.texts, p.says(l))
	}
	element := l.Sections[0].Element
	d.tuned = element != model.Element{Name: element.Name}
	l.Title = d.entries[0].table.Title
	l.Mesh.Groups = append(l.Mesh.Groups, mesh.Group{Name: "SHELL", Dimension: 2, Cells: l.Faces()})
	for _, p := range l.Probes {
		l.Mesh.Groups = append(l.Mesh.Groups, mesh.Group{Name: p.Name, Nodes: []int{p.Node}})
	}

	// The writer's warnings are about other programs, or about losses that the solution will show.
	var body bytes.Buffer
	target := &formats.Target{Path: d.name, Options: formats.Options{Settings: map[string]string{"dialect": "abaqus"}}}
	if err := abaqus.Write(&formats.Output{Writer: &body, Target: target}, l.Model); err != nil {
		return err
	}
	d.body = body.Bytes()
	m, err := abaqus.Read(&formats.Input{Reader: bytes.NewReader(d.body), Path: d.name})
	if err != nil {
		return err
	}
	if !slices.Equal(m.Probes, l.Probes) {
		return fmt.Errorf("its probes are %v, not %v", m.Probes, l.Probes)
	}
	d.values, err = a.measure(ctx, l.Problem, m)
	return err
}

// drafts holds all the decks of one writing, since an entry may need several.
type drafts map[*analysis]*draft

func (set drafts) finish(d *draft) Deck {
	deck := Deck{Name: d.name}
	if d.err != nil {
		deck.Faults = []string{fmt.Sprintf("this deck is not written, since it would not solve: %v", d.err)}
		return deck
	}
	for _, e := range d.entries {
		if fault := set.fault(e); fault != "" {
			deck.Faults = append(deck.Faults, e.path()+": "+fault)
		}
	}
	deck.Text = append([]byte(set.preamble(d)), d.body...)
	return deck
}

// fault says how the decks fall short of an entry's listed value, or nothing.
func (set drafts) fault(e listing) string {
	const roundOff = 1e-6 // enough to tip a last digit; a deck's numbers have 14 digits, and thin shells lose some
	for _, a := range e.quantity.analyses() {
		if set[a].err != nil {
			return "it needs " + set[a].name + ", which could not be written"
		}
	}
	value := e.quantity.from(func(a *analysis) []float64 { return set[a].values })
	if e.format(value) == e.format(e.Ours) || math.Abs(value-e.Ours) <= roundOff*math.Abs(e.Ours) {
		return ""
	}
	return fmt.Sprintf("a deck cannot hold this model exactly, and gives %s for the listed %s", e.format(value), e.format(e.Ours))
}

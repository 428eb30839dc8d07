package random_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/suite/random"
)

var (
	models   = flag.Int("models", 240, "how many random models to try")
	first    = flag.Uint64("seed", 1, "the seed of the first")
	only     = flag.String("relation", "", "hold every model to this relation alone, or to \"all\"; by default they take turns")
	without  = flag.String("without", "", "features to leave out, between commas")
	shrinks  = flag.Int("shrink", 3, "how many failures of each relation to shrink")
	failures = flag.String("failures", filepath.Join(os.TempDir(), "lamina-random"), "the folder for models that fail")
)

// trial is a specimen being held to one relation.
type trial struct {
	*random.Specimen
	*rand.Rand
	folder  string               // for scratch files
	baseRun func() (*run, error) // shared by the specimen's relations
}

// verdict is how a trial ended. A relation may panic with one, to end early.
type verdict struct {
	gap     gap
	leftOut string // why the relation says nothing of this model
	failure string
	idle    bool // the relation is about a feature that the model lacks
}

func (*trial) pass() { panic(verdict{idle: true}) }

func (*trial) leaveOut(reason string) { panic(verdict{leftOut: reason}) }

func (*trial) failf(format string, args ...any) {
	panic(verdict{failure: fmt.Sprintf(format, args...)})
}

func (t *trial) must(err error) {
	if err != nil {
		t.failf("%v", err)
	}
}

func newTrial(folder string, seed uint64, without []string) *trial {
	s := random.New(seed, without...)
	return &trial{Specimen: s, folder: folder, baseRun: sync.OnceValues(func() (*run, error) { return solve(s.Model) })}
}

// judge holds the specimen to a relation.
func (t *trial) judge(r *relation) (v verdict) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case verdict:
			v = p
		default:
			v.failure = fmt.Sprintf("panic: %v\n%s", p, debug.Stack())
		}
	}()
	t.Rand = random.Stream(t.Seed, r.name)
	v.gap = r.check(t)
	if allowed := cmp.Or(v.gap.allowed, r.tolerance); !(v.gap.size <= allowed) {
		v.failure = fmt.Sprintf("%s is off by %.2g, where %g is allowed", v.gap.where, v.gap.size, allowed)
	}
	return v
}

// isDue reports whether it is a relation's turn for a seed.
func (r *relation) isDue(seed uint64) bool {
	if *only != "" {
		return *only == r.name || *only == "all"
	}
	return random.Stream(seed, "the turn of "+r.name).IntN(r.every) == 0
}

// tally is what became of one relation.
type tally struct {
	held, failed   int
	leftOut        map[string]int
	worst          float64 // among the models that held
	worstSeed      uint64
	spent, slowest time.Duration
	slowestSeed    uint64
}

// add counts a verdict, and returns the number of failures so far.
func (c *tally) add(seed uint64, v verdict, spent time.Duration) int {
	c.spent += spent
	if spent > c.slowest {
		c.slowest, c.slowestSeed = spent, seed
	}
	switch {
	case v.idle:
	case v.failure != "":
		c.failed++
	case v.leftOut != "":
		c.leftOut[v.leftOut]++
	default:
		c.held++
		if v.gap.size >= c.worst && v.gap.allowed == 0 {
			c.worst, c.worstSeed = v.gap.size, seed
		}
	}
	return c.failed
}

func TestRandomModels(t *testing.T) {
	if *only != "" && !slices.ContainsFunc(relations, func(r relation) bool { return r.isDue(0) }) {
		t.Fatalf("there is no relation %q; see relations_test.go", *only)
	}
	dropped := strings.FieldsFunc(*without, func(r rune) bool { return r == ',' })
	for _, name := range dropped {
		if !slices.Contains(random.Features(), name) {
			t.Fatalf("there is no feature %q; choose from %v", name, random.Features())
		}
	}
	defer debug.SetGCPercent(debug.SetGCPercent(1000)) // little stays alive, so the default would collect many times in each solve

	tallies := make([]tally, len(relations))
	for i := range tallies {
		tallies[i].leftOut = map[string]int{}
	}
	var lock sync.Mutex
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	scratch := t.TempDir()
	for seed := *first; seed < *first+uint64(*models); seed++ {
		workers.Go(func() error {
			trial := newTrial(scratch, seed, dropped)
			for i := range relations {
				r := &relations[i]
				if !r.isDue(seed) {
					continue
				}
				start := time.Now()
				v := trial.judge(r)
				lock.Lock()
				failed := tallies[i].add(seed, v, time.Since(start))
				lock.Unlock()
				if v.failure != "" {
					t.Error(trial.report(r, v, dropped, failed <= *shrinks))
				}
			}
			return nil
		})
	}
	_ = workers.Wait() // they report through t

	for i, c := range tallies {
		c.review(t, &relations[i])
	}
}

// review logs a tally, and fails a relation that passes by leaving the models out.
func (c *tally) review(t *testing.T, r *relation) {
	const enough, fairShare = 20, 0.2 // of fewer models, any share may be chance
	tried, reasons := c.held+c.failed, ""
	for _, reason := range slices.Sorted(maps.Keys(c.leftOut)) {
		tried += c.leftOut[reason]
		reasons += fmt.Sprintf("\n%25d left out: %s", c.leftOut[reason], reason)
	}
	if tried > 0 {
		t.Logf("%-18s %5d held, %d failed, in %.0f s (seed %d: %.1f s); the worst is %.1e of %.0e, at seed %d%s",
			r.name, c.held, c.failed, c.spent.Seconds(), c.slowestSeed, c.slowest.Seconds(), c.worst, r.tolerance, c.worstSeed, reasons)
	}
	if tried >= enough && float64(c.held+c.failed) < fairShare*float64(tried) {
		t.Errorf("the relation %s left out all but %d of %d models:%s", r.name, c.held+c.failed, tried, reasons)
	}
}

// report describes a failure, after dropping each feature that it does not need, and writes the model.
func (t *trial) report(r *relation, v verdict, dropped []string, shrink bool) string {
	for _, name := range slices.Backward(t.Features) {
		if !shrink {
			break
		}
		fewer := append(slices.Clone(dropped), name)
		smaller := newTrial(t.folder, t.Seed, fewer)
		if len(smaller.Features) >= len(t.Features) {
			continue
		}
		if again := smaller.judge(r); again.failure != "" {
			t, v, dropped = smaller, again, fewer
		}
	}
	var steps []string
	for _, s := range t.Model.Steps {
		steps = append(steps, s.Name)
	}
	return fmt.Sprintf("seed %d breaks the relation %s: %s\nfeatures: %s\nsteps: %s\n"+
		"repeat: go test ./internal/suite/random -run RandomModels -models 1 -seed %[1]d -relation %[2]s -without=%[6]s\nmodel: %s",
		t.Seed, r.name, v.failure, strings.Join(t.Features, " "), strings.Join(steps, " "), strings.Join(dropped, ","), t.save(r))
}

// save writes the model as a deck or, if no deck can hold it, as a list of its fields. It returns the path, or what went wrong.
func (t *trial) save(r *relation) string {
	if err := os.MkdirAll(*failures, 0o777); err != nil {
		return err.Error()
	}
	stem := filepath.Join(*failures, fmt.Sprintf("%d-%s", t.Seed, r.name))
	var refusal error
	for _, dialect := range []string{"", "ccx"} {
		err := formats.WriteFile(stem+".inp", t.Model, formats.Options{Settings: map[string]string{"dialect": dialect}})
		if err == nil {
			return strings.TrimSuffix(stem+".inp --dialect "+dialect, " --dialect ")
		}
		refusal = cmp.Or(refusal, err)
	}
	if err := os.WriteFile(stem+".txt", []byte(fmt.Sprintf("No deck holds this model: %v\n%s", refusal, listing(t.Model))), 0o666); err != nil {
		return err.Error()
	}
	return stem + ".txt"
}

// Bench times Lamina side by side with CalculiX, CHOLMOD and meshio, and prints the results as a Markdown table.
//
//	go run ./internal/suite/bench [--runs N] [PATTERN]
//	go run ./internal/suite/bench deck N [TYPE [STEP]] > roof.inp
//
// It needs ccx, gmsh, Python with meshio, a C compiler, and CHOLMOD with OpenBLAS. On Debian they are in calculix-ccx,
// gmsh, python3-meshio, gcc, libsuitesparse-dev and libopenblas-dev. It exits with 1 if a floor is missed or a
// benchmark fails.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/lamina/lamina/internal/suite/roof"
)

// benchmark is a piece of work, and the measurements that it yields.
type benchmark struct {
	name    string
	measure func(*bench) ([]row, error)
}

// suite lists the benchmarks with their floors. Meshes have 1/shrink of their cells a side, for a quick trial.
func suite(shrink int, huge bool) []benchmark {
	deck := func(cells int, element, step string) roof.Deck {
		return roof.Deck{Cells: max(cells/shrink/2*2, 2), Element: element, Step: step}
	}
	name := func(d roof.Deck) string { return fmt.Sprint(d.Cells, " ", d.Element, " ", d.Step) }
	calculix := func(d roof.Deck, faster, smaller float64) benchmark {
		return benchmark{name(d), versusCalculiX{roofJob(d), d.Step == "frequency", atLeast(faster), atLeast(smaller)}.measure}
	}
	static := func(cells int) roof.Deck { return deck(cells, "S4", "static") }
	all := []benchmark{
		calculix(static(200), 12, 4),
		calculix(deck(80, "S8R", "static"), 6, 2),
		calculix(deck(60, "S4", "nlgeom"), 5, 2),
		calculix(deck(100, "S4", "frequency"), 8, 3),
		{"girder S6 static", versusCalculiX{job: girderJob(0.18 * float64(shrink))}.measure},
		{fmt.Sprint(static(300).Cells, " S4 sparse solver"), versusCHOLMOD{static(300)}.measure},
		{fmt.Sprint(static(700).Cells, " S4 convert"), versusMeshio{static(700)}.measure},
		{"scaling", scaling{[]roof.Deck{static(142), static(200), static(300), static(448)}, 3.5}.measure},
	}
	if huge {
		all = append(all, benchmark{"huge", scaling{[]roof.Deck{static(896)}, 24}.measure})
	}
	return all
}

func main() {
	log.SetFlags(0)
	if err := command(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func command() error {
	runs := pflag.IntP("runs", "n", 3, "take the median of `N` runs of each program")
	shrink := pflag.Int("shrink", 1, "make the meshes `K` times coarser, to try the set-up; the floors are meant for K = 1")
	huge := pflag.Bool("huge", false, `add the benchmark "huge", of four million equations`)
	pflag.Usage = func() {
		log.Print("usage: bench [flags] [PATTERN]     run the benchmarks whose names match a regular expression\n",
			"       bench deck N [TYPE [STEP]]  print the roof: S3, S4, S6 or S8R; static, nlgeom, frequency or buckle\n",
			pflag.CommandLine.FlagUsages())
	}
	pflag.Parse()
	if pflag.Arg(0) == "deck" {
		return printDeck(pflag.Args()[1:])
	}
	if pflag.NArg() > 1 || *runs < 1 || *shrink < 1 {
		pflag.Usage()
		os.Exit(2)
	}
	chosen, err := choose(suite(*shrink, *huge), pflag.Arg(0))
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	return runAll(ctx, chosen, *runs)
}

func printDeck(args []string) error {
	if len(args) < 1 || len(args) > 3 {
		return errors.New("usage: bench deck N [TYPE [STEP]]")
	}
	full := []string{"", "S4", "static"}
	copy(full, args)
	cells, err := strconv.Atoi(full[0])
	if err != nil {
		return fmt.Errorf("%q is not a number of cells", full[0])
	}
	return roof.Deck{Cells: cells, Element: full[1], Step: full[2]}.Write(os.Stdout)
}

func choose(all []benchmark, pattern string) (chosen []benchmark, err error) {
	matcher, err := regexp.Compile("(?i)" + pattern)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, b := range all {
		names = append(names, b.name)
		if matcher.MatchString(b.name) {
			chosen = append(chosen, b)
		}
	}
	if chosen == nil {
		return nil, fmt.Errorf("%q matches none of %q", pattern, names)
	}
	return chosen, nil
}

// runAll prints each benchmark's rows as it ends. One that fails does not stop the others.
func runAll(ctx context.Context, benchmarks []benchmark, runs int) (err error) {
	dir, err := os.MkdirTemp("", "lamina-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	b := &bench{ctx: ctx, dir: dir, runs: runs}
	if err := b.build(); err != nil {
		return err
	}
	fmt.Printf("Medians of %d runs on %d threads. Times are wall-clock, and a GB is 10⁹ bytes.\n\n%s\n", runs, threads, heading)
	var failures []error
	for _, work := range benchmarks {
		rows, err := work.measure(b)
		if ctx.Err() != nil {
			return errors.New("interrupted")
		}
		for _, r := range rows {
			fmt.Println(r.markdown(work.name))
		}
		if err != nil {
			fmt.Printf("| %s | | | | | | **failed** |\n", work.name)
			failures = append(failures, fmt.Errorf("%s: %w", work.name, err))
		} else if slices.ContainsFunc(rows, row.missed) {
			failures = append(failures, fmt.Errorf("%s: a floor was missed", work.name))
		}
	}
	return errors.Join(failures...)
}

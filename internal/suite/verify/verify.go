// Package verify holds the benchmarks of lamina verify, runs them and reports on them.
//
// A benchmark is a [Table] of entries. Each entry sets a quantity, read from the frames of one or more
// analyses, against a [Reference]. An analysis is solved once, through fem.Solve, however many entries need it.
// Each reference has an [Origin], by which the entries are counted, and each entry gets a [Verdict].
// Each probe and quantity can also say how it is read, which is what lets [Decks] hand a benchmark to a user.
package verify

import (
	"context"
	"iter"
	"regexp"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// Chapter is a group of tables on one subject.
type Chapter struct {
	Name, Title, About string
	Tables             []*Table
}

// Table is one benchmark, or one table of a paper.
type Table struct {
	Name, Title, About string
	Entries            []*Entry

	plot *axes // if set, each row is drawn against the numbers that begin the column labels
}

// Entry is one cell of a table.
type Entry struct {
	Row, Column string
	Reference

	Ours float64 // set by Run
	Err  error   // set by Run, if an analysis failed

	quantity quantity
}

// Chapters returns every benchmark, unsolved.
func Chapters() []Chapter {
	chapters := []Chapter{
		defaultElements(), folds(), resultants(), walls(), standardStatics(), modes(), nonlinear(),
		szeZhu(), vuQuocMora(), zhongTanLi(), brank(), everyElement(),
	}
	holdToRecords(chapters, records)
	return chapters
}

func newTable(name, title, about string) *Table {
	return &Table{Name: name, Title: title, About: about}
}

// check adds an entry. It panics if the reference has no source.
func (t *Table) check(row, column string, q quantity, r Reference) {
	if !slices.Contains(origins, r.source.origin) {
		panic("verify: " + t.Name + "/" + row + "/" + column + " has no source")
	}
	t.Entries = append(t.Entries, &Entry{Row: row, Column: column, Reference: r, quantity: q})
}

// Path is the name by which a pattern finds an entry, such as "default/roof/quad9/17".
func (c Chapter) Path(t *Table, e *Entry) string {
	return c.Name + "/" + t.Name + "/" + e.Row + "/" + e.Column
}

// listing is an entry in its place.
type listing struct {
	chapter Chapter
	table   *Table
	*Entry
}

func (l listing) path() string { return l.chapter.Path(l.table, l.Entry) }

// listings yields every entry, in order.
func listings(chapters []Chapter) iter.Seq[listing] {
	return func(yield func(listing) bool) {
		for _, c := range chapters {
			for _, t := range c.Tables {
				for _, e := range t.Entries {
					if !yield(listing{c, t, e}) {
						return
					}
				}
			}
		}
	}
}

// Select keeps the entries whose path matches.
func Select(chapters []Chapter, pattern *regexp.Regexp) []Chapter {
	return filter(chapters, func(path string, _ *Entry) bool { return pattern.MatchString(path) })
}

func filter(chapters []Chapter, keep func(path string, e *Entry) bool) (kept []Chapter) {
	for _, c := range chapters {
		var tables []*Table
		for _, t := range c.Tables {
			part := *t
			part.Entries = slices.DeleteFunc(slices.Clone(t.Entries), func(e *Entry) bool { return !keep(c.Path(t, e), e) })
			if len(part.Entries) > 0 {
				tables = append(tables, &part)
			}
		}
		if tables != nil {
			c.Tables = tables
			kept = append(kept, c)
		}
	}
	return kept
}

// Run solves what the entries need, an analysis per core at a time, and fills in their values. It calls done
// for each table, in order, as soon as that is complete. The error is the context's.
func Run(ctx context.Context, chapters []Chapter, done func(Chapter, *Table)) error {
	var queue []*analysis
	for e := range listings(chapters) {
		for _, a := range e.quantity.needs {
			if a.solved == nil {
				a.solved = make(chan struct{})
				queue = append(queue, a.analysis)
			}
		}
	}
	go func() {
		var workers errgroup.Group
		workers.SetLimit(runtime.GOMAXPROCS(0))
		for _, a := range queue {
			workers.Go(func() error {
				a.solve(ctx)
				return nil
			})
		}
	}()
	for _, c := range chapters {
		for _, t := range c.Tables {
			for _, e := range t.Entries {
				e.Ours, e.Err = e.quantity.await()
			}
			if ctx.Err() == nil {
				done(c, t)
			}
		}
	}
	return ctx.Err()
}

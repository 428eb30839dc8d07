package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lamina/lamina/cmd/lamina/internal/starter"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/internal/counted"
	"github.com/lamina/lamina/internal/suite/verify"
)

func verifyCommand() command {
	return command{
		name:      "verify",
		arguments: "[PATTERN]",
		summary:   "solve the benchmarks and compare with theory and the papers",
		details: "Each entry is named chapter/table/row/column. PATTERN is a regular expression, in either letter\n" +
			"case, that picks entries by any part of that name; without it all are solved, which takes a minute or two.\n" +
			"The counts at the end are by source: outside references, an independent implementation, and Lamina against itself.\n" +
			"An entry that is far from the exact answer, or converges too slowly, is \"known weak\": no pass, but held to its value.\n" +
			"The exit status is 3 if an entry misses its reference.\n\n" +
			"With --write each analysis also becomes a deck, to change and to solve with any element. No file of yours is replaced.",
		example: "lamina verify roof\nlamina verify sze-zhu/table-7/sze-5\nlamina verify brank/table-2 --write decks",
		setup: func(flags *pflag.FlagSet) action {
			folder := flags.String("write", "", "write the benchmarks into `FOLDER`, as decks for lamina solve")
			return func(ctx context.Context, c *console, args []string) error {
				if flags.Changed("write") && *folder == "" {
					return usagef("--write needs the name of a folder")
				}
				return runVerify(ctx, c, strings.Join(args, ""), *folder)
			}
		},
	}
}

// runVerify solves the benchmarks that match, and writes them into a folder unless that is "".
func runVerify(ctx context.Context, c *console, pattern, folder string) error {
	all := verify.Chapters()
	matching, err := benchmarkPattern(all, pattern)
	if err != nil {
		return err
	}
	if folder != "" {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return diag.Errorf(diag.Position{File: folder}, "cannot make this folder: %v; give --write another", errors.Unwrap(err))
		}
	}
	chapters := verify.Select(all, matching)
	err = verify.Run(ctx, chapters, func(chapter verify.Chapter, table *verify.Table) { c.printf("%s\n", chapter.Text(table)) })
	if err != nil {
		return err
	}
	c.printf("%s\n", verify.Summary(chapters))
	if folder != "" {
		decks, err := verify.Decks(ctx, all, matching)
		if err != nil {
			return err
		}
		if err := c.writeDecks(folder, decks); err != nil {
			return err
		}
	}
	if verify.Count(chapters...).All.Counts[verify.Miss] > 0 {
		return reported(exitAnalysis)
	}
	return nil
}

// benchmarkPattern compiles a pattern, which must match some entry.
func benchmarkPattern(all []verify.Chapter, pattern string) (*regexp.Regexp, error) {
	if _, err := regexp.Compile(pattern); err != nil {
		return nil, usagef("%v; give a part of a name, such as roof", err)
	}
	if matching := regexp.MustCompile("(?i)" + pattern); verify.Select(all, matching) != nil {
		return matching, nil
	}
	var names []string
	for _, chapter := range all {
		names = append(names, chapter.Name)
	}
	return nil, usagef("no benchmark matches %q; the chapters are %s", pattern, strings.Join(names, ", "))
}

// writeDecks writes all the decks or, if one would replace a file with other content, none.
func (c *console) writeDecks(folder string, decks []verify.Deck) error {
	var files []starter.File
	for _, deck := range decks {
		path := filepath.Join(folder, deck.Name)
		for _, fault := range deck.Faults {
			c.warn(diag.Error{Position: diag.Position{File: path}, Message: fault})
		}
		if deck.Text != nil {
			files = append(files, starter.File{Path: path, Text: deck.Text})
		}
	}
	if files != nil {
		quiet := &console{stdout: io.Discard, stderr: c.stderr} // there may be a thousand names
		if err := quiet.create(files, ""); err != nil {
			return err
		}
		c.printf("wrote %s in %s; each opens with what to expect, and where to read it\n", counted.Of(len(files), "deck"), folder)
		c.printf("solve one with: lamina solve %s\n", files[0].Path)
	}
	if len(files) < len(decks) {
		return fmt.Errorf("%s could not be written", counted.Of(len(decks)-len(files), "deck"))
	}
	return nil
}

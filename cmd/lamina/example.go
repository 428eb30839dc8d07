package main

import (
	"context"
	"slices"
	"strings"

	"github.com/lamina/lamina/cmd/lamina/internal/starter"
	"github.com/lamina/lamina/internal/suggest"
)

func exampleCommand() command {
	return command{
		name:      "example",
		arguments: "[NAME]",
		summary:   "list the examples, or write one into this folder",
		details:   "An example is a Gmsh geometry, its mesh, and a case or a deck. No file of yours is replaced.",
		example:   "lamina example\nlamina example roof",
		setup:     withoutFlags(runExample),
	}
}

func runExample(_ context.Context, c *console, args []string) error {
	all, err := starter.Examples()
	if err != nil {
		return err
	}
	var names []string
	var rows [][]string
	for _, e := range all {
		names = append(names, e.Name)
		rows = append(rows, []string{e.Name, e.Title})
	}
	if len(args) == 0 {
		c.table("", rows)
		c.printf("\n\"lamina example NAME\" writes one into this folder.\n")
		return nil
	}
	i := slices.Index(names, strings.ToLower(args[0]))
	if i < 0 {
		return usagef("there is no example %q; %s", args[0], suggest.Remedy(args[0], names))
	}
	return c.create(all[i].Files, "solve it with: "+all[i].Command)
}

// create writes some files, and says what to do next.
func (c *console) create(files []starter.File, next string) error {
	if err := starter.Create(files); err != nil {
		return err
	}
	var paths []string
	for _, f := range files {
		paths = append(paths, f.Path)
	}
	c.printf("wrote %s\n%s\n", strings.Join(paths, ", "), next)
	return nil
}

package main

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/lamina/lamina/cmd/lamina/internal/starter"
	"github.com/lamina/lamina/internal/locate"
)

func initCommand() command {
	return command{
		name:      "init",
		arguments: "MESH [CASE]",
		summary:   "start a case for a mesh, with its groups listed",
		details:   "CASE is by default beside the mesh, with the extension .toml. It is never replaced.",
		example:   "lamina init roof.msh wind.toml",
		setup:     withoutFlags(runInit),
	}
}

func runInit(_ context.Context, c *console, args []string) error {
	meshPath := args[0]
	casePath := append(args, locate.Stem(meshPath)+".toml")[1]
	if !strings.EqualFold(filepath.Ext(casePath), ".toml") {
		return usagef("a case's name ends in .toml, which %s does not", casePath)
	}
	file, err := starter.Case(meshPath, casePath, c.warn)
	if err != nil {
		return err
	}
	return c.create([]starter.File{file}, "edit it, then solve it with: lamina solve "+casePath)
}

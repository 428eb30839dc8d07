package main

import (
	"context"
	"strings"

	"github.com/lamina/lamina/cmd/lamina/internal/starter"
)

func pluginCommand() command {
	return command{
		name:      "plugin",
		arguments: "[FILE]",
		summary:   "write a ParaView plug-in that opens .msh and .inp files",
		details: "FILE is lamina_reader.py by default. Load it in ParaView with Tools > Manage Plugins > Load New.\n" +
			"It runs this program from where it is now, or else the one on PATH.",
		example: "lamina plugin",
		setup:   withoutFlags(writePlugin),
	}
}

func writePlugin(_ context.Context, c *console, args []string) error {
	path := append(args, "lamina_reader.py")[0]
	if !strings.HasSuffix(path, ".py") {
		return usagef("ParaView loads a Python plug-in only from a .py file, which %s is not", path)
	}
	err := starter.Plugin(path).Write()
	if err == nil {
		c.printf("wrote %s; load it in ParaView with Tools > Manage Plugins > Load New\n", path)
	}
	return err
}

package main

import (
	"context"

	"github.com/lamina/lamina"

	"github.com/spf13/pflag"
)

func convertCommand() command {
	return command{
		name:      "convert",
		arguments: "IN OUT",
		summary:   "convert a mesh, a model or results to another format",
		details: "Numbers, groups and fields are kept, and whatever OUT cannot hold is named in a warning.\n" +
			"Mending happens in the order of the flags below. It is for meshes, so it implies --mesh-only.",
		example: "lamina convert roof.msh roof.vtu\nlamina convert roof.toml roof.inp\n" +
			"lamina convert hull.inp hull.msh --merge --orient --scale 0.001",
		setup: convertFlags,
	}
}

func convertFlags(flags *pflag.FlagSet) action {
	choices := settings{}
	choices.readFlags(flags)
	choices.writeFlags(flags)
	conversion := lamina.Conversion{Settings: choices}
	flags.BoolVar(&conversion.MeshOnly, "mesh-only", false, "leave out sections, constraints and steps")
	flags.BoolVar(&conversion.DropOrphans, "drop-orphans", false, "remove the nodes that no line, face or solid uses")
	flags.BoolVar(&conversion.Merge, "merge", false, "join coincident nodes")
	flags.Float64Var(&conversion.Tolerance, "tolerance", 0, "merge nodes within `DISTANCE` (default a millionth of the extent)")
	flags.BoolVar(&conversion.Orient, "orient", false, "turn faces to agree with their neighbours")
	flags.Float64Var(&conversion.Scale, "scale", 1, "multiply coordinates and thickness by `FACTOR`")

	return func(ctx context.Context, c *console, args []string) error {
		if conversion.Scale == 0 { // which Convert would take for no scaling
			return usagef("--scale is %g; give a positive factor", conversion.Scale)
		}
		conversion.Input = args[0]
		conversion.Output = args[1]
		conversion.Warn = c.warn
		conversion.Note = func(line string) { c.printf("%s\n", line) }
		_, err := lamina.Convert(ctx, conversion)
		return err
	}
}

package main

import (
	"context"
	"strings"

	"github.com/lamina/lamina/formats"
)

func formatsCommand() command {
	return command{
		name:    "formats",
		summary: "list the file formats",
		details: "Content decides an input's format, and the extension an output's. Any file may also end in .gz or .zst.",
		example: "lamina formats",
		setup: withoutFlags(func(_ context.Context, c *console, _ []string) error {
			rows := [][]string{{"format", "extensions", "read", "write", "results", ""}}
			for _, f := range formats.All() {
				rows = append(rows, []string{f.Name, strings.Join(f.Extensions, " "),
					yesOrNo(f.Read != nil), yesOrNo(f.Write != nil), yesOrNo(f.Write != nil || f.Record != nil), f.Description})
			}
			c.table("", rows)
			return nil
		}),
	}
}

func yesOrNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

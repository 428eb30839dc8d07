package main

import (
	"github.com/spf13/pflag"

	"github.com/lamina/lamina"
)

func checkCommand() command {
	return command{
		name:      "check",
		arguments: "INPUT",
		summary:   "do all that solve does short of solving",
		details:   "It reads the model, tests it, counts its equations and tries the outputs. It writes no results.",
		example:   "lamina check roof.toml",
		setup:     func(flags *pflag.FlagSet) action { return solveFlags(flags, lamina.Job{CheckOnly: true}) },
	}
}

package main

import (
	"context"

	"github.com/lamina/lamina"

	"github.com/spf13/pflag"

	"github.com/lamina/lamina/fem"
)

func solveCommand() command {
	return command{
		name:      "solve",
		arguments: "INPUT",
		summary:   "solve a .toml case or an .inp deck",
		details: "An output's extension picks its format: a .vtu holds the last frame and a .pvd all of them.\n" +
			"With no -o the result goes beside the input, as a .vtu for one static step and a .pvd otherwise.",
		example: "lamina solve roof.toml\nlamina solve snap-back.toml -o snap-back.pvd -o history.csv -o history.svg",
		setup:   func(flags *pflag.FlagSet) action { return solveFlags(flags, lamina.Job{}) },
	}
}

// solveFlags declares the flags that solve and check share.
func solveFlags(flags *pflag.FlagSet, job lamina.Job) action {
	choices := settings{}
	job.Settings = choices
	flags.StringArrayVarP(&job.Outputs, "output", "o", nil, "write the results to `FILE`; may be repeated")
	flags.StringVar(&job.Options.Element, "element", "", "use element `NAME` on every face whose shape it fits")
	flags.IntVar(&job.Options.Threads, "threads", 0, "use `N` threads (default one per core)")
	flags.StringVar(&job.SummaryFile, "summary", "", "write sizes, times, totals and warnings to `FILE` as JSON")
	flags.StringVar(&job.MatrixFile, "matrix", "", "write the first constrained stiffness to `FILE` in Matrix Market form")
	quiet := flags.BoolP("quiet", "q", false, "print only warnings and errors")
	choices.readFlags(flags)
	choices.writeFlags(flags)
	solver := flags.String("solver", "builtin", "`NAME` of the sparse solver: builtin or mumps")
	launcher := flags.String("launcher", "", "`COMMAND` that starts the ranks of MUMPS, such as \"mpirun -np 8\"")
	outOfCore := flags.String("out-of-core", "", "let MUMPS keep the factor in `FOLDER`")

	return func(ctx context.Context, c *console, args []string) (err error) {
		job.Input = args[0]
		job.Options.MUMPS, err = mumps(*solver, *launcher, *outOfCore)
		if err != nil {
			return err
		}
		if n := job.Options.Threads; n < 0 {
			return usagef("--threads is %d; give a positive number", n)
		}
		_, err = runJob(ctx, job, newTerminal(c, *quiet))
		return err
	}
}

// mumps returns the options of MUMPS that the flags ask for, or nil for the built-in solver.
func mumps(solver, launcher, outOfCore string) (*fem.MUMPS, error) {
	switch {
	case solver == "mumps":
		words, err := splitWords(launcher)
		return &fem.MUMPS{Launcher: words, OutOfCore: outOfCore}, err
	case solver != "builtin":
		return nil, usagef("there is no solver %q; choose builtin or mumps", solver)
	case launcher != "" || outOfCore != "":
		return nil, usagef("--launcher and --out-of-core are for MUMPS; add --solver mumps")
	}
	return nil, nil
}

// splitWords splits a command at the blanks that are not within quotes. Unlike a shell, it keeps the backslashes of a Windows path.
func splitWords(command string) (words []string, err error) {
	var word []rune
	var quote rune
	for _, r := range command + " " {
		switch {
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 && r == quote:
			quote = 0
		case quote != 0 || r != ' ' && r != '\t':
			word = append(word, r)
		case word != nil:
			words = append(words, string(word))
			word = nil
		}
	}
	if quote != 0 {
		return nil, usagef("--launcher has an unclosed %c", quote)
	}
	return words, nil
}

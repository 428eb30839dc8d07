package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lamina/lamina/internal/suggest"
)

// commands lists the commands in the order of the help. Each has a file of its own.
func commands() []command {
	return []command{
		solveCommand(),
		checkCommand(),
		initCommand(),
		exampleCommand(),
		convertCommand(),
		infoCommand(),
		pluginCommand(),
		verifyCommand(),
		formatsCommand(),
		elementsCommand(),
		versionCommand(),
		helpCommand(),
	}
}

// command is one word of the command line, with its help.
type command struct {
	name      string
	arguments string // such as "IN OUT" or "[NAME]"; it also fixes how many are taken
	summary   string // one line, in lower case
	details   string // a paragraph or two, or ""
	example   string // one or more command lines

	// setup declares the command's flags, and returns what to do once they are parsed.
	setup func(flags *pflag.FlagSet) action
}

// action carries out a command. Its error decides the exit status: see exitStatus.
type action func(ctx context.Context, c *console, args []string) error

// withoutFlags is the setup of a command that has no flags.
func withoutFlags(a action) func(*pflag.FlagSet) action {
	return func(*pflag.FlagSet) action { return a }
}

// dispatch runs the command that args begins with.
func dispatch(ctx context.Context, args []string, c *console) error {
	if len(args) == 0 {
		overview(&console{stdout: c.stderr})
		return reported(exitUsage)
	}
	cmd, err := commandNamed(args[0])
	if err != nil {
		return err
	}
	flags, act := cmd.prepare()
	err = flags.Parse(args[1:])
	if errors.Is(err, pflag.ErrHelp) {
		cmd.help(c)
		return nil
	}
	if err != nil {
		return cmd.badFlag(flags, err)
	}
	most := len(strings.Fields(cmd.arguments))
	least := most - strings.Count(cmd.arguments, "[")
	switch {
	case flags.NArg() < least:
		return usagef("%s needs %s; for example: %s", cmd.name, cmd.arguments, strings.Split(cmd.example, "\n")[0])
	case flags.NArg() > most:
		return usagef("%q is one argument too many; the usage is: %s", flags.Arg(most), cmd.usage(flags))
	}
	return act(ctx, c, flags.Args())
}

func commandNamed(name string) (command, error) {
	switch name {
	case "-h", "--help":
		name = "help"
	case "-v", "--version":
		name = "version"
	}
	var names []string
	for _, cmd := range commands() {
		if cmd.name == name {
			return cmd, nil
		}
		names = append(names, cmd.name)
	}
	if strings.Contains(name, ".") {
		return command{}, usagef("a command must come first; did you mean \"lamina solve %s\"?", name)
	}
	return command{}, usagef("there is no command %q; %s", name, suggest.Remedy(name, names))
}

func (cmd command) prepare() (*pflag.FlagSet, action) {
	flags := pflag.NewFlagSet(cmd.name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	return flags, cmd.setup(flags)
}

func (cmd command) badFlag(flags *pflag.FlagSet, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		typed := unknown.GetSpecifiedName()
		if group := unknown.GetSpecifiedShortnames(); group != "" {
			typed = group // a long flag after a single dash
		}
		if nearest := suggest.Nearest(typed, names); nearest != "" {
			return usagef("%v; did you mean --%s?", err, nearest)
		}
	}
	return usagef("%v; see \"lamina help %s\"", err, cmd.name)
}

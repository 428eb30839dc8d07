// Lamina solves shell models and converts meshes between Gmsh, Abaqus and VTK.
//
// Usage:
//
//	lamina COMMAND [ARGUMENTS]
//
// Run "lamina help" for the commands.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/pprof"
	"syscall"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), endingSignals()...)
	context.AfterFunc(ctx, stop)                            // a second Ctrl-C ends the process at once
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // "lamina solve | head" still writes its results
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP) // a closed terminal and its shell may each send one
	}
	status, done := supervise(ctx)
	if !done {
		status = run(ctx, os.Args, os.Stdout, os.Stderr)
	}
	os.Exit(status)
}

// endingSignals returns the signals on which a run writes what it has and ends. Under nohup a closed terminal is not one.
func endingSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// A mode takes over when another program calls Lamina in that program's own way. It gets the whole
// command line, and reports whether the call was for it.
type mode func(ctx context.Context, args []string, c *console) (status int, taken bool)

func modes() []mode {
	return []mode{ccxMode, onelabMode}
}

// run carries out a command line, whose first word is the program's name, and returns the exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := &console{stdout: stdout, stderr: stderr}
	return c.exit(guarded(func() error {
		stop, err := profile(os.Getenv("LAMINA_PROFILE"))
		if err != nil {
			return err
		}
		defer stop()
		for _, m := range modes() {
			if status, taken := m(ctx, args, c); taken {
				return reported(status)
			}
		}
		return dispatch(ctx, args[1:], c)
	}))
}

// profile writes a CPU profile to path, if there is one, until stop is called.
func profile(path string) (stop func(), err error) {
	if path == "" {
		return func() {}, nil
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("LAMINA_PROFILE: %w", err)
	}
	return func() {
		pprof.StopCPUProfile()
		_ = file.Close()
	}, pprof.StartCPUProfile(file)
}

package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/lamina/lamina"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/internal/fault"
)

// The exit statuses.
const (
	exitDone        = 0
	exitInput       = 1
	exitUsage       = 2
	exitAnalysis    = 3
	exitInternal    = 70
	exitInterrupted = 130
)

// reported is the exit status of a command that has already said all there is to say.
type reported int

func (r reported) Error() string { return fmt.Sprintf("exit status %d", int(r)) }

// usageError is a mistake in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }
func (e usageError) Unwrap() error { return lamina.ErrUsage }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// internalError is a panic: a fault of Lamina, not of its input.
type internalError fault.Panic

func (e internalError) Error() string {
	return fmt.Sprintf("lamina: internal error: %v; this is a fault in Lamina %s, please report it with the input and the lines below\n\n%s",
		e.Cause, version(), e.Stack)
}

// guarded calls f and turns its panic into an internalError.
func guarded(f func() error) error {
	err := fault.Catch(f)
	if p, ok := errors.AsType[fault.Panic](err); ok {
		return internalError(p)
	}
	return err
}

// exitStatus classifies the outcome of a command.
func exitStatus(err error) int {
	var status reported
	switch {
	case err == nil:
		return exitDone
	case errors.As(err, &status):
		return int(status)
	case errors.As(err, new(internalError)):
		return exitInternal
	case errors.Is(err, lamina.ErrUsage):
		return exitUsage
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.As(err, new(*fem.Failure)):
		return exitAnalysis
	}
	return exitInput
}

// exit prints a command's error, if it has one, and returns the exit status.
func (c *console) exit(err error) int {
	status := exitStatus(err)
	switch {
	case err == nil, errors.As(err, new(reported)):
	case status == exitInterrupted:
		_, _ = fmt.Fprintln(c.stderr, "lamina: interrupted")
	case status == exitUsage:
		_, _ = fmt.Fprintln(c.stderr, "lamina:", err)
	default:
		_, _ = fmt.Fprintln(c.stderr, err)
	}
	return status
}

package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"strconv"
	"syscall"
)

// A Go program that is refused memory cannot recover: the runtime prints a trace and exits with 2. So under a limit
// on memory, as from ulimit or a batch system, the work is done by a child process, and its parent words that end.

// supervisedVariable marks the child. The runtime has its standard error, and the variable gives the descriptor of the user's.
const supervisedVariable = "LAMINA_SUPERVISED"

// arguments is the command line that the process was started with.
var arguments = os.Args

// supervise has a child do the work if memory is limited, and reports whether it did so.
func supervise(ctx context.Context) (status int, done bool) {
	if stderr, err := strconv.Atoi(os.Getenv(supervisedVariable)); err == nil {
		_ = os.Unsetenv(supervisedVariable)
		syscall.CloseOnExec(stderr)
		os.Stderr = os.NewFile(uintptr(stderr), "/dev/stderr")
		signal.Notify(make(chan os.Signal, 1), endingSignals()...) // one may come from both the terminal and the parent
		return 0, false
	}
	limit := min(limitOf(syscall.RLIMIT_AS), limitOf(syscall.RLIMIT_DATA))
	program, err := os.Executable()
	if limit == math.MaxUint64 || err != nil {
		return 0, false
	}
	stderr, err := syscall.Dup(syscall.Stderr) // the child inherits it, beside whatever the caller has opened
	if err != nil {
		return 0, false
	}
	var trace bytes.Buffer
	child := &exec.Cmd{
		Path: program, Args: arguments, Env: append(os.Environ(), fmt.Sprint(supervisedVariable, "=", stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &trace,
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	runtime.LockOSThread() // the child dies with the thread that started it
	defer runtime.UnlockOSThread()
	if child.Start() != nil {
		return 0, false
	}
	context.AfterFunc(ctx, func() { _ = child.Process.Signal(syscall.SIGTERM) })
	_ = child.Wait() // its state says how it ended
	if !child.ProcessState.Success() && refusedMemory(trace.Bytes()) {
		fmt.Fprintf(os.Stderr, "lamina: out of memory under this process's limit of %d MiB; "+
			"raise the limit (ulimit -d and -v), or use a smaller mesh\n", limit>>20)
		return exitAnalysis, true
	}
	_, _ = trace.WriteTo(os.Stderr)
	if state, ok := child.ProcessState.Sys().(syscall.WaitStatus); ok && state.Signaled() {
		return 128 + int(state.Signal()), true // as a shell gives it
	}
	return child.ProcessState.ExitCode(), true
}

func limitOf(resource int) uint64 {
	limit := syscall.Rlimit{Cur: math.MaxUint64}
	_ = syscall.Getrlimit(resource, &limit) // one that cannot be read is none
	return limit.Cur
}

// refusedMemory reports whether the runtime's last words are about memory, that for a thread's stack included.
// The collector of Go 1.26 does not check that its queue could grow, and faults there instead.
func refusedMemory(trace []byte) bool {
	said := regexp.MustCompile(`(?m)^(fatal error|runtime).*(out of memory|cannot allocate|` +
		`failed to (reserve|allocate|create new OS thread)|pthread_create failed)`)
	faulted := regexp.MustCompile(`^SIGSEGV.*\n.*\n\n.*\nruntime\.\(\*spanQueue\)\.tryDrain`)
	return said.Match(trace) || faulted.Match(trace)
}

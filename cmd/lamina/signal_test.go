//go:build unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// The test binary becomes the program if this variable holds a command line.
const commandLine = "LAMINA_TEST_COMMAND_LINE"

func TestSignalsLeaveTheConvergedFrames(t *testing.T) {
	if line := os.Getenv(commandLine); line != "" {
		os.Args = strings.Fields(line)
		main()
	}
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for signal, want := range map[syscall.Signal]int{
		syscall.SIGINT: exitInterrupted, syscall.SIGTERM: exitInterrupted, syscall.SIGHUP: exitInterrupted, syscall.SIGKILL: -1,
	} {
		inExample(t, "rubber")
		rewrite(t, "rubber.toml", "increments = 10", "increments = 10000")
		child := exec.CommandContext(t.Context(), program, "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), commandLine+"=lamina solve rubber.toml")
		stdout, err := child.StdoutPipe()
		if err != nil {
			t.Fatal(err)
		}
		if err := child.Start(); err != nil {
			t.Fatal(err)
		}
		printed := 0
		for lines := bufio.NewScanner(stdout); lines.Scan(); {
			if words := strings.Fields(lines.Text()); len(words) == 4 && strings.Trim(words[0], "0123456789") == "" {
				printed++
				if printed == 3 {
					_ = child.Process.Signal(signal) // the exit status tells whether it came
				}
			}
		}
		_ = child.Wait()
		inFlight := 0
		if signal == syscall.SIGKILL {
			inFlight = 1
		}
		if status, frames := child.ProcessState.ExitCode(), framesIn(t, "rubber.pvd"); status != want || printed < 3 || frames < printed-inFlight {
			t.Errorf("%v: status %d, want %d; %d increments were printed and %d kept", signal, status, want, printed, frames)
		}
	}
}

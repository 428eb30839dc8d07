//go:build !race

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestRefusedMemoryIsAFailureWithAMessage(t *testing.T) {
	if line := os.Getenv(commandLine); line != "" {
		os.Args = strings.Fields(line)
		main()
	}
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	withStrip(t)
	if err := os.WriteFile("huge.msh", []byte("$MeshFormat\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate("huge.msh", 3<<30); err != nil { // a hole, which takes no room on the disk
		t.Fatal(err)
	}
	for line, want := range map[string]struct {
		status int
		words  string
	}{
		"convert huge.msh a.vtu":  {exitAnalysis, "lamina: out of memory"},
		"convert strip.inp a.inp": {exitDone, "wrote a.inp"},
		"info none.inp":           {exitInput, "none.inp: no such file"},
	} {
		child := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -d 2097152 && exec "$@"`, "sh", program, "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), commandLine+"=lamina "+line)
		said, _ := child.CombinedOutput()
		status := child.ProcessState.ExitCode()
		if status != want.status || !strings.HasPrefix(string(said), want.words) || strings.Count(string(said), "\n") != 1 {
			t.Errorf("%s: status %d, %.300s", line, status, said)
		}
	}
}

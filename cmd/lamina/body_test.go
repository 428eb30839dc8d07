package main

import (
	"os"
	"strings"
	"testing"
)

func TestBodyIsRefusedOrWarnedOfByName(t *testing.T) {
	withStrip(t)
	succeed(t, "solve", "strip.inp")
	succeed(t, "solve", "strip.inp", "--body", "-o", "body.vtu")
	const rest = "\n[material.m]\nyoung = 1\npoisson = 0\n[[section]]\nmaterial = \"m\"\nthickness = 1\n[[step]]\nkind = \"static\"\n"
	for name, start := range map[string]string{
		"mesh.toml":      `mesh = "body.vtu"`,
		"imperfect.toml": "mesh = \"strip.inp\"\n[[imperfection]]\nfile = \"body.vtu\"\nscale = 1",
	} {
		if err := os.WriteFile(name, []byte(start+rest), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"solve strip.inp --body -o a.vtu -o a.csv", exitDone, "a.csv: warning: --body does not apply"},
		{"solve strip.inp --body -o a.frd", exitUsage, "a.frd cannot hold a body"},
		{"solve strip.inp --body=false -o a.frd", exitDone, ""},
		{"convert strip.vtu a.msh --body", exitUsage, "a.msh cannot hold a body"},
		{"convert strip.vtu a.vtu --body --merge", exitUsage, "as it was solved"},
		{"convert strip.inp a.vtu --body", exitInput, "a body needs a result's"},
		{"convert body.vtu a.pvd --body", exitInput, "no faces"},
		{"solve mesh.toml", exitInput, ""},
		{"solve imperfect.toml", exitInput, "no displacement for"},
	} {
		if status, _, stderr := invoke(t, strings.Fields(c.line)...); status != c.status || !strings.Contains(stderr, c.want) {
			t.Errorf("%s: exit status %d\n%s", c.line, status, stderr)
		}
	}
}

package standin_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lamina/lamina/cmd/lamina/internal/standin"
)

// inFolder moves the test to an empty folder, and writes some files there.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheProgramsOwnNameDecides(t *testing.T) {
	for program, want := range map[string]bool{"ccx": true, "bin/CCX_2.20.exe": true, "lamina": false, "ccx/lamina": false} {
		if got := standin.Called(program); got != want {
			t.Errorf("%s stands in: %v", program, got)
		}
	}
}

func TestACallNamesAJob(t *testing.T) {
	inFolder(t, map[string]string{"twice.inp.inp": ""})
	for _, c := range []struct {
		args []string
		name string
		ok   bool
	}{
		{[]string{"job"}, "job", true},
		{[]string{"-i ", "job.inp"}, "job", true},
		{[]string{"twice.inp"}, "twice.inp", true},
		{[]string{"-v"}, "", true},
		{[]string{"-i"}, "", false},
		{[]string{"solve", "job"}, "", false},
		{nil, "", false},
	} {
		if name, ok := standin.JobName(c.args); name != c.name || ok != c.ok {
			t.Errorf("%q gives %q and %v, want %q and %v", c.args, name, ok, c.name, c.ok)
		}
	}
}

func TestOnlyTheResultsOfADeckAreRemoved(t *testing.T) {
	const result = "    1C\n"
	inFolder(t, map[string]string{"job.inp": "", "job.frd": result, "job.sta": "SUMMARY OF JOB", "job.dat": "1, 0, 0, 0\n", "gone.frd": result})
	standin.RemoveResults(standin.Job("job"))
	standin.RemoveResults(standin.Job("gone"))
	left, err := filepath.Glob("*")
	if want := []string{"gone.frd", "job.dat", "job.inp"}; err != nil || !slices.Equal(left, want) {
		t.Errorf("%q are left (%v), want %q", left, err, want)
	}
}

func TestErrorsAreMarkedAsCalculiXMarksThem(t *testing.T) {
	got := standin.Errors(errors.New("element 3 has no section\nelement 12, at (0, 1, 0), is inverted"))
	const want = ` *ERROR: element 3 has no section
 *ERROR: element 12, at (0, 1, 0), is inverted
 *ERROR in e_c3d: nonpositive jacobian
        determinant in element 12
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

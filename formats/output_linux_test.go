package formats_test

import (
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/meshtest"
)

// A limit on the size of files makes writing fail part of the way through, as a full disk does.
// The limit would hit the log that go test keeps too, so the test runs itself in a process without one.
func TestAFullDiskLeavesNothing(t *testing.T) {
	if os.Getenv("LAMINA_FULL_DISK") == "" {
		t.Setenv("LAMINA_FULL_DISK", "1")
		if out, err := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	t.Chdir(t.TempDir())
	m := &model.Model{Mesh: meshtest.Random(1, meshtest.Recipe{})}
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 500, Max: usual.Max}))
	var errs []error
	for _, name := range []string{"a.msh", "a.msh.gz", "a.vtk.zst", "a.vtu", "a.pvd"} {
		errs = append(errs, formats.WriteFile(name, m, formats.Options{}))
	}
	r, err := formats.Record("results.msh", m, formats.Options{})
	if err == nil {
		if err = r.Add(&model.Frame{Mesh: m.Mesh}); err == nil {
			err = r.Close()
		}
	}
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
	for _, err := range append(errs, err) {
		wantError(t, err, "file too large")
	}
	wantFiles(t, "")
}

func TestReplacingKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("private.msh", nil, 0o600))
	must(t, os.Symlink("private.msh", "link.msh"))
	must(t, formats.WriteFile("link.msh", triangle(1), formats.Options{}))
	info, err := os.Stat("private.msh")
	must(t, err)
	if info.Size() == 0 || info.Mode() != 0o600 {
		t.Errorf("size %d, mode %v", info.Size(), info.Mode())
	}
}

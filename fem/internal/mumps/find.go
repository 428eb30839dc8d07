package mumps

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const workerName = "lamina-mumps"

// longestFolder leaves room, in the 255 bytes that MUMPS has for its folder, for the one made inside.
const longestFolder = 225

// resolve checks the configuration, and makes its paths absolute, since the ranks may start in another folder.
func (c *Config) resolve() (err error) {
	if c.Worker, err = findWorker(c.Worker); err != nil {
		return err
	}
	if len(c.Launcher) > 0 {
		if _, err := exec.LookPath(c.Launcher[0]); err != nil {
			return fmt.Errorf("cannot run the launcher %q: %w; install it, or correct --launcher", c.Launcher[0], errors.Unwrap(err))
		}
	}
	if c.OutOfCore == "" {
		return nil
	}
	if info, err := os.Stat(c.OutOfCore); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no folder %s to keep the factor in; create it, or correct --out-of-core", c.OutOfCore)
	}
	c.OutOfCore, err = filepath.Abs(c.OutOfCore)
	if len(c.OutOfCore) > longestFolder {
		return fmt.Errorf("the path %s is too long for MUMPS; give --out-of-core one of at most %d bytes", c.OutOfCore, longestFolder)
	}
	return err
}

func findWorker(given string) (string, error) {
	candidates := []string{given}
	where := "at " + given
	if given == "" {
		candidates = []string{workerName}
		where = "beside this program or on PATH"
		if self, err := os.Executable(); err == nil {
			candidates = []string{filepath.Join(filepath.Dir(self), workerName), workerName}
		}
	}
	for _, candidate := range candidates {
		if path, err := exec.LookPath(candidate); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", fmt.Errorf("cannot find the worker %s %s; build it with %q, as docs/mumps.md describes", workerName, where, buildCommand)
}

const buildCommand = "go install -tags mumps ./cmd/lamina-mumps"

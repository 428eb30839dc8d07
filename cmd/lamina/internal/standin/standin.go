// Package standin decides how Lamina answers the calls that FreeCAD, PrePoMax and scripts make to CalculiX.
package standin

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/lamina/lamina"
)

// Greeting opens every answer. FreeCAD looks for the word CalculiX, and takes the first number for its version.
const Greeting = "This is not CalculiX but Lamina, a shell solver that answers the calls of CalculiX Version 2.20."

// NoAnalysis is the warning for a deck that is only to be checked. PrePoMax's model check waits for these words.
const NoAnalysis = "no analysis option was chosen"

// Called reports whether the program is named ccx, ccx.exe, ccx_2.20 or the like.
func Called(program string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Base(program)), "ccx")
}

// JobName returns the job that a call names, or "" if it asks for the version, and reports whether CalculiX takes such a call.
func JobName(args []string) (name string, ok bool) {
	if len(args) == 2 && strings.TrimSpace(args[0]) == "-i" { // FreeCAD passes "-i ", blank included
		args = args[1:]
	}
	switch {
	case len(args) == 1 && args[0] == "-v":
		return "", true
	case len(args) != 1 || args[0] == "" || args[0][0] == '-':
		return "", false
	}
	if _, err := os.Stat(args[0] + ".inp"); err != nil {
		return strings.TrimSuffix(args[0], ".inp"), true
	}
	return args[0], true
}

// Job returns what CalculiX would do for a name.
func Job(name string) lamina.Job {
	job := lamina.Job{
		Input:    name + ".inp",
		Outputs:  []string{name + ".frd", name + ".dat", name + ".sta"},
		Settings: map[string]string{"dialect": "ccx"},
	}
	threads, err := strconv.Atoi(os.Getenv("OMP_NUM_THREADS"))
	if err == nil && threads > 0 {
		job.Options.Threads = threads
	}
	return job
}

// RemoveResults removes the files of an earlier run of a deck that exists, which a caller would take for this one's if it failed.
// It goes by how they start, since a .dat file could as well be a part of the deck.
func RemoveResults(job lamina.Job) {
	if _, err := os.Stat(job.Input); err != nil {
		return
	}
	for _, path := range job.Outputs {
		if isResult(path) {
			_ = os.Remove(path) // writing will report a file that cannot be replaced
		}
	}
}

func isResult(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, 64))
	return regexp.MustCompile(`^($|    1C|SUMMARY OF JOB|\r?\n +([a-z]+ |[A-Z] [A-Z] ))`).Match(head)
}

// Errors marks each line of an error as CalculiX does, and repeats bad elements in the words by which FreeCAD highlights them.
func Errors(err error) string {
	badElement := regexp.MustCompile(`element (\d+)(, at \(.*?\),)? is (inverted|degenerate)`)
	var text strings.Builder
	for line := range strings.Lines(err.Error()) {
		fmt.Fprintf(&text, " *ERROR: %s\n", strings.TrimRight(line, "\n"))
		if match := badElement.FindStringSubmatch(line); match != nil {
			fmt.Fprintf(&text, " *ERROR in e_c3d: nonpositive jacobian\n        determinant in element %s\n", match[1])
		}
	}
	return text.String()
}

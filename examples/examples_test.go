package examples_test

import (
	"io/fs"
	"path"
	"strings"
	"testing"

	"github.com/lamina/lamina/examples"
)

func TestEachExampleOpensWithItsTitleAndCommand(t *testing.T) {
	folders, err := examples.Files.ReadDir(".")
	if err != nil || len(folders) == 0 {
		t.Fatalf("there are no examples: %v", err)
	}
	for _, folder := range folders {
		stem := path.Join(folder.Name(), folder.Name())
		if _, err := fs.Stat(examples.Files, stem+".geo"); err != nil {
			t.Error(err)
		}
		input, comment := stem+".toml", "# "
		if _, err := fs.Stat(examples.Files, input); err != nil {
			input, comment = stem+".inp", "** "
		}
		text, err := examples.Files.ReadFile(input)
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.SplitN(string(text), "\n", 4)
		if len(lines) < 4 || !strings.HasPrefix(lines[0], comment) || !strings.Contains(lines[2], "lamina solve "+path.Base(input)) {
			t.Errorf("%s opens with %.80q", input, lines)
		}
	}
}

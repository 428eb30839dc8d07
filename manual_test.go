package lamina_test

import (
	"regexp"
	"strings"
	"testing"
)

func TestTheLibraryPageShowsEveryExample(t *testing.T) {
	page := contentOf(t, "docs/library.md")
	bodies := regexp.MustCompile(`(?s)\tdefer besideRoof\(\)\(\)\n(\n.*?\n)}\n`).FindAllStringSubmatch(contentOf(t, "example_test.go"), -1)
	for _, body := range bodies {
		if block := "```go" + strings.ReplaceAll(body[1], "\n\t", "\n") + "```"; !strings.Contains(page, block) {
			t.Errorf("the page lacks:\n%s", block)
		}
	}
	if blocks := strings.Count(page, "```go"); blocks == 0 || blocks != len(bodies) {
		t.Errorf("the page has %d blocks of Go for %d examples", blocks, len(bodies))
	}
}

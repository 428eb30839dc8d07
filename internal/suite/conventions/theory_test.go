package conventions_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	moduleRoot = "../../.."
	page       = "docs/theory.md"
)

var (
	section  = regexp.MustCompile(`(?m)^### (.+)$`)
	heading  = regexp.MustCompile(`(?m)^#+ (.+)$`)
	citation = regexp.MustCompile(`theory\.md, ("[^"]+"(?:(?:,| and) "[^"]+")*)`)
	quoted   = regexp.MustCompile(`"([^"]+)"`)
	nextLine = regexp.MustCompile(`\r?\n\s*// `)
	codePath = regexp.MustCompile("`(\\w+/[\\w/.]+)`")
	link     = regexp.MustCompile(`\]\(([^)]+)\)`)
	unlinked = regexp.MustCompile(`[^\pL\pN -]`) // what a code host drops from a heading to make its anchor
)

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(os.DirFS(moduleRoot), name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

// find returns the first group of each match.
func find(pattern *regexp.Regexp, text string) (groups []string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

// citers returns the Go files that cite each heading.
func citers(t *testing.T) map[string][]string {
	t.Helper()
	files := map[string][]string{}
	for _, s := range sources(t) {
		for _, list := range find(citation, nextLine.ReplaceAllString(read(t, s.name), " ")) {
			for _, title := range find(quoted, list) {
				files[title] = append(files[title], s.name)
			}
		}
	}
	return files
}

func TestCodeCitesEverySectionAndNoOther(t *testing.T) {
	sections := find(section, read(t, page))
	cited := citers(t)
	if len(sections) == 0 {
		t.Fatalf("%s has no sections", page)
	}
	for title, files := range cited {
		if !slices.Contains(sections, title) {
			t.Errorf("%s has no section %q, which is cited in %v", page, title, files)
		}
	}
	isProduct := func(name string) bool { return !strings.HasSuffix(name, "_test.go") }
	for _, title := range sections {
		if !slices.ContainsFunc(cited[title], isProduct) {
			t.Errorf("no code cites the section %q; cite it where it is implemented, or remove it", title)
		}
	}
}

func TestEverySectionNamesCodeThatExists(t *testing.T) {
	text := read(t, page)
	bodies := section.Split(text, -1)[1:]
	for i, title := range find(section, text) {
		names := find(codePath, bodies[i])
		if len(names) == 0 {
			t.Errorf("the section %q names no code", title)
		}
		for _, name := range names {
			if _, err := fs.Stat(os.DirFS(moduleRoot), name); err != nil {
				t.Errorf("the section %q names %s, which does not exist", title, name)
			}
		}
	}
}

func TestLinksLeadToHeadings(t *testing.T) {
	for _, target := range find(link, read(t, page)) {
		file, anchor, _ := strings.Cut(target, "#")
		name := page
		if file != "" {
			name = path.Join(path.Dir(page), file)
		}
		headings := find(heading, read(t, name))
		matches := func(title string) bool {
			return strings.ReplaceAll(unlinked.ReplaceAllString(strings.ToLower(title), ""), " ", "-") == anchor
		}
		if anchor != "" && !slices.ContainsFunc(headings, matches) {
			t.Errorf("the link to %s finds no heading", target)
		}
	}
}

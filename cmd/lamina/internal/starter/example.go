package starter

import (
	"io/fs"
	"path"
	"strings"

	"github.com/lamina/lamina/examples"
)

// Example is one of the models that come with the program.
type Example struct {
	Name, Title string
	Command     string // solves it
	Files       []File
}

// Examples returns the examples in order of name.
func Examples() (all []Example, err error) {
	paths, err := fs.Glob(examples.Files, "*/*")
	if err != nil {
		return nil, err
	}
	for _, p := range paths {
		name := path.Dir(p)
		file := path.Base(p)
		if len(all) == 0 || all[len(all)-1].Name != name {
			all = append(all, Example{Name: name})
		}
		e := &all[len(all)-1]
		text, err := examples.Files.ReadFile(p)
		if err != nil {
			return nil, err
		}
		e.Files = append(e.Files, File{file, text})
		if file == name+".toml" || file == name+".inp" {
			lines := strings.SplitN(string(text), "\n", 4)
			e.Title = strings.Trim(lines[0], "#* \r")
			e.Command = strings.Trim(lines[2], "#* \r")
		}
	}
	return all, nil
}

package lamina

import (
	"maps"
	"slices"
	"strings"

	_ "github.com/lamina/lamina/abaqus"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/formats"
	_ "github.com/lamina/lamina/formats/casefile"
	_ "github.com/lamina/lamina/formats/ccx"
	_ "github.com/lamina/lamina/formats/csv"
	_ "github.com/lamina/lamina/formats/svg"
	_ "github.com/lamina/lamina/gmsh"
	"github.com/lamina/lamina/internal/locate"
	"github.com/lamina/lamina/internal/suggest"
	_ "github.com/lamina/lamina/vtk"
)

// fileOptions returns the options for all the files of one job or conversion, with a copy of its settings.
// It refuses a setting that no format offers, since a misspelt "dialect" would change an answer in silence.
func fileOptions(settings map[string]string, warn func(diag.Error)) (formats.Options, error) {
	var offered []string
	for _, format := range formats.All() {
		for _, s := range format.Settings {
			offered = append(offered, s.Name)
		}
	}
	slices.Sort(offered)
	offered = slices.Compact(offered)
	files := formats.Options{Settings: map[string]string{}, Warn: warn, Inputs: &formats.Inputs{}}
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if !slices.Contains(offered, name) {
			return files, usagef("there is no setting %q; %s", name, suggest.Remedy(name, offered))
		}
		files.Settings[name] = settings[name]
	}
	return files, nil
}

// holdsStrains reports whether an output is one of CalculiX's, which need more fields than the others.
func holdsStrains(path string) bool {
	extension := strings.ToLower(path[len(locate.Stem(path)):])
	return strings.HasPrefix(extension, ".frd") || strings.HasPrefix(extension, ".dat")
}

func wantsBody(files formats.Options) bool { return strings.EqualFold(files.Settings["body"], "true") }

func holdsBody(path string) bool {
	format, err := formats.ForWriting(path)
	return err == nil && slices.ContainsFunc(format.Settings, func(s formats.Setting) bool { return s.Name == "body" })
}

// checkBody refuses the setting "body" if none of the outputs can hold one, and otherwise warns of those that cannot.
func checkBody(files formats.Options, outputs ...string) error {
	if !wantsBody(files) || len(outputs) == 0 {
		return nil
	}
	if !slices.ContainsFunc(outputs, holdsBody) {
		return usagef("%s cannot hold a body; --body is for a .vtu, .vtk or .pvd", outputs[0])
	}
	for _, path := range outputs {
		if !holdsBody(path) {
			files.Warnf(diag.Position{File: path}, "--body does not apply to this file; it is for a .vtu, .vtk or .pvd")
		}
	}
	return nil
}

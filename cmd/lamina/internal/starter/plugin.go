package starter

import (
	_ "embed"
	"os"
	"strconv"
	"strings"
)

//go:embed lamina_reader.py
var plugin string

// Plugin returns ParaView's plug-in, which runs this program from where it is.
func Plugin(path string) File {
	text := plugin
	program, err := os.Executable()
	if err == nil {
		text = strings.Replace(text, `WRITTEN_BY = "lamina"`, "WRITTEN_BY = "+strconv.QuoteToASCII(program), 1) // Python reads Go's escapes
	}
	return File{path, []byte(text)}
}

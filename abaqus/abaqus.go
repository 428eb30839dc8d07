// Package abaqus reads and writes the input decks of Abaqus and CalculiX. Importing it registers the format.
//
// It knows two settings. "dialect" is "abaqus", the default, or "ccx", and says which program to follow
// where the two disagree. "content" is "model", the default, or "mesh", under which a deck whose
// analysis cannot be honoured still gives its mesh, with warnings in place of the errors.
// In writing, a dialect picks that program's form where no one form suits both.
//
// A deck is read in three sweeps. The lexer cuts it, with its included files, into cards. Arranging
// gives each instance its own copy of its part's cards. The cards then run stage by stage, so that
// a name may be used before it is defined. The table in keywords.go drives all three.
//
// The writer, in the files write*.go, gives every step in full, so that little depends on how either program carries over.
// What has nothing to do with the keywords, such as lumping a load or choosing a node's axes, is in internal/deckio.
package abaqus

import (
	"regexp"

	"github.com/lamina/lamina/formats"
)

const formatName = "abaqus"

func init() {
	formats.Register(formats.Format{
		Name:        formatName,
		Description: "Abaqus or CalculiX input deck",
		Extensions:  []string{".inp"},
		Sniff:       opening.Match,
		Read:        Read,
		Write:       Write,
		Settings:    []formats.Setting{dialectSetting},
	})
}

var dialectSetting = formats.Setting{
	Name:    "dialect",
	Choices: []string{"abaqus", "ccx"},
	Usage:   "read a deck as `PROGRAM` does where they disagree: abaqus (the default) or ccx",
	Reading: true,
}

// opening matches a keyword line that a deck has near its start.
var opening = regexp.MustCompile(`(?im)^[ \t]*\*[ \t]*(heading|node|element|part|include|preprint|parameter|material)[ \t]*(,|$)`)

package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lamina/lamina/internal/suite/roof"
)

// versusMeshio converts the mesh of a deck to compressed VTU with both programs. meshio cannot read the rest of it.
type versusMeshio struct{ deck roof.Deck }

func (c versusMeshio) measure(b *bench) ([]row, error) {
	meshio, err := b.meshio(`meshio.read("job.inp").write("peer.vtu")`)
	if err != nil {
		return nil, err
	}
	if err := b.create("job.inp", c.deck.WriteMesh); err != nil {
		return nil, err
	}
	samples, err := b.race(b.lamina("convert", "job.inp", "ours.vtu"), meshio)
	if err != nil {
		return nil, err
	}
	ours, peer := samples[0], samples[1]
	rows := []row{
		advantage("time against meshio", seconds, median(ours, wall), median(peer, wall), atLeast(8)),
		advantage("peak memory", gigabytes, median(ours, memory), median(peer, memory), floor{}),
	}
	const roundOff = 1e-9 // both files hold the same numbers
	const centre = `m.points[m.cells_dict["quad"], 2].mean()`
	mine, ourErr := b.query("ours.vtu", centre)
	theirs, theirErr := b.query("peer.vtu", centre)
	if err := errors.Join(ourErr, theirErr); err != nil {
		return rows, err
	}
	return append(rows, agreement("mean height of the cells", plain, mine, theirs, roundOff)), nil
}

// meshio returns the command that runs a Python statement with meshio imported.
// The system's Python is tried too, since that is where a distribution installs the package.
func (b *bench) meshio(statement string) (program, error) {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if _, err := b.run(program{args: []string{python, "-c", "import meshio"}}); err == nil {
			return program{args: []string{python, "-c", "import meshio; " + statement}}, nil
		}
	}
	return program{}, errors.New("python3 cannot import meshio; install it")
}

// query evaluates a Python expression in m, the mesh in a file.
func (b *bench) query(file, expression string) (float64, error) {
	p, err := b.meshio(fmt.Sprintf("m = meshio.read(%q); print(float(%s))", file, expression))
	if err != nil {
		return 0, err
	}
	s, err := b.run(p)
	if err != nil {
		return 0, err
	}
	return strconv.ParseFloat(strings.TrimSpace(string(s.output)), 64)
}

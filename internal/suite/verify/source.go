package verify

// Origin sorts references by how much an agreement with them proves.
type Origin int

// The origins. The zero value is none of them, and a table refuses it.
const (
	Outside     Origin = iota + 1 // theory, a paper, a benchmark body or another program
	Independent                   // a separate program of the same formulations, written for this project
	Itself                        // another result of Lamina's, or one of its own rules
)

var origins = []Origin{Outside, Independent, Itself}

func (o Origin) String() string {
	return [...]string{"no source", "outside references", "independent implementation", "Lamina against itself"}[o]
}

// source says where a reference value comes from. Its methods make each [Reference].
type source struct {
	name   string
	origin Origin
	// sameElement is set if the values come from the same element on the same mesh. Those share its faults,
	// so their entries need a goal: see [Reference.aiming].
	sameElement bool
}

func outside(name string) source { return source{name: name, origin: Outside} }

// elementPaper is a paper's results with the element that it proposes.
func elementPaper(authors string) source {
	return source{name: authors, origin: Outside, sameElement: true}
}

func itself(what string) source { return source{name: "Lamina's " + what, origin: Itself} }

// The sources that several chapters share.
var (
	theory     = outside("theory")
	closedForm = outside("closed form")
	accepted   = outside("accepted solution")

	independent = source{name: "independent implementation", origin: Independent, sameElement: true}
	// independentFine is that program on a finer mesh, or with another element.
	independentFine = source{name: independent.name, origin: Independent}

	ownRecord = itself("own record")
	ownRule   = itself("own rule")
	// alone marks a value that has nothing to be compared with.
	alone = itself("value alone").shown(0)
)

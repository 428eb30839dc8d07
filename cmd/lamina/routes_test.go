package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/vec"
)

// journey takes a specimen from file to file.
type journey struct {
	*testing.T
	*specimen
	choice *rand.Rand
	path   string // of the mesh as it now stands
	files  int
	gentle float64 // the factor on the load that moves the tip by a twentieth of the length
}

// newFile returns a new name, after writing any text to it.
func (j *journey) newFile(extension, text string) string {
	j.files++
	path := fmt.Sprint("f", j.files, extension)
	if text != "" {
		writeText(j.T, path, text)
	}
	return path
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func (j *journey) pick(choices ...string) string { return choices[j.choice.IntN(len(choices))] }

var (
	aboutDirectors = regexp.MustCompile("director|fictitious")
	harmless       = regexp.MustCompile("cannot draw|a deck holds no fields|the last time step|merged nodes differ|is named|has gaps|not scaled")
)

// run runs a command, which must not doubt or lose a director.
func (j *journey) run(line string) (warnings string) {
	j.Helper()
	j.Log("lamina", line)
	status, _, stderr := invoke(j.T, strings.Fields(line)...)
	if status != exitDone {
		j.Fatalf("exit status %d\n%s", status, stderr)
	}
	for warning := range strings.Lines(stderr) {
		if aboutDirectors.MatchString(warning) && !harmless.MatchString(warning) {
			j.Error(warning)
		}
	}
	return stderr
}

// convert makes a mesh of a file, in a random format.
func (j *journey) convert(from, flags string) {
	j.Helper()
	targets := []string{".msh", ".msh --msh-version 2.2", ".msh --encoding binary", ".vtu", ".vtk", ".vtk --encoding ascii", ".pvd"}
	m, err := formats.ReadFile(from, formats.Options{})
	if err != nil {
		j.Fatal(err)
	}
	if len(m.Sections) == 0 && m.Mesh.Field("thickness", mesh.OnCells) == nil { // a deck's mesh has no thickness of sections
		targets = append(targets, ".inp", ".inp", ".inp --dialect ccx", ".inp --dialect abaqus")
	}
	extension, options, _ := strings.Cut(j.pick(targets...), " ")
	j.path = j.newFile(extension, "")
	j.run(fmt.Sprint("convert ", from, " ", j.path, " ", options, " ", flags))
}

// model returns a case or a deck on the mesh, perhaps with an imperfection that moves the shell bodily.
func (j *journey) model() string {
	if j.choice.IntN(2) == 0 {
		return j.newFile(".toml", j.caseOn(j.path, 1, j.pick("", "[[imperfection]]\nshape = [0.3, -0.2, 0.1]")))
	}
	deck := j.deckOn(j.path, j.pick("**", "*IMPERFECTION\nSHELL#, 0.3, -0.2, 0.1"))
	return j.newFile(".inp", strings.ReplaceAll(deck, "#", fmt.Sprint(j.files)))
}

// wholeDeck converts a model to a deck.
func (j *journey) wholeDeck() string {
	from, to, dialect := j.model(), j.newFile(".inp", ""), j.pick("", "--dialect abaqus", "--dialect ccx")
	if j.shape == mesh.Quad9 || strings.HasSuffix(from, ".inp") && strings.HasSuffix(j.path, ".inp") {
		dialect = "" // CalculiX has no centre nodes, and ignores normals in *NODE
	}
	j.run(fmt.Sprint("convert ", from, " ", to, " ", dialect))
	return to
}

// result takes a result for the mesh.
func (j *journey) result() {
	from := j.newFile(".toml", j.caseOn(j.path, j.gentle, j.pick("", `kind = "nonlinear"`, `kind = "nonlinear"`)))
	j.path = j.newFile(j.pick(".vtu", ".vtk", ".pvd", ".msh"), "")
	j.run("solve " + from + " -o " + j.path)
	if j.choice.IntN(2) == 0 {
		j.Log("as the first release wrote it")
		asFirstRelease(j.T, j.path)
	}
}

// asFirstRelease removes from a result the fields that the first release did not write.
func asFirstRelease(t *testing.T, path string) {
	t.Helper()
	m := meshIn(t, path)
	later := []string{"initial_director", "director_lean", "resultant_tensor"}
	m.Fields = slices.DeleteFunc(m.Fields, func(f mesh.Field) bool { return slices.Contains(later, f.Name) })
	if err := formats.WriteFile(path, &model.Model{Mesh: m}, formats.Options{}); err != nil {
		t.Fatal(err)
	}
}

// instance turns the mesh as an instance of a part.
func (j *journey) instance(degrees int) {
	const deck = "*PART, NAME=P\n*INCLUDE, INPUT=%s\n*END PART\n" +
		"*ASSEMBLY\n*INSTANCE, NAME=I, PART=P\n0, 0, 0\n0, 0, 0, 1, 2, 3, %d\n*END INSTANCE\n*END ASSEMBLY\n"
	j.convert(j.newFile(".inp", fmt.Sprintf(deck, j.path, degrees)), "")
}

// step takes one random route from mesh to mesh.
func (j *journey) step() {
	switch j.choice.IntN(8) {
	case 0:
		j.convert(j.path, "")
	case 1:
		j.convert(j.path, j.pick("--merge", "--orient", "--drop-orphans", "--mesh-only", "--drop-orphans --merge --orient"))
	case 2:
		j.convert(j.path, "--scale 1000")
		j.convert(j.path, "--scale 0.001 "+j.pick("", "--merge"))
	case 3:
		j.convert(j.model(), j.pick("", "--merge"))
	case 4:
		j.convert(j.wholeDeck(), j.pick("", "--mesh-only"))
	case 5:
		j.instance(70)
		j.instance(-70)
	default:
		j.result()
	}
}

// displacements returns those of a result, by the nodes' ids.
func displacements(m *mesh.Mesh) map[int]vec.V {
	byID, f := map[int]vec.V{}, m.Field("displacement", mesh.OnNodes)
	for n := range m.Points {
		byID[m.NodeID(n)] = vec.Of([3]float64(f.Row(n)))
	}
	return byID
}

// lastFrame solves a model through the Go API.
func lastFrame(t *testing.T, m *model.Model) (last *mesh.Mesh) {
	t.Helper()
	if _, err := fem.Solve(t.Context(), m, fem.Options{}, func(f *model.Frame) error {
		last = f.Mesh
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return last
}

// The expected displacements are those of the same model solved through the Go API, without any file.
func TestDirectorsAndThicknessSurviveEveryRoute(t *testing.T) {
	const tolerance = 1e-5 // the load is written with seven digits; a lost director costs 1e-2 or more
	for seed := range uint64(60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Chdir(t.TempDir())
			whole := newSpecimen(seed, true)
			want := displacements(lastFrame(t, whole.Model))[whole.Mesh.NodeID(whole.tip[0])]

			j := &journey{T: t, choice: rand.New(rand.NewPCG(seed, 1)), gentle: 0.3 / want.Norm()}
			j.specimen = newSpecimen(seed, j.choice.IntN(3) > 0)
			j.path = j.newFile(j.pick(".msh", ".vtu", ".inp"), "")
			if err := formats.WriteFile(j.path, j.Model, formats.Options{}); err != nil {
				t.Fatal(err)
			}
			if !j.glued {
				j.convert(j.path, "--merge --orient")
			} else if strings.HasSuffix(j.path, ".inp") {
				j.convert(j.path, "")
			}
			for range j.choice.IntN(4) {
				j.step()
			}
			last := []func() string{j.model, j.model, j.wholeDeck}[j.choice.IntN(3)]()
			for warning := range strings.Lines(j.run("solve " + last + " -o end.vtu")) {
				if strings.Contains(warning, "warning") && !strings.Contains(warning, "fields 5 to 7 of *NODE") {
					t.Error(warning)
				}
			}
			got := displacements(meshIn(t, "end.vtu"))[j.Mesh.NodeID(j.tip[0])]
			if !(got.Sub(want).Norm() < tolerance*want.Norm()) {
				t.Errorf("the tip of the %v shell moves by %v, and without the route by %v", j.shape, got, want)
			}
		})
	}
}

package lamina_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"

	"github.com/lamina/lamina"
	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/examples"
	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/mesh/mend"
	"github.com/lamina/lamina/fem/mesh/survey"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// Solve a case, and write its results. MacNeal and Harder give 0.302 for the sag of this roof.
func ExampleRun() {
	defer besideRoof()()

	result, err := lamina.Run(context.Background(), lamina.Job{
		Input:   "roof.toml",
		Outputs: []string{"roof.vtu", "roof.csv"},
		Options: fem.Options{Warn: func(w diag.Error) { log.Print(w) }},
		Frame: func(f *model.Frame) {
			fmt.Printf("%s moves by %.2f\n", f.Probes[0].Name, f.Probes[0].Displacement[2])
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the supports carry %.4g\n", result.Summary.Steps[0].ReactionForce[2])
	// Output:
	// A moves by -0.30
	// the supports carry 1.571e+05
}

// Change a model between reading and solving, and tell why it fails.
func ExampleRun_failure() {
	defer besideRoof()()

	m, err := formats.ReadFile("roof.toml", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	m.Steps[0].Supports = nil
	result, err := lamina.Run(context.Background(), lamina.Job{Model: m})
	switch {
	case errors.Is(err, lamina.ErrAnalysis):
		fmt.Println("the analysis failed after", result.Frames, "frames")
	case err != nil:
		log.Fatal(err)
	}
	// Output:
	// the analysis failed after 0 frames
}

// Build a cantilever in code. Beam theory gives the tip deflection 4PL³/(Ebh³) = 0.2.
func ExampleRun_model() {
	defer besideRoof()()

	const faces = 40
	strip := &mesh.Mesh{}
	section := model.Section{Material: &model.Material{Young: 2e7}, Thickness: 0.1}
	for i := range faces + 1 {
		x := 10 * float64(i) / faces
		strip.Points = append(strip.Points, [3]float64{x, 0, 0}, [3]float64{x, 1, 0})
	}
	for i := range faces {
		nodes := []int{2 * i, 2*i + 2, 2*i + 3, 2*i + 1}
		strip.Cells = append(strip.Cells, mesh.Cell{Shape: mesh.Quad4, ID: i + 1, Nodes: nodes})
		section.Cells = append(section.Cells, i)
	}
	step := model.Step{Kind: model.Static}
	for dof := model.UX; dof <= model.RZ; dof++ {
		step.Supports = append(step.Supports, model.Support{Nodes: []int{0, 1}, Dof: dof})
	}
	end := []model.Edge{{Cell: faces - 1, Side: 1}}
	step.Loads = []model.Load{{Kind: model.LineForce, Edges: end, Value: [3]float64{0, 0, 1}}}

	_, err := lamina.Run(context.Background(), lamina.Job{
		Model: &model.Model{
			Mesh:     strip,
			Sections: []model.Section{section},
			Steps:    []model.Step{step},
			Probes:   []model.Probe{{Name: "tip", Node: 2 * faces}},
		},
		Outputs: []string{"strip.vtu"},
		Frame:   func(f *model.Frame) { fmt.Printf("the tip rises by %.3f\n", f.Probes[0].Displacement[2]) },
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// the tip rises by 0.200
}

// Convert a mesh from feet to metres.
func ExampleConvert() {
	defer besideRoof()()

	_, err := lamina.Convert(context.Background(), lamina.Conversion{
		Input:    "roof.msh",
		Output:   "metres.vtu",
		Settings: map[string]string{"encoding": "ascii"},
		Orient:   true,
		Scale:    0.3048,
		Warn:     func(w diag.Error) { log.Print(w) },
		Note:     func(line string) { fmt.Println(line) },
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// turned 0 faces
	// wrote metres.vtu: 625 nodes, 170 elements, 4 groups
}

// Take the mesh out of a file, mend it and survey it. The roof has 12 × 12 faces.
func Example_mendAndSurvey() {
	defer besideRoof()()

	file, err := formats.ReadFile("roof.toml", formats.Options{Settings: map[string]string{"content": "mesh"}})
	if err != nil {
		log.Fatal(err)
	}
	m := mend.Strip(file, nil)
	dropped := mend.DropOrphans(m)
	merged, err := mend.Merge(m, 0, nil)
	if err != nil {
		log.Fatal(err)
	}
	s, err := survey.Of(m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(dropped, "dropped,", merged.Nodes, "merged,", s.Parts, "part,", s.Faces.FreeEdges, "free edges")
	// Output:
	// 0 dropped, 0 merged, 1 part, 48 free edges
}

// besideRoof moves to a new folder with the files of "lamina example roof", and returns what moves back and removes it.
func besideRoof() (leave func()) {
	home, err1 := os.Getwd()
	folder, err2 := os.MkdirTemp("", "roof")
	roof, err3 := fs.Sub(examples.Files, "roof")
	if err := errors.Join(err1, err2, err3); err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(os.CopyFS(folder, roof), os.Chdir(folder)); err != nil {
		log.Fatal(err)
	}
	return func() {
		if err := errors.Join(os.Chdir(home), os.RemoveAll(folder)); err != nil {
			log.Fatal(err)
		}
	}
}

package abaqus

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	_ "github.com/lamina/lamina/vtk"
)

func trySolve(t testing.TB, m *model.Model) (frames []*model.Frame, err error) {
	_, err = fem.Solve(t.Context(), m, fem.Options{}, func(f *model.Frame) error {
		frames = append(frames, f)
		return nil
	})
	return frames, err
}

func solve(t testing.TB, m *model.Model) []*model.Frame {
	t.Helper()
	frames, err := trySolve(t, m)
	must(t, err)
	return frames
}

func displacement(t testing.TB, f *model.Frame, id int) []float64 {
	t.Helper()
	return f.Mesh.Field("displacement", mesh.OnNodes).Row(nodeIndex(t, &model.Model{Mesh: f.Mesh}, id))
}

// sameThroughADeck solves a model and the deck written from it, compares all their frames, and returns the model's.
func sameThroughADeck(t *testing.T, m *model.Model, tolerance float64, settings ...string) []*model.Frame {
	t.Helper()
	deck, _ := write(t, m, settings...)
	back, _ := read(t, deck, settings...)
	got, want := solve(t, back), solve(t, m)
	if len(got) != len(want) {
		t.Fatalf("the written deck gives %d frames, not %d:\n%s", len(got), len(want), deck)
	}
	for i, f := range want {
		wantNear(t, "eigenvalue of the written deck", []float64{got[i].BucklingFactor, got[i].Frequency},
			[]float64{f.BucklingFactor, f.Frequency}, tolerance)
		for _, name := range []string{"displacement", "stress_top"} {
			if field := f.Mesh.Field(name, mesh.OnNodes); f.Mode == 0 && field != nil {
				wantNear(t, name+" of the written deck", got[i].Mesh.Field(name, mesh.OnNodes).Values, field.Values, tolerance)
			}
		}
	}
	return want
}

// The tip of the strip as a Timoshenko beam, with L = 2, EI = 1, EA = 1200 and κGA = 500.
const (
	underEndForce  = 8.0/3 + 2.0/500 // PL³/3EI + PL/κGA
	underPressure  = 2 + 2.0/500     // qL⁴/8EI + qL²/2κGA
	underEndMoment = 2               // ML²/2EI
	underPull      = 2.0 / 1200      // PL/EA
)

func TestSigns(t *testing.T) {
	const (
		pull     = "*DSLOAD|END, EDNOR, -1"
		stiffTop = "*MATERIAL, NAME=STIFF|*ELASTIC|36000, 0|"
		// Under σ = 1 at 45° to the fibres, ε = (1/E1 + 1/E2 + 1/G)/4 and γ = (1/E1 − 1/E2)/2.
		ply     = "*MATERIAL, NAME=PLY|*ELASTIC, TYPE=LAMINA|2000, 1000, 0, 500, 500, 500|"
		sliding = "*BOUNDARY, OP=NEW|ROOT, 1|ROOT, 3, 5|11, 2|*DSLOAD|END, EDNOR, -0.1"
		hub     = "*NODE|99, 3, 0.5|98, 7, 7|"
	)
	offAxis := [3]float64{2 * 8.75e-4, 2 * -2.5e-4, 0}
	// With A = 2400, B = 30 and D = 2, a pull gives ε = D/(AD − B²) and κ = −B/(AD − B²).
	bimetal := [3]float64{2 * 2 / 3900.0, 0, 2 * 30 / 3900.0}
	onArm := [3]float64{2: underEndForce + underEndMoment}
	for name, c := range map[string]struct {
		model, step string
		tip         [3]float64
	}{
		"force":        {"", "*CLOAD|5, 3, 1|25, 3, 1|15, 3, 4", [3]float64{2: 6 * underEndForce}},
		"moment":       {"", "*CLOAD|TIP, 5, 1|15, 5, 3", [3]float64{2: -6 * underEndMoment}},
		"P along n":    {"", "*DLOAD|STRIP, P, 1", [3]float64{2: underPressure}},
		"P2 along n":   {"", "*DLOAD|STRIP, P2, 1", [3]float64{2: underPressure}},
		"P into SPOS":  {"", "*DSLOAD|TOP, P, 1", [3]float64{2: -underPressure}},
		"P into SNEG":  {"*SURFACE, NAME=B|STRIP, SNEG", "*DSLOAD|B, P, 1", [3]float64{2: underPressure}},
		"P into S2":    {"*SURFACE, NAME=B|STRIP, S2", "*DLOAD|B, P, 1", [3]float64{2: -underPressure}},
		"P on an edge": {"*SURFACE, NAME=B|2, S4", "*DSLOAD|B, P, 10", [3]float64{-underPull}},
		"HP":           {"", "*DLOAD|STRIP, HP, 2, 1, -1", [3]float64{2: underPressure}},
		"EDNOR inward": {"", "*DLOAD|2, EDNOR2, 1", [3]float64{-underPull}},
		"EDSHR in node order": {"", "*DLOAD|STRIP, EDSHR1, 1|STRIP, EDSHR3, -1|*EQUATION|2|5, 1, 1, 15, 1, -1|2|25, 1, 1, 15, 1, -1",
			[3]float64{2 * underPull}},
		"EDTRA against n": {"", "*DSLOAD|END, EDTRA, 1", [3]float64{2: -underEndForce}},
		"EDMOM":           {"", "*DSLOAD|END, EDMOM, 1", [3]float64{2: -underEndMoment}},
		"EDLD":            {"", "*DSLOAD|END, EDLD, 1, 0, 0, 7", [3]float64{2: underEndForce}},
		"TRVEC": {"*ORIENTATION, NAME=O|0, 0, -1, 1, 0, 0", "*DSLOAD, ORIENTATION=O|TOP, TRVEC, 1, 1, 0, 0",
			[3]float64{2: -underPressure}},
		"TRSHR": {"", "*DLOAD|STRIP, TRSHR, 1, 1, 0, 1", [3]float64{underPull}},
		"GRAV":  {"", "*DLOAD|, GRAV, 3, 0, 0, -2", [3]float64{2: -3 * underPressure}},
		"GRAV on a mass": {"*ELEMENT, TYPE=MASS, ELSET=W|7, 5|8, 25|*ELEMENT, TYPE=MASS, ELSET=V|9, 15|*ELEMENT, TYPE=MASS, ELSET=W|" +
			"10, 15|*MASS, ELSET=W|1|*MASS, ELSET=V|3", "*DLOAD|W, GRAV, 1, 1|V, GRAV, 1, 1", [3]float64{6 * underPull}},
		"BZ":          {"", "*DLOAD|STRIP, BZ, 10", [3]float64{2: underPressure}},
		"prescribed":  {"", "*BOUNDARY|TIP, 5, 5, 0.1", [3]float64{2: -0.1}},
		"TRANSFORM":   {"*TRANSFORM, NSET=TIP|0, 0, -1, 0, 1, 0", "*CLOAD|TIP, 1, 1|15, 1, 3", [3]float64{2: -6 * underEndForce}},
		"cylindrical": {"*TRANSFORM, NSET=TIP, TYPE=C|0, 0, 0, 0, 1, 0", "*BOUNDARY|TIP, 1, 1, 0.1|TIP, 2, 2, 0.2", [3]float64{0.1, 0, -0.2}},
		"heat": {"*INITIAL CONDITIONS, TYPE=TEMPERATURE|ALL, 20",
			"*BOUNDARY, OP=NEW|ROOT, 1|11, 2, 5|ROOT, 5|*TEMPERATURE|ALL, 30, 5", [3]float64{0.02, 0, -0.01}},

		"offset":          {"*SHELL SECTION, ELSET=STRIP, MATERIAL=M, OFFSET=SPOS|0.1", pull, [3]float64{4 * underPull, 0, -0.05 * underEndMoment}},
		"nodal thickness": {"*NODAL THICKNESS|ALL, 0.2|*SHELL SECTION, ELSET=STRIP, MATERIAL=M, NODAL THICKNESS|0.1", pull, [3]float64{underPull / 2}},
		"first ply below": {stiffTop + "*SHELL SECTION, ELSET=STRIP, COMPOSITE|0.05, , M|0.05, , STIFF", pull, bimetal},
		"symmetric":       {stiffTop + "*SHELL SECTION, ELSET=STRIP, COMPOSITE, SYMMETRIC|0.025, , M|0.025, , STIFF", pull, [3]float64{underPull / 2}},
		"general section": {"*SHELL GENERAL SECTION, ELSET=STRIP|2400, 0, 2400, 0, 0, 1200, 30, 0|0, 2, 0, 0, 0, 0, 2, 0|0, 0, 0, 0, 1",
			pull, bimetal},
		"shear stiffness": {"*TRANSVERSE SHEAR|2, 500", "*DSLOAD|END, EDTRA, -1", [3]float64{2: 8.0/3 + 1}},
		"ply angle":       {ply + "*SHELL SECTION, ELSET=STRIP, COMPOSITE|0.1, 3, PLY, 45", sliding, offAxis},
		"turned axes": {ply + "*ORIENTATION, NAME=O|1, 0, 0, 0, 1, 0|3, 45|*SHELL SECTION, ELSET=STRIP, MATERIAL=PLY, ORIENTATION=O|0.1",
			sliding, offAxis},
		"cyclic axes": {ply + "*ORIENTATION, NAME=O|0, 0, 1, 1, 0, 0|1, 45|*SHELL SECTION, ELSET=STRIP, MATERIAL=PLY, ORIENTATION=O|0.1",
			sliding, offAxis},
		"cylindrical axes": {ply + "*ORIENTATION, NAME=O, SYSTEM=C|-1e9, 0, 1, -1e9, 0, 0|3, -45|" +
			"*SHELL SECTION, ELSET=STRIP, MATERIAL=PLY, ORIENTATION=O|0.1", sliding, offAxis},
		"no second line": {ply + "*ORIENTATION, NAME=O|1, 1, 0, 0, 1, 0|*SHELL SECTION, ELSET=STRIP, COMPOSITE|0.1, , PLY, O", sliding, offAxis},

		"rigid body":      {hub + "*RIGID BODY, REF NODE=99, TIE NSET=TIP", "*CLOAD|99, 3, 1", onArm},
		"ROT NODE":        {hub + "*RIGID BODY, REF NODE=99, ROT NODE=98, NSET=TIP", "*CLOAD|98, 2, 1", [3]float64{2: -underEndMoment}},
		"BEAM":            {hub + "*MPC|BEAM, TIP, 99", "*CLOAD|99, 3, 1", onArm},
		"TIE link":        {hub + "*MPC|TIE, TIP, 99", "*CLOAD|99, 3, 1", [3]float64{2: underEndForce}},
		"PIN link":        {hub + "*MPC|PIN, TIP, 99", "*CLOAD|99, 1, 1", [3]float64{underPull}},
		"kinematic":       {hub + "*COUPLING, REF NODE=99, SURFACE=END|*KINEMATIC", "*CLOAD|99, 3, 1", onArm},
		"older kinematic": {hub + "*KINEMATIC COUPLING, REF NODE=99|TIP, 1, 6", "*CLOAD|99, 3, 1", onArm},
		"older distributing": {"*NODE|99, 2, 0.5|*ELEMENT, TYPE=DCOUP3D, ELSET=D|9, 99|*DISTRIBUTING COUPLING, ELSET=D|5, 1|15, 4|25, 1",
			"*CLOAD|99, 3, 1", [3]float64{2: underEndForce}},
		"distributing": {hub + "*COUPLING, REF NODE=99, SURFACE=END|*DISTRIBUTING", "*CLOAD|99, 1, 1", [3]float64{underPull}},
		"equation":     {hub + "*EQUATION|2|TIP, 1, 1, 99, 2, -3", "*CLOAD|99, 2, 3", [3]float64{underPull}},
	} {
		t.Run(name, func(t *testing.T) {
			m, _ := read(t, strip+lines(c.model)+static(c.step))
			wantNear(t, "the tip", displacement(t, solve(t, m)[0], 15), c.tip[:], 0.01)
			if !slices.Contains([]string{"HP", "TRVEC", "TRSHR", "BZ"}, name) { // as nodal loads, these miss an 8-node face's inner unknowns
				sameThroughADeck(t, m, 1e-9)
			}
		})
	}
}

func TestKinematicTranslationsTakeRotationsAlongInCalculiX(t *testing.T) {
	deck := strip + lines("*NODE|99, 3, 0.5|*COUPLING, REF NODE=99, SURFACE=END|*KINEMATIC|1, 3") + static("*BOUNDARY|99, 5|*CLOAD|99, 3, 1")
	for dialect, want := range map[string]float64{"abaqus": underEndForce, "ccx": 8.0/12 + 2.0/500} { // PL³/12EI with a guided end
		m, _ := read(t, deck, "dialect="+dialect)
		wantNear(t, dialect, displacement(t, sameThroughADeck(t, m, 1e-9, "dialect="+dialect)[0], 15), []float64{0, 0, want}, 0.01)
	}
}

func TestTemperatureInAPerturbationStep(t *testing.T) {
	deck := strip + lines("*INITIAL CONDITIONS, TYPE=TEMPERATURE|ALL, 20|*STEP, PERTURBATION|*STATIC|*TEMPERATURE|ALL, 30|*END STEP")
	for dialect, change := range map[string]float64{"abaqus": 30, "ccx": 10} {
		m, _ := read(t, deck, "dialect="+dialect)
		wantNear(t, dialect, displacement(t, sameThroughADeck(t, m, 1e-9, "dialect="+dialect)[0], 15), []float64{0.002 * change, 0, 0}, 0.01)
	}
}

func TestSupportsInDifferentAxesAtOneNode(t *testing.T) {
	m, _ := read(t, strip+lines("*STEP, NLGEOM|*STATIC, DIRECT|0.5|*END STEP"))
	skew := model.Support{Nodes: []int{nodeIndex(t, m, 15)}, Dof: model.UX, Axes: &model.Axes{A: [3]float64{0, 3, 4}}, Value: 5e-4}
	for _, other := range []model.Support{
		{Nodes: skew.Nodes, Dof: model.UZ, Value: 5.5e-4},
		{Nodes: skew.Nodes, Dof: model.UX, Value: 1e-4, Amplitude: constant},
	} {
		own := *m
		own.Steps = slices.Clone(m.Steps)
		own.Steps[0].Supports = append(slices.Clone(m.Steps[0].Supports), skew, other)
		u := displacement(t, sameThroughADeck(t, &own, 1e-6)[1], 15)
		wantNear(t, "the prescribed values", []float64{0.6*u[1] + 0.8*u[2], u[other.Dof-1]}, []float64{skew.Value, other.Value}, 1e-9)
	}
}

func TestCentrifugalLoad(t *testing.T) {
	m, _ := read(t, strip+static("*DLOAD|STRIP, CENTRIF, 3, 0, 0, 0, 0, 1, 0"))
	wantNear(t, "mω²L³/3EA", displacement(t, solve(t, m)[0], 15), []float64{8.0 / 1200, 0, 0}, 1e-9)
}

func TestNamedSupports(t *testing.T) {
	// A plane of symmetry fixes the translation along its normal and the rotations about the other axes. Antisymmetry fixes the rest.
	for axis, name := range []string{"X", "Y", "Z"} {
		for _, anti := range []bool{false, true} {
			m, _ := read(t, stripMesh+static("*BOUNDARY|5, "+name+when(anti, "A")+"SYMM"))
			for dof := model.UX; dof <= model.RZ; dof++ {
				want := (int(dof-1)%3 == axis) == (dof <= model.UZ) != anti
				if slices.ContainsFunc(m.Steps[0].Supports, func(s model.Support) bool { return s.Dof == dof }) != want {
					t.Errorf("axis %s, antisymmetry %v: %v should be fixed: %v", name, anti, dof, want)
				}
			}
		}
	}
}

func TestStepRules(t *testing.T) {
	// The tip moves as one, by 1e-4 for each unit of the expected values. A force of 0.06 gives one unit, and so does a rise of 0.05°.
	const (
		bar = strip + "*EQUATION|2|5, 1, 1, 15, 1, -1|2|25, 1, 1, 15, 1, -1|*NSET, NSET=TWICE|15, 15|" +
			"*AMPLITUDE, NAME=A|0, 0, 0.5, 4, 1, 2|*AMPLITUDE, NAME=T, TIME=TOTAL TIME|0, 0, 4, 8|"
		one, three = "*CLOAD|15, 1, 0.06", "*CLOAD|15, 1, 0.18"
		edge       = "*DSLOAD|END, EDNOR, -0.06"
	)
	halves := func(step string) string { return "*STEP, NLGEOM|*STATIC, DIRECT|0.5|" + step + "|*END STEP|" }
	side := func(step string) string { return "*STEP, PERTURBATION|*STATIC|" + step + "|*END STEP|" }
	for name, c := range map[string]struct {
		steps       string
		abaqus, ccx []float64 // the tip in each frame; nil for CalculiX if it agrees
	}{
		"loads in a step add up":     {static(one + "|15, 1, 0.06|" + three), []float64{5}, nil},
		"loads persist":              {static(one) + static(edge) + static(""), []float64{1, 2, 2}, nil},
		"a later load replaces":      {static(three) + static(one), []float64{3, 1}, nil},
		"OP=NEW clears its own kind": {static(three+"|"+edge) + static("*CLOAD, OP=NEW") + static("*DSLOAD, OP=NEW"), []float64{4, 1, 0}, nil},
		"DLOAD and DSLOAD":           {static(edge) + static("*DLOAD, OP=NEW"), []float64{1, 1}, []float64{1, 0}},
		"OP=NEW on a later card":     {static(one) + static("*CLOAD|5, 1, 0.18|*CLOAD, OP=NEW"), []float64{1, 3}, []float64{1, 4}},
		"a node listed twice":        {static("*CLOAD|TWICE, 1, 0.06"), []float64{1}, []float64{2}},
		"gravity turned round": {static("*DLOAD|STRIP, GRAV, 0.18, 1") + static("*DLOAD|STRIP, GRAV, 0.06, -1"),
			[]float64{3, -1}, []float64{3, 2}},
		"a change ramps":             {halves(one) + halves(three) + halves("") + halves("*CLOAD, OP=NEW"), []float64{.5, 1, 2, 3, 3, 3, 1.5, 0}, nil},
		"AMPLITUDE=STEP":             {halves(one) + "*STEP, AMPLITUDE=STEP|*STATIC, DIRECT|0.5|" + three + "|*END STEP", []float64{.5, 1, 3, 3}, nil},
		"an amplitude ends its step": {halves("*CLOAD, AMPLITUDE=A|15, 1, 0.06") + halves("") + halves(one), []float64{4, 2, 2, 2, 1.5, 1}, nil},
		"an amplitude takes over":    {halves(three) + halves("*CLOAD, AMPLITUDE=A|15, 1, 0.06"), []float64{1.5, 3, 4, 2}, nil},
		"an amplitude beside a fade": {halves(three) + halves("*CLOAD, OP=NEW|*DSLOAD, AMPLITUDE=A|END, EDNOR, -0.06"),
			[]float64{1.5, 3, 5.5, 2}, nil},
		"total time runs on":          {halves("*CLOAD, AMPLITUDE=T|15, 1, 0.06") + halves(""), []float64{1, 2, 3, 4}, nil},
		"time delay":                  {halves("*CLOAD, AMPLITUDE=A, TIME DELAY=0.25|15, 1, 0.06"), []float64{2, 3}, nil},
		"a linear step's end":         {"*STEP|*STATIC|0.1, 0.5|*CLOAD, AMPLITUDE=A|15, 1, 0.06|*END STEP", []float64{4}, nil},
		"the last support wins":       {static("*BOUNDARY|15, 1, 1, 1|15, 1, 1, 2e-4") + static(""), []float64{2, 2}, nil},
		"a support ramps from there":  {halves(one) + halves("*BOUNDARY|15, 1, 1, 3e-4") + halves(""), []float64{.5, 1, 2, 3, 3, 3}, nil},
		"a support with an amplitude": {halves("*BOUNDARY, AMPLITUDE=A|15, 1, 1, 1e-4") + halves(""), []float64{4, 2, 2, 2}, nil},
		"FIXED":                       {static(three) + static("*BOUNDARY, FIXED|15, 1|*CLOAD, OP=NEW") + static(""), []float64{3, 3, 3}, nil},
		"OP=NEW releases":             {"*BOUNDARY|15, 1|" + static(one) + static("*BOUNDARY, OP=NEW|ROOT, 1, 6"), []float64{0, 1}, nil},
		"temperatures persist":        {static("*TEMPERATURE|ALL, 0.1") + static(one) + static("*TEMPERATURE, OP=NEW"), []float64{2, 3, 1}, nil},
		"temperatures ramp": {halves("*TEMPERATURE|ALL, 0.1") + halves("") + halves("*TEMPERATURE|ALL, 0.2"),
			[]float64{1, 2, 2, 2, 3, 4}, nil},
		"a perturbation is a change": {static(three) + side(one) + static(""), []float64{3, 1, 3}, []float64{3, 1, 1}},
		"supports rest in one":       {static("*BOUNDARY|15, 1, 1, 2e-4") + side(one) + static(""), []float64{2, 0, 2}, []float64{2, 0, 2}},
		"NLGEOM stays on": {halves(one) + "*STEP, NLGEOM=NO|*STATIC, DIRECT|0.5|" + three + "|*END STEP", []float64{.5, 1, 2, 3},
			[]float64{.5, 1, 3}},
	} {
		for dialect, want := range map[string][]float64{"abaqus": c.abaqus, "ccx": c.ccx} {
			if want == nil {
				want = c.abaqus
			}
			t.Run(name+" in "+dialect, func(t *testing.T) {
				m, warnings := read(t, lines(bar+c.steps), "dialect="+dialect)
				var got []float64
				for _, f := range sameThroughADeck(t, m, 1e-6, when(c.ccx != nil, "dialect="+dialect)) {
					got = append(got, 1e4*displacement(t, f, 15)[0])
				}
				wantNear(t, "the tip", got, want, 2e-3)
				if dialect == "abaqus" && strings.Contains(warnings, "following Abaqus") != (c.ccx != nil) {
					t.Errorf("the warnings should tell just when the dialects differ, but are %q", warnings)
				}
			})
		}
	}
}

// euler is the strip's buckling load, π²EI/4L².
const euler = math.Pi * math.Pi / 16

func TestPreload(t *testing.T) {
	preload := strip + static("*DSLOAD, FOLLOWER=NO|END, EDLD, 0.2, -1")
	buckle := "|*BUCKLE|1|*DSLOAD, FOLLOWER=NO|END, EDLD, 1, -1|*END STEP"
	for _, c := range []struct {
		step, dialect string
		want          float64
	}{
		{"*STEP", "abaqus", euler - 0.2}, {"*STEP", "ccx", euler}, {"*STEP, PERTURBATION", "ccx", euler - 0.2}, {"*STEP, PRELOAD=NO", "abaqus", euler},
	} {
		m, _ := read(t, preload+lines(c.step+buckle), "dialect="+c.dialect)
		frames := sameThroughADeck(t, m, 1e-6)
		wantNear(t, c.step+" in "+c.dialect, []float64{frames[len(frames)-1].BucklingFactor}, []float64{c.want}, 0.01)
	}
}

func TestFrequency(t *testing.T) {
	m, _ := read(t, strip+lines("*STEP|*FREQUENCY|1|*END STEP"))
	wantNear(t, "3.516 √(EI/mL⁴)/2π", []float64{sameThroughADeck(t, m, 1e-6)[0].Frequency}, []float64{3.516 / (8 * math.Pi)}, 0.01)
}

func TestRiksScalesTheChangeOfLoad(t *testing.T) {
	m, _ := read(t, strip+lines("*STEP, NLGEOM|*STATIC|*DSLOAD|END, EDNOR, -0.6|*END STEP|"+
		"*STEP|*STATIC, RIKS|0.5, 1, , 0.5, 3|*DSLOAD|END, EDNOR, -0.9|*END STEP"))
	frames := sameThroughADeck(t, m, 1e-6)
	last := frames[len(frames)-1]
	wantNear(t, "the tip", displacement(t, last, 15), []float64{(0.6 + 0.3*last.LoadFactor) * underPull, 0, 0}, 0.01)
	if !(3-1e-6 <= last.LoadFactor && last.LoadFactor <= 3.6) {
		t.Errorf("the step ended at a load factor of %g", last.LoadFactor)
	}
}

func record(t *testing.T, m *model.Model, path string) {
	recorder, err := formats.Record(path, m, formats.Options{})
	must(t, err)
	for _, f := range solve(t, m) {
		must(t, recorder.Add(f))
	}
	must(t, recorder.Close())
}

func TestImperfectionFromAnotherJob(t *testing.T) {
	folder := inFolder(t, "b.inp", strip+lines("*IMPERFECTION, FILE=a, STEP=1|1, 0.01")+static(""))
	m, _ := read(t, strip+lines("*STEP|*BUCKLE|2|*DSLOAD, FOLLOWER=NO|END, EDLD, 1, -1|*END STEP"))
	record(t, m, filepath.Join(folder, "a.pvd"))
	m, err := formats.ReadFile(filepath.Join(folder, "b.inp"), formats.Options{})
	must(t, err)
	height := func(id int) float64 { return math.Abs(m.Mesh.Points[nodeIndex(t, m, id)][2]) }
	wantNear(t, "0.01 (1 − cos πx/2L)", []float64{height(11), height(13), height(15)}, []float64{0, 0.01 * (1 - math.Sqrt(0.5)), 0.01}, 0.01)
}

func TestSampleDecksSurviveWriting(t *testing.T) {
	for _, name := range []string{"assembly.inp", "laminate.inp"} {
		t.Run(name, func(t *testing.T) {
			m, _ := read(t, sampleDeck(t, name))
			sameThroughADeck(t, m, 1e-5)
		})
	}
}

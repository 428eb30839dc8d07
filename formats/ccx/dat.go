package ccx

import (
	"math"
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/kinematics"
	"github.com/lamina/lamina/internal/vec"
)

// dat prints what the steps ask for. The table of a step's modes comes before their prints, so those wait for the last.
type dat struct {
	listing
	model      *model.Model
	probes     []model.Print // for a model that asks for no prints
	layered    map[int]bool  // the cells of laminates
	modes      []model.Frame
	modePrints text
}

func recordDAT(t *formats.Target, m *model.Model) (formats.Recorder, error) {
	if err := checkKinds(m); err != nil {
		return nil, err
	}
	d := &dat{listing: listing{target: t, due: m.NoAnalysis}, model: m, layered: map[int]bool{}}
	for _, s := range m.Sections {
		for _, c := range s.Cells {
			if layered(s) {
				d.layered[c] = true
			}
		}
	}
	for _, step := range m.Steps {
		for _, p := range step.Output.Prints {
			if p.Cells != nil && !p.Global && slices.ContainsFunc(m.Sections, hasPlyAxes) {
				warnf(t, plyAxesWarning)
			}
			for _, v := range p.Variables {
				if _, known := tensorPrints[v]; known && slices.ContainsFunc(p.Cells, func(c int) bool { return d.layered[c] }) {
					warnf(t, "%s is not printed for the laminates of set %s; a .vtu holds their ply results", v, p.Set)
				} else if !known && v != "U" && v != "RF" {
					warnf(t, "%s is not printed for set %s; Lamina prints U, RF, S and E, and a .vtu holds its other results", v, p.Set)
				}
			}
		}
	}
	if !slices.ContainsFunc(m.Steps, func(s model.Step) bool { return len(s.Output.Prints) > 0 }) {
		d.printProbes()
	}
	return d, nil
}

// printProbes has the motion and reaction of each probe printed, as a set of its own.
func (d *dat) printProbes() {
	for _, p := range d.model.Probes {
		name := strings.ToUpper(strings.Join(strings.Fields(p.Name), "_"))
		d.probes = append(d.probes, model.Print{Set: name, Nodes: []int{p.Node}, Variables: []string{"U", "RF"}})
	}
	hasTables := slices.ContainsFunc(d.model.Steps, func(s model.Step) bool { return s.Kind.Modal() })
	if d.probes == nil && !hasTables && d.target.Settings["dialect"] != "ccx" { // CalculiX's callers expect the empty file
		warnf(d.target, "nothing is printed in this file; add a probe to the case, or *NODE PRINT to the deck")
	}
}

func (d *dat) Add(f *model.Frame) error {
	out := &d.text
	if f.Mode > 0 {
		out = &d.modePrints
		out.printf("\n                    E I G E N V A L U E    N U M B E R %5d\n\n", f.Mode)
		d.modes = append(d.modes, *f)
		d.modes[len(d.modes)-1].Mesh = nil // the tables need no fields
	}
	for _, p := range slices.Concat(d.model.Steps[f.Step].Output.Prints, d.probes) {
		if p.Every > 1 && f.Increment%p.Every != 0 && !f.Last {
			continue
		}
		for _, variable := range p.Variables {
			if p.Cells == nil {
				d.printNodes(out, f, p, variable)
			} else {
				d.printCells(out, f, p, variable)
			}
		}
	}
	if f.Last {
		d.printModes()
	}
	d.update()
	return nil
}

func (d *dat) Close() error {
	d.printModes()
	return d.listing.Close()
}

func (t *text) heading(what string, p model.Print, f *model.Frame) {
	time := f.Time
	if f.Kind == model.Frequency { // CalculiX counts this step as 1 long, but only here
		time++
	}
	t.printf("\n %s for set %s and time %14s\n\n", what, p.Set, fortran(time, 7))
}

func (d *dat) printNodes(out *text, f *model.Frame, p model.Print, variable string) {
	switch s := stateOf(f); variable {
	case "U":
		out.heading("displacements (vx,vy,vz)", p, f)
		d.printVectors(out, p, d.gather(f, p, s.Displacement, s.Rotation))
	case "RF":
		byNode := d.gather(f, p, s.force, s.moment)
		if p.Totals != model.OnlyTotals {
			out.heading("forces (fx,fy,fz)", p, f)
			d.printVectors(out, p, byNode)
		}
		if p.Totals != model.NoTotals {
			var sum vec.V
			for _, node := range p.Nodes {
				sum = sum.Add(byNode[node])
			}
			out.heading("total force (fx,fy,fz)", p, f)
			out.printf("      ")
			out.reals(14, 6, sum.X, sum.Y, sum.Z)
			out.printf("\n")
		}
	}
}

// gather returns a vector for each of the model's nodes: along, or about for a ROT NODE. Where a node
// is several points, they share its motion and only one has its reaction.
func (d *dat) gather(f *model.Frame, p model.Print, along, about kinematics.Field) []vec.V {
	byNode := make([]vec.V, len(d.model.Mesh.Points))
	for point, node := range f.Nodes {
		if v := along.Vector(point); v != (vec.V{}) {
			byNode[node] = v
		}
	}
	for rotNode, reference := range p.RotNodes {
		if point := slices.Index(f.Nodes, reference); point >= 0 {
			byNode[rotNode] = about.Vector(point)
		}
	}
	return byNode
}

// printVectors prints a line for each node. An L marks local axes.
func (d *dat) printVectors(out *text, p model.Print, byNode []vec.V) {
	for i, node := range p.Nodes {
		v, end := byNode[node], "\n"
		if p.Axes != nil && p.Axes[i] != nil {
			v = inAxes(v, p.Axes[i], d.model.Mesh.Points[node])
			end = " L\n"
		}
		out.integer(10, d.model.Mesh.NodeID(node))
		out.reals(14, 6, v.X, v.Y, v.Z)
		*out = append(*out, end...)
	}
}

// printModes prints the tables of the modes so far, then their own prints.
func (d *dat) printModes() {
	switch {
	case len(d.modes) == 0:
	case d.modes[0].Kind == model.Buckling:
		d.printf("\n     B U C K L I N G   F A C T O R   O U T P U T\n\n MODE NO       BUCKLING\n                FACTOR\n\n")
		for _, f := range d.modes {
			d.row(f.Mode, f.BucklingFactor)
		}
	case d.modes[0].Kind == model.Frequency:
		d.printFrequencies()
	}
	d.text = append(d.text, d.modePrints...)
	d.modes = nil
	d.modePrints = nil
}

func (d *dat) printFrequencies() {
	d.printf("\n     E I G E N V A L U E   O U T P U T\n\n" +
		" MODE NO    EIGENVALUE                       FREQUENCY   \n" +
		"                                     REAL PART            IMAGINARY PART\n" +
		"                           (RAD/TIME)      (CYCLES/TIME     (RAD/TIME)\n\n")
	for _, f := range d.modes {
		omega := 2 * math.Pi * f.Frequency // negative if it is imaginary
		d.row(f.Mode, omega*math.Abs(omega), max(omega, 0), max(f.Frequency, 0), max(-omega, 0))
	}
	const table = "\n     %s\n\nMODE NO.   X-COMPONENT     Y-COMPONENT     Z-COMPONENT     X-ROTATION      Y-ROTATION      Z-ROTATION\n\n"
	d.printf(table, "P A R T I C I P A T I O N   F A C T O R S")
	for _, f := range d.modes {
		d.row(f.Mode, f.Participation[:]...)
	}
	d.printf(table, "E F F E C T I V E   M O D A L   M A S S")
	var sum [6]float64
	for _, f := range d.modes {
		var mass [6]float64
		for i, p := range f.Participation {
			mass[i] = p * p
			sum[i] += mass[i]
		}
		d.row(f.Mode, mass[:]...)
	}
	d.row("TOTAL  ", sum[:]...)
	d.printf(table, "T O T A L   E F F E C T I V E   M A S S")
	d.row("", d.modes[0].TotalMass[:]...)
	d.printf("\n")
}

func (d *dat) row(label any, values ...float64) {
	d.printf("%7v", label)
	for _, v := range values {
		d.printf("%16s", fortran(v, 7))
	}
	d.printf("\n")
}

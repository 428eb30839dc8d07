package abaqus

import (
	"slices"
	"strings"

	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/internal/deckio"
)

// writeOutput repeats a deck's requests. A model that has none asks for displacements and stresses, and prints its probes.
func (w *writer) writeOutput(s *model.Step) {
	o := s.Output
	if o.NodeFile == nil && o.ElementFile == nil && o.Prints == nil {
		o.NodeFile, o.ElementFile = []string{"U", "RF"}, []string{"S"}
		for _, p := range w.Probes {
			w.needNodes(s.Origin, p.Node)
			o.Prints = append(o.Prints, model.Print{Set: p.Name, Nodes: []int{p.Node}, Variables: []string{"U"}})
		}
	}
	times := w.writeTimes(s)
	for i, variables := range [][]string{node: o.NodeFile, element: o.ElementFile} {
		for _, local := range []bool{false, true} {
			own := slices.DeleteFunc(slices.Clone(variables), func(v string) bool { return slices.Contains(o.Local, v) != local })
			w.request(own, []string{node: "NODE FILE", element: "EL FILE"}[i], when(o.MidSurface, "OUTPUT=2D"), when(local, "GLOBAL=NO"), times)
		}
	}
	for _, p := range o.Prints {
		w.writePrint(p, times)
	}
	for n, axes := range deckio.OutputAxes(o) {
		if axes.At(w.Mesh.Points[n]) != w.axes.At(n) {
			w.warnf("a deck gives a node one set of axes, which its supports need, so some results are asked for in other axes")
		}
	}
}

// writeTimes returns the parameter that gives the step's requests its time points, or ends those of an earlier step.
// Abaqus takes them from *OUTPUT, which CalculiX reads as another thing.
func (w *writer) writeTimes(s *model.Step) (parameter string) {
	before := w.timed
	w.timed = s.Kind == model.Nonlinear && len(s.TimePoints) > 0
	if w.timed {
		var lines []string
		for line := range slices.Chunk(w.timePoints(s), 8) {
			lines = append(lines, fields(line))
		}
		parameter = "TIME POINTS=" + w.definition("TIME POINTS", "", lines...)
	} else if before {
		parameter = "FREQUENCY=1"
	}
	if parameter != "" && w.out.Settings["dialect"] == "abaqus" {
		w.card("OUTPUT", "FIELD", "VARIABLE=PRESELECT", parameter)
		return ""
	}
	if w.timed {
		w.beyond("time points on *NODE FILE (--dialect abaqus puts them on *OUTPUT)", abaqus)
	}
	return parameter
}

// timePoints returns those of a step. CalculiX gets no fixed increments, so their ends become time points too.
func (w *writer) timePoints(s *model.Step) []float64 {
	times := slices.Clone(s.TimePoints)
	if i := s.Increments; i.Fixed && w.ccx && i.First > 0 {
		for k := 1; k <= w.increments(s).Limit && float64(k)*i.First < s.Duration(); k++ {
			times = append(times, float64(k)*i.First)
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}

func (w *writer) writePrint(p model.Print, times string) {
	k, keyword, members := node, "NODE PRINT", p.Nodes
	if p.Cells != nil {
		k = element
		keyword = "EL PRINT"
		members = slices.DeleteFunc(slices.Clone(p.Cells), func(c int) bool { return !w.keeps(w.Mesh.Cells[c]) })
	}
	set := w.defined[setKey(k, members)]
	if set == "" {
		set = w.newSet(k, p.Set, members)
	}
	for _, n := range p.Nodes {
		w.printed[n] = w.printed[n] || len(p.Variables) > 0
	}
	if len(p.RotNodes) > 0 {
		w.warnf("a rigid body's ROT NODE is not written, so its printed rotation and moment are lost; print the reference node's")
	}
	if p.Every > 0 && !w.timed {
		times = "FREQUENCY=" + fields(p.Every)
	}
	w.request(p.Variables, keyword, setKeyword[k]+"="+set, []string{"", "TOTALS=YES", "TOTALS=ONLY"}[p.Totals],
		when(p.Global || k == node && p.Axes == nil && len(w.axes.Own) > 0, "GLOBAL=YES"), times)
}

// nameLostProbes warns of the probes that no step prints, which is the only form that a deck has for one.
func (w *writer) nameLostProbes() {
	var lost []string
	for _, p := range w.Probes {
		if !w.printed[p.Node] {
			lost = append(lost, p.Name)
		}
	}
	if lost != nil {
		w.warnf("a deck's probes are the nodes that its steps print, so these are left out: %s", strings.Join(lost, ", "))
	}
}

// request writes a card with its variables, if it has any.
func (w *writer) request(variables []string, keyword string, parameters ...string) {
	if len(variables) > 0 {
		w.card(keyword, parameters...)
	}
	for line := range slices.Chunk(variables, 8) {
		plain := make([]any, len(line))
		for i, v := range line {
			plain[i] = plainName(v)
		}
		w.line(plain...)
	}
}

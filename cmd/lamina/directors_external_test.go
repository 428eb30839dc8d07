//go:build external && unix

package main

import (
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func mustRun(t *testing.T, line string) string {
	t.Helper()
	words := strings.Fields(line)
	out, err := exec.CommandContext(t.Context(), words[0], words[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, out)
	}
	return string(out)
}

// One face of second order, with a line drawn from each corner, which Gmsh cuts into several elements.
// The tip deflection is that of beam theory.
func TestFictitiousLinesAsDrawnInGmsh(t *testing.T) {
	amongStrips(t)
	writeText(t, "a.geo", `Point(1) = {0, 0, 0}; Point(2) = {0, 1, 0}; Point(3) = {10, 0, 0}; Point(4) = {10, 1, 0};
Line(1) = {1, 3}; Line(2) = {3, 4}; Line(3) = {4, 2}; Line(4) = {2, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1:4} = 2; Transfinite Surface{1}; Recombine Surface{1};
For i In {1:4}
  p[] = Point{i}; Point(10 + i) = {p[0] + 1, p[1], Sqrt(3)}; Line(10 + i) = {10 + i, i};
EndFor
Transfinite Curve{11:14} = 4;
Physical Surface("strip") = {1}; Physical Curve("root") = {4}; Physical Curve("tip") = {2}; Physical Curve("fictitious") = {11:14};
`)
	for path, format := range map[string]string{"a.msh": "msh41", "b.msh": "msh22", "c.inp": "inp"} {
		mustRun(t, "gmsh -2 -order 2 a.geo -format "+format+" -o "+path)
		input := caseOnStrip(t, path, "nodes = [1, 2]", "group = 'root'", "nodes = [11, 12]", "group = 'tip'",
			"force = [0, 0, 0.5]", "line_force = [0, 0, 1]")
		wantTip(t, input, 0.5/math.Pow(math.Cos(math.Pi/6), 3), "")
	}
}

func TestGmshAndParaViewKeepDirectors(t *testing.T) {
	amongStrips(t)
	succeed(t, "convert", "fictitious-mesh.inp", "lines.msh")
	mustRun(t, "gmsh lines.msh -save -format msh22 -o saved.msh")
	wantTip(t, caseOnStrip(t, "saved.msh"), leaningTip, "")

	succeed(t, "convert", "view.msh", "field.msh")
	writeText(t, "view.geo", "Merge \"field.msh\";\nSave View[0] \"resaved.msh\";\n")
	mustRun(t, "gmsh view.geo -parse_and_exit")
	wantTip(t, caseOnStrip(t, "resaved.msh"), leaningTip, "")

	succeed(t, "convert", "fictitious-mesh.inp", "lines.vtu")
	succeed(t, "convert", "view.msh", "field.vtu")
	succeed(t, "convert", "view.msh", "bare.vtu")
	writeText(t, "save.py", `from paraview.simple import *
for name in "lines", "field", "first-release-nonlinear":
    SaveData("saved-" + name + ".vtu", OpenDataFile(name + ".vtu"))
bare = PassArrays(OpenDataFile("bare.vtu"), PointDataArrays=["node_id"], CellDataArrays=[], FieldDataArrays=[])
SaveData("saved-cells.vtu", Calculator(bare, AttributeType="Cell Data", ResultArrayName="Director", Function="iHat + sqrt(3)*kHat"))
`)
	mustRun(t, "pvpython save.py")
	for _, name := range []string{"lines", "field", "first-release-nonlinear", "cells"} {
		wantTip(t, caseOnStrip(t, "saved-"+name+".vtu"), leaningTip, "")
	}
}

// CalculiX's S4 is too stiff for the strip's own values, so it is held to what it gives for the deck that Lamina writes whole.
func TestCalculiXHeedsTheDirectorsOfAMesh(t *testing.T) {
	amongStrips(t)
	tip := func(job string) float64 {
		mustRun(t, "ccx "+job)
		row := regexp.MustCompile(`(?m)^ +11 +\S+ +\S+ +(\S+)`).FindStringSubmatch(contentOf(t, job+".dat"))
		if row == nil {
			t.Fatalf("%s.dat has no tip", job)
		}
		v, _ := strconv.ParseFloat(row[1], 64)
		return v
	}
	succeed(t, "convert", "fictitious.inp", "whole.inp", "--dialect", "ccx")
	succeed(t, "convert", "fictitious-mesh.inp", "m.msh")
	succeed(t, "convert", "m.msh", "m.inp", "--dialect", "ccx")
	rewrite(t, "fictitious.inp", "=fictitious-mesh.inp", "=m.inp")
	if got, want := tip("fictitious"), tip("whole"); !(math.Abs(got-want) < 1e-5*want && want > 1.2*uprightTip) {
		t.Errorf("CalculiX gives %g, and %g for the whole deck", got, want)
	}
}

// A turn about the load and a mirror that holds it leave the deflection as it was.
func TestParaViewTurnsAndMirrorsDirectorsOnTheNodesOfCells(t *testing.T) {
	amongStrips(t)
	succeed(t, "convert", "view.msh", "even.vtu")
	writeMesh(t, "zigzag.vtu", zigzag(t))
	writeText(t, "move.py", `from paraview.simple import *
for name in "even", "zigzag":
    turned = Transform(OpenDataFile(name + ".vtu"))
    turned.Transform.Rotate = [0, 0, 70]
    SaveData(name + "-turned.vtu", turned)
    SaveData(name + "-mirrored.vtu", Reflect(OpenDataFile(name + ".vtu"), Plane="X", CopyInput=0))
`)
	mustRun(t, "pvpython move.py")
	writeMesh(t, "zigzag.msh", zigzag(t))
	succeed(t, "solve", caseOnStrip(t, "zigzag.msh", "thickness = 0.2", ""), "-o", "want.vtu")
	want := displacements(meshIn(t, "want.vtu"))
	for _, move := range []string{"-turned.vtu", "-mirrored.vtu"} {
		wantTip(t, caseOnStrip(t, "even"+move), leaningTip, "")
		wantTip(t, caseOnStrip(t, "zigzag"+move, "thickness = 0.2", ""), max(want[11].Z, want[12].Z), "")
	}
}

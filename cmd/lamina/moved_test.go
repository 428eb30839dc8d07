package main

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/internal/vec"
)

// warped returns a result whose points are moved by some multiple of its displacement, as by ParaView's Warp By Vector.
func warped(t *testing.T, path string, scale float64) *mesh.Mesh {
	t.Helper()
	m := meshIn(t, path)
	u := m.Field("displacement", mesh.OnNodes)
	for n, p := range m.Points {
		m.Points[n] = vec.Of(p).Plus(scale, vec.Of([3]float64(u.Row(n)))).Array()
	}
	return m
}

// turnAboutZ turns a mesh by a right angle as ParaView's Transform does: its points and vectors, but not its tensors.
func turnAboutZ(m *mesh.Mesh) {
	turn := func(v []float64) { v[0], v[1] = -v[1], v[0] }
	for n := range m.Points {
		turn(m.Points[n][:])
		for _, f := range m.Fields {
			if f.Location == mesh.OnNodes && f.Width == 3 {
				turn(f.Row(n))
			}
		}
	}
}

// tipOn returns how far the strip's case moves the tip of a mesh, and its warnings.
func tipOn(t *testing.T, m *mesh.Mesh) (tip float64, warnings string) {
	t.Helper()
	writeMesh(t, "moved.vtu", m)
	status, _, warnings := invoke(t, "solve", caseOnStrip(t, "moved.vtu"), "-o", "tip.vtu")
	if status != exitDone {
		t.Fatalf("exit status %d\n%s", status, warnings)
	}
	return displacements(meshIn(t, "tip.vtu"))[11].Z, warnings
}

// Each moved result must solve as a plain mesh does that has its points, and the directors that belong to them or none.
func TestAMovedResultHasTheDirectorsOfItsShape(t *testing.T) {
	amongStrips(t)
	upright, _, _ := strings.Cut(contentOf(t, "fictitious-mesh.inp"), "*DIRECTOR")
	writeText(t, "upright-mesh.inp", upright)
	for name, meshPath := range map[string]string{"upright": "upright-mesh.inp", "leaning": "fictitious-mesh.inp"} {
		deck := strings.ReplaceAll(contentOf(t, "fictitious.inp"), "fictitious-mesh.inp", meshPath)
		writeText(t, name+"-linear.inp", deck)
		writeText(t, name+"-bent.inp", strings.NewReplacer("*STEP", "*STEP, NLGEOM", "TIP, 3, 0.5", "TIP, 3, 5").Replace(deck))
		succeed(t, "solve", name+"-linear.inp", "-o", name+"-linear.vtu")
		succeed(t, "solve", name+"-bent.inp", "-o", name+"-bent.vtu")
	}
	succeed(t, "convert", "upright-bent.vtu", "upright-first-release.vtu")
	asFirstRelease(t, "upright-first-release.vtu")
	for _, c := range []struct {
		path      string
		scale     float64
		directors string
		warns     bool
	}{
		{"upright-linear.vtu", 10, "", false},
		{"upright-bent.vtu", 0, "", false},
		{"upright-bent.vtu", 0.5, "", false},
		{"upright-bent.vtu", 1, "director", false},
		{"upright-first-release.vtu", 0, "", false},
		{"upright-first-release.vtu", 0.55, "", true},
		{"upright-first-release.vtu", 1, "director", false},
		{"leaning-linear.vtu", 0, "director", false},
		{"leaning-linear.vtu", 10, "", true},
		{"leaning-bent.vtu", 0, "initial_director", false},
		{"leaning-bent.vtu", 0.5, "", true},
		{"leaning-bent.vtu", 1, "director", false},
	} {
		m := warped(t, c.path, c.scale)
		for turns := range 2 {
			plain := *m
			plain.Fields = nil
			if f := m.Field(c.directors, mesh.OnNodes); f != nil {
				plain.Fields = []mesh.Field{{Name: "director", Width: 3, Values: f.Values}}
			}
			want, _ := tipOn(t, &plain)
			got, warnings := tipOn(t, m)
			if !(math.Abs(got-want) < 1e-6*want) || (warnings != "") != c.warns {
				t.Errorf("%s warped by %g and turned %d times: the tip moves by %g, want %g\n%s", c.path, c.scale, turns, got, want, warnings)
			}
			turnAboutZ(m)
		}
	}
}

// ParaView turns point data and leaves field data. Thickness must be there too, since Reflect reorders a cell's nodes.
func TestAVTKFileHasDirectorsAndThicknessAsPointData(t *testing.T) {
	amongStrips(t)
	byFace := zigzag(t)
	for _, m := range []*mesh.Mesh{meshIn(t, "view.msh"), byFace} {
		for _, path := range []string{"m.vtu", "m.vtk", "m.pvd"} {
			writeMesh(t, path, m)
			if strings.Contains(contentOf(t, strings.Replace(path, ".pvd", "_frames/frame_0001.vtu", 1)), "cell_nodes:") {
				t.Errorf("%s has values at the nodes of cells as field data", path)
			}
			back := meshIn(t, path)
			if !slices.Equal(back.Points, m.Points) {
				t.Errorf("%s comes back with the points %v", path, back.Points)
			}
			for _, f := range byFace.Fields {
				if got := back.Field(f.Name, mesh.OnCellNodes); m == byFace && (got == nil || !slices.Equal(got.Values, f.Values)) {
					t.Errorf("%s comes back with %v as its %s", path, got, f.Name)
				}
			}
		}
	}
	stored := meshIn(t, "view.msh")
	stored.Fields[0].Name = "cell_nodes:director"
	stored.Fields[0].Location = mesh.OnMesh
	writeMesh(t, "stored.vtu", stored)
	wantTip(t, caseOnStrip(t, "stored.vtu"), leaningTip, "is field data")
}

// zigzag returns the strip with directors and a thickness that differ from face to face.
func zigzag(t *testing.T) *mesh.Mesh {
	t.Helper()
	m := meshIn(t, "view.msh")
	thickness := mesh.Field{Name: "thickness", Location: mesh.OnCellNodes, Width: 1}
	for row := range m.Rows(mesh.OnCellNodes) {
		m.Fields[0].Row(row)[1] = 0.2 * float64(row/4%2)
		thickness.Values = append(thickness.Values, 0.2+0.01*float64(row))
	}
	m.Fields = append(m.Fields, thickness)
	return m
}

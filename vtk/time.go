package vtk

import (
	"maps"
	"math"
	"slices"

	"github.com/lamina/lamina/fem/mesh"
)

// fieldKey is what the time steps of a field have in common.
type fieldKey struct {
	name string
	at   mesh.Location
}

func keyOf(f mesh.Field) fieldKey { return fieldKey{f.Name, f.Location} }

// lastStep returns the mesh with only the last time step of each field, which is all that one file holds.
func lastStep(m *mesh.Mesh, warnf warnFunc) *mesh.Mesh {
	last := *m
	last.Fields = nil
	index := map[fieldKey]int{}
	for _, f := range m.Fields {
		k := keyOf(f)
		i, seen := index[k]
		if !seen {
			index[k] = len(last.Fields)
			last.Fields = append(last.Fields, f)
			continue
		}
		if f.Step >= last.Fields[i].Step {
			last.Fields[i] = f
		}
		warnf("only the last time step of the field %q is written; a .pvd file keeps them all", f.Name)
	}
	if time := timeOf(last.Fields); time != 0 {
		return atTime(&last, time)
	}
	return &last
}

// timeOf returns the time of fields that are written together. Those that never change are usually at 0.
func timeOf(fields []mesh.Field) (time float64) {
	for _, f := range fields {
		if math.Abs(f.Time) > math.Abs(time) {
			time = f.Time
		}
	}
	return time
}

// atTime returns the mesh with the field that gives ParaView its time.
func atTime(m *mesh.Mesh, time float64) *mesh.Mesh {
	timed := *m
	timed.Fields = slices.DeleteFunc(slices.Clone(m.Fields), func(f mesh.Field) bool { return keyOf(f) == fieldKey{timeName, mesh.OnMesh} })
	timed.Fields = append(timed.Fields, mesh.Field{Name: timeName, Location: mesh.OnMesh, Width: 1, Values: []float64{time}})
	return &timed
}

// splitSteps returns a mesh for each time step, and times that rise.
func splitSteps(m *mesh.Mesh, warnf warnFunc) (frames []*mesh.Mesh, times []float64) {
	steps := map[int][]mesh.Field{}
	for _, f := range m.Fields {
		steps[f.Step] = append(steps[f.Step], f)
	}
	if len(steps) == 0 {
		return []*mesh.Mesh{m}, []float64{0}
	}
	rising := true
	for i, step := range slices.Sorted(maps.Keys(steps)) {
		frame := *m
		frame.Fields = steps[step]
		time := timeOf(frame.Fields)
		for _, f := range frame.Fields {
			if f.Time != time {
				warnf("a frame has one time, so the field %q takes those of the other fields", f.Name)
			}
		}
		rising = rising && (i == 0 || time > times[i-1])
		frames = append(frames, &frame)
		times = append(times, time)
	}
	if !rising {
		for i, frame := range frames {
			frame.Fields = append(frame.Fields, mesh.Field{Name: trueTimeName, Location: mesh.OnMesh, Width: 1, Values: []float64{times[i]}})
			times[i] = float64(i)
		}
	}
	return frames, times
}

package output

import (
	"github.com/lamina/lamina/fem/internal/procedure"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
)

// labelIncrement says in a frame, and in fields of its mesh, where on the path it is.
func labelIncrement(frame *model.Frame, i procedure.Increment) {
	frame.Increment = i.Number
	frame.Iterations = i.Iterations
	frame.Attempts = i.Attempts
	frame.StepTime = i.StepTime
	frame.LoadFactor = i.LoadFactor
	frame.Last = i.Last
	addLabels(frame, count("increment", i.Number), value("load_factor", i.LoadFactor))
}

// labelMode says in a frame, and in fields of its mesh, which mode it is.
func labelMode(frame *model.Frame, m procedure.Mode) {
	frame.Mode = m.Number
	frame.BucklingFactor = m.BucklingFactor
	frame.Frequency = m.Frequency
	frame.Participation = m.Participation
	frame.TotalMass = m.TotalMass
	frame.Last = m.Last
	if frame.Kind == model.Buckling {
		addLabels(frame, count("mode", m.Number), value("buckling_factor", m.BucklingFactor))
	} else {
		addLabels(frame, count("mode", m.Number), value("frequency", m.Frequency))
	}
}

func addLabels(frame *model.Frame, number, level mesh.Field) {
	frame.Mesh.Fields = append(frame.Mesh.Fields, count("step", frame.Step+1), number, level)
}

func value(name string, x float64) mesh.Field {
	return mesh.Field{Name: name, Location: mesh.OnMesh, Width: 1, Values: []float64{x}}
}

func count(name string, n int) mesh.Field {
	f := value(name, float64(n))
	f.Integer = true
	return f
}

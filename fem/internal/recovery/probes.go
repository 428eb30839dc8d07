package recovery

import "github.com/lamina/lamina/fem/model"

// readings returns what the fields say at each probe.
func (r *Recovery) readings(f *fields) []model.Reading {
	var readings []model.Reading
	for _, probe := range r.s.Probes {
		point := int(r.pointOf[probe.Node])
		readings = append(readings, model.Reading{
			Probe:          probe,
			Displacement:   f.displacement.vector(point).Array(),
			Rotation:       f.rotation.vector(point).Array(),
			ReactionForce:  f.reactionForce.vector(point).Array(),
			ReactionMoment: f.reactionMoment.vector(point).Array(),
		})
	}
	return readings
}

package ccx

import (
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

// sta lists the increments that converged.
type sta struct {
	listing
	stepTime float64 // of the increment before
}

func recordSTA(t *formats.Target, m *model.Model) (formats.Recorder, error) {
	s := &sta{listing: listing{target: t, due: m.NoAnalysis}}
	s.printf("SUMMARY OF JOB INFORMATION\n  STEP      INC     ATT  ITRS     TOT TIME     STEP TIME      INC TIME\n")
	return s, nil
}

func (s *sta) Add(f *model.Frame) error {
	if !f.Kind.Modal() {
		s.printf("%6d%11d%6d%6d%14s%14s%14s\n", f.Step+1, f.Increment, max(f.Attempts, 1), max(f.Iterations, 1),
			fortran(f.Time, 6), fortran(f.StepTime, 6), fortran(f.StepTime-s.stepTime, 6))
	}
	s.stepTime = f.StepTime
	if f.Last {
		s.stepTime = 0
	}
	s.update()
	return nil
}

// Close only warns of a failure, since the file holds no results.
func (s *sta) Close() error {
	if err := s.listing.Close(); err != nil {
		warnf(s.target, "the list of increments is not complete: %v", err)
	}
	return nil
}

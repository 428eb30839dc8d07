package vtk

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/lamina/lamina/diag"
	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
	"github.com/lamina/lamina/internal/recast"
	"github.com/lamina/lamina/internal/tally"
)

// series is the list in NAME.pvd, whose frames are NAME_frames/frame_0001.vtu and so on.
type series struct {
	target *formats.Target
	folder string
	times  []float64 // they rise: ParaView sorts frames by time, and shows only one of those that share it

	warnings tally.Warnings
}

const frameName = "frame_%04d.vtu"

// trueTimeName is the field data that keeps a frame's own time where the series cannot have it.
const trueTimeName = "original_time"

func newSeries(t *formats.Target) *series {
	name := filepath.Base(t.Path)
	for ext := "."; ext != "" && !strings.EqualFold(ext, ".pvd"); name = strings.TrimSuffix(name, ext) {
		ext = filepath.Ext(name)
	}
	return &series{target: t, folder: filepath.Join(filepath.Dir(t.Path), name+"_frames")}
}

func (s *series) warnf(format string, args ...any) {
	s.warnings.Addf(diag.Position{File: s.target.Path}, format, args...)
}

// start writes the next frame, which the caller must finish or discard.
func (s *series) start(m *mesh.Mesh, time float64) (*formats.Output, error) {
	if err := os.MkdirAll(s.folder, 0o777); err != nil {
		return nil, diag.Errorf(diag.Position{File: s.target.Path}, "cannot make the folder for the frames: %v; choose another name", err)
	}
	out, err := s.target.Start(filepath.Join(s.folder, fmt.Sprintf(frameName, len(s.times)+1)))
	if err != nil {
		return nil, err
	}
	if err := writeVTU(out, atTime(m, time), s.warnf); err != nil {
		out.Discard()
		return nil, diag.Errorf(diag.Position{File: out.Path}, "cannot write the frame: %v", err)
	}
	s.times = append(s.times, time)
	return out, nil
}

func (s *series) writeList(out *formats.Output) error {
	w := newSink(out)
	w.printf("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n")
	for i, time := range s.times {
		w.printf("<DataSet timestep=\"%v\" part=\"0\" file=\"%s/"+frameName+"\"/>\n", time, escape(filepath.Base(s.folder)), i+1)
	}
	w.printf("</Collection>\n</VTKFile>\n")
	return w.Flush()
}

// removeStale removes the frames of an earlier, longer series. A file that may not be replaced stays.
func (s *series) removeStale() {
	entries, _ := os.ReadDir(s.folder) // what stays is not in the list, so nothing depends on this
	for _, e := range entries {
		var n int
		if _, err := fmt.Sscanf(e.Name(), "frame_%d.vtu", &n); err != nil || n <= len(s.times) || e.Name() != fmt.Sprintf(frameName, n) {
			continue
		}
		if trial, err := s.target.Start(filepath.Join(s.folder, e.Name())); err == nil {
			trial.Discard()
			_ = os.Remove(trial.Path)
		}
	}
}

// writePVD writes a frame for each time step of the fields. None appears until all are written.
func writePVD(out *formats.Output, m *model.Model) error {
	if _, err := styleOf(out.Options); err != nil {
		return err
	}
	s := newSeries(out.Target)
	defer s.warnings.Give(out.Warn)
	defer func() { _ = os.Remove(s.folder) }() // if it is empty
	frames, times := splitSteps(recast.Split(m.Mesh), s.warnf)
	var files []*formats.Output
	for i, frame := range frames {
		file, err := s.start(frame, times[i])
		if err != nil {
			return err
		}
		defer file.Discard()
		files = append(files, file)
	}
	for _, file := range files {
		if err := file.Finish(); err != nil {
			return err
		}
	}
	s.removeStale()
	return s.writeList(out)
}

// recorder writes each frame as it arrives, then the list, so that the series is whole whenever the run ends.
type recorder struct {
	*series
	shift float64 // from the run's time to the series'
}

func recordPVD(t *formats.Target, _ *model.Model) (formats.Recorder, error) {
	_, err := styleOf(t.Options)
	return &recorder{series: newSeries(t)}, err
}

func (r *recorder) Add(frame *model.Frame) error {
	defer r.warnings.Give(r.target.Warn)
	first := len(r.times) == 0
	file, err := r.start(frame.Mesh, r.timeOf(frame))
	if err != nil {
		return err
	}
	defer file.Discard()
	if first {
		_ = os.Remove(r.target.Path) // an earlier run's list must never name this run's frames
		r.removeStale()
	}
	if err := file.Finish(); err != nil {
		return err
	}
	return r.target.Create(r.target.Path, r.writeList)
}

// timeOf returns the run's time as far as it rises. Modes take the next whole numbers, and so does
// any frame that would go back in time.
func (r *recorder) timeOf(frame *model.Frame) float64 {
	modal := frame.Kind.Modal()
	if len(r.times) == 0 {
		if modal {
			return float64(frame.Mode)
		}
		return frame.Time
	}
	last := r.times[len(r.times)-1]
	if time := frame.Time + r.shift; !modal && time > last {
		return time
	}
	next := math.Floor(last) + 1
	r.shift = next - frame.Time
	return next
}

func (r *recorder) Close() error { return nil }

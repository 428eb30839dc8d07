package vtk

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lamina/lamina/fem/mesh"
	"github.com/lamina/lamina/fem/model"
	"github.com/lamina/lamina/formats"
)

func (s *session) times(path string) (times string) {
	for _, match := range regexp.MustCompile(`timestep="([^"]*)"`).FindAllSubmatch(s.content(path), -1) {
		times += " " + string(match[1])
	}
	return strings.TrimSpace(times)
}

func TestSeriesIsWholeAfterEveryFrame(t *testing.T) {
	s := newSession(t)
	path := filepath.Join(s.folder, "run.pvd")
	for _, run := range []struct {
		frames []model.Frame
		times  string
	}{
		{[]model.Frame{
			{Kind: model.Nonlinear, Time: 0.5}, {Kind: model.Nonlinear, Time: 1},
			{Kind: model.Frequency, Time: 1, Mode: 1}, {Kind: model.Frequency, Time: 1, Mode: 2},
			{Kind: model.ArcLength, Time: 1.25}, {Kind: model.Static, Time: 1.25},
		}, "0.5 1 2 3 3.25 4"},
		{[]model.Frame{{Kind: model.Buckling, Time: 1}, {Kind: model.Buckling, Time: 1, Mode: 1}}, "0 1"},
	} {
		r, err := formats.Record(path, &model.Model{}, s.options(nil))
		s.check(err)
		for i, f := range run.frames {
			f.Mesh = roof(1, 0)
			f.Mesh.NodeIDs = []int{1, 2, 2, 3}
			f.Mesh.Fields = []mesh.Field{{Name: "mode", Location: mesh.OnMesh, Width: 1, Values: []float64{float64(f.Mode)}}}
			s.check(r.Add(&f))
			m := s.read(path)
			if mode := m.Field("mode", mesh.OnMesh); len(m.Fields) != i+1 || mode.Step != i || mode.Values[0] != float64(f.Mode) || m.NodeID(2) != 2 {
				t.Fatalf("after frame %d the series holds %v", i, m)
			}
		}
		files, err := os.ReadDir(filepath.Join(s.folder, "run_frames"))
		if got := s.times(path); got != run.times || len(files) != len(run.frames) || err != nil {
			t.Errorf("got the times %s and the files %v; want %s", got, files, run.times)
		}
	}
}

func TestTimeStepsSurvive(t *testing.T) {
	for listed, times := range map[string][]float64{"0.5 1 7": {0.5, 1, 7}, "0 1 2": {2, 3, 2}} {
		m, s := roof(1, 1), newSession(t)
		m.NodeIDs = []int{4, 3, 2, 1}
		m.Fields[0].Time = times[0]
		for step, time := range times {
			m.Fields = append(m.Fields, mesh.Field{Name: "T", Location: mesh.OnCells, Width: 1, Values: []float64{9 * time}, Step: step, Time: time})
		}
		path := s.write(m, [3]string{".pvd"})
		if got := describe(s.read(path)); got != describe(m) || s.times(path) != listed || s.warnings != "" {
			t.Errorf("got %s at the times %s, want %s\n%s", got, s.times(path), describe(m), s.warnings)
		}
	}
}

func TestSeriesNeverReplacesItsInput(t *testing.T) {
	for _, frame := range []int{1, 2} {
		s := newSession(t)
		s.check(os.Mkdir(filepath.Join(s.folder, "a_frames"), 0o777))
		content := s.content(s.write(roof(1, 0), [3]string{".vtu", "ascii"}))
		input := s.save(fmt.Sprintf("a_frames/"+frameName, frame), string(content))
		m, err := formats.ReadFile(input, s.options(nil))
		s.check(err)
		err = formats.WriteFile(filepath.Join(s.folder, "a.pvd"), m, s.options(nil))
		if string(s.content(input)) != string(content) || (err != nil) != (frame == 1) {
			t.Errorf("frame %d was replaced, or the error is wrong: %v", frame, err)
		}
	}
}

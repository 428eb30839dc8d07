//go:build external && linux

package mumps

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/lamina/lamina/fem/internal/eigen"
	"github.com/lamina/lamina/fem/internal/sparse"
	"gonum.org/v1/gonum/floats"
)

var twoRanks = []string{"mpirun", "--oversubscribe", "-np", "2"}

// remote stands for a launcher whose ranks are all on other hosts, and which chatters: it hides the socket from them.
var remote = []string{"sh", "-c", `echo welcome; exec mpirun --oversubscribe --tag-output -np 2 "$0" "$1" none`}

// rig is a built worker, and a folder that receives every temporary file.
type rig struct{ worker, folder string }

func build(t *testing.T, path, command string) {
	if out, err := exec.Command("go", "build", "-tags", "mumps", "-o", path, "../../../cmd/"+command).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func newRig(t *testing.T) rig {
	r := rig{worker: filepath.Join(t.TempDir(), workerName)}
	build(t, r.worker, workerName)
	t.Setenv("OMPI_ALLOW_RUN_AS_ROOT", "1")
	t.Setenv("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")
	t.Setenv("OMPI_MCA_mpi_yield_when_idle", "1")
	t.Setenv("OMPI_MCA_btl", "self,vader")
	return r
}

func TestWithMUMPS(t *testing.T) {
	newRig(t).run(t, map[string]func(rig, *testing.T){
		"two ranks":      func(r rig, t *testing.T) { agree(t, r.open(t, twoRanks, false)) },
		"no launcher":    func(r rig, t *testing.T) { agree(t, r.open(t, nil, false)) },
		"no local rank":  func(r rig, t *testing.T) { agree(t, r.open(t, remote, false)) },
		"out of core":    rig.outOfCore,
		"memory":         rig.memory,
		"pivots":         rig.pivots,
		"modes":          rig.modes,
		"lost folder":    rig.lostFolder,
		"killed rank 0":  func(r rig, t *testing.T) { r.killedRank(t, 0) },
		"killed rank 1":  func(r rig, t *testing.T) { r.killedRank(t, 1) },
		"cancelled":      func(r rig, t *testing.T) { r.cancelled(t, twoRanks) },
		"cancelled lone": func(r rig, t *testing.T) { r.cancelled(t, nil) },
		"cancelled far":  func(r rig, t *testing.T) { r.cancelled(t, remote) },
		"killed parent":  rig.killedParent,
	})
}

// run runs each test with a new folder, and checks that it leaves no file or process behind.
func (r rig) run(t *testing.T, tests map[string]func(rig, *testing.T)) {
	for name, test := range tests {
		r.folder = t.TempDir()
		t.Run(name, func(t *testing.T) {
			t.Setenv("TMPDIR", r.folder)
			t.Cleanup(func() { r.wantNothingLeft(t) })
			test(r, t)
		})
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (r rig) open(t *testing.T, launcher []string, outOfCore bool) sparse.Solver {
	config := Config{Launcher: launcher, Worker: r.worker}
	if outOfCore {
		config.OutOfCore = r.folder
	}
	s := must(New(config))
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return s
}

func factor(ctx context.Context, s sparse.Solver, a *sparse.Matrix) (sparse.Pivots, error) {
	if _, err := s.Analyse(ctx, a.Pattern); err != nil {
		return sparse.Pivots{}, err
	}
	return s.Factor(ctx, a)
}

// processes returns those that run this rig's worker, or launch it.
func (r rig) processes() (ranks, launchers []int) {
	for _, path := range must(filepath.Glob("/proc/[0-9]*/cmdline")) {
		text, _ := os.ReadFile(path)
		id := must(strconv.Atoi(filepath.Base(filepath.Dir(path))))
		if at := strings.Index(string(text), r.worker); at == 0 {
			ranks = append(ranks, id)
		} else if at > 0 {
			launchers = append(launchers, id)
		}
	}
	slices.Sort(ranks)
	return ranks, launchers
}

func (r rig) files() (names []string) {
	_ = filepath.WalkDir(r.folder, func(path string, _ fs.DirEntry, _ error) error {
		names = append(names, path)
		return nil
	})
	return names[1:]
}

func (r rig) wantNothingLeft(t *testing.T) {
	if ranks, launchers := r.processes(); len(ranks)+len(launchers)+len(r.files()) > 0 {
		t.Errorf("left behind: ranks %v, launchers %v, files %v", ranks, launchers, r.files())
	}
}

// agree compares the inertia and solutions with the built-in solver's, for two patterns and two matrices on each.
func agree(t *testing.T, s sparse.Solver) {
	builtIn := sparse.NewLDLT(1, nil)
	for _, side := range []int32{1, 40} {
		pattern := lattice(side, 1).Pattern
		want, got := must(builtIn.Analyse(t.Context(), pattern)), must(s.Analyse(t.Context(), pattern))
		if got.Nonzeros < want.Nonzeros/2 || got.Nonzeros > 2*want.Nonzeros {
			t.Errorf("analysis %+v, want about %+v", got, want)
		}
		for _, ground := range []float64{1e-3, -0.7} {
			a := lattice(side, ground)
			if got, want := must(s.Factor(t.Context(), a)), must(builtIn.Factor(t.Context(), a)); got.Negative != want.Negative {
				t.Errorf("%d negative pivots, want %d", got.Negative, want.Negative)
			}
			for _, vectors := range []int{1, 5} {
				x := make([]float64, vectors*a.Equations())
				for i := range x {
					x[i] = math.Sin(float64(i * i))
				}
				y := slices.Clone(x)
				if err := errors.Join(s.Solve(t.Context(), x), builtIn.Solve(t.Context(), y)); err != nil {
					t.Fatal(err)
				}
				if d := floats.Distance(x, y, 2) / floats.Norm(y, 2); !(d < 1e-8) {
					t.Errorf("side %d, ground %g: the solutions differ by %g", side, ground, d)
				}
			}
		}
	}
}

func (r rig) outOfCore(t *testing.T) {
	s := r.open(t, twoRanks, true)
	agree(t, s)
	if len(must(os.ReadDir(s.(*solver).job.scratch))) < 2 {
		t.Error("not every rank keeps its factor in the folder")
	}
}

// memory holds the estimate to what stays on this machine: all of the factor, a part of it, or none.
func (r rig) memory(t *testing.T) {
	pattern := lattice(200, 1).Pattern
	inCore := must(r.open(t, twoRanks, false).Analyse(t.Context(), pattern))
	onDisk := must(r.open(t, twoRanks, true).Analyse(t.Context(), pattern))
	far := must(r.open(t, remote, false).Analyse(t.Context(), pattern))
	factor := 8 * inCore.Nonzeros
	if inCore.Bytes < factor || inCore.Bytes > 5*factor || onDisk.Bytes >= inCore.Bytes || far.Bytes > factor/10 {
		t.Errorf("for a factor of %d bytes: %d in core, %d out of core, %d on other hosts", factor, inCore.Bytes, onDisk.Bytes, far.Bytes)
	}
}

func (r rig) pivots(t *testing.T) {
	s := r.open(t, twoRanks, false)
	// A matrix in which only equations 61 and 62 are coupled, and leave the given pivot.
	pair := func(unit, pivot float64) *sparse.Matrix {
		a := lattice(10, 0)
		a.Zero()
		for node := range int32(100) {
			k := []float64{1, 0, 0, 0, unit * unit, 0, 0, 0, 1}
			if node == 20 {
				k[5], k[7], k[8] = unit, unit, 1+pivot
			}
			a.Add([]int32{node}, k, 3)
		}
		return a
	}
	for _, unit := range []float64{1e-9, 1, 3e7} {
		for _, pivot := range []float64{0, 1e-15, math.NaN()} {
			_, err := factor(t.Context(), s, pair(unit, pivot))
			if singular, ok := errors.AsType[*sparse.SingularError](err); !ok || singular.Equation != 61 && singular.Equation != 62 {
				t.Errorf("unit %g, pivot %g: %v", unit, pivot, err)
			}
		}
		if _, err := s.Factor(t.Context(), pair(unit, 1e-13)); err != nil {
			t.Errorf("unit %g, a small but sound pivot: %v", unit, err)
		}
	}
	if _, err := factor(t.Context(), s, lattice(4, 0)); !errors.As(err, new(*sparse.SingularError)) {
		t.Errorf("a free lattice: %v", err)
	}

	// Zero blocks on the diagonal delay many pivots, which overflows the work space planned. The nodes of the
	// lattice fall into two equal sets coupled only to each other, so half of the eigenvalues are negative.
	a := lattice(60, 0)
	for node, block := range diagonalBlocks(a) {
		floats.Scale(-1, block)
		a.Add([]int32{int32(node)}, block, 3)
	}
	if pivots, err := factor(t.Context(), s, a); err != nil || pivots.Negative != a.Equations()/2 {
		t.Errorf("with a zero diagonal: %+v, %v", pivots, err)
	}
}

func diagonalBlocks(a *sparse.Matrix) [][]float64 {
	blocks := slices.Collect(slices.Chunk(make([]float64, 3*a.Equations()), 9))
	for e := range a.Entries() {
		if i, j := e.Row%3, e.Column%3; e.Row/3 == e.Column/3 {
			blocks[e.Row/3][3*i+j], blocks[e.Row/3][3*j+i] = e.Value, e.Value
		}
	}
	return blocks
}

func (r rig) modes(t *testing.T) {
	k, m := lattice(25, 0), lattice(25, 1)
	m.Combine(1, m, -1, k)
	var results [][]eigen.Mode
	for _, s := range []sparse.Solver{r.open(t, twoRanks, false), sparse.NewLDLT(1, nil)} {
		must(s.Analyse(t.Context(), k.Pattern))
		results = append(results, must(eigen.Vibration(t.Context(), s, k, m, eigen.Request{Count: 10})))
	}
	for i, want := range results[1] {
		if got := results[0][i]; !(math.Abs(got.Value-want.Value) <= 1e-8*results[1][3].Value) {
			t.Errorf("eigenvalue %d is %g, want %g", i, got.Value, want.Value)
		}
	}
}

func (r rig) lostFolder(t *testing.T) {
	s, a := r.open(t, twoRanks, true), lattice(30, 1)
	must(s.Analyse(t.Context(), a.Pattern))
	if err := os.RemoveAll(s.(*solver).job.scratch); err != nil {
		t.Fatal(err)
	}
	_, err := s.Factor(t.Context(), a)
	wantError(t, err, "INFOG(1) = -90", "--out-of-core folder")
}

// busy factors out of core until that fails, and calls interrupt meanwhile.
func busy(ctx context.Context, s sparse.Solver, interrupt func()) error {
	a := lattice(100, 1)
	_, err := factor(ctx, s, a)
	if err == nil {
		time.AfterFunc(30*time.Millisecond, interrupt)
	}
	for err == nil {
		_, err = s.Factor(ctx, a)
	}
	return err
}

func (r rig) killedRank(t *testing.T, rank int) {
	err := busy(t.Context(), r.open(t, twoRanks, true), func() {
		ranks, _ := r.processes()
		_ = syscall.Kill(ranks[rank], syscall.SIGKILL)
	})
	t.Log(err)
	wantError(t, err, "lost a rank", "signal 9")
}

func (r rig) cancelled(t *testing.T, launcher []string) {
	ctx, cancel := context.WithCancel(t.Context())
	if err := busy(ctx, r.open(t, launcher, true), cancel); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	r.wantNothingLeft(t)
}

func init() {
	roles["parent"] = func() {
		s := must(New(Config{Launcher: twoRanks, Worker: os.Getenv("LAMINA_TEST_WORKER"), OutOfCore: os.TempDir()}))
		panic(busy(context.Background(), s, func() { fmt.Println("busy") }))
	}
}

func (r rig) killedParent(t *testing.T) {
	parent := exec.Command(self(t))
	parent.Env = append(os.Environ(), "LAMINA_TEST_ROLE=parent", "LAMINA_TEST_WORKER="+r.worker)
	output := bufio.NewReader(must(parent.StdoutPipe()))
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	must(output.ReadString('\n'))
	_ = parent.Process.Kill()
	_ = parent.Wait()
	for range 150 {
		if ranks, launchers := r.processes(); len(ranks)+len(launchers) == 0 {
			return
		}
		time.Sleep(100 * time.Millisecond)
	}
}

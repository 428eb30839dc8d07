package mumps

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/lamina/lamina/internal/mumpswire"
)

// grace is how long the ranks get to end by themselves, and then again after being asked to.
const grace = 5 * time.Second

// job is a running launcher and the connection to its ranks.
type job struct {
	cmd     *exec.Cmd
	conn    *mumpswire.Conn
	scratch string

	streams []io.Closer   // closing them unblocks conn, and tells the ranks to stop
	ended   chan struct{} // closed when the launcher has ended and status is set
	status  error
	log     transcript
}

// start launches the ranks and waits until they are ready.
func start(ctx context.Context, config Config) (*job, error) {
	j := &job{ended: make(chan struct{})}
	if config.OutOfCore != "" {
		j.scratch = filepath.Join(config.OutOfCore, "lamina-"+rand.Text()[:16])
	}
	if err := j.connect(ctx, config); err != nil {
		return nil, err
	}
	err := j.exchange(ctx, j.conn.AwaitGreeting)
	if mismatch, ok := errors.AsType[*mumpswire.VersionError](err); ok {
		return nil, fmt.Errorf("the worker %s is from another version of Lamina: %w; build it again with %q", config.Worker, mismatch, buildCommand)
	}
	if err == nil {
		request := mumpswire.Request{Op: mumpswire.Start, Threads: config.Threads, Scratch: j.scratch}
		_, err = j.call(ctx, request, nil, func(*mumpswire.Conn) {})
	}
	if err != nil {
		return nil, err
	}
	return j, nil
}

// connect runs the launcher, and waits for a rank to call: on a Unix socket that only this user can reach,
// or, if no rank is on this machine, through the launcher's own input and output.
func (j *job) connect(ctx context.Context, config Config) error {
	socket := "none"
	called := make(chan net.Conn, 1)
	if folder, err := os.MkdirTemp("", "lamina-"); err == nil {
		defer func() { _ = os.RemoveAll(folder) }()
		if listener, err := net.Listen("unix", filepath.Join(folder, "mumps")); err == nil {
			defer func() { _ = listener.Close() }()
			socket = listener.Addr().String()
			go func() {
				if c, err := listener.Accept(); err == nil {
					called <- c
				}
			}()
		}
	}

	words := slices.Concat(config.Launcher, []string{config.Worker, "--connect", socket})
	j.cmd = exec.Command(words[0], words[1:]...)
	j.cmd.Env = append(defaultEnvironment(config), os.Environ()...)
	relayed, spoke, err := j.launch()
	if err != nil {
		return fmt.Errorf("cannot start the MUMPS worker: %w", err)
	}
	select {
	case c := <-called:
		_ = j.streams[0].Close() // no data is due in the launcher's output
		j.conn = mumpswire.NewConn(c, c)
		j.streams = append(j.streams, c)
	case <-spoke:
		j.conn = relayed
	case <-j.ended:
		_ = j.stop(0)
		return j.failure("ended before the worker was ready; check that it can run " + config.Worker + " on every host")
	case <-ctx.Done():
		_ = j.stop(0)
		return ctx.Err()
	}
	return nil
}

// defaultEnvironment holds settings that the user's own environment overrides.
func defaultEnvironment(config Config) []string {
	if len(config.Launcher) == 0 {
		return []string{"OMPI_MCA_ess_singleton_isolated=1", "OMPI_MCA_btl=self"} // one rank needs no daemon or network
	}
	return []string{"SLURM_KILL_BAD_EXIT=1"} // or srun would leave the others waiting for a rank that has died
}

// launch starts the command. It returns the connection through its input and output, and a channel that closes
// when data first arrives there.
func (j *job) launch() (*mumpswire.Conn, <-chan struct{}, error) {
	input, err := j.cmd.StdinPipe()
	if err != nil {
		return nil, nil, err
	}
	output, toOutput := io.Pipe()
	data, toData := io.Pipe()
	j.cmd.Stdout, j.cmd.Stderr, j.cmd.WaitDelay = toOutput, &j.log, time.Second
	isolate(j.cmd)
	if err := j.cmd.Start(); err != nil {
		return nil, nil, err
	}
	j.streams = []io.Closer{data, input}

	spoke, sifted := make(chan struct{}), make(chan struct{})
	announce := sync.OnceFunc(func() { close(spoke) })
	go func() {
		defer close(sifted)
		onData := func(b []byte) {
			announce()
			_, _ = toData.Write(b)
		}
		err := mumpswire.Sift(output, onData, func(b []byte) { _, _ = j.log.Write(b) })
		toData.CloseWithError(err)
		if err != nil {
			announce()
		}
		_, _ = io.Copy(io.Discard, output)
	}()
	go func() {
		j.status = j.cmd.Wait()
		_ = toOutput.Close()
		<-sifted
		close(j.ended)
	}()
	return mumpswire.NewConn(data, input), spoke, nil
}

// call sends a request and the arrays that put writes, and reads the reply and the results. An error ends the job.
func (j *job) call(ctx context.Context, request mumpswire.Request, results []float64, put func(*mumpswire.Conn)) (mumpswire.Reply, error) {
	var reply mumpswire.Reply
	err := j.exchange(ctx, func() error {
		j.conn.Put(request)
		put(j.conn)
		if err := j.conn.Flush(); err != nil {
			return err
		}
		if err := j.conn.Get(&reply); err != nil || reply.Code < 0 {
			return err
		}
		return j.conn.GetFloats(results)
	})
	return reply, err
}

// exchange runs talk, which uses the connection. If that fails or is cancelled, it ends the job and says why.
func (j *job) exchange(ctx context.Context, talk func() error) error {
	done := make(chan error, 1)
	go func() { done <- talk() }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		j.hangUp()
		err = <-done
	case <-j.ended:
		j.hangUp()
		err = cmp.Or(<-done, io.EOF)
	}
	if err == nil && ctx.Err() == nil {
		return nil
	}
	_ = j.stop(grace)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, mumpswire.ErrGarbled):
		return fmt.Errorf("%w; place a rank on this host, so that no data passes through the launcher", err)
	case errors.As(err, new(*mumpswire.VersionError)):
		return err
	}
	return j.failure("lost a rank; if it was killed for want of memory, use more hosts or --out-of-core")
}

// failure describes a job that has ended early, with what its launcher and ranks printed.
func (j *job) failure(what string) error {
	status := cmp.Or(j.status, errors.New("exit status 0"))
	return fmt.Errorf("the MUMPS job (%s: %w) %s%s", filepath.Base(j.cmd.Path), status, what, j.log.quote())
}

func (j *job) hangUp() {
	for _, s := range j.streams {
		_ = s.Close()
	}
}

// quit ends the job in good order.
func (j *job) quit() error {
	j.conn.Put(mumpswire.Request{Op: mumpswire.Quit})
	if j.conn.Flush() == nil {
		j.endsWithin(grace)
	}
	return j.stop(0)
}

// stop hangs up, ends the launcher if it is still there after the given time, and removes the scratch files.
func (j *job) stop(patience time.Duration) error {
	j.hangUp()
	if !j.endsWithin(patience) {
		terminate(j.cmd.Process)
		if !j.endsWithin(grace) {
			kill(j.cmd.Process)
			<-j.ended
		}
	}
	return os.RemoveAll(j.scratch)
}

func (j *job) endsWithin(limit time.Duration) bool {
	select {
	case <-j.ended:
		return true
	case <-time.After(limit):
		return false
	}
}

// transcript keeps the end of what the launcher and the ranks print.
type transcript struct {
	mu   sync.Mutex
	text []byte
}

func (t *transcript) Write(b []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	const kept = 3000 // bytes: a screenful, which holds a launcher's last complaint
	t.text = append(t.text, b...)
	t.text = t.text[max(0, len(t.text)-kept):]
	return len(b), nil
}

// quote returns the lines that say something, each indented on a new line.
func (t *transcript) quote() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	var quoted strings.Builder
	for line := range strings.Lines(string(t.text)) {
		if strings.Trim(line, "-=* \r\n") != "" {
			quoted.WriteString("\n    " + strings.TrimSpace(line))
		}
	}
	return quoted.String()
}

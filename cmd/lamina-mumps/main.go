//go:build mumps

// Lamina-mumps is the worker that "lamina solve --solver mumps" starts on each MPI rank. See docs/mumps.md.
//
// One rank, the host, talks to Lamina and holds the matrix. It tells the others which phase of MUMPS to join.
package main

import (
	"fmt"
	"io"
	"net"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"syscall"

	"github.com/lamina/lamina/internal/mumpswire"
)

// MPI must be called from the thread that started it.
func init() { runtime.LockOSThread() }

// worker is one rank.
type worker struct {
	world   communicator
	machine communicator // the ranks on this one
	shared  bool         // the host is on Lamina's machine
	bytes   int64        // that the ranks of this machine will need to factor
	solver  *solver
	scratch atomic.Pointer[string] // the folder that holds the factor
}

func main() {
	if len(os.Args) != 3 || os.Args[1] != "--connect" {
		fmt.Fprintln(os.Stderr, "lamina-mumps is not run directly; use: lamina solve --solver mumps INPUT")
		os.Exit(2)
	}
	w := &worker{world: startMPI()}
	w.stopOnSignal()
	if conn := w.connect(os.Args[2]); conn != nil {
		w.serve(conn)
	} else {
		// Some launchers copy their input to every rank, and stall if one does not read it.
		go func() { _, _ = io.Copy(io.Discard, os.Stdin) }()
		for w.together(mumpswire.Request{}) != mumpswire.Quit {
		}
	}
	w.removeScratch()
	stopMPI()
}

// connect makes the first rank that can reach Lamina's socket the host, and returns its connection.
// If none is on Lamina's machine, rank 0 talks through the launcher.
func (w *worker) connect(socket string) *mumpswire.Conn {
	for rank := range w.world.size() {
		var conn *mumpswire.Conn
		reached := []byte{0}
		if rank == w.world.rank() {
			if c, err := net.Dial("unix", socket); err == nil {
				conn = mumpswire.NewConn(c, c)
				reached[0] = 1
			}
		}
		w.world.broadcast(reached, rank)
		if reached[0] == 1 {
			w.world = w.world.ledBy(rank)
			w.shared = true
			return conn
		}
	}
	if info, err := os.Lstat(socket); err == nil && info.Mode().Type() == os.ModeSocket {
		_ = os.Remove(socket) // Lamina was killed while the ranks started
		_ = os.Remove(filepath.Dir(socket))
	}
	if w.world.rank() > 0 {
		return nil
	}
	return mumpswire.NewConn(os.Stdin, &mumpswire.LineWriter{To: os.Stdout})
}

// check ends every rank if there is an error.
func (w *worker) check(err error) {
	if err != nil {
		w.removeScratch()
		signal.Ignore(syscall.SIGPIPE) // nobody may be left to listen
		fmt.Fprintln(os.Stderr, "lamina-mumps:", err)
		abortMPI()
	}
}

// stopOnSignal removes the scratch files when the launcher ends this rank.
func (w *worker) stopOnSignal() {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		<-signals
		w.removeScratch()
		os.Exit(1)
	}()
}

// makeScratch makes the folder for the factor, which the ranks of a host or of a file system share.
func (w *worker) makeScratch(folder string) {
	w.scratch.Store(&folder)
	if err := os.Mkdir(folder, 0o700); !os.IsExist(err) {
		w.check(err)
	}
}

func (w *worker) removeScratch() {
	if folder := w.scratch.Load(); folder != nil {
		for range 5 { // MUMPS may still be adding files
			if os.RemoveAll(*folder) == nil {
				return
			}
		}
	}
}

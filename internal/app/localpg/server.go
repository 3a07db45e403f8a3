// Package localpg runs a private Postgres as a child process, for embedded mode and for tests.
//
// It keeps these in the folder it is given, and leaves everything else there alone:
//
//	postgres.lock   held while a Server runs
//	postgres.log    this run's log; the run before is postgres.log.1
//	postgres/       the socket and data/, and all that the Postgres account owns
//
// Postgres listens only on a Unix socket in a folder of mode 0700. A password would add nothing:
// whoever can reach the socket can also read the data files.
package localpg

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"syscall"
)

// Options configure Start.
type Options struct {
	// Dir holds the database. It is created if it is missing.
	Dir string
	// Durable keeps fsync on. Without it a power cut can corrupt the database, so only tests leave it false.
	Durable bool
	// MaxConnections is Postgres's max_connections. The default is 200.
	MaxConnections int
	// MaxPrepared is max_prepared_transactions. Only tests need any.
	MaxPrepared int
	// Logger is told of downloads, recovery and an unexpected exit. The default discards them.
	Logger *slog.Logger
}

// Server is a running Postgres.
type Server struct {
	folder   *folder
	binDir   string
	process  *process
	stopping atomic.Bool
	done     chan struct{}
}

// Start returns once Postgres accepts connections, having created the database or recovered it as needed.
// ctx bounds only the start: Postgres then runs until Stop.
func Start(ctx context.Context, opts Options) (*Server, error) {
	if opts.Dir == "" {
		return nil, errors.New("no folder was given for the embedded Postgres: set HOOKHOLD_DATA_DIR")
	}
	if opts.Logger == nil {
		opts.Logger = slog.New(slog.DiscardHandler)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	f, err := openFolder(opts.Dir)
	if err != nil {
		return nil, err
	}
	s := &Server{folder: f, done: make(chan struct{})}
	if err := s.launch(ctx, opts); err != nil {
		f.close()
		return nil, err
	}
	go s.watch(opts.Logger)
	if err := s.awaitDatabase(ctx); err != nil {
		return nil, errors.Join(err, s.Stop())
	}
	return s, nil
}

// watch frees the folder however Postgres ends, so that Start can follow Done at once.
func (s *Server) watch(log *slog.Logger) {
	<-s.process.exited
	if !s.stopping.Load() {
		log.Error("the embedded Postgres exited", "error", s.process.err, "log", s.folder.logPath())
	}
	s.folder.close()
	close(s.done)
}

// URL connects pgx or psql to the database hookhold as a superuser. It holds no secret.
func (s *Server) URL() string { return s.folder.url(databaseName) }

// Done is closed when Postgres has exited, for whatever reason.
func (s *Server) Done() <-chan struct{} { return s.done }

// Bin returns the path of a Postgres program such as pg_dump. Downloaded binaries include no
// client programs, so it falls back on PATH, and then on the bare name for exec to report.
func (s *Server) Bin(name string) string {
	for _, candidate := range []string{filepath.Join(s.binDir, name), name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	return name
}

// Stop ends open sessions, writes a checkpoint and waits for Postgres to exit.
// It does nothing if Postgres has already exited.
func (s *Server) Stop() error { return s.end(fastShutdown) }

// Crash stops Postgres at once with no checkpoint, so that the next Start has to recover.
func (s *Server) Crash() error { return s.end(immediateShutdown) }

func (s *Server) end(signal syscall.Signal) error {
	select {
	case <-s.done:
		return nil
	default:
	}
	s.stopping.Store(true)
	err := s.process.stop(signal)
	<-s.done
	if err != nil {
		return fmt.Errorf("stop the embedded Postgres (see %s): %w", s.folder.logPath(), err)
	}
	return nil
}

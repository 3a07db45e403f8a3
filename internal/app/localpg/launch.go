package localpg

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
)

const (
	databaseName = "hookhold"
	// A superuser named hookhold would put the schema of that name on the search path,
	// and hide mistakes that every other installation would meet.
	superuser    = "postgres"
	pollInterval = 20 * time.Millisecond
)

// launch takes the folder from any state to a started postmaster.
func (s *Server) launch(ctx context.Context, opts Options) error {
	f := s.folder
	if err := f.reclaim(ctx, opts.Logger); err != nil {
		return err
	}
	major, err := f.majorVersion()
	if err != nil {
		return err
	}
	if s.binDir, err = findBinaries(ctx, f.account, major, opts.Logger); err != nil {
		return err
	}
	if err := f.openLog(); err != nil {
		return err
	}
	if major == 0 {
		opts.Logger.Info("creating the embedded database", "dir", f.dir, "binaries", s.binDir)
		if err := f.initdb(ctx, s.binDir, opts.Durable); err != nil {
			return err
		}
	}
	socketDir, err := f.prepareSocket()
	if err != nil {
		return err
	}
	// Settings go on the command line so that a new release's values reach an old folder.
	args := []string{
		"-D", filepath.Join(f.childHome, dataName),
		"-c", "listen_addresses=",
		"-c", "port=" + port,
		"-c", "unix_socket_directories=" + socketDir,
		"-c", "unix_socket_permissions=0700",
		"-c", "max_connections=" + strconv.Itoa(cmp.Or(opts.MaxConnections, 200)),
		"-c", "max_prepared_transactions=" + strconv.Itoa(opts.MaxPrepared),
		"-c", "shared_buffers=128MB",
		"-c", "fsync=" + strconv.FormatBool(opts.Durable),
		"-c", "full_page_writes=" + strconv.FormatBool(opts.Durable),
		"-c", "logging_collector=off",
		"-c", "log_checkpoints=off",
	}
	s.process, err = startProcess(f.command(filepath.Join(s.binDir, "postgres"), args...))
	return err
}

// awaitDatabase has no deadline of its own, because recovery takes as long as the log it replays.
func (s *Server) awaitDatabase(ctx context.Context) error {
	for !s.folder.ready() {
		select {
		case <-s.done:
			return s.folder.failure("the embedded Postgres did not start")
		case <-ctx.Done():
			return fmt.Errorf("wait for the embedded Postgres: %w", ctx.Err())
		case <-time.After(pollInterval):
		}
	}
	if err := createDatabase(ctx, s.folder.url("postgres")); err != nil {
		return fmt.Errorf("open the embedded database (see %s): %w", s.folder.logPath(), err)
	}
	return nil
}

// createDatabase runs on every start, since the first may have been cut short just before it.
func createDatabase(ctx context.Context, url string) error {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)

	var exists bool
	err = conn.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", databaseName).Scan(&exists)
	if err != nil || exists {
		return err
	}
	_, err = conn.Exec(ctx, "CREATE DATABASE "+databaseName)
	return err
}

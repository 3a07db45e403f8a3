package localpg

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"
)

// The steps share one database, because creating it is most of the cost.
func TestRecovery(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Postgres many times")
	}
	t.Parallel()
	dir := tempDir(t)
	first := start(t, Options{Dir: dir})
	query(t, first.URL(), "CREATE TABLE steps (name text)")
	require.NoError(t, first.Stop())

	step := func(name string, interrupt func(*testing.T, *Server)) {
		t.Run(name, func(t *testing.T) {
			s := start(t, Options{Dir: dir})
			query(t, s.URL(), "INSERT INTO steps VALUES ('"+name+"')")
			interrupt(t, s)
			require.Equal(t, name, query(t, start(t, Options{Dir: dir}).URL(), "SELECT name FROM steps WHERE name = '"+name+"'"))
		})
	}

	step("crash", func(t *testing.T, s *Server) { require.NoError(t, s.Crash()) })
	require.Contains(t, read(t, dir, "postgres.log"), "automatic recovery")

	step("Postgres killed with a session open", func(t *testing.T, s *Server) {
		conn, err := pgx.Connect(t.Context(), s.URL())
		require.NoError(t, err)
		t.Cleanup(func() { _ = conn.Close(context.Background()) })
		require.NoError(t, s.process.cmd.Process.Kill())
		<-s.Done()
		require.FileExists(t, filepath.Join(dir, "postgres", pidFile))
	})

	step("parent killed", func(t *testing.T, s *Server) {
		require.NoError(t, s.Stop())
		parent, out := startParent(t, dir)
		var url string
		_, err := fmt.Fscan(out, &url)
		require.NoError(t, err)
		kill(t, parent)
	})

	step("orphan still running", func(t *testing.T, s *Server) {
		s.stopping.Store(true)
		require.NoError(t, s.folder.lock.Unlock()) // as the death of its parent would
		require.NoError(t, start(t, Options{Dir: dir}).Stop())
		<-s.Done()
		require.NoError(t, s.process.err, "it is asked to stop, not killed")
	})

	step("pid file names the Postgres of another folder", func(t *testing.T, s *Server) {
		require.NoError(t, s.Stop())
		other := start(t, Options{Dir: tempDir(t)})
		for _, name := range []string{pidFile, socketName + ".lock"} {
			copied := read(t, other.folder.home.Name(), pidFile)
			require.NoError(t, os.WriteFile(filepath.Join(dir, "postgres", name), []byte(copied), 0o644))
		}
		require.NoError(t, start(t, Options{Dir: dir}).Stop())
		require.Equal(t, "1", query(t, other.URL(), "SELECT 1"))
	})
}

func TestInterruptedFirstStart(t *testing.T) {
	if testing.Short() {
		t.Skip("runs initdb several times")
	}
	t.Parallel()
	dir := tempDir(t)
	awaitInitdb := func() {
		require.Eventually(t, func() bool {
			_, err := os.Stat(filepath.Join(dir, "postgres", stagingName, "global", "pg_control"))
			return err == nil
		}, patience, 5*time.Millisecond)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result := make(chan error, 1)
	go func() {
		_, err := Start(ctx, Options{Dir: dir})
		result <- err
	}()
	awaitInitdb()
	cancel()
	require.ErrorIs(t, <-result, context.Canceled)

	parent, _ := startParent(t, dir)
	awaitInitdb()
	kill(t, parent)

	require.Equal(t, "hookhold", query(t, start(t, Options{Dir: dir}).URL(), "SELECT current_database()"))
}

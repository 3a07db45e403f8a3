// Package pgtest gives each test an empty database on a real Postgres, one for the whole test binary.
//
//	func TestMain(m *testing.M) { pgtest.Main(m) }
//
//	func TestSomething(t *testing.T) {
//		t.Parallel()
//		pool, err := pgxpool.New(t.Context(), pgtest.Database(t))
//		...
//	}
package pgtest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/localpg"
)

const (
	// maxConnections leaves room for many parallel tests with a pool each.
	maxConnections = 500
	// timeout is long enough for a first download of Postgres.
	timeout = 5 * time.Minute
)

var (
	inMain    bool
	databases atomic.Int64

	once     sync.Once
	dir      string
	server   *localpg.Server
	errStart error
)

// Main runs the tests, removes Postgres if any of them used it, and exits. Call it from TestMain.
func Main(m *testing.M) {
	inMain = true
	code := m.Run()
	if err := shutDown(); err != nil {
		fmt.Fprintln(os.Stderr, "pgtest:", err)
		code = max(code, 1)
	}
	os.Exit(code)
}

// Server returns the test binary's Postgres, starting it on first use. Other tests share it,
// so a test that stops or crashes Postgres must start its own with localpg.
func Server(t testing.TB) *localpg.Server {
	t.Helper()
	require.True(t, inMain, "nothing would stop Postgres: add func TestMain(m *testing.M) { pgtest.Main(m) }")
	once.Do(func() { errStart = start() })
	require.NoError(t, errStart)
	return server
}

// Database returns the URL of a new, empty database, which is dropped when the test ends.
func Database(t testing.TB) string {
	t.Helper()
	// Nobody can connect to template0, so no session can hold up the copy.
	name := copyOf(t, "template0")
	t.Cleanup(func() {
		require.NoError(t, execute(server.URL(), "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)"))
	})
	return urlOf(name)
}

// Template returns a function like Database whose databases start as prepare leaves one. Prepare runs once.
// They go with the server, because to drop one forces a checkpoint.
func Template(prepare func(url string) error) func(testing.TB) string {
	name := fmt.Sprintf("template_%d", databases.Add(1))
	prepared := sync.OnceValue(func() error {
		if err := execute(server.URL(), "CREATE DATABASE "+name+" TEMPLATE template0"); err != nil {
			return err
		}
		return prepare(urlOf(name))
	})
	return func(t testing.TB) string {
		t.Helper()
		Server(t)
		require.NoError(t, prepared())
		return urlOf(copyOf(t, name))
	}
}

func copyOf(t testing.TB, template string) string {
	t.Helper()
	admin := Server(t).URL()
	name := fmt.Sprintf("test_%d", databases.Add(1))
	require.NoError(t, execute(admin, "CREATE DATABASE "+name+" TEMPLATE "+template+strategy()))
	return name
}

func urlOf(name string) string {
	u, _ := url.Parse(server.URL()) // Package localpg built it.
	u.Path = "/" + name
	return u.String()
}

func start() (err error) {
	if dir, err = localpg.TempDir("pgtest-"); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	server, err = localpg.Start(ctx, localpg.Options{Dir: dir, MaxConnections: maxConnections, MaxPrepared: 10})
	// PATH picks the server, but localpg passes over one that it cannot run.
	if want := os.Getenv("HOOKHOLD_TEST_POSTGRES"); err == nil && want != "" {
		if got, _ := os.ReadFile(filepath.Join(dir, "postgres", "data", "PG_VERSION")); string(bytes.TrimSpace(got)) != want {
			return fmt.Errorf("HOOKHOLD_TEST_POSTGRES is %s, but Postgres %s was started: put the other first on PATH, where its user can run it", want, bytes.TrimSpace(got))
		}
	}
	return err
}

func shutDown() error {
	var err error
	if server != nil {
		err = server.Stop()
	}
	return errors.Join(err, os.RemoveAll(dir))
}

// execute does not use the test's context, which is already cancelled during cleanup.
func execute(url, sql string) error {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}

// strategy asks for the quick way to copy a database, which was the only one before Postgres 15.
var strategy = sync.OnceValue(func() string {
	if execute(server.URL(), "CREATE DATABASE probe TEMPLATE template0 STRATEGY FILE_COPY") != nil {
		return ""
	}
	return " STRATEGY FILE_COPY"
})

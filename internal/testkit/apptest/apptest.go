// Package apptest runs whole Hookhold processes inside a test, on a real Postgres, with real endpoints on loopback.
// Every call that its client makes is checked against openapi.yaml.
package apptest

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"flag"
	"io"
	"log/slog"
	"net"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app"
	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
	"github.com/hookhold/hookhold/migrations"
)

const (
	// AdminToken is every test server's.
	AdminToken = "test-admin-token-0123456789"
	// Patience is how long a test waits for what must happen. Only a failing test waits it out.
	Patience = 60 * time.Second
)

var (
	masterKey = bytes.Repeat([]byte{7}, 32)
	// MasterKey is every test server's, unless it is given another.
	MasterKey = base64.StdEncoding.EncodeToString(masterKey)
)

// Main runs a package's tests. They spend their time waiting, so more of them run at once than there are cores.
func Main(m *testing.M) {
	_ = flag.Set("test.parallel", "8") // The flag exists in every test binary, and the command line still overrides it.
	// No test may reach beyond this machine, so every name that is not in the hosts file fails to resolve.
	net.DefaultResolver.PreferGo = true
	net.DefaultResolver.Dial = func(context.Context, string, string) (net.Conn, error) { return nil, errors.New("tests have no DNS") }
	pgtest.Main(m)
}

// Database gives a test a database of its own that is already migrated and has a signing key, both of which are slow to do.
var Database = pgtest.Template(func(url string) error {
	ctx := context.Background()
	s, err := store.Open(ctx, url, 3, store.Unchanged)
	if err != nil {
		return err
	}
	defer s.Close()
	keys, err := keyring.New([][]byte{masterKey})
	if err != nil {
		return err
	}
	if err := migrations.Up(ctx, s.Pool); err != nil {
		return err
	}
	return keys.EnsureSigningKey(ctx, s)
})

// Hookhold is one process, with a client that holds the admin token.
type Hookhold struct {
	*Client
	DatabaseURL string
	MetricsURL  string
	// Stop shuts the process down gracefully. It also runs when the test ends.
	Stop func()

	flags []string
	logs  *logBuffer
}

// Start runs a server that also delivers, on a database of its own. Flags are the server's, such as "-worker=false".
func Start(t testing.TB, flags ...string) *Hookhold {
	t.Helper()
	return StartOn(t, Database(t), config.Server, flags...)
}

// StartWithTwoWorkers runs a server that does not deliver, and two workers.
func StartWithTwoWorkers(t testing.TB, flags ...string) *Hookhold {
	t.Helper()
	h := Start(t, append(flags, "-worker=false")...)
	h.AddWorker()
	h.AddWorker()
	return h
}

// AddWorker runs a worker with the same database and flags.
func (h *Hookhold) AddWorker(flags ...string) *Hookhold {
	h.T.Helper()
	return StartOn(h.T, h.DatabaseURL, config.Worker, slices.Concat(h.flags, flags)...)
}

// AddServer runs another server with the same database and flags.
func (h *Hookhold) AddServer(flags ...string) *Hookhold {
	h.T.Helper()
	return StartOn(h.T, h.DatabaseURL, config.Server, slices.Concat(h.flags, flags)...)
}

// Settings are a test process's: loopback alone, and quick probes.
func Settings(t testing.TB, databaseURL string, program config.Program, flags ...string) config.Config {
	t.Helper()
	env := map[string]string{
		"HOOKHOLD_DATABASE_URL": databaseURL, "HOOKHOLD_DATABASE_MAX_CONNS": "4", "HOOKHOLD_LISTEN": "127.0.0.1:0",
		"HOOKHOLD_ADMIN_TOKEN": AdminToken, "HOOKHOLD_MASTER_KEY": MasterKey, "HOOKHOLD_PROBE_INTERVAL": "200ms",
		"HOOKHOLD_EGRESS_ALLOW": "127.0.0.0/8,::1", "HOOKHOLD_ALLOW_HTTP": "true",
		// A busy test machine must not cost a worker its lease.
		"HOOKHOLD_WORKER_LEASE": "1m",
	}
	cfg, err := config.Load(program, flags, func(name string) string { return env[name] }, io.Discard)
	require.NoError(t, err)
	return cfg
}

// StartOn runs a process on a database that may already be in use.
func StartOn(t testing.TB, databaseURL string, program config.Program, flags ...string) *Hookhold {
	t.Helper()
	logs := &logBuffer{}
	ctx, cancel := context.WithCancel(context.Background())
	t.Cleanup(cancel)
	log := slog.New(slog.NewTextHandler(logs, &slog.HandlerOptions{Level: slog.LevelDebug}))
	a, err := app.Start(ctx, program, throughPooler(t, Settings(t, databaseURL, program, flags...)), log)
	require.NoError(t, err)

	h := &Hookhold{Client: NewClient(t, a.URL, AdminToken), DatabaseURL: databaseURL, MetricsURL: a.MetricsURL, flags: flags, logs: logs}
	h.Stop = sync.OnceFunc(func() {
		h.http.CloseIdleConnections()
		cancel()
		require.NoError(t, a.Wait())
	})
	t.Cleanup(func() {
		h.Stop()
		if all := h.Logs(); t.Failed() {
			t.Logf("the %s's log ends:\n%s", program, all[max(len(all)-4000, 0):])
		}
	})
	return h
}

// Logs is all that the process has logged, at every level.
func (h *Hookhold) Logs() string {
	h.logs.mu.Lock()
	defer h.logs.mu.Unlock()
	return h.logs.text.String()
}

// Database connects to the process's database, until the test ends.
func (h *Hookhold) Database() *pgxpool.Pool {
	h.T.Helper()
	pool, err := pgxpool.New(context.Background(), h.DatabaseURL)
	require.NoError(h.T, err)
	h.T.Cleanup(pool.Close)
	return pool
}

type logBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *logBuffer) Write(line []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(line)
}

// Await returns once done is true. It is for what gives no signal, such as a row in the database.
func Await(t testing.TB, what string, done func() bool) {
	t.Helper()
	deadline := time.Now().Add(Patience)
	for wait := 5 * time.Millisecond; ; wait = min(2*wait, 100*time.Millisecond) {
		began := time.Now()
		if done() {
			return
		}
		require.True(t, time.Now().Before(deadline), "gave up waiting until %s", what)
		// A costly question is asked less often, or on a small machine it would starve the work that it waits for.
		<-time.After(max(wait, min(5*time.Since(began), 2*time.Second)))
	}
}

package e2e

import (
	"fmt"
	"log/slog"
	"net/http"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/app/localpg"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

// ask runs a query for one value, on a connection of its own.
func ask[T any](t *testing.T, databaseURL, sql string) (answer T) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), databaseURL)
	require.NoError(t, err)
	defer conn.Close(t.Context())
	require.NoError(t, conn.QueryRow(t.Context(), sql, pgx.QueryExecModeSimpleProtocol).Scan(&answer))
	return answer
}

// replicated is a server that also delivers, which knows its Postgres by a name that can be moved to a streaming standby.
type replicated struct {
	*apptest.Hookhold
	t                *testing.T
	name             *pgtest.Proxy
	primary, standby *localpg.Server
	endpoint         *apptest.Endpoint
	// heard is for a listener with a pool of its own, on which nothing else could notice a failover.
	heard atomic.Bool
}

func startReplicated(t *testing.T) *replicated {
	if testing.Short() {
		t.Skip("needs a primary and a standby of its own")
	}
	t.Parallel()
	r := &replicated{t: t, primary: pgtest.OwnServer(t), endpoint: apptest.NewEndpoint(t)}
	r.name = pgtest.NewProxy(t, r.primary.URL())
	r.Hookhold = apptest.StartOn(t, r.name.URL, config.Server)
	r.Organizations("shop")
	r.Subscribe("shop", r.endpoint.URL)
	listener, err := store.Open(t.Context(), r.name.URL, 1, store.Queue)
	require.NoError(t, err)
	t.Cleanup(listener.Close)
	go listener.Listen(t.Context(), slog.New(slog.DiscardHandler), map[string]func(string){"test": func(string) { r.heard.Store(true) }})
	r.standby, _ = pgtest.Standby(t, r.primary, false)
	return r
}

func (r *replicated) ready() bool { return r.Do("GET", "/readyz", nil).Status == http.StatusOK }

// awaitBackOn waits until the API, delivery, LISTEN and River work on one server, and the other has no connection of ours.
func (r *replicated) awaitBackOn(writable, readOnly *localpg.Server) {
	t := r.t
	apptest.Await(t, "the server is ready", r.ready)
	apptest.Await(t, "an organization can be made", func() bool {
		return r.Do("POST", "/v1/organizations", J{"organizationId": "later"}).Status != http.StatusServiceUnavailable
	})
	apptest.Await(t, "an event is accepted", func() bool {
		return r.Do("POST", "/v1/events", apptest.NewEvent("shop", 1, J{"idempotencyKey": "later"})).Status == http.StatusAccepted
	})
	require.Equal(t, 1, r.endpoint.Next().N)
	pgtest.Execute(t, writable.URL(), `SELECT hookhold.publish('shop', '`+apptest.EventType+`', '{"n": 2}')`)
	require.Equal(t, 2, r.endpoint.Next().N)

	apptest.Await(t, "a notice is heard", func() bool {
		pgtest.Execute(t, writable.URL(), "NOTIFY test")
		return r.heard.Load()
	})
	pgtest.Execute(t, writable.URL(), "DELETE FROM hookhold.river_leader")
	apptest.Await(t, "River elects a leader", func() bool {
		return ask[bool](t, writable.URL(), "SELECT EXISTS (SELECT FROM hookhold.river_leader)")
	})
	apptest.Await(t, "no connection to the read-only server is left", func() bool {
		return ask[int](t, readOnly.URL(), "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'hookhold'") == 0
	})
}

func TestANameThatPointsAtAStandbyForAWhile(t *testing.T) {
	r := startReplicated(t)
	r.name.PointAt(r.standby.URL())
	r.name.Cut()
	// The first calls find their connections cut, and the later ones connect to the standby.
	for range 5 {
		require.False(t, r.ready())
		r.Do("POST", "/v1/organizations", J{"organizationId": "refused"}).Expect(http.StatusServiceUnavailable)
		r.Do("POST", "/v1/events", apptest.NewEvent("shop", 0)).Expect(http.StatusServiceUnavailable)
	}
	r.Do("GET", "/healthz", nil).Expect(http.StatusOK)

	r.name.PointAt(r.primary.URL())
	r.awaitBackOn(r.primary, r.standby)
}

// A planned switchover makes the old primary read-only, and leaves its connections open.
func TestAPrimaryThatBecomesReadOnlyIsLeft(t *testing.T) {
	r := startReplicated(t)
	pgtest.Execute(t, r.primary.URL(), "ALTER SYSTEM SET default_transaction_read_only = on")
	pgtest.Execute(t, r.primary.URL(), "SELECT pg_reload_conf()")
	apptest.Await(t, "the server is not ready", func() bool { return !r.ready() })

	pgtest.Execute(t, r.standby.URL(), "SELECT pg_promote()")
	r.name.PointAt(r.standby.URL())
	r.awaitBackOn(r.standby, r.primary)
}

func TestThePrimaryIsFoundAmongSeveralHosts(t *testing.T) {
	r := startReplicated(t)
	r.Stop()
	host := func(s *localpg.Server) string {
		parsed, err := pgx.ParseConfig(s.URL())
		require.NoError(t, err)
		return parsed.Host
	}
	both := fmt.Sprintf("host=%s,%s port=5432 user=postgres dbname=hookhold", host(r.standby), host(r.primary))
	r.Hookhold = apptest.StartOn(t, both, config.Server)
	r.awaitBackOn(r.primary, r.standby)
}

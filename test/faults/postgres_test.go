package faults

import (
	"context"
	"net/http"
	"os"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

// staleFor is how long the database's name points at the wrong server.
const staleFor = 5 * time.Second

func (s *suite) crashPostgres() {
	s.midFlight(func() { require.NoError(s.t, s.fleet.Postgres.Crash()) })
	s.requireUnavailable("wait for a 503 while Postgres is down", 0)
	require.NoError(s.t, s.fleet.StartPostgres(s.t.Context()))
}

// requireUnavailable checks that both servers say so, and that they accept no event, for at least a while.
func (s *suite) requireUnavailable(what string, while time.Duration) {
	l := &s.ledger
	from, over := time.Since(l.began), time.After(while)
	for i := range s.servers {
		api, asked := apptest.NewClient(s.t, s.servers[i].Load().URL, s.publisherToken), time.Now()
		reply := api.Do("POST", "/v1/events", apptest.NewEvent("store0", -1)).Expect(http.StatusServiceUnavailable)
		s.measure(what, asked)
		require.NotEmpty(s.t, reply.Header.Get("Retry-After"))
		api.Do("GET", "/readyz", nil).Expect(http.StatusServiceUnavailable)
		api.Do("GET", "/healthz", nil).Expect(http.StatusOK)
	}
	<-over
	l.mu.Lock()
	defer l.mu.Unlock()
	for n, a := range l.accepted {
		if a.sent > from {
			require.Failf(s.t, "an event was accepted with no database to write to", "event %d", n)
		}
	}
}

// needStandby copies the primary, unless a standby is streaming from it already.
func (s *suite) needStandby() {
	if s.standby == nil {
		// The primary must keep the WAL that is written while the copy starts.
		s.alterSystem("SET wal_keep_size = '512MB'")
		s.standby, s.standbyDir = pgtest.Standby(s.t, s.fleet.Postgres, true)
	}
}

func (s *suite) alterSystem(change string) {
	pgtest.Execute(s.t, s.fleet.Postgres.URL(), "ALTER SYSTEM "+change)
	pgtest.Execute(s.t, s.fleet.Postgres.URL(), "SELECT pg_reload_conf()")
}

// failOver loses the primary for good. Replication is synchronous by then, so no event that was accepted may go with it.
func (s *suite) failOver() {
	s.needStandby()
	apptest.Await(s.t, "the standby has caught up", func() bool {
		return s.count("SELECT count(*) FROM pg_stat_replication WHERE state = 'streaming'") == 1
	})
	s.alterSystem("SET synchronous_standby_names = '*'")
	apptest.Await(s.t, "the standby is synchronous", func() bool {
		return s.count("SELECT count(*) FROM pg_stat_replication WHERE sync_state = 'sync'") == 1
	})
	// Once this has waited for the standby, it has all that was committed before it too.
	s.awaitNewEvent()

	s.midFlight(func() { require.NoError(s.t, s.fleet.Postgres.Crash()) })
	s.proxy.PointAt(s.standby.URL())
	s.requireUnavailable("wait for a 503 while Postgres is read-only", 0)
	pgtest.Execute(s.t, s.standby.URL(), "SELECT pg_promote()")
	promoted, lost := time.Now(), s.fleet.Dir
	s.fleet.Postgres, s.fleet.Dir, s.standby = s.standby, s.standbyDir, nil
	// The fleet must stop before the standby's own cleanup removes its folder.
	s.t.Cleanup(func() { require.NoError(s.t, s.fleet.Close()) })
	s.database.Close()
	s.connect()
	s.awaitService("wait from a standby's promotion until all works again", promoted)
	require.NoError(s.t, os.RemoveAll(lost))
}

// staleName is a failover as a client with an old DNS answer sees it. Connections to the standby stay open afterwards.
func (s *suite) staleName() {
	s.needStandby()
	s.midFlight(func() { s.proxy.PointAt(s.standby.URL()); s.proxy.Cut() })
	s.requireUnavailable("wait for a 503 while Postgres is read-only", staleFor)
	s.proxy.PointAt(s.fleet.Postgres.URL())
	s.awaitService("wait from a stale name's correction until all works again", time.Now())
}

// awaitService waits until both servers are ready and can write, events are accepted, and every endpoint gets notifications.
func (s *suite) awaitService(what string, since time.Time) {
	for i := range s.servers {
		api := apptest.NewClient(s.t, s.servers[i].Load().URL, s.fleet.AdminToken)
		apptest.Await(s.t, "the server is ready, and can write", func() bool {
			return api.Do("GET", "/readyz", nil).Status == http.StatusOK &&
				api.Do("POST", "/v1/api-keys", J{"role": "publisher"}).Status == http.StatusCreated
		})
	}
	s.awaitNewEvent()
	s.awaitDeliveries(since)
	s.measure(what, since)
}

// openSnapshot keeps Postgres from removing dead rows, as pg_dump does. It stays open through the faults that follow,
// until this one comes again or Postgres stops.
func (s *suite) openSnapshot() {
	ctx := s.t.Context()
	if s.snapshot != nil {
		_ = s.snapshot.Close(ctx)
	}
	conn, err := pgx.Connect(ctx, s.fleet.Postgres.URL())
	require.NoError(s.t, err)
	s.snapshot = conn
	s.t.Cleanup(func() { _ = conn.Close(context.WithoutCancel(ctx)) })
	_, err = conn.Exec(ctx, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SELECT FROM hookhold.events LIMIT 1")
	require.NoError(s.t, err)
	require.Equal(s.t, 1, s.count("SELECT count(*) FROM pg_stat_activity WHERE pid = $1 AND backend_xmin IS NOT NULL", conn.PgConn().PID()))
}

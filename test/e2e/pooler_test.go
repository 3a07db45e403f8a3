package e2e

import (
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

// leftInSession lists what a session has that a new one has not. PgBouncer itself sets the name and the encoding for each client.
const leftInSession = `SELECT ARRAY(
	SELECT 'SET ' || name FROM pg_settings WHERE source = 'session' AND name NOT IN ('application_name', 'client_encoding', 'transaction_isolation')
	UNION ALL SELECT 'LISTEN ' || pg_listening_channels()
	UNION ALL SELECT 'PREPARE ' || statement FROM pg_prepared_statements
	UNION ALL SELECT 'lock ' || objid FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid())`

// deliverBothWays publishes over HTTP and in SQL, and waits for both events.
func deliverBothWays(t *testing.T, h *apptest.Hookhold, directURL string) {
	endpoint := apptest.NewEndpoint(t)
	h.Organizations("shop")
	h.Subscribe("shop", endpoint.URL)
	h.Publish("shop", 1)
	pgtest.Execute(t, directURL, `SELECT hookhold.publish('shop', '`+apptest.EventType+`', '{"n": 2}')`)
	require.ElementsMatch(t, []int{1, 2}, apptest.Numbers(endpoint.Take(2)))
	h.AwaitNotifications("status=DELIVERED", 2)
}

func TestNothingLeaksThroughATransactionPooler(t *testing.T) {
	t.Parallel()
	const sessions = 4
	for name, c := range map[string]struct {
		query, setting string
		hasDirectURL   bool
	}{
		"alone":                     {},
		"with a direct URL":         {hasDirectURL: true},
		"with a query mode":         {query: "&default_query_exec_mode=cache_describe"},
		"taking sessions in a ring": {setting: "server_round_robin = 1"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			direct := pgtest.Database(t)
			pooled := pgtest.PgBouncer(t, direct, "default_pool_size = 4", c.setting)
			// The host application takes every session of the pooler at once, so it sees them all.
			requireCleanSessions := func() {
				for range sessions {
					host, err := pgx.Connect(t.Context(), pooled+"&default_query_exec_mode=simple_protocol")
					require.NoError(t, err)
					defer host.Close(t.Context())
					tx, err := host.Begin(t.Context())
					require.NoError(t, err)
					defer func() { require.NoError(t, tx.Commit(t.Context())) }()
					var left []string
					require.NoError(t, tx.QueryRow(t.Context(), leftInSession).Scan(&left))
					require.Empty(t, left)
				}
			}
			requireCleanSessions()

			var flags []string
			if c.hasDirectURL {
				flags = append(flags, "-listen-database-url="+direct)
			}
			h := apptest.StartOn(t, pooled+c.query, config.Server, flags...)
			deliverBothWays(t, h, direct)
			requireCleanSessions()
			if c.hasDirectURL {
				require.NotContains(t, h.Logs(), "HOOKHOLD_LISTEN_DATABASE_URL")
			} else {
				require.Contains(t, h.Logs(), "HOOKHOLD_LISTEN_DATABASE_URL", "the log says how to make it faster")
			}
		})
	}
}

func TestASessionPoolerCountsAsADirectConnection(t *testing.T) {
	t.Parallel()
	direct := apptest.Database(t)
	h := apptest.StartOn(t, pgtest.PgBouncer(t, direct, "pool_mode = session"), config.Server)
	deliverBothWays(t, h, direct)
	require.NotContains(t, h.Logs(), "HOOKHOLD_LISTEN_DATABASE_URL")
}

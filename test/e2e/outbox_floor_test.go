package e2e

import (
	"context"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// Postgres refuses to prepare a transaction that has sent NOTIFY, so this also shows that publishing sends none.
func TestAPreparedTransactionPublishesWhenItCommitsAndDelaysNobody(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	h.Subscribe("shop", endpoint.URL)
	database := h.Database()
	name := "'" + database.Config().ConnConfig.Database + "'"
	_, err := database.Exec(t.Context(), `BEGIN; SELECT hookhold.publish('shop', '`+apptest.EventType+`', '{"n": 1}'); PREPARE TRANSACTION `+name)
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = database.Exec(context.Background(), "ROLLBACK PREPARED "+name) })

	for n := 2; n <= 4; n++ {
		_, err = database.Exec(t.Context(), "SELECT hookhold.publish('shop', $1, json_build_object('n', $2::integer))", apptest.EventType, n)
		require.NoError(t, err)
		require.Equal(t, n, endpoint.Next().N)
	}
	_, err = database.Exec(t.Context(), "COMMIT PREPARED "+name)
	require.NoError(t, err)
	require.Equal(t, 1, endpoint.Next().N)
}

func TestEventsFromSQLKeepTheirOrderAcrossBatchesAndWorkers(t *testing.T) {
	h, endpoint := shopWithTwoWorkers(t)
	// Few are delivered, which keeps the test light. They lie in different batches.
	h.Subscribe("shop", endpoint.URL, J{"ordered": true, "filter": "int(payload.n) % 100 == 0"})
	_, err := h.Database().Exec(t.Context(),
		"SELECT hookhold.publish('shop', $1, json_build_object('n', n)) FROM generate_series(0, 600) n", apptest.EventType)
	require.NoError(t, err)
	require.Equal(t, []int{0, 100, 200, 300, 400, 500, 600}, apptest.Numbers(endpoint.Take(7)))
}

func TestPollsDoNotReadTheDeadRowsThatASnapshotKeeps(t *testing.T) {
	const dead = 500
	h, endpoint := shop(t, "-worker=false")
	h.Subscribe("shop", endpoint.URL, J{"status": nil, "healthCheckUrl": endpoint.URL})
	_, err := begin(t, h).Exec(t.Context(), "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
	require.NoError(t, err)
	database := h.Database()
	_, err = database.Exec(t.Context(), "SELECT hookhold.publish('shop', $1, '{}') FROM generate_series(1, $2::integer)", apptest.EventType, dead)
	require.NoError(t, err)
	_, err = database.Exec(t.Context(), "DELETE FROM hookhold.outbox_events")
	require.NoError(t, err)
	for i := range dead + 1 {
		// Each leaves a dead row that was due an hour ago, and the last is due tomorrow.
		_, err = database.Exec(t.Context(),
			"UPDATE hookhold.probes SET due_at = now() + CASE WHEN $1 THEN interval '1 day' ELSE interval '-1 hour' END", i == dead)
		require.NoError(t, err)
	}

	h.AddWorker()
	for _, table := range []string{"outbox_events", "probes"} {
		t.Run(table, func(t *testing.T) {
			before := readsOf(t, database, table)
			apptest.Await(t, "twenty scans together read fewer rows than are dead", func() bool {
				now := readsOf(t, database, table)
				if now.scans < before.scans+20 {
					return false
				}
				rows := now.rows - before.rows
				before = now
				// The total shows that the first, full read has been counted, and met the dead rows.
				return rows < dead && now.rows >= dead
			})
		})
	}
}

type indexReads struct{ scans, rows int }

// readsOf counts the entries that scans of a table's indexes have visited, dead ones included.
func readsOf(t *testing.T, database *pgxpool.Pool, table string) (r indexReads) {
	require.NoError(t, database.QueryRow(t.Context(),
		"SELECT sum(idx_scan), sum(idx_tup_read) FROM pg_stat_user_indexes WHERE relname = $1", table).Scan(&r.scans, &r.rows))
	return r
}

func TestAProbeThatIsLongOverdueStillRuns(t *testing.T) {
	h, probed := shop(t, "-worker=false")
	id := h.Subscribe("shop", probed.URL, J{"status": nil, "healthCheckUrl": probed.URL})
	// The row is locked when the worker first looks, as by another worker whose claim then fails.
	_, err := h.Database().Exec(t.Context(), "UPDATE hookhold.probes SET due_at = now() - interval '1 hour'")
	require.NoError(t, err)
	locker := begin(t, h)
	_, err = locker.Exec(t.Context(), "SELECT FROM hookhold.probes FOR UPDATE")
	require.NoError(t, err)
	h.AddWorker()
	h.AwaitStatus(h.Subscribe("shop", probed.URL, J{"status": nil, "healthCheckUrl": probed.URL, "name": "second"}), "ACTIVE")
	require.NoError(t, locker.Rollback(t.Context()))
	h.AwaitStatus(id, "ACTIVE")
}

package e2e

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/delivery"
	"github.com/hookhold/hookhold/internal/service/logs"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/upkeep"
)

// entriesRead does work on one connection, and counts the entries that scans of the matching indexes have visited.
func entriesRead(t *testing.T, h *apptest.Hookhold, indexesLike string, work func(*store.Store)) (entries int) {
	s, err := store.Open(t.Context(), h.DatabaseURL, 1, store.Engine)
	require.NoError(t, err)
	defer s.Close()
	work(s)
	// A session reports its counts when it ends, at the latest. A row in a new table shows that the last report is in.
	_, err = s.Pool.Exec(t.Context(), "CREATE TABLE public.counted AS SELECT 1")
	require.NoError(t, err)
	s.Close()
	database := h.Database()
	apptest.Await(t, "the counts are in", func() bool {
		var in bool
		return database.QueryRow(t.Context(), "SELECT n_tup_ins > 0 FROM pg_stat_user_tables WHERE relname = 'counted'").Scan(&in) == nil && in
	})
	require.NoError(t, database.QueryRow(t.Context(),
		"SELECT sum(idx_tup_read) FROM pg_stat_user_indexes WHERE indexrelname LIKE $1", indexesLike).Scan(&entries))
	return entries
}

func TestTheHoldLimitReadsABacklogOnceUnderASnapshot(t *testing.T) {
	const held = 3000
	h, endpoint := shop(t, "-worker=false")
	id := h.Subscribe("shop", endpoint.URL, J{"status": nil, "healthCheckUrl": endpoint.URL})
	database := h.Database()
	// Their ids say that they came a second apart.
	_, err := database.Exec(t.Context(), `INSERT INTO hookhold.notifications (id, event_id, subscription_id, created_at, state)
		SELECT (lpad(to_hex(n * 1000), 12, '0') || rpad('7', 20, '0'))::uuid, gen_random_uuid(), $1, now(), CASE WHEN n < 10 THEN 'RETRYING' ELSE 'PENDING' END
		FROM generate_series(1, $2::integer) n`, id, held)
	require.NoError(t, err)
	_, err = begin(t, h).Exec(t.Context(), "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
	require.NoError(t, err)

	entries := entriesRead(t, h, "notifications_subscription", func(s *store.Store) {
		// All that is held is past a limit that lies in the future.
		chores := (&upkeep.Upkeep{Store: s, HoldLimit: -time.Minute}).Chores()
		require.NoError(t, chores[slices.IndexFunc(chores, func(c delivery.Chore) bool { return c.Name == "expire holds" })].Run(t.Context()))
	})
	require.Less(t, entries, held*3/2)
	var failed int
	require.NoError(t, database.QueryRow(t.Context(), "SELECT count(*) FROM hookhold.notifications WHERE state = 'FAILED'").Scan(&failed))
	require.Equal(t, held, failed)
}

func TestTheQueueDelaySeesTheOutboxWithoutItsDeadRows(t *testing.T) {
	const dead = 200
	h, _ := shop(t, "-worker=false")
	_, err := begin(t, h).Exec(t.Context(), "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
	require.NoError(t, err)

	entries := entriesRead(t, h, "outbox%", func(s *store.Store) {
		exec := func(sql string, args ...any) {
			_, err := s.Pool.Exec(t.Context(), sql, args...)
			require.NoError(t, err)
		}
		exec("SELECT hookhold.publish('shop', $1, '{}') FROM generate_series(1, $2::integer)", apptest.EventType, dead)
		exec("DELETE FROM hookhold.outbox_events")
		exec(`INSERT INTO hookhold.outbox_events (id, organization_id, product_id, event_type, payload, created_at)
			VALUES (hookhold.new_id(), 'shop', '', '', '{}', now() - interval '1 hour')`)
		service := &logs.Service{Store: s}
		for range 10 {
			gauges, err := service.Gauges(t.Context())
			require.NoError(t, err)
			require.GreaterOrEqual(t, gauges.QueueDelay, time.Hour)
		}
	})
	require.Less(t, entries, 4*dead)
}

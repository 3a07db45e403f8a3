package e2e

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// Under an open snapshot Postgres keeps every dead row, so a cost that grows with what was delivered shows in its counters.
func TestUnderAnOpenSnapshotAnEventCostsNoMoreThanTheFirstDid(t *testing.T) {
	const later = 25
	h, endpoint := shop(t)
	h.Subscribe("shop", endpoint.URL, J{"ordered": true})
	_, err := begin(t, h).Exec(t.Context(), "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
	require.NoError(t, err)
	h.Publish("shop", 0)
	endpoint.Next()
	h.AwaitNotifications("status=DELIVERED", 1)
	h.Stop()
	execute(t, h, `
		INSERT INTO hookhold.notifications (id, event_id, subscription_id, ordering_key, created_at)
		SELECT hookhold.new_id(), event_id, subscription_id, ordering_key, now() FROM hookhold.notifications, generate_series(1, 2000);
		UPDATE hookhold.notifications SET state = 'DELIVERED', due_at = NULL, finished_at = now()`)

	h = h.AddServer()
	for n := range later {
		h.Publish("shop", n)
		endpoint.Next()
	}
	h.Stop()

	// A backend reports its counts when it ends.
	awaitSQL(t, h, "the counts are in", "count(*) = 0 FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'hookhold'")
	awaitSQL(t, h, "the counts are in", "n_tup_ins = 26 FROM pg_stat_user_tables WHERE relname = 'attempts'")
	for _, index := range []string{"notifications_due", "notifications_ordered"} {
		walks := ask[int](t, h.DatabaseURL, "SELECT idx_tup_read / 2000 FROM pg_stat_user_indexes WHERE indexrelname = '"+index+"'")
		require.Less(t, walks, later/3, "%s: a new worker walks the history a few times, and an event never", index)
	}
	require.Less(t, ask[int](t, h.DatabaseURL, "SELECT n_tup_upd FROM pg_stat_user_tables WHERE relname = 'lanes'"), later/3)
	require.Less(t, ask[int](t, h.DatabaseURL, "SELECT count(*) FROM hookhold.river_job WHERE kind <> 'chore'"), later/2)
}

package e2e

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func execute(t *testing.T, h *apptest.Hookhold, sql string) {
	t.Helper()
	_, err := h.Database().Exec(t.Context(), sql)
	require.NoError(t, err)
}

func awaitSQL(t *testing.T, h *apptest.Hookhold, what, condition string) {
	t.Helper()
	database := h.Database()
	apptest.Await(t, what, func() (met bool) {
		require.NoError(t, database.QueryRow(t.Context(), "SELECT "+condition).Scan(&met))
		return met
	})
}

func TestARenewalGoesOnFromItsPlaceAndNothingIsSentBeforeItEnds(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	id := h.Subscribe("shop", endpoint.URL, J{"rateLimit": 0.001})
	h.Publish("shop", 0)
	execute(t, h, `
		INSERT INTO hookhold.notifications (id, event_id, subscription_id, state, due_at, failures, created_at)
		SELECT hookhold.new_id(), event_id, subscription_id, 'RETRYING', now() + interval '1 day', 1, now()
		FROM hookhold.notifications, generate_series(1, 1500);
		CREATE FUNCTION public.refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'not yet'; END $$;
		CREATE TRIGGER refuse BEFORE UPDATE OF renewals ON hookhold.lanes FOR EACH ROW EXECUTE FUNCTION public.refuse()`)
	h.SetStatus(id, "INACTIVE")
	h.SetStatus(id, "ACTIVE")

	// The first step commits, and the last is refused for as long as this worker runs.
	first := h.AddWorker()
	awaitSQL(t, h, "the job has had a turn", "EXISTS (SELECT FROM hookhold.river_job WHERE kind = 'renewal' AND metadata ? 'snoozes')")
	awaitSQL(t, h, "one step is done", "count(*) = 1000 FROM hookhold.notifications WHERE state = 'RETRYING' AND failures = 0")
	settle()
	first.Stop()
	require.Empty(t, endpoint.All())

	execute(t, h, "UPDATE hookhold.notifications SET failures = 7 WHERE state = 'RETRYING' AND failures = 0; DROP TRIGGER refuse ON hookhold.lanes")
	h.AddWorker()
	endpoint.Next()
	require.Equal(t, 1000, ask[int](t, h.DatabaseURL, "SELECT count(*) FROM hookhold.notifications WHERE failures = 7"), "it began again")
	require.Zero(t, ask[int](t, h.DatabaseURL, "SELECT count(*) FROM hookhold.notifications WHERE failures = 1"))
}

func TestTheJobsOfADeadWorkerAreCleared(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	id := h.Subscribe("shop", endpoint.URL, J{"status": "INACTIVE"})
	h.Publish("shop", 0)
	h.SetStatus(id, "ACTIVE")
	missed := startReplay(h, J{"webhookId": id, "includeMissed": true})
	// As a worker leaves them when it is killed. They began tomorrow, so that River's own rescuer leaves them alone.
	execute(t, h, `
		INSERT INTO hookhold.workers VALUES (gen_random_uuid(), 'killed');
		INSERT INTO hookhold.heartbeats (worker_id, lease_until) SELECT id, now() FROM hookhold.workers;
		UPDATE hookhold.shards SET worker_id = (SELECT id FROM hookhold.workers);
		SELECT hookhold.enqueue('chores', 'chore', '{"name": "purge"}');
		UPDATE hookhold.river_job SET state = 'running', attempt = 1, attempted_at = now() + interval '1 day', attempted_by = '{killed}'`)

	h.AddWorker()
	require.Equal(t, [3]int{1, 1, 0}, missed.await(h))
	endpoint.Next()
	require.Zero(t, ask[int](t, h.DatabaseURL, "SELECT count(*) FROM hookhold.river_job WHERE attempted_by = '{killed}'"))
}

func TestOneTenantsStuckReplaysHoldUpNoOthers(t *testing.T) {
	h, endpoint := shop(t, "-database-max-conns=5")
	h.Organization("other", "")
	lanes := map[string]string{}
	for _, tenant := range []string{"shop", "other"} {
		lanes[tenant] = h.Subscribe(tenant, endpoint.URL+"/"+tenant, J{"status": "INACTIVE"})
		h.Publish(tenant, 0)
		h.SetStatus(lanes[tenant], "ACTIVE")
	}
	lock := begin(t, h)
	_, err := lock.Exec(t.Context(), "SELECT FROM hookhold.events WHERE organization_id = 'shop' FOR UPDATE")
	require.NoError(t, err)
	var stuck []replay
	for range 10 {
		stuck = append(stuck, startReplay(h, J{"webhookId": lanes["shop"], "includeMissed": true}))
	}
	const blocked = "count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event IN ('tuple', 'transactionid') AND query LIKE '%ShareEventsInScope%'"
	awaitSQL(t, h, "a step is blocked", "(SELECT "+blocked+") > 0")
	settle()
	require.LessOrEqual(t, ask[int](t, h.DatabaseURL, "SELECT "+blocked), 1, "one tenant holds several connections")

	startReplay(h, J{"webhookId": lanes["other"], "includeMissed": true}).await(h)
	require.Equal(t, "/other", endpoint.Next().URL.Path)
	require.NoError(t, lock.Rollback(t.Context()))
	for _, r := range stuck {
		r.await(h)
	}
	require.Equal(t, "/shop", endpoint.Next().URL.Path)
}

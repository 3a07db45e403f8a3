package store_test

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
	"github.com/hookhold/hookhold/migrations"
)

// history is 12,000 events of one subscription, a hundred a second. By age, a third each are FAILED, DELIVERED and PENDING,
// and each third has its own event type. An event and its notification share an id.
const history = `
	INSERT INTO hookhold.organizations (id, name, lineage) VALUES ('shop', '', '{shop}');
	INSERT INTO hookhold.subscriptions (id, organization_id, name, description, products, webhook_url, health_check_url, email, scope, scope_data,
		retry_policy, security_policy, profile, payload_mode, header_names, filter, max_concurrency, rate_limit, ordered, sealed, status, status_reason)
	VALUES (gen_random_uuid(), 'shop', '', '', '[]', 'https://shop.example', '', '', 'SELF', '{}', '{}', '{}', '', 'FULL', '{}', '', 1, 0, false, '', 'ACTIVE', '');
	INSERT INTO hookhold.lanes (subscription_id) SELECT id FROM hookhold.subscriptions;
	INSERT INTO hookhold.events (id, organization_id, product_id, event_type, encrypt, event_date, created_at, lineage, idempotency_key,
		ordering_key, record_id, object_type, sub_type, source, traceparent, notification_count, rejection)
	SELECT (lpad(to_hex(n * 10), 12, '0') || left(md5(n::text), 20))::uuid, 'shop', '', (ARRAY['FAILED', 'DELIVERED', 'PENDING'])[n / 4000 + 1],
		false, now(), to_timestamp(n / 100.0), '{shop}', '', '', '', '', '', '', '', 1, ''
	FROM generate_series(0, 11999) n ORDER BY n / 100, md5(n::text);
	INSERT INTO hookhold.notifications (id, event_id, subscription_id, state, due_at, finished_at, created_at)
	SELECT e.id, e.id, s.id, e.event_type, CASE WHEN e.event_type = 'PENDING' THEN now() END, CASE WHEN e.event_type <> 'PENDING' THEN now() END, e.created_at
	FROM hookhold.events e, hookhold.subscriptions s;
	ANALYZE`

// The indexes hold only an id's period, so a search that forgot it would still be right, but would read the whole history.
func TestASearchPagesInOrderAndReadsLittleMoreThanItsPage(t *testing.T) {
	ctx, url := t.Context(), pgtest.Database(t)
	setup, err := store.Open(ctx, url, 2, store.Admin)
	require.NoError(t, err)
	defer setup.Close()
	if version := 0; setup.Pool.QueryRow(ctx, "SELECT current_setting('server_version_num')::integer").Scan(&version) == nil && version < 150000 {
		t.Skip("counting the rows that a search read needs Postgres 15")
	}
	require.NoError(t, migrations.Up(ctx, setup.Pool))
	// With one connection, the counts of rows read can be flushed on demand.
	s, err := store.Open(ctx, url, 1, store.Admin)
	require.NoError(t, err)
	defer s.Close()
	_, err = s.Pool.Exec(ctx, "ALTER TABLE hookhold.events SET (autovacuum_enabled = off); ALTER TABLE hookhold.notifications SET (autovacuum_enabled = off);"+history)
	require.NoError(t, err)
	rowsRead := func() (count int) {
		_, err := s.Pool.Exec(ctx, "SELECT pg_stat_force_next_flush()")
		require.NoError(t, err)
		require.NoError(t, s.Pool.QueryRow(ctx,
			"SELECT sum(seq_tup_read + idx_tup_fetch) FROM pg_stat_user_tables WHERE relname IN ('events', 'notifications')").Scan(&count))
		return count
	}

	for name, c := range map[string]struct {
		filter model.LogFilter
		// newest is the number of the first row that it finds.
		newest int
	}{
		"events of a type":     {model.LogFilter{EventType: "FAILED"}, 3999},
		"delivered":            {model.LogFilter{Status: model.Delivered}, 7999},
		"delivered to one":     {model.LogFilter{Status: model.Delivered, OrganizationID: "shop"}, 7999},
		"failed":               {model.LogFilter{Status: model.Failed}, 3999},
		"notifications of one": {model.LogFilter{OrganizationID: "shop"}, 11999},
	} {
		before, found := rowsRead(), 0
		search := store.Search{LogFilter: c.filter, Before: uuid.Max, Max: 30}
		for range 3 {
			for _, id := range searchIDs(t, s, search) {
				want := model.FirstIDAt(time.UnixMilli(int64(c.newest-found) * 10))
				require.Equal(t, want[:6], id[:6], name)
				search.Before, found = id, found+1
			}
		}
		require.Equal(t, 90, found, name)
		require.Less(t, rowsRead()-before, 2000, name)
	}
}

func searchIDs(t *testing.T, s *store.Store, search store.Search) (ids []uuid.UUID) {
	if search.EventType != "" {
		events, err := s.SearchEvents(t.Context(), search)
		require.NoError(t, err)
		for _, event := range events {
			ids = append(ids, event.ID)
		}
		return ids
	}
	notifications, err := s.SearchNotifications(t.Context(), search)
	require.NoError(t, err)
	for _, notification := range notifications {
		ids = append(ids, notification.ID)
	}
	return ids
}

package store_test

import (
	"context"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/localpg"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
	"github.com/hookhold/hookhold/migrations"
)

const (
	addToOutbox = `INSERT INTO hookhold.outbox_events (id, organization_id, product_id, event_type, payload)
		SELECT gen_random_uuid(), '', '', '', '' FROM generate_series(1, $1::integer)`
	// A restored row has the transaction id of another cluster.
	restoreToOutbox = `INSERT INTO hookhold.outbox_events (id, organization_id, product_id, event_type, payload, xact_id)
		VALUES (gen_random_uuid(), '', '', '', '', $1::text::xid8)`
)

// outbox is a migrated database, and a cursor on it.
type outbox struct {
	*store.Store
	t      *testing.T
	cursor store.OutboxCursor
}

func openOutbox(t *testing.T, url string) *outbox {
	s, err := store.Open(t.Context(), url, 8, store.Engine)
	require.NoError(t, err)
	t.Cleanup(s.Close)
	require.NoError(t, migrations.Up(t.Context(), s.Pool))
	return &outbox{Store: s, t: t}
}

func (o *outbox) exec(on db.DBTX, sql string, args ...any) {
	_, err := on.Exec(o.t.Context(), sql, args...)
	require.NoError(o.t, err)
}

func (o *outbox) begin() pgx.Tx {
	tx, err := o.Pool.Begin(o.t.Context())
	require.NoError(o.t, err)
	o.t.Cleanup(func() { _ = tx.Rollback(context.Background()) })
	return tx
}

// poll moves the cursor on, and counts the rows and index entries that it visited.
func (o *outbox) poll(limit int) (found []int64, visited int) {
	ctx, tx := o.t.Context(), o.begin()
	count := func() (n int) {
		require.NoError(o.t, tx.QueryRow(ctx, `SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class
			WHERE relname LIKE 'outbox\_events%'`).Scan(&n))
		return n
	}
	before := count()
	cursor, err := (&store.Store{Queries: db.New(tx)}).PollOutbox(ctx, o.cursor, limit)
	require.NoError(o.t, err)
	o.cursor, visited = cursor, count()-before
	require.NoError(o.t, tx.Commit(ctx))
	return cursor.Found, visited
}

func TestAPollFindsWhatAFullReadWouldHoweverCommitsInterleave(t *testing.T) {
	if testing.Short() {
		t.Skip("tries many random interleavings")
	}
	t.Parallel()
	o, random := openOutbox(t, pgtest.Database(t)), rand.New(rand.NewPCG(1, 2))
	callers := []pgx.Tx{o.begin(), o.begin(), o.begin(), o.begin()}
	for range 1500 {
		switch i, act := random.IntN(len(callers)), random.IntN(20); {
		case act < 4:
			o.exec(callers[i], addToOutbox, 1+random.IntN(4))
		case act < 5:
			o.exec(callers[i], "SAVEPOINT s")
		case act < 6:
			require.NoError(t, callers[i].Rollback(t.Context()))
			callers[i] = o.begin()
		case act < 9:
			require.NoError(t, callers[i].Commit(t.Context()))
			callers[i] = o.begin()
		default:
			var want []int64
			require.NoError(t, o.Pool.QueryRow(t.Context(), "SELECT ARRAY(SELECT seq FROM hookhold.outbox_events ORDER BY seq LIMIT 3)").Scan(&want))
			found, _ := o.poll(3)
			require.Equal(t, want, found)
			// A drain may take all of them, some or none.
			o.exec(o.Pool, "DELETE FROM hookhold.outbox_events WHERE seq = ANY($1)", found[:min(random.IntN(5), len(found))])
		}
	}
}

func TestAPollVisitsNeitherDeadRowsNorThoseOfAnOpenTransaction(t *testing.T) {
	t.Parallel()
	const limit = 10
	o := openOutbox(t, pgtest.Database(t))
	o.exec(o.begin(), "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
	late, bulk := o.begin(), o.begin()
	o.exec(late, addToOutbox, 1)
	o.exec(bulk, addToOutbox, 500)
	o.exec(o.Pool, addToOutbox, 500)
	o.poll(limit)
	for range 500 / limit {
		found, visited := o.poll(limit)
		require.Len(t, found, limit)
		require.LessOrEqual(t, visited, 3*limit, "in a backlog")
		o.exec(o.Pool, "DELETE FROM hookhold.outbox_events WHERE seq = ANY($1)", found)
	}
	o.poll(limit)
	found, visited := o.poll(limit)
	require.Empty(t, found)
	require.Zero(t, visited, "when idle")

	require.NoError(t, late.Commit(t.Context()))
	found, visited = o.poll(limit)
	require.Equal(t, []int64{1}, found)
	require.Equal(t, 1, visited, "after a late commit")
}

func TestACursorStartsOverOnAnotherServer(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a Postgres of its own")
	}
	t.Parallel()
	dir, err := localpg.TempDir("outbox-")
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	server, err := localpg.Start(t.Context(), localpg.Options{Dir: dir})
	require.NoError(t, err)
	t.Cleanup(func() { _ = server.Stop() })
	one, other := openOutbox(t, server.URL()), openOutbox(t, pgtest.Database(t))

	// Both ways, since the transaction ids of one are ahead of the other's.
	for _, move := range [][2]*outbox{{one, other}, {other, one}} {
		from, to := move[0], move[1]
		from.poll(10)
		to.cursor = from.cursor
		to.exec(to.Pool, "TRUNCATE hookhold.outbox_events")
		for _, xactID := range []any{nil, "3", "99999999999"} {
			to.exec(to.Pool, restoreToOutbox, xactID)
		}
		found, _ := to.poll(10)
		require.Len(t, found, 3)
		to.exec(to.Pool, "DELETE FROM hookhold.outbox_events")
	}
}

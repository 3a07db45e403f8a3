package delivery

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
	"github.com/hookhold/hookhold/migrations"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// The test moves the reader's own notes of the time back, in place of waiting for minutes.
func TestWakeupsArePurgedOnlyOnceAReaderThatMissedThemWouldScan(t *testing.T) {
	ctx := t.Context()
	database, err := store.Open(ctx, pgtest.Database(t), 3, store.Unchanged)
	require.NoError(t, err)
	t.Cleanup(database.Close)
	require.NoError(t, migrations.Up(ctx, database.Pool))
	s, err := (&Worker{Store: database, Heartbeat: database, Lease: time.Hour}).join(ctx, ctx)
	require.NoError(t, err)
	s.scheduler.take([]int{0})
	r := newReader(s)
	round := func() (wakeups int) {
		_, err := r.round(ctx)
		require.NoError(t, err)
		require.NoError(t, database.Pool.QueryRow(ctx, "SELECT count(*) FROM hookhold.wakeups").Scan(&wakeups))
		return wakeups
	}
	age := func() { r.wakeups.agedAt = r.wakeups.agedAt.Add(-wakeupLife - time.Second) }

	round()
	require.NoError(t, database.RefreshLanes(ctx, []uuid.UUID{{15: 1}}))
	age()
	require.Equal(t, 1, round(), "it has only now been seen to have committed")
	require.Equal(t, 1, round())
	age()
	require.Zero(t, round())

	r.wakeups.readAt = r.wakeups.readAt.Add(-wakeupLife / 2)
	round()
	require.Zero(t, r.wakeups.readAt, "it goes on as if it had missed nothing")
}

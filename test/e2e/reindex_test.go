package e2e

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestWhatAFailedReindexLeftIsDropped(t *testing.T) {
	h, _ := shop(t, "-worker=false")
	ctx, database := t.Context(), h.Database()
	indexes := func() (names []string) {
		require.NoError(t, database.QueryRow(ctx,
			"SELECT array_agg(indexname::text ORDER BY indexname) FROM pg_indexes WHERE tablename = 'river_job'").Scan(&names))
		return names
	}
	sound := indexes()

	// As River's did, each waits for an old snapshot and gives up.
	snapshot := begin(t, h)
	_, err := snapshot.Exec(ctx, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1")
	require.NoError(t, err)
	conn, err := database.Acquire(ctx)
	require.NoError(t, err)
	defer conn.Release()
	_, err = conn.Exec(ctx, "SET lock_timeout = '100ms'")
	require.NoError(t, err)
	for _, index := range []string{"river_job_pkey", "river_job_pkey", "river_job_args_index"} {
		_, err = conn.Exec(ctx, "REINDEX INDEX CONCURRENTLY hookhold."+index)
		require.ErrorContains(t, err, "lock timeout")
	}
	require.Greater(t, len(indexes()), len(sound))

	h.AddWorker()
	apptest.Await(t, "the copies are gone", func() bool { return len(indexes()) <= len(sound) })
	require.Equal(t, sound, indexes())
}

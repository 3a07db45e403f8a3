package store_test

import (
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

func TestTheClockAndItsIDsFollowTheDatabase(t *testing.T) {
	// One clock meets each database in turn, as in a failover.
	clock := &store.Clock{}
	for _, ahead := range []time.Duration{time.Hour, -time.Hour} {
		s, err := store.Open(t.Context(), pgtest.SkewedDatabase(t, ahead), 1, store.Engine)
		require.NoError(t, err)
		t.Cleanup(s.Close)
		s.Clock = clock
		require.NoError(t, s.SyncClock(t.Context()))
		require.WithinDuration(t, time.Now().Add(ahead), clock.Now(), time.Minute)

		ids := make([]uuid.UUID, 10_000)
		for i := range ids {
			ids[i] = clock.NewID()
		}
		require.True(t, slices.IsSortedFunc(ids, model.CompareIDs))
		require.Equal(t, uuid.Version(7), ids[0].Version())
		require.WithinDuration(t, clock.Now(), time.Unix(ids[0].Time().UnixTime()), time.Minute)
	}
}

package e2e

import (
	"context"
	"log/slog"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/publish"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/telemetry"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestARowRestoredUnderARunningWorkerIsFoundByTheFullRead(t *testing.T) {
	h, _ := shop(t, "-worker=false")
	s, err := store.Open(t.Context(), h.DatabaseURL, 2, store.Engine)
	require.NoError(t, err)
	t.Cleanup(s.Close)
	meters, err := telemetry.New(t.Context(), "test", "test", false)
	require.NoError(t, err)
	t.Cleanup(func() { _ = meters.Stop(context.Background()) })
	var worker sync.WaitGroup
	t.Cleanup(worker.Wait)
	worker.Go(func() { publish.New(s, meters).RunOutbox(t.Context(), slog.New(slog.DiscardHandler), time.Second) })

	// The first may be found by the worker's first read. No poll can find the second, whose transaction id is long past.
	for count := 1; count <= 2; count++ {
		_, err = s.Pool.Exec(t.Context(), `INSERT INTO hookhold.outbox_events (id, organization_id, product_id, event_type, payload, xact_id)
			SELECT hookhold.new_id(), 'shop', product_id, name, '{}', '3' FROM hookhold.event_types WHERE name = $1`, apptest.EventType)
		require.NoError(t, err)
		apptest.Await(t, "it is published", func() bool { return len(events(h, "")) == count })
	}
}

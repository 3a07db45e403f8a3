package e2e

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/store/db"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// A worker raises floors only now and then, and by chance. So these tests run its queries themselves, with no worker about.
type flooredLane struct {
	*apptest.Hookhold
	t        *testing.T
	endpoint *apptest.Endpoint
	database *pgxpool.Pool
	id       uuid.UUID
}

// newFlooredLane makes a lane with one waiting notification.
func newFlooredLane(t *testing.T) flooredLane {
	t.Helper()
	h, endpoint := shop(t, "-worker=false")
	l := flooredLane{Hookhold: h, t: t, endpoint: endpoint, database: h.Database(), id: uuid.MustParse(h.Subscribe("shop", endpoint.URL))}
	h.Publish("shop", 0)
	return l
}

func (l flooredLane) makeDue(in db.DBTX, offset time.Duration) {
	l.t.Helper()
	_, err := in.Exec(l.t.Context(), "UPDATE hookhold.notifications SET due_at = now() + $1::interval", offset)
	require.NoError(l.t, err)
}

func (l flooredLane) raiseFloor() {
	l.t.Helper()
	ctx := l.t.Context()
	require.NoError(l.t, pgx.BeginFunc(ctx, l.database, func(tx pgx.Tx) error {
		locked, err := db.New(tx).LockFloors(ctx, []uuid.UUID{l.id})
		if err != nil {
			return err
		}
		return db.New(tx).RaiseFloors(ctx, locked)
	}))
}

// isFound reports whether a worker that is new to the lane would find its notification.
func (l flooredLane) isFound() bool {
	l.t.Helper()
	lanes, err := db.New(l.database).ScanShards(l.t.Context(), apptest.Range(0, 64))
	require.NoError(l.t, err)
	return len(lanes) == 1
}

func TestAFloorIsNotRaisedPastWhatWaits(t *testing.T) {
	l := newFlooredLane(t)
	l.makeDue(l.database, -time.Hour)
	l.raiseFloor()
	require.True(t, l.isFound())
}

// A release does this when it gives a retry its old place in line.
func TestAFloorIsLoweredByWhatIsMadeDueBelowIt(t *testing.T) {
	l := newFlooredLane(t)
	l.raiseFloor()
	l.makeDue(l.database, -time.Hour)
	require.True(t, l.isFound())
}

func TestAFloorIsNotRaisedPastWhatIsStillToCommit(t *testing.T) {
	for name, offset := range map[string]time.Duration{"due now": 0, "due long ago": -time.Hour} {
		t.Run(name, func(t *testing.T) {
			l := newFlooredLane(t)
			l.makeDue(l.database, time.Hour)
			open := begin(t, l.Hookhold)
			l.makeDue(open, offset)
			l.raiseFloor()
			require.NoError(t, open.Commit(t.Context()))
			require.True(t, l.isFound())
		})
	}
}

func TestWhatSlippedUnderAFloorIsSentAfterAll(t *testing.T) {
	l := newFlooredLane(t)
	l.raiseFloor()
	// With no triggers, this leaves what a very late commit does if its wake-up is then lost.
	late := begin(t, l.Hookhold)
	_, err := late.Exec(t.Context(), "SET LOCAL session_replication_role = replica")
	require.NoError(t, err)
	l.makeDue(late, -time.Hour)
	require.NoError(t, late.Commit(t.Context()))
	require.False(t, l.isFound())

	l.AddWorker()
	require.Equal(t, 0, l.endpoint.Next().N)
}

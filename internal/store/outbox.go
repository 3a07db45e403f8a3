package store

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/hookhold/hookhold/internal/store/db"
)

// OutboxCursor is what one poll of the outbox learned. It lets the next skip the rows that were deleted before then,
// which Postgres must keep, and a scan must visit, for as long as any old snapshot is open.
//
// Every row that still waits is in Found, or above the floor, or from a transaction that the poll's snapshot saw as
// unfinished. So a transaction may commit however late, and nobody waits for it. The zero value reads the whole table.
type OutboxCursor struct {
	// Found holds the sequence numbers of the oldest waiting rows, in order. They are found again until they are deleted.
	Found []int64

	floor    int64
	snapshot string
	// serverStarted tells one Postgres from another, whose transaction ids are its own.
	serverStarted time.Time
}

// PollOutbox finds up to limit of the oldest committed rows. It takes no lock.
func (s *Store) PollOutbox(ctx context.Context, from OutboxCursor, limit int) (OutboxCursor, error) {
	row, err := s.FindOutboxEvents(ctx, db.FindOutboxEventsParams{Snapshot: from.snapshot, Found: from.Found, Floor: from.floor, Max: limit})
	switch {
	case err != nil:
		return from, fmt.Errorf("poll the outbox: %w", err)
	case from.snapshot != "" && (row.Unreliable || !row.ServerStarted.Equal(from.serverStarted)):
		// After a failover or a crash, a transaction id that we have passed may be given out again.
		return s.PollOutbox(ctx, OutboxCursor{}, limit)
	case row.Unreliable:
		// A standby's snapshot does not list the transactions in progress, so there is nothing to go on from.
		return OutboxCursor{Found: row.Found}, nil
	}
	next := OutboxCursor{Found: row.Found, floor: math.MaxInt64, snapshot: row.Snapshot, serverStarted: row.ServerStarted}
	if len(row.Found) == limit {
		next.floor = row.Found[limit-1]
	}
	return next, nil
}

package store

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/hookhold/hookhold/internal/model"
)

// ClockSyncInterval is how often a process should call SyncClock. It bounds the error after a failover or a paused VM.
const ClockSyncInterval = 10 * time.Second

// Clock tells the database's time without a round trip. Use it for every time that is stored, or compared with a
// stored one, so that processes agree whatever their own clocks say. Until it is synced it tells this machine's time.
type Clock struct {
	anchor atomic.Pointer[anchor]
	// lastID is the time in the last id, in Unix nanoseconds.
	lastID atomic.Int64
}

// anchor is one moment on both clocks. Only the monotonic part of local is used, so setting this machine's clock changes nothing.
type anchor struct{ local, database time.Time }

// Now is the database's time, to within a round trip. Do not pass it to time.Since or time.Until.
func (c *Clock) Now() time.Time { return c.At(time.Now()) }

// At is what the database's clock said at a local time.
func (c *Clock) At(local time.Time) time.Time {
	if a := c.anchor.Load(); a != nil {
		return a.database.Add(local.Sub(a.local))
	}
	return local.Round(0)
}

// NewID makes an id that holds the database's time, for a row that is found by its age. Each sorts after the one before,
// unless the clock was set back by more than a second.
func (c *Clock) NewID() uuid.UUID {
	for {
		last, now := c.lastID.Load(), c.Now().UnixNano()
		if last-now < int64(time.Second) {
			now = max(now, last+int64(model.IDTick))
		}
		if c.lastID.CompareAndSwap(last, now) {
			return model.NewIDAt(time.Unix(0, now))
		}
	}
}

// correct takes a reading that the database made between two local times. It moves the clock only as far as the
// reading proves it wrong, so a slow round trip adds no error.
func (c *Clock) correct(reading, asked, answered time.Time) {
	next := anchor{asked, c.At(asked)}
	switch {
	case reading.Before(next.database):
		next = anchor{asked, reading}
	case reading.After(c.At(answered)):
		next = anchor{answered, reading}
	}
	c.anchor.Store(&next)
}

// SyncClock sets the store's Clock by the database.
func (s *Store) SyncClock(ctx context.Context) error {
	return s.Pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		var reading time.Time
		asked := time.Now()
		if err := conn.QueryRow(ctx, "SELECT clock_timestamp()").Scan(&reading); err != nil {
			return fmt.Errorf("read the database's clock: %w", err)
		}
		s.Clock.correct(reading, asked, time.Now())
		return nil
	})
}

package loop

import (
	"context"
	"log/slog"
	"sync/atomic"
	"time"
)

// RescanInterval is long because a full read visits every dead row that an old snapshot keeps.
const RescanInterval = 5 * time.Minute

// Cursor is a poller's place in a table. Each poll goes on from the last, and the zero place is the table's beginning.
type Cursor[Place any] struct {
	advance   func(ctx context.Context, from Place) (Place, error)
	place     Place
	rescanned atomic.Pointer[Place]
	failed    Signal
}

// NewCursor starts at the beginning. The function advance must only read, since Next and Rescan call it at the same time.
func NewCursor[Place any](advance func(ctx context.Context, from Place) (Place, error)) *Cursor[Place] {
	return &Cursor[Place]{advance: advance, failed: make(Signal, 1)}
}

// Next moves the cursor on. Only one goroutine may call it.
func (c *Cursor[Place]) Next(ctx context.Context) (Place, error) {
	if fresh := c.rescanned.Swap(nil); fresh != nil {
		c.place = *fresh
	}
	next, err := c.advance(ctx, c.place)
	if err != nil {
		c.failed.Send()
		return c.place, err
	}
	c.place = next
	return next, nil
}

// Rescan is the safety net. Until ctx ends, it reads from the beginning once an interval, and Next goes on from what
// it finds. Polls do not wait for it. It also reads after a poll fails, since it has the time for a read that they do not.
func (c *Cursor[Place]) Rescan(ctx context.Context, log *slog.Logger, task string, interval time.Duration) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-c.failed:
		case <-time.After(interval):
		}
		_ = Persist(ctx, log, task, 0, func() error {
			ctx, cancel := context.WithTimeout(ctx, RescanInterval)
			defer cancel()
			var beginning Place
			fresh, err := c.advance(ctx, beginning)
			if err == nil {
				c.rescanned.Store(&fresh)
			}
			return err
		})
	}
}

package delivery

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
)

const (
	// A lane reads a few windows ahead, so that one trip serves many sends.
	readAheadWindows = 4
	maxReadAhead     = 256
	// The lanes of one queue share this many rows of read-ahead, though each may read a few.
	sharedReadAhead = 8192
	minReadAhead    = 4
)

// reload reads the subscription again, and forgets what was read ahead under its old terms.
func (l *lane) reload(ctx context.Context) error {
	loaded, err := l.worker.loads.Do(ctx, l.id)
	if err != nil {
		return err
	}
	if loaded.err != nil {
		return loaded.err
	}
	l.loadedLane, l.ready, l.fetchAt = loaded, nil, time.Time{}
	l.pace.set(loaded)
	return nil
}

func (l *lane) readAhead(ctx context.Context, window int) error {
	limit := min(readAheadWindows*window, maxReadAhead, max(sharedReadAhead/int(l.queue.running.Load()), minReadAhead))
	if rate := l.target.RateLimit; rate > 0 {
		limit = min(limit, int(rate)+2)
	}
	// A nudge that is already here is about work that this fetch will see.
	select {
	case <-l.nudged:
		l.fetchAt = time.Time{}
	default:
	}
	// Thousands of lanes may be polling while their sends hang. One that has been told of work does not queue with them.
	group := &l.worker.polls
	if l.fetchAt.IsZero() {
		group = &l.worker.fetches
	}
	found, err := group.Do(ctx, fetchRequest{id: l.id, limit: limit, inFlight: slices.Collect(maps.Keys(l.inFlight)), ordered: l.target.Ordered})
	if err != nil {
		return err
	}

	var ready []notification
	var blocked []uuid.UUID
	poll := min(max(time.Since(l.lastBusy), pollInterval), longestPoll)
	fetchAt := time.Now().Add(poll)
	for _, n := range found {
		switch {
		case n.version != l.target.Version:
			// The event may have been published after the change was answered, so it must go out on the new terms.
			l.stale.Store(true)
			return nil
		case n.dueIn > 0:
			fetchAt = time.Now().Add(min(n.dueIn, poll))
		case n.blocked:
			blocked = append(blocked, n.id)
		case !l.keyInFlight(n.orderingKey):
			ready = append(ready, n)
		}
	}
	if len(blocked) > 0 {
		l.lastBusy = time.Now()
		if err := l.fenced(ctx, func(ctx context.Context, tx *store.Tx) error { return tx.ParkNotifications(ctx, blocked) }); err != nil {
			return fmt.Errorf("park notifications: %w", err)
		}
	}
	if taken := len(ready) + len(blocked); taken > 0 && len(found) >= limit {
		fetchAt = time.Time{}
	}
	l.ready, l.fetchAt = ready, fetchAt
	return nil
}

// keyInFlight catches what the database cannot: a replay can put an older notification ahead of one that is being sent.
func (l *lane) keyInFlight(key *string) bool {
	if key == nil {
		return false
	}
	for _, n := range l.inFlight {
		if n.orderingKey != nil && *n.orderingKey == *key {
			return true
		}
	}
	return false
}

// fenced runs a write that only the lane's holder may make.
func (l *lane) fenced(ctx context.Context, write func(context.Context, *store.Tx) error) error {
	ctx, cancel := context.WithTimeout(ctx, store.Timeout)
	defer cancel()
	return l.worker.Store.InTx(ctx, func(tx *store.Tx) error {
		held, err := fence(ctx, tx, l.lease)
		if err != nil {
			return err
		}
		if len(held) == 0 {
			return errLeaseLost
		}
		return write(ctx, tx)
	})
}

// loadedLane is a lane's subscription and where its last worker left off.
type loadedLane struct {
	target             *model.Target
	window             int
	notBefore          time.Time
	releases, renewals int
	trialDue, failing  bool
	// renewedUpTo is how far the renewal of retry budgets has got.
	renewedUpTo uuid.UUID
	// err is why this one lane cannot be opened. It must not fail the others that were read with it.
	err error
}

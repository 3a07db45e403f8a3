package delivery

import (
	"context"
	"errors"
	"time"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/store"
)

const (
	// pollInterval is how soon a wake-up is found if its notice was lost.
	pollInterval = 250 * time.Millisecond
	// After a round that served several lanes, the next waits this many times as long as it took, up to longestDelay.
	// A round costs much the same for one lane as for twenty, so a busy machine does better with fewer.
	roundDelay   = 3
	longestDelay = 20 * time.Millisecond
)

// reader does all of a session's reading, in rounds. A round reads the wake-ups, the settings and the notifications in
// one snapshot. So a notification is never sent under settings older than itself, and no commit falls between the reads.
type reader struct {
	*session
	wakeups wakeups
	keys    keyFloors
	// timeout grows while rounds run out of time, since one that must walk many dead index entries would otherwise never end.
	timeout time.Duration
}

func newReader(s *session) *reader {
	return &reader{session: s, keys: newKeyFloors(), timeout: store.Timeout}
}

func (r *reader) run(ctx context.Context) {
	poll := time.NewTimer(0)
	defer poll.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-r.Store.Woken:
		case <-poll.C:
		}
		_ = loop.Persist(ctx, r.Log, "read notifications", 0, func() error {
			ctx, cancel := context.WithTimeout(ctx, r.timeout)
			defer cancel()
			began := time.Now()
			reads, err := r.round(ctx)
			switch {
			case err == nil:
				r.timeout = store.Timeout
				time.Sleep(delayAfterRound(reads, time.Since(began)))
			case errors.Is(ctx.Err(), context.DeadlineExceeded):
				r.timeout = min(2*r.timeout, wakeupLife/4)
			}
			return err
		})
		poll.Reset(pollInterval)
	}
}

// delayAfterRound is shorter if a lane may be waiting for the next round with its window empty.
func delayAfterRound(reads []*read, took time.Duration) time.Duration {
	if len(reads) < 2 || len(reads) == maxLanesPerRound {
		return 0
	}
	for _, r := range reads {
		if len(r.found) > 0 && (len(r.found) >= r.limit || r.found[0].orderingKey != nil) {
			return min(took, longestDelay)
		}
	}
	return min(roundDelay*took, longestDelay)
}

func (r *reader) round(ctx context.Context) (reads []*read, err error) {
	if r.wakeups.readAt.IsZero() {
		if err := r.follow(ctx); err != nil {
			return nil, err
		}
	}
	var toScan []int
	r.do(func(time.Time) { toScan = r.scheduler.beginRound() })
	err = r.Store.InSnapshot(ctx, func(tx *store.Tx) error {
		if intact, err := r.readWakeups(ctx, tx, toScan); !intact {
			return err
		}
		r.do(func(now time.Time) { reads = r.scheduler.takeReads(now) })
		if err := r.loadSettings(ctx, tx, reads); err != nil {
			return err
		}
		r.do(func(now time.Time) { r.scheduler.planFetches(reads, now) })
		if err := fetch(ctx, tx, reads); err != nil {
			return err
		}
		return r.keys.markBlocked(ctx, tx, reads)
	})
	var blocked []blockedNotification
	r.do(func(now time.Time) {
		for _, read := range reads {
			if err != nil {
				break
			}
			for _, n := range r.scheduler.fetched(read, now) {
				blocked = append(blocked, blockedNotification{read.lane.id, n})
			}
		}
		r.scheduler.endRound(reads, now)
	})
	if err != nil {
		return nil, err
	}
	return reads, errors.Join(r.park(ctx, blocked), r.purgeWakeups(ctx))
}

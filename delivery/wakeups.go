package delivery

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	// wakeupLife is how long a wake-up is kept at least. A reader that has been away for half of that scans instead.
	wakeupLife      = 2 * time.Minute
	wakeupsPerPurge = 5000
)

// wakeups is a reader's place in the log of wake-ups: the last snapshot in which it read them.
type wakeups struct {
	nextXid  int64
	openXids []int64
	// readAt is zero until the reader has begun to follow the log.
	readAt time.Time

	// Every transaction below oldestXid has ended. Those below agedXid had by agedAt, and those from
	// purgeFrom up to purgeBefore a whole wakeupLife ago.
	oldestXid, agedXid     int64
	agedAt                 time.Time
	purgeFrom, purgeBefore int64
}

// follow starts the log afresh. All that came before it is for a scan to find.
func (r *reader) follow(ctx context.Context) error {
	if err := r.Store.FollowWakeups(ctx, r.id); err != nil {
		return fmt.Errorf("follow wake-ups: %w", err)
	}
	r.wakeups = wakeups{nextXid: math.MaxInt64, readAt: time.Now()}
	r.do(func(time.Time) { r.scheduler.rescan() })
	return nil
}

// readWakeups gives the scheduler what has been committed since the last round, and what waits in shards that are new to it.
// It reports false if wake-ups may have been lost.
func (r *reader) readWakeups(ctx context.Context, tx *store.Tx, toScan []int) (intact bool, err error) {
	asked := time.Now()
	log, err := tx.ReadWakeups(ctx, r.id, r.wakeups.nextXid, r.wakeups.openXids)
	if err != nil {
		return false, fmt.Errorf("read wake-ups: %w", err)
	}
	answered := time.Now()
	if !log.Intact || answered.Sub(r.wakeups.readAt) > wakeupLife/2 {
		r.wakeups.readAt = time.Time{}
		r.read()
		return false, nil
	}
	var scan []db.ScanShardsRow
	if len(toScan) > 0 {
		if scan, err = tx.ScanShards(ctx, toScan); err != nil {
			return false, fmt.Errorf("scan shards: %w", err)
		}
	}
	r.wakeups.nextXid, r.wakeups.openXids, r.wakeups.oldestXid, r.wakeups.readAt = log.NextXid, log.OpenXids, log.OldestXid, asked

	local := func(stored time.Time) time.Time { return answered.Add(max(stored.Sub(log.Now), 0)) }
	r.do(func(now time.Time) {
		for _, id := range log.Changed {
			r.scheduler.refresh(id, now)
		}
		for i, id := range log.Lanes {
			r.scheduler.wake(id, position{dueAt: log.DueAts[i]}, local(log.DueAts[i]), now)
		}
		if len(toScan) > 0 {
			r.scheduler.scanned(now)
		}
		for _, row := range scan {
			if row.Active {
				r.scheduler.wake(row.SubscriptionID, position{dueAt: row.DueAt}, local(row.DueAt), now)
			} else {
				r.scheduler.refresh(row.SubscriptionID, now)
			}
		}
	})
	return true, nil
}

// purgeWakeups deletes a few of those that every reader has seen. One worker is enough, so it falls to the holder of the first shard.
func (r *reader) purgeWakeups(ctx context.Context) error {
	w := &r.wakeups
	if time.Since(w.agedAt) > wakeupLife {
		w.purgeBefore, w.agedXid, w.agedAt = w.agedXid, w.oldestXid, time.Now()
	}
	if w.purgeFrom >= w.purgeBefore {
		return nil
	}
	var ours bool
	if r.do(func(time.Time) { ours = r.scheduler.shards[0] == shardOwned }); !ours {
		return nil
	}
	purged, err := r.Store.PurgeWakeups(ctx, w.purgeFrom, w.purgeBefore, wakeupsPerPurge)
	if err != nil {
		return fmt.Errorf("purge wake-ups: %w", err)
	}
	if w.purgeFrom = w.purgeBefore; purged.Count == wakeupsPerPurge {
		w.purgeFrom = purged.LastXid
	}
	return nil
}

package store

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/batch"
)

// The channels on which workers are told to look now, and not at their next poll: at the wake-ups, and at who holds which shard.
const (
	WakeupsChannel = "hookhold_wakeups"
	ShardsChannel  = "hookhold_shards"
)

// noticeGap is the least time between a process's notices. Each takes a lock of the whole cluster, which the
// host application's own notifying commits would wait for.
const noticeGap = 8 * time.Millisecond

// Wake has the workers read the wake-ups as soon as the transaction has committed. Triggers write those, so without
// this call nothing is lost but the time until the next poll.
func (tx *Tx) Wake() { tx.wakes = true }

// Refresh makes these lanes drop what they have read ahead. It is for a change to their waiting notifications:
// a change to a subscription does it by a trigger.
func (tx *Tx) Refresh(ctx context.Context, ids ...uuid.UUID) error {
	if len(ids) == 0 {
		return nil
	}
	tx.Wake()
	if err := tx.RefreshLanes(ctx, ids); err != nil {
		return fmt.Errorf("refresh lanes: %w", err)
	}
	return nil
}

// wakeWorkers sends its notice apart from the transaction that it is about. One that has sent NOTIFY
// keeps the cluster's lock while it waits for the disk.
func (s *Store) wakeWorkers() {
	s.Woken.Send()
	s.notices.Submit(struct{}{}, func(struct{}, error) {})
}

func (s *Store) newNotices() *batch.Group[struct{}, struct{}] {
	return &batch.Group[struct{}, struct{}]{
		Timeout: Timeout, MaxWeight: math.MaxInt,
		Run: func(ctx context.Context, calls []struct{}) ([]struct{}, error) {
			defer time.Sleep(noticeGap)
			return calls, s.Announce(ctx, WakeupsChannel)
		},
	}
}

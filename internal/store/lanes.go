package store

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"
)

// LaneLease is how long a lane waits for a worker that has gone silent.
const LaneLease = 15 * time.Second

// The River queues into which the schema's trigger puts a LaneJob.
const (
	HealthyQueue = "lanes"
	FailingQueue = "failing_lanes"
)

// The channels on which running lanes are told of new work, and of a change to their subscription.
// A notice is the ids of lanes, with spaces between.
const (
	LaneWorkChannel   = "hookhold_lane_work"
	LaneChangeChannel = "hookhold_lane_change"
)

// LaneJob offers a lane to a worker. It carries no state: a job that finds its lane taken or asleep does nothing.
type LaneJob struct {
	SubscriptionID uuid.UUID `json:"webhookId"`
}

// Kind names the job for River.
func (LaneJob) Kind() string { return "lane" }

// Wake sees to it that these lanes look for work once the transaction has committed.
func (tx *Tx) Wake(ctx context.Context, ids ...uuid.UUID) error {
	if len(ids) == 0 {
		return nil
	}
	if err := tx.PinLanes(ctx, ids); err != nil {
		return fmt.Errorf("pin lanes: %w", err)
	}
	if err := tx.WakeLanes(ctx, ids, LaneLease); err != nil {
		return fmt.Errorf("wake lanes: %w", err)
	}
	return nil
}

// Refresh makes these lanes drop what they have read ahead, read their subscription again, and look for work.
func (tx *Tx) Refresh(ctx context.Context, ids ...uuid.UUID) error {
	if err := tx.AnnounceLaneChange(ctx, ids); err != nil {
		return fmt.Errorf("announce a change: %w", err)
	}
	return tx.Wake(ctx, ids...)
}

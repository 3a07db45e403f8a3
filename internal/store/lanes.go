package store

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
)

// LaneLease is how long a lane waits for a worker that has gone silent.
const LaneLease = 15 * time.Second

// Failing lanes have a queue of their own, so that thousands of them cannot take the healthy ones' slots.
const (
	HealthyQueue = "lanes"
	FailingQueue = "failing_lanes"
)

// The channels on which running lanes are told of new work, and of a change to their subscription.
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

// QueuedLane is a lane that needs a job.
type QueuedLane struct {
	SubscriptionID uuid.UUID
	Failing        bool
}

// Wake sees to it that these lanes look for work once the transaction has committed.
func (tx *Tx) Wake(ctx context.Context, ids ...uuid.UUID) error {
	if len(ids) == 0 {
		return nil
	}
	if err := tx.PinLanes(ctx, ids); err != nil {
		return fmt.Errorf("pin lanes: %w", err)
	}
	rows, err := tx.WakeLanes(ctx, ids, LaneLease)
	if err != nil {
		return fmt.Errorf("wake lanes: %w", err)
	}
	var queued []QueuedLane
	for _, row := range rows {
		if row.SubscriptionID != nil {
			queued = append(queued, QueuedLane{*row.SubscriptionID, *row.Failing})
		}
	}
	return tx.Enqueue(ctx, queued)
}

// Refresh makes these lanes drop what they have read ahead, read their subscription again, and look for work.
func (tx *Tx) Refresh(ctx context.Context, ids ...uuid.UUID) error {
	if err := tx.AnnounceLaneChange(ctx, ids); err != nil {
		return fmt.Errorf("announce a change: %w", err)
	}
	return tx.Wake(ctx, ids...)
}

// Enqueue gives River a job for each lane.
func (tx *Tx) Enqueue(ctx context.Context, lanes []QueuedLane) error {
	if len(lanes) == 0 {
		return nil
	}
	jobs := make([]river.InsertManyParams, len(lanes))
	var queues []string
	for i, lane := range lanes {
		queue := HealthyQueue
		if lane.Failing {
			queue = FailingQueue
		}
		if !slices.Contains(queues, queue) {
			queues = append(queues, queue)
		}
		// One try is enough: the lane's lease, not River, brings back a lane whose job was lost.
		jobs[i] = river.InsertManyParams{Args: LaneJob{lane.SubscriptionID}, InsertOpts: &river.InsertOpts{Queue: queue, MaxAttempts: 1}}
	}
	if _, err := tx.jobs.InsertManyTx(ctx, tx.tx, jobs); err != nil {
		return fmt.Errorf("enqueue lanes: %w", err)
	}
	return tx.AnnounceJobs(ctx, queues)
}

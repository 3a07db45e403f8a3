package delivery

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// This file is how a lane passes from sleep to a worker and back. Every worker sweeps,
// because River's leader promotes jobs only every five seconds, and not at all for a while after it dies.
const (
	wakeInterval     = 200 * time.Millisecond
	rescueInterval   = 2 * time.Second
	maxLanesPerSweep = 1000
)

// claim gives each lane's new token, or zero if it is not there to be had.
func (w *Worker) claim(ctx context.Context, ids []uuid.UUID) ([]int64, error) {
	rows, err := w.Store.ClaimLanes(ctx, store.LaneLease, ids)
	if err != nil {
		return nil, fmt.Errorf("claim lanes: %w", err)
	}
	claimed := make(map[uuid.UUID]int64, len(rows))
	for _, row := range rows {
		claimed[row.SubscriptionID] = row.Token
	}
	tokens := make([]int64, len(ids))
	for i, id := range ids {
		tokens[i] = claimed[id]
		delete(claimed, id) // A lane may have two jobs, and only one gets it.
	}
	return tokens, nil
}

// fence renews leases and gives the tokens of those still held. In a transaction, they stay held until it ends.
func fence(ctx context.Context, q *db.Queries, leases ...*lease) (map[uuid.UUID]int64, error) {
	ids, tokens := make([]uuid.UUID, len(leases)), make([]int64, len(leases))
	for i, l := range leases {
		ids[i], tokens[i] = l.id, l.token
	}
	rows, err := q.RenewLeases(ctx, store.LaneLease, ids, tokens)
	if err != nil {
		return nil, fmt.Errorf("renew leases: %w", err)
	}
	held := make(map[uuid.UUID]int64, len(rows))
	for _, row := range rows {
		held[row.SubscriptionID] = row.Token
	}
	return held, nil
}

// release puts lanes to sleep, or back in the queue if they have work due.
func (w *Worker) release(ctx context.Context, leases []*lease) ([]struct{}, error) {
	return make([]struct{}, len(leases)), w.Store.InTx(ctx, func(tx *store.Tx) error {
		held, err := fence(ctx, tx.Queries, leases...)
		if err != nil {
			return err
		}
		ids := make([]uuid.UUID, 0, len(held))
		for id := range held {
			ids = append(ids, id)
		}
		idle, err := tx.LockIdleLanes(ctx, ids)
		if err != nil {
			return fmt.Errorf("lock idle lanes: %w", err)
		}
		rows, err := tx.ReleaseLanes(ctx, store.LaneLease, idle, ids)
		if err != nil {
			return fmt.Errorf("release lanes: %w", err)
		}
		var queued []store.QueuedLane
		for _, row := range rows {
			if row.Queued {
				queued = append(queued, store.QueuedLane{SubscriptionID: row.SubscriptionID, Failing: row.Failing})
			}
		}
		return tx.Enqueue(ctx, queued)
	})
}

func (w *Worker) wakeDueLanes(ctx context.Context) (bool, error) {
	return sweep(ctx, w.Store, (*db.Queries).WakeDueLanes)
}

func (w *Worker) rescueLanes(ctx context.Context) (bool, error) {
	return sweep(ctx, w.Store, (*db.Queries).RescueLanes)
}

// sweep enqueues the lanes that a query has marked as queued.
func sweep[Row db.WakeDueLanesRow | db.RescueLanesRow](
	ctx context.Context, s *store.Store, query func(*db.Queries, context.Context, time.Duration, int) ([]Row, error),
) (more bool, err error) {
	err = s.InTx(ctx, func(tx *store.Tx) error {
		rows, err := query(tx.Queries, ctx, store.LaneLease, maxLanesPerSweep)
		if err != nil {
			return err
		}
		queued := make([]store.QueuedLane, len(rows))
		for i, row := range rows {
			queued[i] = store.QueuedLane(row)
		}
		more = len(rows) == maxLanesPerSweep
		return tx.Enqueue(ctx, queued)
	})
	return more, err
}

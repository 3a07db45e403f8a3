package delivery

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/store"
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

func idsAndTokens(leases []*lease) (ids []uuid.UUID, tokens []int64) {
	for _, l := range leases {
		ids, tokens = append(ids, l.id), append(tokens, l.token)
	}
	return ids, tokens
}

// fence gives the lanes of those leases that are still held. They stay held until the transaction ends.
func fence(ctx context.Context, tx *store.Tx, leases ...*lease) ([]uuid.UUID, error) {
	ids, tokens := idsAndTokens(leases)
	return tx.FenceLanes(ctx, ids, tokens)
}

// release puts lanes to sleep, or back in the queue if they have work due.
func (w *Worker) release(ctx context.Context, leases []*lease) ([]struct{}, error) {
	return make([]struct{}, len(leases)), w.Store.InTx(ctx, func(tx *store.Tx) error {
		held, err := fence(ctx, tx, leases...)
		if err != nil {
			return err
		}
		idle, err := tx.LockIdleLanes(ctx, held)
		if err != nil {
			return err
		}
		return tx.ReleaseLanes(ctx, store.LaneLease, idle, held)
	})
}

func (w *Worker) wakeDueLanes(ctx context.Context) (bool, error) {
	woken, err := w.Store.WakeDueLanes(ctx, store.LaneLease, maxLanesPerSweep)
	return woken == maxLanesPerSweep, err
}

func (w *Worker) rescueLanes(ctx context.Context) (bool, error) {
	rescued, err := w.Store.RescueLanes(ctx, store.LaneLease, maxLanesPerSweep)
	return rescued == maxLanesPerSweep, err
}

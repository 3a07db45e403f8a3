package upkeep

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	// A replay keeps no more than this many windows in line, so that is all that a live event can find ahead of it.
	replayWindows = 4
	// maxReplayStep bounds the payloads that one step reads for a filter.
	maxReplayStep = 100
)

type replayJob struct {
	ID             uuid.UUID `json:"replayId"`
	OrganizationID string    `json:"organizationId"`
}

func (replayJob) Kind() string { return "replay" }

func (u *Upkeep) replay(ctx context.Context, job *river.Job[replayJob]) error {
	tenant := u.tenants.enter(job.Args.OrganizationID)
	if tenant == nil {
		return snooze()
	}
	defer u.tenants.leave(job.Args.OrganizationID)
	return u.takeTurn(ctx, "replay", func(ctx context.Context) (progress, error) {
		select {
		case tenant.stepping <- struct{}{}:
			defer func() { <-tenant.stepping }()
		case <-ctx.Done():
			return waiting, ctx.Err()
		}
		return u.inStep(ctx, func(ctx context.Context, tx *store.Tx) (progress, error) { return stepReplay(ctx, tx, job.Args.ID) })
	})
}

func stepReplay(ctx context.Context, tx *store.Tx, id uuid.UUID) (progress, error) {
	replay, err := tx.LockRunningReplay(ctx, id)
	if store.IsMissing(err) {
		return finished, nil
	}
	if err != nil {
		return finished, fmt.Errorf("lock a replay: %w", err)
	}
	// It is not locked, since publishers may be waiting for it. If it is deleted meanwhile, its lane cancels what this adds.
	row, err := tx.GetSubscription(ctx, replay.SubscriptionID)
	if err != nil {
		return finished, fmt.Errorf("read a subscription: %w", err)
	}
	sub := model.Subscription(row)
	if sub.Status == model.StatusDeleted {
		return finished, tx.FinishReplay(ctx, model.ReplayCancelled, replay.ID)
	}
	room, err := roomInLine(ctx, tx, sub)
	if err != nil {
		return finished, fmt.Errorf("count what is in line: %w", err)
	}
	// One is read even when there is no room, to learn whether anything is left to wait for.
	next, err := nextCandidates(ctx, tx, replay, max(room, 1))
	switch {
	case err != nil:
		return finished, fmt.Errorf("find what to replay: %w", err)
	case len(next) == 0 && replay.IncludeMissed && !replay.OnMisses:
		return advanced, tx.AdvanceReplay(ctx, db.AdvanceReplayParams{ID: replay.ID, OnMisses: true, Place: model.IDsFrom(replay.Since)})
	case len(next) == 0:
		return finished, tx.FinishReplay(ctx, model.ReplayCompleted, replay.ID)
	case room == 0:
		return waiting, nil
	}
	replayed, err := resend(ctx, tx, sub, next, replay.OnMisses)
	if err != nil {
		return finished, fmt.Errorf("replay: %w", err)
	}
	tx.Wake()
	// The lane may have read some of them ahead, or have taken later ones for the first of their ordering keys.
	if sub.Ordered || slices.Contains(replay.Statuses, string(model.Retrying)) {
		if err := tx.Refresh(ctx, sub.ID); err != nil {
			return finished, err
		}
	}
	return advanced, tx.AdvanceReplay(ctx, db.AdvanceReplayParams{
		ID: replay.ID, OnMisses: replay.OnMisses, Place: next[len(next)-1].ID, Replayed: replayed, Skipped: len(next) - replayed,
	})
}

// roomInLine is how many notifications a replay may add now. Live traffic comes first.
func roomInLine(ctx context.Context, tx *store.Tx, sub model.Subscription) (int, error) {
	length := replayWindows * sub.MaxConcurrency
	if sub.RateLimit > 0 {
		length = min(length, int(sub.RateLimit)+1)
	}
	inLine, err := tx.CountInLine(ctx, sub.ID, length)
	// In an ordered lane whatever is replayed goes ahead of live events, so they must all have had their turn.
	if inLine > length/2 || sub.Ordered && inLine > 0 {
		return 0, err
	}
	return min(length-inLine, maxReplayStep), err
}

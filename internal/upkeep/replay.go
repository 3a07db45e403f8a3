package upkeep

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	replayPoll = 500 * time.Millisecond
	// A replay keeps no more than this many windows in line, so that is all that a live event can find ahead of it.
	replayWindows = 4
	// maxReplayStep bounds the payloads that one step reads for a filter.
	maxReplayStep = 100
)

// RunReplays takes steps of bulk replays until ctx ends. Every worker runs it.
func (u *Upkeep) RunReplays(ctx context.Context, log *slog.Logger) {
	loop.Every(ctx, log, "replay", replayPoll, func(ctx context.Context) (more bool, err error) {
		wait, err := u.Store.TimeToNextReplayStep(ctx)
		if store.IsMissing(err) || wait > replayPoll {
			return false, nil
		}
		if err != nil {
			return false, err
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
		}
		var replay db.Replay
		err = u.Store.InTx(ctx, func(tx *store.Tx) (err error) {
			replay, err = tx.LockDueReplay(ctx)
			if more = err == nil; !more {
				return ignoreMissing(err)
			}
			return stepReplay(ctx, tx, replay)
		})
		if err != nil && more {
			// One that keeps failing must not stay ahead of the others.
			ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
			defer cancel()
			err = errors.Join(err, u.Store.PostponeReplay(ctx, replay.ID))
		}
		return more, err
	})
}

func ignoreMissing(err error) error {
	if store.IsMissing(err) {
		return nil
	}
	return err
}

func stepReplay(ctx context.Context, tx *store.Tx, replay db.Replay) error {
	// It is not locked, since publishers may be waiting for it. If it is deleted meanwhile, its lane cancels what this adds.
	row, err := tx.GetSubscription(ctx, replay.SubscriptionID)
	if err != nil {
		return fmt.Errorf("read a subscription: %w", err)
	}
	sub := model.Subscription(row)
	if sub.Status == model.StatusDeleted {
		return tx.FinishReplay(ctx, model.ReplayCancelled, replay.ID)
	}
	room, err := roomInLine(ctx, tx, sub)
	if err != nil {
		return fmt.Errorf("count what is in line: %w", err)
	}
	// One is read even when there is no room, to learn whether anything is left to wait for.
	next, err := nextCandidates(ctx, tx, replay, max(room, 1))
	switch {
	case err != nil:
		return fmt.Errorf("find what to replay: %w", err)
	case len(next) == 0 && replay.IncludeMissed && !replay.OnMisses:
		return tx.AdvanceReplay(ctx, db.AdvanceReplayParams{ID: replay.ID, OnMisses: true, Place: model.IDsFrom(replay.Since)})
	case len(next) == 0:
		return tx.FinishReplay(ctx, model.ReplayCompleted, replay.ID)
	case room == 0:
		return tx.PostponeReplay(ctx, replay.ID)
	}
	replayed, err := resend(ctx, tx, sub, next, replay.OnMisses)
	if err != nil {
		return fmt.Errorf("replay: %w", err)
	}
	wake := tx.Wake
	if slices.Contains(replay.Statuses, string(model.Retrying)) {
		wake = tx.Refresh // The lane may have read some of them ahead.
	}
	if err := wake(ctx, sub.ID); err != nil {
		return err
	}
	return tx.AdvanceReplay(ctx, db.AdvanceReplayParams{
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

package upkeep

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// purge walks the events that are older than the retention. It deletes their notifications that have been
// final for as long, and then each event that has none left.
func (u *Upkeep) purge(ctx context.Context) error {
	cutoff := u.Store.Clock.Now().Add(-u.Retention)
	var after uuid.UUID
	if err := u.inSteps(ctx, func(ctx context.Context, tx *store.Tx) (bool, error) {
		events, err := tx.LockOldEvents(ctx, after, model.FirstIDAt(cutoff), rowsPerStep)
		if err != nil || len(events) == 0 {
			return false, err
		}
		const notificationsPerStep = 2 * rowsPerStep
		purged, err := tx.PurgeNotifications(ctx, cutoff, events, notificationsPerStep)
		if err != nil || purged == notificationsPerStep {
			return true, err
		}
		after = events[len(events)-1]
		return true, tx.PurgeEvents(ctx, events, cutoff)
	}); err != nil {
		return fmt.Errorf("purge events: %w", err)
	}
	return u.inSteps(ctx, func(ctx context.Context, tx *store.Tx) (bool, error) {
		purged, err := tx.PurgeActivity(ctx, 10*rowsPerStep)
		if err != nil || purged > 0 {
			return true, err
		}
		return false, cmp.Or(tx.PurgeReplays(ctx, cutoff), tx.PurgeSessions(ctx))
	})
}

// expireHolds fails the notifications that have been held past the hold limit.
// A hold runs from the last change of status, or from when one was published or replayed if that is later.
func (u *Upkeep) expireHolds(ctx context.Context) error {
	cutoff := u.Store.Clock.Now().Add(-u.HoldLimit)
	params := db.ExpireHeldParams{Before: model.FirstIDAt(cutoff), Cutoff: cutoff, Max: rowsPerStep}
	subscriptions, err := u.Store.FindLongHolds(ctx, cutoff, params.Before)
	if err != nil {
		return fmt.Errorf("find long holds: %w", err)
	}
	for _, params.SubscriptionID = range subscriptions {
		for _, params.State = range []string{string(model.Pending), string(model.Retrying)} {
			// Each step starts where the last ended, since an old snapshot keeps the index entries of what that expired.
			params.ResumeAt = uuid.Nil
			if err := u.inSteps(ctx, func(ctx context.Context, tx *store.Tx) (bool, error) { return expireSome(ctx, tx, &params) }); err != nil {
				return fmt.Errorf("expire holds: %w", err)
			}
		}
	}
	return nil
}

func expireSome(ctx context.Context, tx *store.Tx, params *db.ExpireHeldParams) (more bool, err error) {
	sub, err := tx.LockSubscription(ctx, params.SubscriptionID)
	if err != nil || sub.Status == model.StatusActive || sub.Status == model.StatusDeleted || sub.StatusChangedAt.After(params.Cutoff) {
		return false, err
	}
	expired, err := tx.ExpireHeld(ctx, *params)
	if err != nil || len(expired) == 0 {
		return false, err
	}
	if err := tx.UnparkSuccessors(ctx, expired); err != nil {
		return false, err
	}
	if err := tx.EmitFailedEvents(ctx, expired); err != nil {
		return false, err
	}
	params.ResumeAt = slices.MaxFunc(expired, model.CompareIDs)
	return len(expired) == params.Max, nil
}

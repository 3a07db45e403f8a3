package logs

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const maxRunningReplays = 10

// replayable leaves out what is already in line, and what has no subscription to go to.
var replayable = []string{string(model.Failed), string(model.Retrying), string(model.Delivered)}

// ReplayNotification sends a notification again, under the same id and with a fresh retry budget.
// If its subscription is not active, it is held.
func (s *Service) ReplayNotification(ctx context.Context, who model.Principal, id string) (model.Notification, error) {
	notification, err := s.findNotification(ctx, who, model.MayManage, id)
	if err != nil {
		return notification, err
	}
	if err := s.Store.InTx(ctx, func(tx *store.Tx) error {
		sub, err := tx.LockSubscription(ctx, notification.SubscriptionID)
		if err != nil {
			return fmt.Errorf("lock a subscription: %w", err)
		}
		if sub.Status == model.StatusDeleted {
			return model.Refuse(model.CodeConflict, "notificationId", "belongs to a subscription that was deleted, so there is nowhere to send it")
		}
		replayed, err := tx.ReplayNotifications(ctx, []uuid.UUID{notification.ID})
		if err != nil {
			return fmt.Errorf("replay a notification: %w", err)
		}
		if replayed == 0 {
			return model.Refuse(model.CodeConflict, "notificationId", "is for an event whose payload was erased, so there is nothing to send")
		}
		return tx.Refresh(ctx, sub.ID)
	}); err != nil {
		return notification, err
	}
	return s.findNotification(ctx, who, model.MayManage, id)
}

// ReplayInput asks for a bulk replay.
type ReplayInput struct {
	WebhookID     string       `json:"webhookId"`
	Since         time.Time    `json:"since"`
	Until         time.Time    `json:"until"`
	Status        lenient.List `json:"status"`
	IncludeMissed bool         `json:"includeMissed"`

	ReplayID       lenient.Ignored `json:"replayId"`
	OrganizationID lenient.Ignored `json:"organizationId"`
	State          lenient.Ignored `json:"state"`
	Total          lenient.Ignored `json:"total"`
	Replayed       lenient.Ignored `json:"replayed"`
	Skipped        lenient.Ignored `json:"skipped"`
	Actor          lenient.Ignored `json:"actor"`
	CreatedAt      lenient.Ignored `json:"createdAt"`
	FinishedAt     lenient.Ignored `json:"finishedAt"`
}

func (in *ReplayInput) check(now time.Time) error {
	if in.Until.IsZero() || in.Until.After(now) {
		in.Until = now
	}
	if in.Status == nil {
		in.Status = lenient.List{string(model.Failed)}
	}
	in.Status = convert.Distinct(convert.Slice(in.Status, strings.ToUpper))
	switch {
	case in.WebhookID == "":
		return model.Invalid("webhookId", "is required: name the subscription whose notifications are to be sent again")
	case in.Since.IsZero():
		return model.Invalid("since", "is required: give the time from which to replay")
	case !in.Since.Before(in.Until):
		return model.Invalid("since", "must be in the past, and before until")
	case slices.ContainsFunc(in.Status, func(status string) bool { return !slices.Contains(replayable, status) }):
		return model.Invalid("status", "must be one or more of %s: the others are in line already, or cancelled", strings.Join(replayable, ", "))
	case len(in.Status) == 0 && !in.IncludeMissed:
		return model.Invalid("status", "is empty, so there is nothing to replay: name a status, or set includeMissed")
	}
	return nil
}

func (in ReplayInput) count(ctx context.Context, q *db.Queries, subscriptionID uuid.UUID) (int, error) {
	return q.CountReplayable(ctx, db.CountReplayableParams{
		SubscriptionID: subscriptionID, Statuses: in.Status, IncludeMissed: in.IncludeMissed,
		Since: in.Since, Until: in.Until, FirstID: model.IDsFrom(in.Since), LastID: model.IDsUntil(in.Until),
	})
}

// StartReplay begins a bulk replay, which workers carry out in the background.
func (s *Service) StartReplay(ctx context.Context, who model.Principal, in ReplayInput) (replay model.Replay, err error) {
	if err := cmp.Or(who.Need(model.MayManage), in.check(s.Store.Clock.Now())); err != nil {
		return replay, err
	}
	// A long count must not hold the subscription's lock.
	counted, err := subscriptions.FindLive(ctx, s.Store, who, model.MayManage, in.WebhookID)
	if err != nil {
		return replay, err
	}
	total, err := in.count(ctx, s.Store.Queries, counted.ID)
	if err != nil {
		return replay, fmt.Errorf("count a replay: %w", err)
	}
	_, err = subscriptions.Change(ctx, s.Store, who, in.WebhookID, func(tx *store.Tx, sub model.Subscription) (model.Subscription, error) {
		running, err := tx.CountRunningReplays(ctx, sub.ID)
		if err != nil {
			return sub, err
		}
		if running >= maxRunningReplays {
			return sub, model.Refuse(model.CodeConflict, "webhookId", "has %d replays running: wait for one, or cancel it", running)
		}
		row, err := tx.InsertReplay(ctx, db.InsertReplayParams{
			ID: model.NewID(), SubscriptionID: sub.ID, OrganizationID: sub.OrganizationID, Since: in.Since, Until: in.Until, Statuses: in.Status,
			IncludeMissed: in.IncludeMissed, Place: model.IDsFrom(in.Since), Actor: who.Actor, Total: total,
		})
		replay = model.Replay(row)
		return sub, err
	})
	return replay, err
}

// GetReplay reads a replay's progress.
func (s *Service) GetReplay(ctx context.Context, who model.Principal, replayID string) (model.Replay, error) {
	id, err := model.ParseID("replayId", "replay", replayID)
	if err = cmp.Or(who.Need(model.MayRead), err); err != nil {
		return model.Replay{}, err
	}
	missing := model.NotFound("replayId", "replay")
	row, err := s.Store.GetReplay(ctx, id)
	if store.IsMissing(err) {
		return model.Replay{}, missing
	}
	if err == nil {
		_, err = directory.Reach(ctx, s.Store.Queries, who, row.OrganizationID, missing)
	}
	return model.Replay(row), err
}

// CancelReplay stops a replay. What it has put back in line stays there.
func (s *Service) CancelReplay(ctx context.Context, who model.Principal, id string) (model.Replay, error) {
	replay, err := s.GetReplay(ctx, who, id)
	if err = cmp.Or(who.Need(model.MayManage), err); err == nil {
		err = s.Store.FinishReplay(ctx, model.ReplayCancelled, replay.ID)
	}
	if err != nil {
		return replay, err
	}
	return s.GetReplay(ctx, who, id)
}

// ListReplays lists the replays in the caller's subtree, or those of one subscription.
func (s *Service) ListReplays(ctx context.Context, who model.Principal, subscriptionID uuid.UUID, page model.PageRequest) (model.Page[model.Replay], error) {
	return searchLog(ctx, s, who, model.LogFilter{SubscriptionID: subscriptionID}, page, func(r model.Replay) uuid.UUID { return r.ID },
		func(ctx context.Context, search store.Search) ([]model.Replay, error) {
			rows, err := s.Store.ListReplays(ctx, db.ListReplaysParams{
				Before: search.Before, Max: search.Max, Within: search.Within, SubscriptionID: convert.OrNil(subscriptionID),
			})
			return convert.Slice(rows, func(row db.Replay) model.Replay { return model.Replay(row) }), err
		})
}

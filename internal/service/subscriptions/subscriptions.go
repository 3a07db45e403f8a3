package service

import (
	"cmp"
	"context"
	"fmt"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

var errNoSubscription = model.NotFound("webhookId", "subscription")

// findSubscription reads a subscription in the caller's subtree, deleted or not.
func (s *Service) findSubscription(ctx context.Context, who model.Principal, need model.Permission, webhookID string) (model.Subscription, error) {
	id, err := model.ParseID("webhookId", "subscription", webhookID)
	if err = cmp.Or(who.Need(need), err); err != nil {
		return model.Subscription{}, err
	}
	row, err := s.Store.GetSubscription(ctx, id)
	if store.IsMissing(err) {
		return model.Subscription{}, errNoSubscription
	}
	if err == nil && who.OrganizationID != "" {
		_, err = reach(ctx, s.Store.Queries, who, row.OrganizationID, errNoSubscription)
	}
	return model.Subscription(row), err
}

// liveSubscription reads a subscription in the caller's subtree that has not been deleted.
func (s *Service) liveSubscription(ctx context.Context, who model.Principal, need model.Permission, webhookID string) (model.Subscription, error) {
	sub, err := s.findSubscription(ctx, who, need, webhookID)
	if err == nil && sub.Status == model.StatusDeleted {
		err = errNoSubscription
	}
	return sub, err
}

// changeSubscription runs change with the subscription locked, and its organization before it.
func (s *Service) changeSubscription(
	ctx context.Context, who model.Principal, webhookID string, change func(*store.Tx, model.Subscription) (model.Subscription, error),
) (changed model.Subscription, err error) {
	sub, err := s.findSubscription(ctx, who, model.MayManage, webhookID)
	if err != nil {
		return changed, err
	}
	err = s.Store.InTx(ctx, func(tx *store.Tx) error {
		if err := tx.LockOrganization(ctx, sub.OrganizationID); err != nil {
			return err
		}
		row, err := tx.LockSubscription(ctx, sub.ID)
		if err != nil {
			return fmt.Errorf("lock a subscription: %w", err)
		}
		if row.Status == model.StatusDeleted {
			return errNoSubscription
		}
		changed, err = change(tx, model.Subscription(row))
		return err
	})
	return changed, err
}

// GetSubscription reads one subscription.
func (s *Service) GetSubscription(ctx context.Context, who model.Principal, id string) (model.Subscription, error) {
	return s.liveSubscription(ctx, who, model.MayRead, id)
}

// SubscriptionFilter narrows a list of subscriptions. Search looks in the name, the URL and the email address.
type SubscriptionFilter struct {
	OrganizationID, ProductID, EventType, Search string
	Status                                       model.Status
}

// ListSubscriptions lists the subscriptions in the caller's subtree.
func (s *Service) ListSubscriptions(ctx context.Context, who model.Principal, filter SubscriptionFilter, page model.PageRequest) (model.Page[model.Subscription], error) {
	if err := who.Need(model.MayRead); err != nil {
		return model.Page[model.Subscription]{}, err
	}
	patterns := []string{}
	if filter.EventType != "" {
		patterns = model.Patterns(filter.EventType)
	}
	return paged(page, func(sub model.Subscription) uuid.UUID { return sub.ID }, func(before uuid.UUID, limit int) ([]model.Subscription, error) {
		if err := s.checkFilter(ctx, who, "organizationId", filter.OrganizationID); err != nil {
			return nil, err
		}
		rows, err := s.Store.ListSubscriptions(ctx, db.ListSubscriptionsParams{
			Before: before, Max: limit, Within: who.OrganizationID, OrganizationID: filter.OrganizationID,
			Status: string(filter.Status), ProductID: filter.ProductID, Patterns: patterns, Search: filter.Search,
		})
		return convert(rows, func(row db.Subscription) model.Subscription { return model.Subscription(row) }), err
	})
}

// SetStatus activates or deactivates a subscription.
func (s *Service) SetStatus(ctx context.Context, who model.Principal, id string, status model.Status) (model.Subscription, error) {
	return s.changeSubscription(ctx, who, id, func(tx *store.Tx, sub model.Subscription) (model.Subscription, error) {
		signal, allowed := map[model.Status]health.Signal{model.StatusActive: health.Activated, model.StatusInactive: health.Deactivated}[status]
		if !allowed {
			return sub, model.Invalid("status", "must be ACTIVE or INACTIVE")
		}
		return s.Monitor.Apply(ctx, tx, sub, health.Report{Signal: signal, Actor: who.Actor})
	})
}

// DeleteSubscription cancels what is waiting, forgets the subscription's secrets and keeps its history.
func (s *Service) DeleteSubscription(ctx context.Context, who model.Principal, id string, onlyInactive bool) error {
	_, err := s.changeSubscription(ctx, who, id, func(tx *store.Tx, sub model.Subscription) (model.Subscription, error) {
		if (onlyInactive || s.Config.DeleteRequiresInactive) && sub.Status != model.StatusInactive {
			return sub, model.Refuse(model.CodeConflict, "status", "is %s: deactivate the subscription before you delete it", sub.Status)
		}
		empty, err := s.Keyring.SealSubscription(sub.ID, model.SubscriptionSecrets{})
		if err != nil {
			return sub, err
		}
		if err := tx.SetSubscriptionSecrets(ctx, empty, sub.ID); err != nil {
			return sub, fmt.Errorf("forget secrets: %w", err)
		}
		if _, err := tx.DeleteScopes(ctx, sub.ID); err != nil {
			return sub, fmt.Errorf("delete a scope: %w", err)
		}
		return s.Monitor.Apply(ctx, tx, sub, health.Report{Signal: health.Deleted, Actor: who.Actor})
	})
	return err
}

// History lists a subscription's status changes and edits, also once it is deleted.
func (s *Service) History(ctx context.Context, who model.Principal, id string, page model.PageRequest) (model.Page[model.HistoryEntry], error) {
	sub, err := s.findSubscription(ctx, who, model.MayRead, id)
	if err != nil {
		return model.Page[model.HistoryEntry]{}, err
	}
	return paged(page, func(e model.HistoryEntry) int64 { return e.ID }, func(before int64, limit int) ([]model.HistoryEntry, error) {
		rows, err := s.Store.ListHistoryEntries(ctx, sub.ID, before, limit)
		return convert(rows, func(row db.HistoryEntry) model.HistoryEntry { return model.HistoryEntry(row) }), err
	})
}

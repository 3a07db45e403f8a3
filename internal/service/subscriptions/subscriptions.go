// Package subscriptions checks and stores subscriptions, and manages their status and secrets.
package subscriptions

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/service/paging"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Service manages subscriptions.
type Service struct {
	Store     *store.Store
	Directory *directory.Service
	Keyring   *keyring.Keyring
	// Sender makes test sends, and knows which destinations can be reached.
	Sender  *send.Sender
	Monitor health.Monitor

	// MaxPerProduct is how many subscriptions an organization may have to one product.
	MaxPerProduct int
	// DeleteRequiresInactive refuses to delete a subscription that has not been deactivated.
	DeleteRequiresInactive bool
}

// Get reads one subscription.
func (s *Service) Get(ctx context.Context, who model.Principal, id string) (model.Subscription, error) {
	return FindLive(ctx, s.Store, who, model.MayRead, id)
}

// Filter narrows a list of subscriptions. Search looks in the name, the URL and the email address.
type Filter struct {
	OrganizationID, ProductID, EventType, Search string
	Status                                       model.Status
}

// List lists the subscriptions in the caller's subtree.
func (s *Service) List(ctx context.Context, who model.Principal, filter Filter, page model.PageRequest) (model.Page[model.Subscription], error) {
	if err := who.Need(model.MayRead); err != nil {
		return model.Page[model.Subscription]{}, err
	}
	patterns := []string{}
	if filter.EventType != "" {
		patterns = model.Patterns(filter.EventType)
	}
	return paging.Read(page, func(sub model.Subscription) uuid.UUID { return sub.ID }, func(before uuid.UUID, limit int) ([]model.Subscription, error) {
		if err := directory.CheckFilter(ctx, s.Store.Queries, who, "organizationId", filter.OrganizationID); err != nil {
			return nil, err
		}
		rows, err := s.Store.ListSubscriptions(ctx, db.ListSubscriptionsParams{
			Before: before, Max: limit, Within: who.OrganizationID, OrganizationID: filter.OrganizationID,
			Status: string(filter.Status), ProductID: filter.ProductID, Patterns: patterns, Search: filter.Search,
		})
		return convert.Slice(rows, func(row db.Subscription) model.Subscription { return model.Subscription(row) }), err
	})
}

// SetStatus activates or deactivates a subscription.
func (s *Service) SetStatus(ctx context.Context, who model.Principal, id string, status model.Status) (model.Subscription, error) {
	return Change(ctx, s.Store, who, id, func(tx *store.Tx, sub model.Subscription) (model.Subscription, error) {
		signal, allowed := map[model.Status]health.Signal{model.StatusActive: health.Activated, model.StatusInactive: health.Deactivated}[status]
		if !allowed {
			return sub, model.Invalid("status", "must be ACTIVE or INACTIVE")
		}
		return s.Monitor.Apply(ctx, tx, sub, health.Report{Signal: signal, Actor: who.Actor})
	})
}

// Delete cancels what is waiting, forgets the subscription's secrets and keeps its history.
func (s *Service) Delete(ctx context.Context, who model.Principal, id string, onlyInactive bool) error {
	_, err := Change(ctx, s.Store, who, id, func(tx *store.Tx, sub model.Subscription) (model.Subscription, error) {
		if (onlyInactive || s.DeleteRequiresInactive) && sub.Status != model.StatusInactive {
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
	sub, err := Find(ctx, s.Store, who, model.MayRead, id)
	if err != nil {
		return model.Page[model.HistoryEntry]{}, err
	}
	return paging.Read(page, func(e model.HistoryEntry) int64 { return e.ID }, func(before int64, limit int) ([]model.HistoryEntry, error) {
		rows, err := s.Store.ListHistoryEntries(ctx, sub.ID, before, limit)
		return convert.Slice(rows, func(row db.HistoryEntry) model.HistoryEntry { return model.HistoryEntry(row) }), err
	})
}

// ByID reads many subscriptions at once. Those that the caller cannot see are left out.
// Deleted ones are not, because the logs still refer to them.
func (s *Service) ByID(ctx context.Context, who model.Principal, ids []uuid.UUID) ([]model.Subscription, error) {
	if err := who.Need(model.MayRead); err != nil {
		return nil, err
	}
	rows, err := s.Store.GetSubscriptions(ctx, ids)
	if err != nil {
		return nil, fmt.Errorf("read subscriptions: %w", err)
	}
	owners, err := s.Directory.OrganizationsByID(ctx, who, convert.Slice(rows, func(row db.Subscription) string { return row.OrganizationID }))
	rows = slices.DeleteFunc(rows, func(row db.Subscription) bool {
		return !slices.ContainsFunc(owners, func(owner model.Organization) bool { return owner.ID == row.OrganizationID })
	})
	return convert.Slice(rows, func(row db.Subscription) model.Subscription { return model.Subscription(row) }), err
}

package service

import (
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

// DefaultConcurrency is what a form offers for a new subscription.
const DefaultConcurrency = defaultConcurrency

// OrganizationsByID reads many organizations at once. Those that the caller cannot see are left out.
func (s *Service) OrganizationsByID(ctx context.Context, who model.Principal, ids []string) ([]model.Organization, error) {
	if err := who.Need(model.MayRead); err != nil {
		return nil, err
	}
	rows, err := s.Store.GetOrganizations(ctx, ids)
	if err != nil {
		return nil, fmt.Errorf("read organizations: %w", err)
	}
	rows = slices.DeleteFunc(rows, func(row db.Organization) bool { return !who.Reaches(row.Lineage) })
	return convert(rows, func(row db.Organization) model.Organization { return model.Organization(row) }), nil
}

// SubscriptionsByID reads many subscriptions at once. Those that the caller cannot see are left out.
// Deleted ones are not, because the logs still refer to them.
func (s *Service) SubscriptionsByID(ctx context.Context, who model.Principal, ids []uuid.UUID) ([]model.Subscription, error) {
	if err := who.Need(model.MayRead); err != nil {
		return nil, err
	}
	rows, err := s.Store.GetSubscriptions(ctx, ids)
	if err != nil {
		return nil, fmt.Errorf("read subscriptions: %w", err)
	}
	owners, err := s.OrganizationsByID(ctx, who, convert(rows, func(row db.Subscription) string { return row.OrganizationID }))
	rows = slices.DeleteFunc(rows, func(row db.Subscription) bool {
		return !slices.ContainsFunc(owners, func(owner model.Organization) bool { return owner.ID == row.OrganizationID })
	})
	return convert(rows, func(row db.Subscription) model.Subscription { return model.Subscription(row) }), err
}

// HasSecret reports whether Secret and RotateSecret apply to a subscription.
func HasSecret(sub model.Subscription) bool {
	_, err := signedWithSecret(sub)
	return err == nil
}

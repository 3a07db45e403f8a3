// Package directory holds the tree of organizations and the catalog of products. It also answers, for the other
// services, whether an organization is within a caller's reach.
package directory

import (
	"context"
	"fmt"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Service manages organizations and products.
type Service struct {
	Store *store.Store
}

// Reach reads an organization, and gives the error missing unless it is in the caller's subtree.
func Reach(ctx context.Context, q *db.Queries, who model.Principal, id string, missing error) (model.Organization, error) {
	if model.CheckID("", id) != nil {
		return model.Organization{}, missing
	}
	row, err := q.GetOrganization(ctx, id)
	if store.IsMissing(err) || err == nil && !who.Reaches(row.Lineage) {
		return model.Organization{}, missing
	}
	if err != nil {
		return model.Organization{}, fmt.Errorf("read an organization: %w", err)
	}
	return model.Organization(row), nil
}

// Named reads the organization that a field of a body names.
func Named(ctx context.Context, q *db.Queries, who model.Principal, field, id string) (model.Organization, error) {
	if id == "" {
		return model.Organization{}, model.Invalid(field, "is required")
	}
	return Reach(ctx, q, who, id, who.UnknownOrganization(field))
}

// CheckFilter refuses a list that is narrowed to an organization which the caller cannot see.
func CheckFilter(ctx context.Context, q *db.Queries, who model.Principal, field, organizationID string) error {
	if organizationID == "" {
		return nil
	}
	_, err := Reach(ctx, q, who, organizationID, model.NotFound(field, "organization"))
	return err
}

// Package service is what callers can do, with every rule and permission. The API only translates to and from it.
// Each exported method takes the caller and owns its transaction.
package service

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/auth/admission"
	"github.com/hookhold/hookhold/internal/batch"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/publish"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/send/egress"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Service is Hookhold as its callers see it.
type Service struct {
	*publish.Publisher
	Config  config.Config
	Store   *store.Store
	Keyring *keyring.Keyring
	Egress  *egress.Client
	Sender  *send.Sender
	Monitor health.Monitor
	// Gate is shared by the API and the console.
	Gate admission.Gate

	publicReads batch.Group[struct{}, []db.ListSigningKeysRow]
	setUp       sync.Once
}

// Ready reports whether the database answers, and can be written to.
func (s *Service) Ready(ctx context.Context) error { return s.Store.Ready(ctx) }

// readSigningKeys needs no credentials. However many ask at once, it takes one connection.
func (s *Service) readSigningKeys(ctx context.Context) ([]db.ListSigningKeysRow, error) {
	s.setUp.Do(func() {
		s.publicReads.Timeout, s.publicReads.MaxWeight = 3*time.Second, math.MaxInt
		s.publicReads.Run = func(ctx context.Context, askers []struct{}) ([][]db.ListSigningKeysRow, error) {
			rows, err := s.Store.ListSigningKeys(ctx)
			return slices.Repeat([][]db.ListSigningKeysRow{rows}, len(askers)), err
		}
	})
	return s.publicReads.Do(ctx, struct{}{})
}

// reach reads an organization, and gives the error missing unless it is in the caller's subtree.
func reach(ctx context.Context, q *db.Queries, who model.Principal, id string, missing error) (model.Organization, error) {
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

// named reads the organization that a field of a body names.
func named(ctx context.Context, q *db.Queries, who model.Principal, field, id string) (model.Organization, error) {
	if id == "" {
		return model.Organization{}, model.Invalid(field, "is required")
	}
	return reach(ctx, q, who, id, who.UnknownOrganization(field))
}

// checkFilter refuses a list that is narrowed to an organization which the caller cannot see.
func (s *Service) checkFilter(ctx context.Context, who model.Principal, field, organizationID string) error {
	if organizationID == "" {
		return nil
	}
	_, err := reach(ctx, s.Store.Queries, who, organizationID, model.NotFound(field, "organization"))
	return err
}

func convert[From, To any](rows []From, to func(From) To) []To {
	converted := make([]To, len(rows))
	for i, row := range rows {
		converted[i] = to(row)
	}
	return converted
}

// distinct keeps the first of each value. Nil stays nil, and empty stays empty.
func distinct(values []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(values), func(value string) bool {
		again := seen[value]
		seen[value] = true
		return again
	})
}

func pointer[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}

func deref[T any](pointer *T) T {
	if pointer == nil {
		var zero T
		return zero
	}
	return *pointer
}

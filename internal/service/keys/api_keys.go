package keys

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/auth"
	"github.com/hookhold/hookhold/internal/auth/signed"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/service/paging"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const apiKeyYears = 3

// APIKeyInput asks for a key.
type APIKeyInput struct {
	Name           string     `json:"name"`
	Role           model.Role `json:"role"`
	OrganizationID string     `json:"organizationId"`
	ExpiresAt      time.Time  `json:"expiresAt"`
	// Certificate lets the key sign its JWTs with RS256.
	Certificate string `json:"certificate"`

	KeyID     lenient.Ignored `json:"keyId"`
	CreatedAt lenient.Ignored `json:"createdAt"`
	RevokedAt lenient.Ignored `json:"revokedAt"`
}

// NewAPIKey is a key with its token and secret, which are never shown again.
type NewAPIKey struct {
	model.APIKey
	Token  string `json:"token"`
	Secret string `json:"secret"`
}

// CreateAPIKey makes a key that can do no more, reach no further and last no longer than the caller's.
func (s *Service) CreateAPIKey(ctx context.Context, who model.Principal, in APIKeyInput) (NewAPIKey, error) {
	now := s.store.Clock.Now()
	if err := cmp.Or(who.Need(model.MayManage), model.CheckLine("name", in.Name, 255), in.checkGrant(who, now)); err != nil {
		return NewAPIKey{}, err
	}
	organizationID := cmp.Or(in.OrganizationID, who.OrganizationID)
	if organizationID != "" {
		if _, err := directory.Named(ctx, s.store.Queries, who, "organizationId", organizationID); err != nil {
			return NewAPIKey{}, err
		}
	}
	expiresAt := cmp.Or(in.ExpiresAt, now.AddDate(apiKeyYears, 0, 0))
	if !who.ExpiresAt.IsZero() && expiresAt.After(who.ExpiresAt) {
		expiresAt = who.ExpiresAt
	}
	certificate, err := in.certificate()
	if err != nil {
		return NewAPIKey{}, err
	}
	id, token, secret := model.NewID(), auth.NewToken(), keyring.Random()
	row, err := s.store.InsertAPIKey(ctx, db.InsertAPIKeyParams{
		ID: id, Name: in.Name, Role: in.Role, OrganizationID: convert.OrNil(organizationID), ExpiresAt: expiresAt,
		TokenHash: auth.Hash(token), SealedSecret: s.keyring.SealAPISecret(id, secret), Certificate: certificate, Share: who.Share,
	})
	if err != nil {
		return NewAPIKey{}, fmt.Errorf("store an API key: %w", err)
	}
	return NewAPIKey{APIKey: model.APIKey(row), Token: token, Secret: base64.StdEncoding.EncodeToString(secret)}, nil
}

func (in APIKeyInput) checkGrant(who model.Principal, now time.Time) error {
	switch {
	case in.Role == "":
		return model.Invalid("role", "is required: choose operator, publisher, admin or viewer")
	case !slices.Contains(who.Grantable(), in.Role):
		return model.Refuse(model.CodeForbidden, "role", "can do things that your key cannot: ask an operator for it")
	case in.ExpiresAt.IsZero():
	case in.ExpiresAt.Before(now):
		return model.Invalid("expiresAt", "is in the past: give a later time, or leave it out for %d years", apiKeyYears)
	case !who.ExpiresAt.IsZero() && in.ExpiresAt.After(who.ExpiresAt):
		return model.Refuse(model.CodeForbidden, "expiresAt", "is after your own key expires: give %s at the latest", who.ExpiresAt.Format(time.RFC3339))
	}
	return nil
}

func (in APIKeyInput) certificate() ([]byte, error) {
	if in.Certificate == "" {
		return nil, nil
	}
	der, err := readCertificate("certificate", in.Certificate)
	if err != nil {
		return nil, err
	}
	if err := signed.CheckCertificate(der); err != nil {
		return nil, model.Invalid("certificate", "%s", err)
	}
	return der, nil
}

// ListAPIKeys lists the keys that the caller could have made.
func (s *Service) ListAPIKeys(ctx context.Context, who model.Principal, organizationID string, page model.PageRequest) (model.Page[model.APIKey], error) {
	if err := who.Need(model.MayManage); err != nil {
		return model.Page[model.APIKey]{}, err
	}
	return paging.Read(page, func(k model.APIKey) uuid.UUID { return k.ID }, func(before uuid.UUID, limit int) ([]model.APIKey, error) {
		if err := directory.CheckFilter(ctx, s.store.Queries, who, "organizationId", organizationID); err != nil {
			return nil, err
		}
		rows, err := s.store.ListAPIKeys(ctx, db.ListAPIKeysParams{
			Before: before, Max: limit, Within: who.OrganizationID, OrganizationID: organizationID,
			Roles: convert.Slice(who.Grantable(), func(role model.Role) string { return string(role) }),
		})
		return convert.Slice(rows, func(row db.APIKey) model.APIKey { return model.APIKey(row) }), err
	})
}

// RevokeAPIKey ends a key that the caller could have made. It holds at once, on every server.
func (s *Service) RevokeAPIKey(ctx context.Context, who model.Principal, keyID string) (model.APIKey, error) {
	id, err := model.ParseID("keyId", "API key", keyID)
	if err = cmp.Or(who.Need(model.MayManage), err); err != nil {
		return model.APIKey{}, err
	}
	missing := model.NotFound("keyId", "API key")
	row, err := s.store.GetAPIKey(ctx, id)
	if store.IsMissing(err) || err == nil && !slices.Contains(who.Grantable(), row.Role) {
		return model.APIKey{}, missing
	}
	if err == nil && who.OrganizationID != "" {
		_, err = directory.Reach(ctx, s.store.Queries, who, convert.OrZero(row.OrganizationID), missing)
	}
	if err == nil {
		row, err = s.store.RevokeAPIKey(ctx, id)
	}
	return model.APIKey(row), err
}

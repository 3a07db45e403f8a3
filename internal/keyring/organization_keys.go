package keyring

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// DefaultLifetime is how long an organization's key lasts, as with the provider.
const DefaultLifetime = 365 * 24 * time.Hour

// Random makes 256 bits of key.
func Random() []byte {
	key := make([]byte, 32)
	_, _ = rand.Read(key) // Documented never to fail.
	return key
}

// NewSignatureKey makes a key for an organization.
func NewSignatureKey(expiresAt time.Time) model.OrganizationKey {
	return model.OrganizationKey{ID: model.NewID(), Material: Random(), ExpiresAt: expiresAt}
}

// SignatureKey returns an organization's signature key, and makes it on first need.
func (k *Keyring) SignatureKey(ctx context.Context, tx *store.Tx, organizationID string, lifetime time.Duration) (model.OrganizationKey, error) {
	fresh := NewSignatureKey(tx.Clock.Now().Add(lifetime))
	if err := k.insert(ctx, tx, organizationID, model.KeySignature, fresh); err != nil {
		return fresh, err
	}
	row, err := tx.GetOrganizationKey(ctx, organizationID, model.KeySignature)
	if err != nil {
		return fresh, fmt.Errorf("read a signature key: %w", err)
	}
	return k.openOrganizationKey(row)
}

// Replace stores a key in place of the organization's last of that kind. Running lanes take it up at once.
func (k *Keyring) Replace(ctx context.Context, tx *store.Tx, organizationID string, kind model.KeyKind, key model.OrganizationKey) error {
	if err := tx.LockOrganization(ctx, organizationID); err != nil {
		return err
	}
	if err := tx.DeleteOrganizationKey(ctx, organizationID, kind); err != nil {
		return err
	}
	if err := k.insert(ctx, tx, organizationID, kind, key); err != nil {
		return err
	}
	tx.Wake()
	return tx.TouchSubscriptions(ctx, organizationID)
}

func (k *Keyring) insert(ctx context.Context, tx *store.Tx, organizationID string, kind model.KeyKind, key model.OrganizationKey) error {
	return tx.InsertOrganizationKey(ctx, db.InsertOrganizationKeyParams{
		OrganizationID: organizationID, Kind: kind, ID: key.ID, ClientID: key.ClientID,
		Sealed: k.box.Seal(key.Material, owner(organizationKey, key.ID)), ExpiresAt: key.ExpiresAt,
	})
}

func (k *Keyring) openOrganizationKey(row db.OrganizationKey) (model.OrganizationKey, error) {
	material, err := k.box.Open(row.Sealed, owner(organizationKey, row.ID))
	if err != nil {
		return model.OrganizationKey{}, fmt.Errorf("open key %s: %w", row.ID, err)
	}
	return model.OrganizationKey{ID: row.ID, ClientID: row.ClientID, Material: material, ExpiresAt: row.ExpiresAt}, nil
}

// Package keyring keeps secrets in the database, sealed, and opens them for those who need them.
package keyring

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/secrets"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Keyring seals and opens with the master keys.
type Keyring struct {
	box *secrets.Box
}

// New makes a Keyring. The first master key seals, and all open.
func New(masterKeys [][]byte) (*Keyring, error) {
	box, err := secrets.NewBox(masterKeys)
	if err != nil {
		return nil, err
	}
	return &Keyring{box: box}, nil
}

// A sealed value names its row, so that it opens nowhere else. These names are part of the stored format.
func subscriptionOwner(id uuid.UUID) string    { return "subscription/" + id.String() }
func organizationKeyOwner(id uuid.UUID) string { return "organization-key/" + id.String() }
func apiKeyOwner(id uuid.UUID) string          { return "api-key/" + id.String() }

// Check fails if the master keys are not this database's, so that a mistake stops the start and not each delivery.
func (k *Keyring) Check(ctx context.Context, q *db.Queries) error {
	row, err := q.SampleOrganizationKey(ctx)
	if store.IsMissing(err) {
		return nil
	}
	if err == nil {
		_, err = k.openOrganizationKey(row)
	}
	return err
}

// SealAPISecret seals the secret with which a caller signs requests.
func (k *Keyring) SealAPISecret(keyID uuid.UUID, secret []byte) []byte {
	return k.box.Seal(secret, apiKeyOwner(keyID))
}

// SealSubscription seals a subscription's secrets.
func (k *Keyring) SealSubscription(id uuid.UUID, opened model.SubscriptionSecrets) ([]byte, error) {
	plain, err := json.Marshal(opened)
	if err != nil {
		return nil, fmt.Errorf("encode the secrets of subscription %s: %w", id, err)
	}
	return k.box.Seal(plain, subscriptionOwner(id)), nil
}

// OpenSubscription opens a subscription's secrets.
func (k *Keyring) OpenSubscription(sub model.Subscription) (model.SubscriptionSecrets, error) {
	var opened model.SubscriptionSecrets
	plain, err := k.box.Open(sub.Sealed, subscriptionOwner(sub.ID))
	if err == nil {
		err = json.Unmarshal(plain, &opened)
	}
	if err != nil {
		return opened, fmt.Errorf("open the secrets of subscription %s: %w", sub.ID, err)
	}
	return opened, nil
}

// Target opens a subscription with its organization's keys, which it picks out of keys.
func (k *Keyring) Target(sub model.Subscription, keys []db.OrganizationKey) (*model.Target, error) {
	opened, err := k.OpenSubscription(sub)
	if err != nil {
		return nil, err
	}
	target := &model.Target{Subscription: sub, Secrets: opened, Keys: map[model.KeyKind]model.OrganizationKey{}}
	for _, row := range keys {
		if row.OrganizationID != sub.OrganizationID {
			continue
		}
		if target.Keys[row.Kind], err = k.openOrganizationKey(row); err != nil {
			return nil, err
		}
	}
	return target, nil
}

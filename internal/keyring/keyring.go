// Package keyring keeps secrets in the database, sealed, and opens them for those who need them.
package keyring

import (
	"encoding/json"
	"fmt"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/keyring/seal"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

// Keyring seals and opens with the master keys.
type Keyring struct {
	box *seal.Box
}

// New makes a Keyring. The first master key seals, and all open.
func New(masterKeys [][]byte) (*Keyring, error) {
	box, err := seal.NewBox(masterKeys)
	if err != nil {
		return nil, err
	}
	return &Keyring{box: box}, nil
}

// The kinds of row that hold a sealed value. These names are part of the stored format.
const (
	subscription    = "subscription"
	organizationKey = "organization-key"
	apiKey          = "api-key"
	signingKey      = "signing-key"
)

// owner is sealed into a value, so that it opens in no other row.
func owner(kind string, id uuid.UUID) string { return kind + "/" + id.String() }

// SealAPISecret seals the secret with which a caller signs requests.
func (k *Keyring) SealAPISecret(keyID uuid.UUID, secret []byte) []byte {
	return k.box.Seal(secret, owner(apiKey, keyID))
}

// OpenAPISecret opens what SealAPISecret sealed.
func (k *Keyring) OpenAPISecret(keyID uuid.UUID, sealed []byte) ([]byte, error) {
	return k.box.Open(sealed, owner(apiKey, keyID))
}

// SealSubscription seals a subscription's secrets.
func (k *Keyring) SealSubscription(id uuid.UUID, opened model.SubscriptionSecrets) ([]byte, error) {
	plain, err := json.Marshal(opened)
	if err != nil {
		return nil, fmt.Errorf("encode the secrets of subscription %s: %w", id, err)
	}
	return k.box.Seal(plain, owner(subscription, id)), nil
}

// OpenSubscription opens a subscription's secrets.
func (k *Keyring) OpenSubscription(sub model.Subscription) (model.SubscriptionSecrets, error) {
	var opened model.SubscriptionSecrets
	plain, err := k.box.Open(sub.Sealed, owner(subscription, sub.ID))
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

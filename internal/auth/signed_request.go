package auth

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/auth/signed"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
)

// signer checks all of a signed request but its body.
func (a *Authenticator) signer(ctx context.Context, proof *signed.Proof) (who model.Principal, err error) {
	ctx, cancel := context.WithTimeout(ctx, lookupTimeout)
	defer cancel()
	id, _ := uuid.Parse(proof.KeyID) // What is no UUID names no key.
	key, err := a.store.GetAPIKey(ctx, id)
	if store.IsMissing(err) {
		return who, refuse("the key id is not known: use the keyId of an API key")
	}
	if err != nil {
		return who, fmt.Errorf("look up an API key: %w", err)
	}
	secret, err := a.keyring.OpenAPISecret(key.ID, key.SealedSecret)
	if err != nil {
		return who, fmt.Errorf("open API key %s: %w", key.ID, err)
	}
	if err := proof.Verify(secret, key.Certificate, time.Now()); err != nil {
		return who, err
	}
	if who, err = principalOf(&key, a.store.Clock.Now()); err != nil || who.OrganizationID == "" || who.OrganizationID == proof.MerchantID {
		return who, err
	}
	outside := refuse("v-c-merchant-id is not an organization that this key reaches: name the key's own, or one below it")
	if model.CheckID("", proof.MerchantID) != nil {
		return who, outside
	}
	merchant, err := a.store.GetOrganization(ctx, proof.MerchantID)
	if store.IsMissing(err) || err == nil && !who.Reaches(merchant.Lineage) {
		return who, outside
	}
	return who, err
}

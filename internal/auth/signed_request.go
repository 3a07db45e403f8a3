package auth

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/auth/signed"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
)

// signedRequest authenticates a request by its HTTP Signature or JWT. It reads the body to check its digest,
// once the rest has proved who is sending it, and leaves it to be read again.
func (a *Authenticator) signedRequest(r *http.Request, proof *signed.Proof, maxBody int64) (model.Principal, error) {
	who, err := a.signer(r.Context(), proof)
	if err != nil {
		return model.Principal{}, err
	}
	body, err := io.ReadAll(io.LimitReader(r.Body, maxBody+1))
	switch {
	case err != nil:
		return model.Principal{}, model.Invalid("body", "did not arrive whole, or not in time: send it again")
	case int64(len(body)) > maxBody:
		return model.Principal{}, model.Refuse(model.CodeTooLarge, "body", "is larger than this route takes: send less at a time")
	}
	if err := proof.CheckBody(body); err != nil {
		return model.Principal{}, err
	}
	r.Body = io.NopCloser(bytes.NewReader(body))
	return who, nil
}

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
	now := time.Now()
	if err := proof.Verify(secret, key.Certificate, now); err != nil {
		return who, err
	}
	if who, err = principalOf(&key, now); err != nil || who.OrganizationID == "" || who.OrganizationID == proof.MerchantID {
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

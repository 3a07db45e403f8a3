package subscriptions

import (
	"context"
	"encoding/base64"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/internal/store"
)

// secretOverlap is how long a rotated secret goes on signing, where the format has room for two signatures.
const secretOverlap = 24 * time.Hour

// Secret is what a merchant verifies a subscription's notifications with.
type Secret struct {
	Secret string `json:"secret"`
	// KeyID is set when the secret is the organization's signature key.
	KeyID uuid.UUID `json:"keyId,omitzero"`
}

func organizationSecret(key model.OrganizationKey) Secret {
	return Secret{Secret: base64.StdEncoding.EncodeToString(key.Material), KeyID: key.ID}
}

// signedWithSecret gives a subscription's profile, or says why no secret signs it.
func signedWithSecret(sub model.Subscription) (*profile.Profile, error) {
	format, known := profile.Find(sub.Profile)
	switch {
	case sub.Email != "":
		return nil, model.Refuse(model.CodeConflict, "email", "is not signed, so this subscription has no secret")
	case !known || !format.UsesOrganizationKey && format.NewSecret == nil:
		return nil, model.Refuse(model.CodeConflict, "profile", "%s has no secret: verify it with the public keys at /.well-known/jwks.json", sub.Profile)
	}
	return format, nil
}

// Secret shows whichever secret signs a subscription's notifications.
func (s *Service) Secret(ctx context.Context, who model.Principal, id string) (Secret, error) {
	target, err := s.target(ctx, who, id)
	if err != nil {
		return Secret{}, err
	}
	format, err := signedWithSecret(target.Subscription)
	if err != nil {
		return Secret{}, err
	}
	if format.UsesOrganizationKey {
		return organizationSecret(target.Keys[model.KeySignature]), nil
	}
	return Secret{Secret: target.Secrets.Secret}, nil
}

// RotateSecret replaces that secret. If it is the organization's key, it changes for all subscriptions that use it.
func (s *Service) RotateSecret(ctx context.Context, who model.Principal, id string) (secret Secret, err error) {
	_, err = Change(ctx, s.Store, who, id, func(tx *store.Tx, sub model.Subscription) (model.Subscription, error) {
		format, err := signedWithSecret(sub)
		if err != nil {
			return sub, err
		}
		detail := ""
		if format.UsesOrganizationKey {
			key := keyring.NewSignatureKey(tx.Clock.Now().Add(keyring.DefaultLifetime))
			secret, detail = organizationSecret(key), fmt.Sprintf("the signature key of %s is now %s", sub.OrganizationID, key.ID)
			err = s.Keyring.Replace(ctx, tx, sub.OrganizationID, model.KeySignature, key)
		} else {
			secret = Secret{Secret: format.NewSecret()}
			err = s.replaceOwnSecret(ctx, tx, sub, secret.Secret)
		}
		if err != nil {
			return sub, err
		}
		return sub, noteHistory(ctx, tx, who, sub, model.ActionSecretRotated, detail)
	})
	return secret, err
}

func (s *Service) replaceOwnSecret(ctx context.Context, tx *store.Tx, sub model.Subscription, secret string) error {
	opened, err := s.Keyring.OpenSubscription(sub)
	if err != nil {
		return err
	}
	opened.Secret, opened.PreviousSecret, opened.PreviousUntil = secret, opened.Secret, tx.Clock.Now().Add(secretOverlap)
	sealed, err := s.Keyring.SealSubscription(sub.ID, opened)
	if err != nil {
		return err
	}
	if err := tx.SetSubscriptionSecrets(ctx, sealed, sub.ID); err != nil {
		return fmt.Errorf("store a secret: %w", err)
	}
	tx.Wake()
	return nil
}

// HasSecret reports whether Secret and RotateSecret apply to a subscription.
func HasSecret(sub model.Subscription) bool {
	_, err := signedWithSecret(sub)
	return err == nil
}

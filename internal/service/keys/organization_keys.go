package keys

import (
	"cmp"
	"context"
	"encoding/base64"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/internal/service/directory"
	"github.com/hookhold/hookhold/internal/store"
)

const (
	maxKeyDays        = 3650
	organizationField = "keyInformation.organizationId"
)

// KeyRequest is the provider's request to make or keep an organization's key.
type KeyRequest struct {
	Action string   `json:"clientRequestAction"`
	Key    KeyInput `json:"keyInformation"`
}

// KeyInput describes the key. Provider and Tenant mean nothing to us, and are only echoed.
type KeyInput struct {
	OrganizationID string `json:"organizationId"`
	KeyType        string `json:"keyType"`
	ClientKeyID    string `json:"clientKeyId"`
	Key            string `json:"key" lenient:"verbatim"`
	Pub            string `json:"pub"`
	// ExpiryDuration is in days.
	ExpiryDuration int    `json:"expiryDuration"`
	Provider       string `json:"provider"`
	Tenant         string `json:"tenant"`
}

// KeyInformation is a stored key. Key is set only for a key that we made.
type KeyInformation struct {
	Provider       string    `json:"provider,omitempty"`
	Tenant         string    `json:"tenant,omitempty"`
	OrganizationID string    `json:"organizationId"`
	KeyID          uuid.UUID `json:"keyId"`
	ClientKeyID    string    `json:"clientKeyId,omitempty"`
	Key            string    `json:"key,omitempty"`
	KeyType        string    `json:"keyType"`
	Status         string    `json:"status"`
	ExpirationDate time.Time `json:"expirationDate"`
}

// SymmetricKey returns the organization's signature key (CREATE), or keeps its OAuth credentials (STORE).
func (s *Service) SymmetricKey(ctx context.Context, who model.Principal, request KeyRequest) (KeyInformation, error) {
	if err := who.Need(model.MayManage); err != nil {
		return KeyInformation{}, err
	}
	in := request.Key
	switch strings.ToUpper(request.Action) {
	case "CREATE":
		return s.withKey(ctx, who, in, "sharedSecret", func(tx *store.Tx, lifetime time.Duration) (model.OrganizationKey, bool, error) {
			key, err := s.keyring.SignatureKey(ctx, tx, in.OrganizationID, lifetime)
			return key, true, err
		})
	case "STORE":
		return s.withKey(ctx, who, in, "oAuthClientCredentials", func(tx *store.Tx, lifetime time.Duration) (model.OrganizationKey, bool, error) {
			key := model.OrganizationKey{ID: model.NewID(), ClientID: in.ClientKeyID, Material: []byte(in.Key), ExpiresAt: tx.Clock.Now().Add(lifetime)}
			if err := in.checkCredentials(); err != nil {
				return key, false, err
			}
			return key, false, s.keyring.Replace(ctx, tx, in.OrganizationID, model.KeyOAuth, key)
		})
	default:
		return KeyInformation{}, model.Invalid("clientRequestAction", "must be CREATE, for the signature key, or STORE, for OAuth credentials")
	}
}

// AsymmetricKey keeps the certificate to which the organization's encrypted payloads go.
func (s *Service) AsymmetricKey(ctx context.Context, who model.Principal, request KeyRequest) (KeyInformation, error) {
	if err := who.Need(model.MayManage); err != nil {
		return KeyInformation{}, err
	}
	if !strings.EqualFold(request.Action, "STORE") {
		return KeyInformation{}, model.Invalid("clientRequestAction", "must be STORE")
	}
	// The provider does not say what keyType is here, so any will do.
	in := request.Key
	return s.withKey(ctx, who, in, cmp.Or(in.KeyType, "publicKey"), func(tx *store.Tx, lifetime time.Duration) (model.OrganizationKey, bool, error) {
		const field = "keyInformation.pub"
		der, err := readCertificate(field, in.Pub)
		if err != nil {
			return model.OrganizationKey{}, false, err
		}
		certificate, err := profile.CheckCertificate(der)
		if err != nil {
			return model.OrganizationKey{}, false, model.Invalid(field, "%s", err)
		}
		key := model.OrganizationKey{ID: model.NewID(), Material: der, ExpiresAt: certificate.NotAfter}
		if in.ExpiryDuration != 0 {
			key.ExpiresAt = tx.Clock.Now().Add(lifetime)
		}
		return key, false, s.keyring.Replace(ctx, tx, in.OrganizationID, model.KeyEncryption, key)
	})
}

func (in KeyInput) checkCredentials() error {
	switch {
	case in.ClientKeyID == "":
		return model.Invalid("keyInformation.clientKeyId", "is required: give the OAuth client's id")
	case in.Key == "":
		return model.Invalid("keyInformation.key", "is required: give the OAuth client's secret")
	}
	return cmp.Or(model.CheckLine("keyInformation.clientKeyId", in.ClientKeyID, 1000), model.CheckLine("keyInformation.key", in.Key, 4096))
}

// withKey is what all key requests share. Obtain gives the key, and whether the caller is to see it.
func (s *Service) withKey(
	ctx context.Context, who model.Principal, in KeyInput, keyType string,
	obtain func(tx *store.Tx, lifetime time.Duration) (key model.OrganizationKey, show bool, err error),
) (info KeyInformation, err error) {
	switch {
	case in.KeyType != "" && !strings.EqualFold(in.KeyType, keyType):
		return info, model.Invalid("keyInformation.keyType", "must be %s for this action", keyType)
	case in.ExpiryDuration < 0 || in.ExpiryDuration > maxKeyDays:
		return info, model.Invalid("keyInformation.expiryDuration", "must be from 1 to %d days", maxKeyDays)
	}
	err = s.store.InTx(ctx, func(tx *store.Tx) error {
		if _, err := directory.Named(ctx, tx.Queries, who, organizationField, in.OrganizationID); err != nil {
			return err
		}
		key, show, err := obtain(tx, cmp.Or(time.Duration(in.ExpiryDuration)*24*time.Hour, keyring.DefaultLifetime))
		info = KeyInformation{
			Provider: in.Provider, Tenant: in.Tenant, OrganizationID: in.OrganizationID, KeyID: key.ID, ClientKeyID: key.ClientID,
			KeyType: keyType, Status: "Active", ExpirationDate: key.ExpiresAt.UTC().Truncate(time.Second),
		}
		if show {
			info.Key = base64.StdEncoding.EncodeToString(key.Material)
		}
		return err
	})
	return info, err
}

package keys

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/retry"
)

const (
	// defaultSignsAfter gives receivers that refresh their keys on a timer the time to do so.
	defaultSignsAfter = retry.Duration(10 * time.Minute)
	maxSignsAfter     = retry.Duration(30 * 24 * time.Hour)
	maxSigningKeys    = 20
)

// KeyStatus is where a signing key stands. All three are published.
type KeyStatus string

// The statuses of a signing key, in the order that it has them.
const (
	KeyUpcoming KeyStatus = "UPCOMING"
	KeySigning  KeyStatus = "SIGNING"
	KeyRetired  KeyStatus = "RETIRED"
)

// PublicKey is the public half of one of the platform's RSA keys.
type PublicKey struct {
	ID     uuid.UUID `json:"kid"`
	Status KeyStatus `json:"status"`
	// DER is a SubjectPublicKeyInfo.
	DER       []byte    `json:"value"`
	CreatedAt time.Time `json:"createdAt"`
	SignsFrom time.Time `json:"signsFrom"`
}

var errNoSigningKey = model.Refuse(model.CodeNotFound, "kid", "no such signing key: /.well-known/jwks.json lists them")

// PublicKeys lists the platform's keys, the last to sign first. Anyone may have them.
func (s *Service) PublicKeys(ctx context.Context) ([]PublicKey, error) {
	rows, err := s.publicReads.Do(ctx, struct{}{})
	if err != nil {
		return nil, fmt.Errorf("read signing keys: %w", err)
	}
	keys := make([]PublicKey, len(rows))
	for i, row := range rows {
		k := row.SigningKey
		keys[i] = PublicKey{ID: k.ID, Status: KeyUpcoming, DER: k.PublicKey, CreatedAt: k.CreatedAt, SignsFrom: k.SignsFrom}
		if row.Begun && i > 0 && rows[i-1].Begun {
			keys[i].Status = KeyRetired
		} else if row.Begun {
			keys[i].Status = KeySigning
		}
	}
	return keys, nil
}

// PublicKey finds one key by its id. With no id it is the one that signs now.
func (s *Service) PublicKey(ctx context.Context, kid string) (PublicKey, error) {
	keys, err := s.PublicKeys(ctx)
	if err != nil {
		return PublicKey{}, err
	}
	id, _ := uuid.Parse(kid) // What is no UUID names no key.
	i := slices.IndexFunc(keys, func(k PublicKey) bool { return k.ID == id || kid == "" && k.Status == KeySigning })
	if i < 0 {
		return PublicKey{}, errNoSigningKey
	}
	return keys[i], nil
}

// SigningKeyInput asks for a new signing key.
type SigningKeyInput struct {
	SignsAfter lenient.Optional[retry.Duration] `json:"signsAfter"`
}

// RotateSigningKey publishes a new key now, and has it take over after a while. The old one stays published.
func (s *Service) RotateSigningKey(ctx context.Context, who model.Principal, in SigningKeyInput) (PublicKey, error) {
	keys, err := s.PublicKeys(ctx)
	if err := cmp.Or(who.NeedPlatform(), err); err != nil {
		return PublicKey{}, err
	}
	delay := defaultSignsAfter
	if in.SignsAfter.Given() {
		delay = in.SignsAfter.Value
	}
	switch {
	case delay > maxSignsAfter:
		return PublicKey{}, model.Invalid("signsAfter", "must be at most 30 days")
	case len(keys) >= maxSigningKeys:
		return PublicKey{}, model.Refuse(model.CodeConflict, "", "there are %d signing keys, which is the limit: delete a retired one first", maxSigningKeys)
	}
	id, err := s.keyring.AddSigningKey(ctx, s.store.Queries, time.Duration(delay))
	if err != nil {
		return PublicKey{}, err
	}
	return s.PublicKey(ctx, id.String())
}

// DeleteSigningKey stops publishing a key that no process signs with, or is about to.
func (s *Service) DeleteSigningKey(ctx context.Context, who model.Principal, kid string) error {
	if err := who.NeedPlatform(); err != nil {
		return err
	}
	key, err := s.PublicKey(ctx, cmp.Or(kid, "none"))
	if err != nil {
		return err
	}
	deleted, err := s.store.DeleteSigningKey(ctx, key.ID, 3*keyring.SigningKeyLag)
	if err == nil && deleted == 0 {
		return model.Refuse(model.CodeConflict, "kid", "is in use: rotate first, and give the new key a few seconds to take over")
	}
	return err
}

// Reseal puts every stored secret under this server's first master key, and says how many were under another.
func (s *Service) Reseal(ctx context.Context, who model.Principal) (int, error) {
	if err := who.NeedPlatform(); err != nil {
		return 0, err
	}
	return s.keyring.Reseal(ctx, s.store)
}

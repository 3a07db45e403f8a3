package service

import (
	"context"
	"encoding/base64"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

// Secret is what a merchant verifies a subscription's notifications with.
type Secret struct {
	Secret string `json:"secret"`
	// KeyID is set when the secret is the organization's signature key.
	KeyID uuid.UUID `json:"keyId,omitzero"`
}

// Secret shows whichever secret signs a subscription's notifications.
func (s *Service) Secret(ctx context.Context, who model.Principal, id string) (Secret, error) {
	target, err := s.target(ctx, who, id)
	if err != nil {
		return Secret{}, err
	}
	key := target.Keys[model.KeySignature]
	return Secret{Secret: base64.StdEncoding.EncodeToString(key.Material), KeyID: key.ID}, nil
}

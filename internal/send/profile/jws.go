package profile

import (
	"fmt"

	"github.com/go-jose/go-jose/v4"

	"github.com/hookhold/hookhold/internal/model"
)

// signRS256 signs with the platform's key, and names it in "kid".
func signRS256(key model.SigningKey, options *jose.SignerOptions, payload []byte) (*jose.JSONWebSignature, error) {
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.RS256, Key: key.Private}, options.WithHeader("kid", key.ID.String()))
	if err != nil {
		return nil, fmt.Errorf("using the platform's signing key: %w", err)
	}
	jws, err := signer.Sign(payload)
	if err != nil {
		return nil, fmt.Errorf("signing with the platform's key: %w", err)
	}
	return jws, nil
}
